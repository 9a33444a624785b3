import multiprocessing
import pickle
import runpy
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import odelet

RATES = np.geomspace(0.1, 1e4, 23)
TEXT = "y' = -k*(y - c); k = 1; c = 0; y(0) = 1"


@odelet.trace
def pulled(t, y, k):
    return -k * (y - np.cos(t))


@pytest.mark.parametrize("threads", [1, 3, None])
def test_members_have_the_bits_of_serial_runs(threads):
    options = {"t_eval": [0, 1, 2.5], "rtol": 1e-8, "sensitivities": [0, "y0"]}
    starts = np.linspace(0, 1, RATES.size)[:, None]
    swept = odelet.sweep(pulled, (0, 3), starts, args=RATES, threads=threads, **options)
    assert swept.success and (swept.t_end == 3).all()
    for m, k in enumerate(RATES):
        alone = odelet.solve_ivp(pulled, (0, 3), starts[m], args=(k,), **options)
        assert_array_equal(swept.y[m], alone.y)
        assert_array_equal(swept.sensitivities[m], alone.sensitivities)


def test_a_models_constants_and_lists_of_starts():
    swept = odelet.sweep(odelet.Model(TEXT), (0, 1), constants={"k": RATES, "c": 3}, rtol=1e-9)
    assert_allclose(swept.y[:, 0, 0], 3 - 2 * np.exp(-RATES), rtol=1e-6)
    swept = odelet.sweep(odelet.Model("y' = a; a = y(0); y(0) = 1..3"), (0, 1))
    assert_allclose(swept.y.ravel(), [2, 4, 6])


def test_each_member_must_start_where_its_constants_say():
    model = odelet.Model("y' = k; k = 1; a = 0; y(a) = 0")
    swept = odelet.sweep(model, (1, 2), constants={"a": 1, "k": [3, 4]})
    assert_allclose(swept.y.ravel(), [3, 4])
    with pytest.raises(ValueError, match="starts at 0.5"):
        odelet.sweep(model, (0, 1), constants={"a": [0, 0.5]})


def test_a_tuple_of_args_is_shared():
    swept = odelet.sweep(lambda t, y, a, b: a + b, (0, 1), [[1], [2]], args=(3.0, 4.0))
    assert_allclose(swept.y.ravel(), [8, 9])


def test_a_failure_spoils_no_other_member():
    with pytest.warns(RuntimeWarning, match="1 of 2 failed; member 1: blow-up"):
        swept = odelet.sweep(lambda t, y: y**2, (0, 2), [[0.25], [1]], [0.5, 2], rtol=1e-9)
    assert not swept.success and list(swept.status) == [0, -1]
    assert_allclose(swept.y[:, 0], [[1 / 3.5, 0.5], [2, np.nan]], rtol=1e-5)
    assert_allclose(swept.t_end, [2, 1], rtol=1e-5)


def test_bad_sweeps_are_named():
    with pytest.raises(ValueError, match="differ in length"):
        odelet.sweep(pulled, (0, 1), [[1], [2]], args=[1, 2, 3])
    with pytest.raises(ValueError, match="differ only"):
        odelet.sweep(pulled, (0, 1), [1], args=[(1,), (np.ones(1),)])
    with pytest.raises(ValueError, match="'q' is not a name"):
        odelet.sweep(odelet.Model(TEXT), (0, 1), constants={"q": [1, 2]})
    with pytest.raises(TypeError, match="`events`"):
        odelet.sweep(pulled, (0, 1), [1], args=[1], events=[])


def test_a_lambdas_recording_travels_without_it():
    f = odelet.trace(lambda t, y, k: -k * y)
    odelet.solve_ivp(f, (0, 1), [1], args=(1,))
    copy = pickle.loads(pickle.dumps(f))
    assert_allclose(odelet.solve_ivp(copy, (0, 1), [1], args=(2,)).y[0, -1], np.exp(-2), rtol=1e-3)
    with pytest.raises(odelet.TraceError, match="could not be pickled"):
        odelet.solve_ivp(copy, (0, 1), [1, 2], args=(2,))


def test_models_and_results_travel_between_processes():
    solve = partial(odelet.solve_ivp, t_span=(0, 1), y0=[2], dense_output=True)
    jobs = [partial(solve, odelet.Model(TEXT)), partial(solve, pulled, args=(3,))]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for job in jobs:
            assert_array_equal(pool.submit(job).result().sol([0.3, 1]), job().sol([0.3, 1]))


def test_the_dask_example_agrees_with_serial_runs():
    example = runpy.run_path(str(Path(__file__).parents[2] / "docs/examples/dask_sweep.py"))
    contacts = np.linspace(0.2, 0.6, 40)
    infected = example["on_cluster"](contacts)
    for m, beta in enumerate(contacts):
        alone = odelet.solve_ivp(
            example["EPIDEMIC"], (0, 200), t_eval=example["DAYS"], constants={"beta": beta}
        )
        assert_array_equal(infected[m], alone.y[1])
