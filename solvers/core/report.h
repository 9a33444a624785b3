/* How a step of the work ended, and the status and message of a failure. */
#ifndef ODELET_REPORT_H
#define ODELET_REPORT_H

#include <odelet.h>

typedef enum {
    GOING,       /* so far, so good */
    READY,       /* the element was known already, and needs no iteration */
    UNDEFINED,   /* f was not finite somewhere */
    DIVERGED,    /* the iteration did not converge */
    HANDED_OVER, /* another scheme is to try this element */
    FAILED       /* the call must end, for the reason in the report */
} outcome;

typedef struct {
    odelet_status status;
    char message[320];
} report;

/* Records "status text at x = ...: detail", without the x if it is NaN. Returns FAILED. */
__attribute__((format(printf, 4, 5), cold)) outcome odl_fail(report *r, odelet_status status,
                                                             double x, const char *format, ...);
outcome odl_fail_for_memory(report *r, double x);
outcome odl_fail_for_workspace(report *r, double x, size_t n);
void odl_extend_message(report *r, const char *text);

#endif
