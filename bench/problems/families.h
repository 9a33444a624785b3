/* Seeded families of hard integrals with closed forms. A seed gives the same draws to the tests and
 * to every integrator in the harness. */
#ifndef FAMILIES_H
#define FAMILIES_H

#include <stddef.h>
#include <stdint.h>

typedef struct random_stream {
    uint64_t state; /* any seed */
} random_stream;

double random_uniform(random_stream *stream, double low, double high);
double random_log_uniform(random_stream *stream, double low, double high); /* both positive */

/* Pass the draw itself as the data of f. */
typedef struct family_draw {
    const char *name;
    double (*f)(double x, void *draw);
    double a, b;
    double exact;
    double position, strength, width; /* of the feature; families.c gives the formulas */
} family_draw;

enum { FAMILY_COUNT = 18 };

/* family is below FAMILY_COUNT. */
const char *family_name(size_t family);
family_draw family_next(size_t family, random_stream *stream);

#endif
