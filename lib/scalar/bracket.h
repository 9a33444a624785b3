/* Narrows a sign change, with no scale of its own. */
#ifndef ODELET_BRACKET_H
#define ODELET_BRACKET_H

/* f(near) is not 0, and f(far) is 0 or has the other sign. Either end may be the larger. */
typedef struct {
    double near, far;
    double f_near, f_far;
} bracket;

/* Until the ends are neighbouring doubles, or no more than `width` apart. */
void odl_narrow_bracket(bracket *b, double (*f)(double x, const void *context), const void *context,
                        double width);

#endif
