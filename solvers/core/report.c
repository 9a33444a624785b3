#include "report.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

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
    case ODELET_NO_SENSITIVITY:
        return "no sensitivity";
    case ODELET_JACOBIAN_TOO_LARGE:
        return "the Jacobian is too large";
    }
    return "unknown status";
}

outcome odl_fail(report *r, odelet_status status, double x, const char *format, ...)
{
    const char *const text = odelet_status_text(status);
    const int head = isnan(x)
                         ? snprintf(r->message, sizeof r->message, "%s: ", text)
                         : snprintf(r->message, sizeof r->message, "%s at x = %.15g: ", text, x);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(r->message + head, sizeof r->message - (size_t)head, format, arguments);
    va_end(arguments);
    r->status = status;
    return FAILED;
}

outcome odl_fail_for_memory(report *r, double x)
{
    return odl_fail(r, ODELET_NO_MEMORY, x,
                    "free some, or use odelet_start and odelet_advance, which store no solution");
}

outcome odl_fail_for_workspace(report *r, double x, size_t n)
{
    return odl_fail(r, ODELET_NO_MEMORY, x, "no room for the workspace of %zu components", n);
}

void odl_extend_message(report *r, const char *text)
{
    const size_t used = strlen(r->message);
    (void)snprintf(r->message + used, sizeof r->message - used, "%s", text);
}
