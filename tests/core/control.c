/* The step controller, on made-up errors. */
#include "support.h"

#include <core/control.h>
#include <scalar/scalar.h>

static const error_law law = {.exponent = 0.1, .aim = 0.1};

static double error_of(double h, double scale)
{
    return pow(h / scale, 1 / law.exponent);
}

START_TEST(the_rough_power_is_within_ten_percent)
{
    for (int exponent = -300; exponent <= 300; exponent += 7)
        for (int k = 2; k <= 34; k++) {
            const double x = 1.7 * pow(10, exponent);
            assert_close(rough_power(x, -1.0 / k), pow(x, -1.0 / k), 0.1, 0);
        }
}
END_TEST

START_TEST(it_settles_at_its_aim_from_either_side)
{
    controller c = {.h = _i == 0 ? 1e-6 : 1e3};
    for (int attempts = 0; attempts < 20; attempts++) {
        const double error = error_of(c.h, 1);
        if (error <= 1)
            odl_control_accept(&c, law, c.h, error, INFINITY);
        else
            odl_control_reject(&c, law, c.h, error);
    }
    assert_close(error_of(c.h, 1), law.aim, 0.2, 0);
}
END_TEST

/* Without the prediction every other element would be rejected. */
START_TEST(it_follows_a_shrinking_scale_without_rejections)
{
    controller c = {0};
    double scale = 1;
    odl_control_accept(&c, law, 1.1, law.aim, INFINITY);
    c.h = 0.8;
    for (int elements = 0; elements < 50; elements++) {
        const double error = error_of(c.h, scale);
        assert_at_most(error, 1);
        odl_control_accept(&c, law, c.h, error, INFINITY);
        scale *= 0.72;
    }
}
END_TEST

START_TEST(it_obeys_the_limit_and_does_not_grow_after_a_rejection)
{
    controller c = {0};
    odl_control_accept(&c, law, 1, 0, 1.25);
    assert_same(c.h, 1.25);
    odl_control_retreat(&c, 1, 0.5);
    odl_control_accept(&c, law, c.h, 0, INFINITY);
    assert_same(c.h, 0.5);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_rough_power_is_within_ten_percent);
    tcase_add_loop_test(tests, it_settles_at_its_aim_from_either_side, 0, 2);
    tcase_add_test(tests, it_follows_a_shrinking_scale_without_rejections);
    tcase_add_test(tests, it_obeys_the_limit_and_does_not_grow_after_a_rejection);
}
