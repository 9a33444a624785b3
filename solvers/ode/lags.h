/* What the passage of a switch and that of a reset share. */
#ifndef ODELET_LAGS_H
#define ODELET_LAGS_H

#include "saltation.h"

static inline const odl_derivatives *model_of(const saltation *s)
{
    return s->st->problem->system->derivatives;
}

static inline size_t switch_count(const saltation *s)
{
    return model_of(s) ? model_of(s)->switch_count : 0;
}

static inline void read_levels(const saltation *s, const side *here)
{
    if (switch_count(s) > 0) {
        model_of(s)->levels(s->st->f->context, here->at.x, here->at.y, here->levels);
    }
}

static inline outcome sample(const saltation *s, probe *at)
{
    return odl_sample_point(s->st->f, at->x, at->y, at->f);
}

static inline outcome refuse(const saltation *s, double x, const char *cause)
{
    return odl_fail(s->st->report, ODELET_NO_SENSITIVITY, x, "%s", cause);
}

/* Of the root of a margin or a condition, for column j. */
static inline double lag_of(const saltation *s, size_t quantity, const probe *at, double rate,
                            size_t j)
{
    const double change = model_of(s)->change(s->st->f->context, quantity, at->x, at->y, 0,
                                              s->columns[j].st.fr.start.value, j);
    return change == 0 ? 0 : -change / rate;
}

static inline double rate_of(const saltation *s, size_t quantity, const probe *at)
{
    return model_of(s)->change(s->st->f->context, quantity, at->x, at->y, 1, at->f, NO_PARAMETER);
}

/* S += sense f lag. */
static inline void shift_columns(const saltation *s, const double *f, double sense)
{
    for (size_t j = 0; j < column_count(s->st->problem); j++) {
        for (size_t i = 0; i < s->st->fr.n && s->lags[j] != 0; i++) {
            s->columns[j].st.fr.start.value[i] += sense * s->lags[j] * f[i];
        }
    }
}

/* Jumps the columns across the switches between `passed` and `ahead`, and moves on to the latter.
 */
outcome odl_pass_ahead(saltation *s, bool *has_jumped);

#endif
