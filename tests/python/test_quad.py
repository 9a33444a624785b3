import math

import numba
import numpy as np
import pytest
import scipy.special

import odelet

INF, PI = math.inf, math.pi


@pytest.mark.parametrize(
    ("f", "a", "b", "expected"),
    [
        (math.log, 0, 1, -1),
        (lambda x: 1 / math.sqrt(1 - x * x), 1, -1, -PI),
        (lambda x: x**3 / (math.exp(x) - 1), 0, INF, PI**4 / 15),
        (lambda x: x**3 / (np.exp(x) - 1), 0, INF, PI**4 / 15),
        (lambda x: x**4 * math.exp(x) / (math.exp(x) - 1) ** 2, 0, INF, 4 * PI**4 / 15),
        (lambda x: 1 / (x**5 * (math.exp(1 / x) - 1)), 0, INF, PI**4 / 15),
        (lambda x: 1 / (1 + math.exp(x)), 0, INF, math.log(2)),
        (lambda x: 1 / (1 + math.exp(x)), 0, 1000, math.log(2)),
        (lambda x: 1 / math.cosh(x), -INF, INF, PI),
        (lambda x: 1 / (1 + x**4), -INF, INF, PI / math.sqrt(2)),
        (lambda x: math.exp(-1 / x**3) / x**4, 0, 1, math.exp(-1) / 3),
        (lambda x: math.sin(x) / x, -1, 1, 2 * scipy.special.sici(1)[0]),
        (lambda x: math.sin(x) / x, 0, INF, PI / 2),
        (lambda x: x**20 * math.exp(-x), 0, INF, math.factorial(20)),
        (lambda x: (1 - math.cos(x)) / x**2, 0, 1, scipy.special.sici(1)[0] + math.cos(1) - 1),
        (lambda x: x > 0.3, 0, 1, 0.7),
    ],
)
def test_closed_forms(f, a, b, expected):
    value, error = odelet.quad(f, a, b)
    assert abs(value - expected) <= 1.49e-8 * max(1, abs(expected))
    assert error <= 1.49e-8 * max(1, abs(expected))


@pytest.mark.parametrize(
    ("weight", "wvar", "a", "b", "expected"),
    [
        ("cauchy", 0, -1, 1, -2 * scipy.special.shichi(1)[0]),
        ("cauchy", 0, 1, 2, scipy.special.exp1(1) - scipy.special.exp1(2)),
        ("alg", (-0.9, 0), 5, 60, math.exp(-5) * math.gamma(0.1)),
        ("alg-loga", (0, 0), 0, 60, -np.euler_gamma),
        ("cos", 30, 0, INF, 1 / 901),
    ],
)
def test_weights(weight, wvar, a, b, expected):
    for f in (lambda x: math.exp(-x), numba.cfunc("float64(float64)")(lambda x: math.exp(-x))):
        value, _ = odelet.quad(f, a, b, weight=weight, wvar=wvar)
        assert value == pytest.approx(expected, abs=3e-8)


def test_points_find_a_narrow_pulse_on_an_infinite_range():
    def f(x):
        return math.exp(-x) + 1e6 * (50 < x < 50 + 1e-6)

    assert odelet.quad(f, 0, INF, points=[50, 50 + 1e-6])[0] == pytest.approx(2)


def test_nesting():
    def across(x):
        return odelet.quad(lambda y: math.exp(-x * x - y * y), -INF, INF)[0]

    assert odelet.quad(across, -INF, INF)[0] == pytest.approx(PI, rel=1e-8)


@pytest.mark.parametrize(
    ("f", "b", "words"),
    [
        (lambda x: 1 / x, 1, "divergent"),
        (lambda x: 1 / (1 + x), INF, "divergent"),
        (lambda x: math.sqrt(1 - x), 2, "f raised ValueError"),
        (lambda x: 1 / 0, 1, "f raised ZeroDivisionError"),
    ],
)
def test_a_failure_warns_or_is_in_the_full_output(f, b, words):
    with pytest.warns(odelet.IntegrationWarning, match=words):
        assert math.isnan(odelet.quad(f, 0, b)[0])
    assert words in odelet.quad(f, 0, b, full_output=1)[3]


@pytest.mark.parametrize("kind", [ValueError, TypeError, KeyboardInterrupt])
def test_an_exception_passes_through_nested_integrals(kind):
    error, calls = kind("ours"), []

    def f(y, x):
        calls.append(x > 0.5 and y > 0.5)
        if calls[-1]:
            raise error
        return 1.0

    with pytest.raises(kind) as caught:
        odelet.quad(lambda x: odelet.quad(f, 0, 1, args=x)[0], 0, 1)
    assert caught.value is error and calls.index(True) == len(calls) - 1
