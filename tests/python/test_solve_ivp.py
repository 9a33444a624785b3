import ctypes
import gc
import math
import os
import pickle
import signal
import threading
import weakref
from pathlib import Path

import numba
import numpy as np
import pytest
import scipy.integrate
import scipy.linalg
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

import odelet

TIGHT = {"rtol": 1e-9, "atol": 1e-12}


def oscillator(t, y):
    return [y[1], -y[0]]


def decay(t, y, k):
    return -k * y


def by_scipy(*args, **options):
    return scipy.integrate.solve_ivp(*args, method=odelet.Odelet, **options)


def event(g, **attributes):
    vars(g).update(attributes)
    return g


either_way = pytest.mark.parametrize("solve", [odelet.solve_ivp, by_scipy])


@pytest.mark.parametrize("end", [30, -30])
def test_straight_lines_between_the_default_points_are_smooth(end):
    result = odelet.solve_ivp(oscillator, (0, end), [0, 1])
    assert (result.t[0], result.t[-1]) == (0, end) and result.t.size < 1000
    assert np.all(np.diff(result.t) * end > 0)
    middles = (result.t[1:] + result.t[:-1]) / 2
    assert_allclose((result.y[0, 1:] + result.y[0, :-1]) / 2, np.sin(middles), atol=4e-3)


def test_a_reset_is_drawn_as_a_jump():
    result = odelet.solve_ivp(odelet.Model("y' = 0; y(0) = 0; at 1: y = 5"), (0, 2))
    assert_array_equal(np.interp([1 - 1e-12, 1], result.t, result.y[0]), [0, 5])


@either_way
@pytest.mark.parametrize("rtol", [1e-1, 1e-3, 1e-6, 1e-10])
@pytest.mark.parametrize(("y0", "first"), [([1, 0], np.pi / 2), ([0, 1], 0)])
def test_every_zero_is_found(solve, rtol, y0, first):
    result = solve(oscillator, (0, 100), y0, events=lambda t, y: y[0], rtol=rtol, atol=rtol / 1e3)
    assert_allclose(result.t_events[0], first + np.pi * np.arange(32), atol=30 * rtol)


@pytest.mark.parametrize(("direction", "end"), [(-1, 2), (1, 0), (0, 0)])
@pytest.mark.parametrize("t_eval", [None, [0, 1, 3]])
def test_a_root_at_the_start_counts_as_in_scipy(direction, end, t_eval):
    ground = event(lambda t, y: y[0], terminal=True, direction=direction)
    result = odelet.solve_ivp(
        lambda t, y: [y[1], -1], (0, 5), [0, 1], "RK45", t_eval, events=ground
    )
    assert result.status == 1 and result.t[-1] <= end + 1e-12
    assert_allclose(result.t_events[0], [end])


def test_events_keep_their_own_hits_up_to_the_limit():
    events = [lambda t, y, k=k: t - k - 0.5 for k in range(257)]
    result = odelet.solve_ivp(lambda t, y: 1, (0, 256), [0], events=events[:256])
    assert_allclose(np.ravel(result.y_events), np.arange(256) + 0.5)
    with pytest.raises(ValueError, match="at most 256 events"):
        odelet.solve_ivp(lambda t, y: 1, (0, 1), [0], events=events)


@either_way
@pytest.mark.parametrize("unit", [1.0, 1 + 0.5j])
@pytest.mark.parametrize("n", [5, 100])
@pytest.mark.parametrize("form", ["dense", "sparse", "constant", "pattern", "bands", "packed"])
def test_every_form_of_jacobian(solve, unit, n, form):
    bands = [np.full(n, 700.0), np.full(n, -2001.0), np.full(n, 1300.0)]
    A = unit * sparse.dia_array((bands, [1, 0, -1]), shape=(n, n)).tocsr()
    options = {
        "dense": {"jac": lambda t, y: A.toarray()},
        "sparse": {"jac": lambda t, y: A},
        "constant": {"jac": A, "jac_sparsity": A.toarray()},
        "pattern": {"jac_sparsity": A},
        "bands": {"lband": 1, "uband": 1},
        "packed": {"lband": 1, "uband": 1, "jac": lambda t, y: unit * np.array(bands)},
    }[form]
    y0 = unit * np.cos(np.arange(n))
    result = solve(lambda t, y: A @ y + 1, (0, 3), y0, rtol=1e-7, atol=1e-10, **options)
    rest = np.linalg.solve(A.toarray(), -np.ones(n))
    expected = rest + scipy.linalg.expm(3 * A.toarray()) @ (y0 - rest)
    assert_allclose(result.y[:, -1], expected, rtol=1e-6)
    assert result.njev > 0 and result.nfev < 20000


def test_a_large_dense_problem_goes_through_scipys_lapack():
    Q = np.linalg.qr(np.random.default_rng(1).normal(size=(150, 150)))[0]
    rates = np.logspace(0, 6, 150)
    A = -(Q * rates) @ Q.T
    result = odelet.solve_ivp(lambda t, y: A @ y, (0, 1), Q.sum(1), rtol=1e-6, atol=1e-8, jac=A)
    assert result.nlu > 0
    assert_allclose(result.y[:, -1], Q @ np.exp(-rates), atol=1e-6)


@pytest.mark.parametrize("unit", [1.0, 1j])
def test_a_batch_function(unit):
    def f(t, y, k):
        assert t.shape == (8,) and y.shape == (2, 8)
        return [unit * k * np.cos(t), 2]

    result = odelet.solve_ivp(f, (0, 1), [0 * unit, 0], args=(3,), batch=True, **TIGHT)
    assert_allclose(result.y, [3 * unit * np.sin(result.t), 2 * result.t], atol=1e-8)


def test_stops_and_non_negativity():
    def pulse(t, y):
        return [1e3 * (8 < t < 8.001), -1]

    result = odelet.solve_ivp(pulse, (0, 100), [0, 1], stops=[8, 8.001], non_negative=[1])
    assert_allclose(result.y[:, -1], [1, 0], atol=1e-6)
    assert result.y.min() >= 0


def c_decay(t, y, dydt, args):
    dydt[0] = -args[0] * y[0]
    return 0


def c_decay_without_status(t, y, dydt, args):
    dydt[0] = -args[0] * y[0]


def decay_as(form):
    doubles = ctypes.POINTER(ctypes.c_double)
    arguments = "(float64, CPointer(float64), CPointer(float64), CPointer(float64))"
    return {
        "function": lambda: decay,
        "traced": lambda: odelet.trace(decay),
        "ctypes": lambda: ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_double, *[doubles] * 3)(c_decay),
        "cfunc": lambda: numba.cfunc("intc" + arguments)(c_decay),
        "void cfunc": lambda: numba.cfunc("void" + arguments)(c_decay_without_status),
        "njit": lambda: numba.njit(decay),
    }[form]()


@pytest.mark.parametrize("form", ["function", "traced", "ctypes", "cfunc", "void cfunc", "njit"])
def test_every_form_of_f_has_sensitivities(form):
    f = decay_as(form)
    for options in ({}, {"t_eval": [0.5, 2]}, {"dense_output": True}):
        options |= TIGHT | {"args": (0.7,)}
        result = odelet.solve_ivp(f, (0, 2), [3], sensitivities=True, **options)
        y = 3 * np.exp(-0.7 * result.t)
        assert_allclose(result.y[0], y, rtol=1e-8)
        assert_allclose(result.sensitivities, [[-result.t * y]], atol=1e-7)
        result = odelet.solve_ivp(f, (0, 2), [3], sensitivities="y0", **options)
        assert_allclose(result.sensitivities, [[np.exp(-0.7 * result.t)]], atol=1e-7)


@pytest.mark.parametrize("wrap", [odelet.trace, lambda f: f])
def test_sensitivities_come_in_the_order_asked_for(wrap):
    f = wrap(lambda t, y, n, a, p: [a * t**n, p["v"][0] + 2 * p["v"][1]])
    args = 2, 5.0, {"v": np.ones(2)}
    result = odelet.solve_ivp(f, (0, 1), [0, 0], args=args, sensitivities=[2, 1, "y0"], **TIGHT)
    assert_allclose(
        result.sensitivities[..., -1], [[0, 0, 1 / 3, 1, 0], [1, 2, 0, 0, 1]], atol=1e-7
    )


def test_a_complex_problem_may_decline_sensitivities():
    result = odelet.solve_ivp(decay, (0, 1), [1j], args=(1,), sensitivities=False, **TIGHT)
    assert_allclose(result.y[0, -1], 1j * np.exp(-1))


def test_the_error_check_warns_only_where_errors_grow():
    def lorenz(t, y):
        return [10 * (y[1] - y[0]), y[0] * (28 - y[2]) - y[1], y[0] * y[1] - 8 / 3 * y[2]]

    with pytest.warns(odelet.AccuracyWarning, match="beyond t = "):
        result = odelet.solve_ivp(lorenz, (0, 60), [1, 1, 1], rtol=1e-6, error_check=True)
    assert 5 < result.trusted_t < 50
    result = odelet.solve_ivp(decay, (0, 1), [1], args=(1,), error_check=True)
    assert result.trusted_t == 1 and 0 < result.error_estimate[0] < 1e-3


@either_way
@pytest.mark.parametrize("kind", [KeyError, ValueError, KeyboardInterrupt, StopIteration])
@pytest.mark.parametrize("place", ["fun", "events", "jac"])
def test_an_exception_ends_the_call_at_once_and_unchanged(solve, kind, place):
    error, calls = kind("ours"), []

    def failing(name, function):
        def call(t, y):
            calls.append(name == place and (t > 0.5 or name == "jac" and t > 0))
            if calls[-1]:
                raise error
            return function(t, y)

        return call

    with pytest.raises(kind) as caught:
        solve(
            failing("fun", lambda t, y: -1e5 * (y - np.cos(t))),
            (0, 10),
            [0],
            events=failing("events", lambda t, y: y[0] + 9),
            jac=failing("jac", lambda t, y: [[-1e5]]),
        )
    assert caught.value is error and calls.index(True) == len(calls) - 1


@pytest.mark.parametrize("solve", [odelet.solve_ivp, odelet.sweep])
def test_ctrl_c_ends_a_run_that_has_released_the_gil(solve):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        solve(odelet.trace(oscillator), (0, 1e12), [0, 1], t_eval=[1e12], work_limit=1e18)
    signal.signal(signal.SIGINT, previous)


def test_an_arithmetic_error_means_not_defined_here():
    tank = odelet.solve_ivp(lambda t, y: [-math.sqrt(y[0])], (0, 1.999), [1], **TIGHT)
    assert_allclose(tank.y[0], (1 - tank.t / 2) ** 2, atol=1e-8)
    with pytest.warns(RuntimeWarning, match="f raised ValueError"):
        result = odelet.solve_ivp(lambda t, y: math.sqrt(1 - t), (0, 2), [0])
    assert result.status == -1
    assert_allclose([result.t[-1], result.y[0, -1]], [1, 2 / 3], rtol=1e-3)
    with pytest.raises(ZeroDivisionError):
        odelet.solve_ivp(lambda t, y: 1 / 0, (0, 2), [0])


def test_a_failure_keeps_what_was_computed():
    result = odelet.solve_ivp(lambda t, y: y**2, (0, 2), [1], t_eval=[0.5, 0.9, 1.5], **TIGHT)
    assert not result.success and "blow-up at t = " in result.message
    assert_allclose(result.y, [[2, 10]], rtol=1e-7)


@pytest.mark.parametrize(
    ("change", "kind", "words"),
    [
        ({"fun": lambda t, y: None}, TypeError, "returned None"),
        ({"fun": lambda t, y: [1.0, 2.0, 3.0]}, ValueError, "2 values are needed"),
        ({"fun": "y' = y"}, TypeError, "odelet.Model"),
        ({"fun": lambda t, y: y.T, "batch": True}, ValueError, "a batch needs"),
        ({"fun": lambda t, y: -np.sum(y) * y, "batch": True}, ValueError, "axis=0"),
        ({"t_span": (5, 6), "max_step": 1e-20}, ValueError, "spacing"),
        ({"method": "Euler"}, ValueError, "`method`"),
        ({"t_span": (0, np.inf)}, ValueError, "terminal event"),
        ({"t_span": (0, np.nan)}, ValueError, "NaN"),
        ({"t_eval": [0.5, 0.2]}, ValueError, "sorted"),
        ({"t_eval": [np.nan]}, ValueError, "within"),
        ({"atol": [1, 2, 3]}, ValueError, "shape"),
        ({"jac": np.eye(3)}, ValueError, "`jac` has shape"),
        ({"non_negative": [2]}, ValueError, "indices"),
        ({"sensitivities": True}, ValueError, "no parameter"),
        ({"constants": {"k": 1}}, TypeError, "Model"),
    ],
)
def test_bad_input_is_named(change, kind, words):
    with pytest.raises(kind, match=words):
        odelet.solve_ivp(**{"fun": oscillator, "t_span": (0, 1), "y0": [0, 1], **change})


def test_f_may_keep_and_change_its_y():
    kept = []

    def f(t, y):
        kept.append((y, -y[0]))
        y *= -1
        return y

    assert_allclose(odelet.solve_ivp(f, (0, 1), [1], **TIGHT).y[0, -1], np.exp(-1))
    assert all(y[0] == value for y, value in kept)


def test_a_solver_in_a_cycle_is_collected():
    class Owner:
        def f(self, t, y):
            return -y

    owner = Owner()
    owner.solver = odelet.Odelet(owner.f, 0, [1], 1)
    owner.solver.step()
    alive = weakref.ref(owner)
    del owner
    gc.collect()
    assert alive() is None


def test_a_result_pickles_and_a_solution_saves():
    result = odelet.solve_ivp(lambda t, y: 1j * y, (0, -5), [1 + 0j], dense_output=True, **TIGHT)
    copy, t = pickle.loads(pickle.dumps(result)), np.linspace(-5, 0)
    assert_array_equal(copy.sol(t), result.sol(t))
    assert_allclose(copy.sol.derivative(t)[0], 1j * np.exp(1j * t), atol=1e-7)
    with pytest.warns(odelet.AccuracyWarning, match="extrapolated"):
        assert_allclose(copy.sol(0.01), np.exp(0.01j), atol=1e-6)
    with pytest.raises(ValueError, match="cut short"):
        odelet.Solution(result.sol.save()[:-8])


def test_what_a_release_has_stored_still_loads():
    released = Path(__file__).parents[1] / "released"
    saved = odelet.Solution((released / "format-1.odelet").read_bytes())
    assert_allclose(saved(1), [math.sqrt(math.pi) * math.erf(1), 2 - math.exp(-1)], rtol=1e-8)
    model, traced, solution = pickle.loads((released / "objects-1.pickle").read_bytes())
    assert_allclose(solution(1), [math.exp(-2)], rtol=1e-8)
    for f, args in ((model, None), (traced, (2.0,))):
        result = odelet.solve_ivp(f, (0, 1), [1], args=args, **TIGHT)
        assert_allclose(result.y[0, -1], math.exp(-2))
