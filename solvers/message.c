/* Statuses in words. */
#include "solver.h"

#include <stdarg.h>
#include <stdio.h>

const char *odelet_status_text(odelet_status status)
{
    switch (status) {
    case ODELET_OK:
        return "success";
    case ODELET_STOPPED:
        return "stopped by an event";
    case ODELET_BAD_ARGUMENT:
        return "bad argument";
    case ODELET_NO_MEMORY:
        return "out of memory";
    case ODELET_OUT_OF_RANGE:
        return "outside the solved range";
    case ODELET_CALLBACK_FAILED:
        return "a callback gave up";
    case ODELET_NOT_FINITE:
        return "f is not finite";
    case ODELET_BLOW_UP:
        return "blow-up";
    case ODELET_CHATTERING:
        return "chattering";
    case ODELET_EVENTS_ACCUMULATE:
        return "accumulating events";
    case ODELET_EVENT_NOT_FINITE:
        return "an event is not finite";
    case ODELET_WORK_LIMIT:
        return "work limit reached";
    case ODELET_TOLERANCE_UNREACHABLE:
        return "tolerance out of reach";
    case ODELET_CANCELLED:
        return "cancelled";
    case ODELET_DIVERGENT:
        return "divergent integral";
    case ODELET_TOO_STIFF:
        return "too stiff for fixed-point iteration";
    case ODELET_JACOBIAN_TOO_LARGE:
        return "the Jacobian is too large";
    }
    return "unknown status";
}

const char *odelet_message(const odelet_solver *s)
{
    if (!s) {
        return "bad argument: the solver is NULL; odelet_new gives NULL when f is NULL, n is 0 or "
               "too large, or memory runs out";
    }
    return s->message[0] ? s->message : odelet_status_text(ODELET_OK);
}

/* "status text at x = ...: detail", without the x if it is NaN. */
__attribute__((format(printf, 4, 0))) static void
compose(odelet_solver *s, odelet_status status, double x, const char *format, va_list arguments)
{
    const char *const text = odelet_status_text(status);
    const int head = isnan(x)
                         ? snprintf(s->message, sizeof s->message, "%s: ", text)
                         : snprintf(s->message, sizeof s->message, "%s at x = %.15g: ", text, x);
    (void)vsnprintf(s->message + head, sizeof s->message - (size_t)head, format, arguments);
    s->failure = status;
}

odelet_status odl_refuse(odelet_solver *s, odelet_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    compose(s, status, NAN, format, arguments);
    va_end(arguments);
    return status;
}

outcome odl_fail(odelet_solver *s, odelet_status status, double x, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    compose(s, status, x, format, arguments);
    va_end(arguments);
    return FAILED;
}

outcome odl_fail_for_memory(odelet_solver *s)
{
    return odl_fail(s, ODELET_NO_MEMORY, s->x,
                    "free some, or use odelet_start and odelet_advance, which store no solution");
}
