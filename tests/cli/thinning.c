/* Thinned lines stay within their tolerance of the curve, with few points. */
#include "support.h"

#include <plot/polyline.h>
#include <stdlib.h>

START_TEST(keeps_a_circle_round)
{
    const double tolerance = 1e-4;
    polyline line = {.tolerance = {tolerance, tolerance}};
    for (int i = 0; i <= 100000; i++) {
        const double angle = grid_point(0, 2 * PI, i, 100000);
        polyline_add(&line, (point){cos(angle), sin(angle)});
    }
    polyline_close(&line);
    /* A chord strays most at its middle, and the longest allowed spans sqrt(8 tolerance). */
    const double *kept = line.kept.items;
    for (size_t i = 2; i < line.kept.count; i += 2) {
        assert_close(hypot(kept[i] + kept[i - 2], kept[i + 1] + kept[i - 1]) / 2, 1, 0,
                     1.001 * tolerance);
    }
    assert_close((double)line.kept.count / 2, 2 * PI / sqrt(8 * tolerance), 0.03, 0);
    free(line.kept.items);
}
END_TEST

START_TEST(keeps_turning_points_and_gaps)
{
    static const double heights[] = {0, 1, 2, 3, 2, 1, INFINITY, NAN, 5, 6, 7};
    static const double expected[] = {0, 3, 1, NAN, 5, 7};
    polyline line = {.tolerance = {0.01, 0.01}};
    for (int i = 0; i < COUNT(heights); i++) {
        polyline_add(&line, (point){0, heights[i]});
    }
    polyline_close(&line);
    assert_same(line.kept.count, 2 * COUNT(expected));
    for (int i = 0; i < COUNT(expected); i++) {
        const double height = line.kept.items[2 * i + 1];
        ck_assert(isnan(expected[i]) ? isnan(height) : height == expected[i]);
    }
    free(line.kept.items);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, keeps_a_circle_round);
    tcase_add_test(tests, keeps_turning_points_and_gaps);
}
