#include "round_trip.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

number_text round_trip(double value)
{
    number_text result;
    value = isnan(value) ? fabs(value) : value; /* never "-nan" */
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, value);
        if (digits == DBL_DECIMAL_DIG || strtod(result.text, NULL) == value) {
            break;
        }
    }
    return result;
}
