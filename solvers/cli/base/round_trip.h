/* Numbers as text that reads back to the same double. */
#ifndef CLI_ROUND_TRIP_H
#define CLI_ROUND_TRIP_H

typedef struct number_text {
    char text[sizeof "-1.2345678901234567e-308"];
} number_text;

/* The first of 15, 16 and 17 digits that is exact, so that 0.1 stays 0.1. The decimal mark is a
 * point because the command never calls setlocale. */
number_text round_trip(double value);

#endif
