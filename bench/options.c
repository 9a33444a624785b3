#include "options.h"

#include <fnmatch.h>

bool options_select(const options *chosen, const char *problem)
{
    for (size_t i = 0; i < chosen->pattern_count; i++) {
        if (fnmatch(chosen->patterns[i], problem, 0) == 0) {
            return true;
        }
    }
    return chosen->pattern_count == 0;
}

double options_patience(const options *chosen, double seconds)
{
    return chosen->quick ? seconds / 4.0 : seconds;
}
