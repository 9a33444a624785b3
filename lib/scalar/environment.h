/* The library computes with rounding to nearest and without traps: it takes infinities and NaN as
 * data, and so must f at a trial point. A public call sets the caller's modes aside meanwhile. */
#ifndef ODELET_ENVIRONMENT_H
#define ODELET_ENVIRONMENT_H

#include <fenv.h>
#include <stdbool.h>

#if defined(__SSE2_MATH__)
#include <xmmintrin.h>
#endif

typedef struct {
    bool held;
    fenv_t callers;
} environment;

/* On x86, saving the environment costs as much as a sweep, and asking almost nothing. */
static inline bool modes_are_known_to_be_usual(void)
{
#if defined(__SSE2_MATH__)
    return (_mm_getcsr() & (_MM_MASK_MASK | _MM_ROUND_MASK)) == (_MM_MASK_MASK | _MM_ROUND_NEAREST);
#else
    return false;
#endif
}

/* The arithmetic must be in another file, or the compiler may move it across these two. */
static inline void enter_environment(environment *e)
{
    e->held = !modes_are_known_to_be_usual();
    if (e->held) {
        feholdexcept(&e->callers);
        fesetround(FE_TONEAREST);
    }
}

static inline void leave_environment(const environment *e)
{
    if (e->held) {
        fesetenv(&e->callers);
    }
}

#endif
