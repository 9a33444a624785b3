#include "overflow.h"

#include <fenv.h>

outcome odl_overflows_at(overflow_check *o, double x, bool *overflows)
{
    const stepper *const st = o->st;
    const fallback kept = st->f->undefined;
    fexcept_t callers;
    fegetexceptflag(&callers, FE_OVERFLOW);
    feclearexcept(FE_OVERFLOW);
    st->f->undefined.mend = NULL;
    const outcome result = odl_sample_point(st->f, x, st->fr.start.value, o->f);
    st->f->undefined = kept;
    *overflows = fetestexcept(FE_OVERFLOW) != 0;
    fesetexceptflag(&callers, FE_OVERFLOW);
    o->has_nan = false;
    for (size_t i = 0; i < st->fr.n; i++) {
        o->has_nan |= isnan(o->f[i]);
    }
    return result;
}

static outcome zero_if_overflow(void *self, double x, const double *y, double *dydx)
{
    (void)y;
    overflow_check *const o = self;
    bool overflows = false;
    const outcome result = odl_overflows_at(o, x, &overflows);
    for (size_t i = 0; i < o->st->fr.n; i++) {
        dydx[i] = overflows && isnan(o->f[i]) ? 0 : o->f[i];
    }
    return result;
}

void odl_take_overflow_as_zero(overflow_check *o)
{
    o->st->f->undefined = (fallback){zero_if_overflow, o};
}
