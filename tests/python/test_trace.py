import dataclasses
import functools
import math
from collections import namedtuple
from pathlib import Path

import numpy as np
import pytest
import scipy.integrate
import scipy.special
from numpy.testing import assert_allclose
from scipy import sparse

import odelet
from odelet._trace import Layout

A = np.random.default_rng(0).normal(size=(4, 4))
S = sparse.csr_array(np.triu(A))


def assert_same_function(f, args=()):
    """The recorded formulas against NumPy's own run of f."""
    recording, parameters = odelet.trace(f)._recording_for(Layout(4), args)
    constants = dict(zip(map(bytes.decode, recording.names), parameters.numbers, strict=True))
    slopes = ",".join(f"{state}'" for state in recording.model.states)
    for t, *y in np.random.default_rng(1).uniform(-2, 2, (20, 5)):
        with np.errstate(all="ignore"):
            expected = np.array(f(t, np.array(y), *args), float)
        found = recording.model.evaluate(slopes, t, y, constants)
        assert_allclose(found, expected, rtol=1e-11, atol=1e-13)


def helper(y):
    out = np.empty(4, dtype=float)
    out[:2], out[2:] = y[2:], -np.asarray(y[:2], dtype=float)
    return out


def fills_in_place(t, y):
    dy = np.zeros_like(y)
    dy[1:-1] = y[2:] - 2 * y[1:-1] + y[:-2]
    dy += np.sin(t)
    dy[y < 0] = 0.5
    np.add.at(dy, [0, 0, 3], y[:3])
    return np.divide(dy, y, out=np.ones_like(y), where=y > 0)


def fills_floats(t, y):
    dy = np.zeros(len(y))
    dy[0] = y[1]
    dy -= helper(y)
    return np.maximum(dy, np.array([0.1, 0.2, t, 0.3]))


class Filler:
    def __call__(self, t, y):
        return fills_floats(t, y)


def pairs(t, y):
    points = y.reshape(2, 2)
    gaps = points[:, None] - points[None]
    distances = np.linalg.norm(gaps, axis=2)
    np.fill_diagonal(distances, np.inf)
    return (gaps / distances[..., None] ** 3).sum(axis=1).ravel()


@pytest.mark.parametrize(
    "f",
    [
        fills_in_place,
        functools.partial(fills_floats),
        Filler(),
        lambda t, y: y * (2 if np.isscalar(t) and isinstance(y[0], float) else 3),
        lambda t, y: np.max([y[0], 0.0]) + np.min([t, 1]) + np.isclose(y, t, atol=1),
        lambda t, y: np.linalg.solve(A, y) + np.linalg.inv(np.diag(y) + 9 * np.eye(4)[::-1]) @ y,
        lambda t, y: np.tile(np.linalg.solve(np.array([[0, y[0]], [t, 1]]), [1, 2]), 2),
        fills_floats,
        pairs,
        lambda t, y: (-(y[0] ** 2), (-2) ** 2 * 2 ** -y[1], 1 / y[2] / y[3], 3 - (t - y[0]) - -1),
        lambda t, y: [y[0] % 0.7, y[1] // -0.3, abs(t), round(y[2]) + math.floor(y[3])],
        lambda t, y: A @ y + y @ A + A.dot(y) + np.dot(y, y) + np.einsum("ij,j", A, y),
        lambda t, y: S @ y + y @ S + S.dot(y),
        lambda t, y: np.roll(y, 1) * sum(y) - y[::-1] * y.sum() + y.mean() + np.prod(y),
        lambda t, y: np.diff(np.concatenate(([0], y, [t])), 2) + np.cumsum(y) + y[[0, 0, 3, 1]],
        lambda t, y: np.hstack([t, np.cross(y[:3], y[1:])]) + np.append(y[1:], 1.0),
        lambda t, y: np.where((y > 0) & ~(y > 1) | (t < -1), y, np.where(t > 0, 1, -y)),
        lambda t, y: np.clip(y, -1, t * t) + y.clip(0, 1) + np.max(y) + y.min() + np.sum(y > 0),
        lambda t, y: (y > 0).astype(float) + (y < 1) * 2 + np.any(y > 1) + np.heaviside(y, 0.5),
        lambda t, y: np.select([y < -1, y < 1], [t, y], 7) + np.round(y, 1) + np.sinc(y),
        lambda t, y: np.piecewise(y, [y < 0, y < -1], [np.cos, 3, lambda v: v * v]),
        lambda t, y: np.interp(y, [-1, 0, 0.5, 1], [3, 1, 4, 1]) * np.interp(t, [0, 1], [1, 2], 9),
        lambda t, y: np.exp(np.array([y[0], y[1], t, y[2] * y[3]])) + np.polyval([1, 2, 3], y),
        lambda t, y: np.array([[np.cos(t), 1], [y[0], 0], [1, 1], [t, t]]) @ y[:2],
        lambda t, y: np.outer(y, y)[1] + np.pad(y, 1, mode="wrap")[2:] + np.linalg.norm(y, 1),
        lambda t, y: [np.clip(t, 0, 1), np.where(t > 0, y[0], 2), np.sum([y[0], t]), np.float32(2)],
    ],
)
def test_numpy_idioms(f):
    assert_same_function(f)


def test_every_ufunc_means_what_it_does_in_numpy():
    from odelet._symbols import _CONDITIONS, _NUMBERS

    for name in {*_NUMBERS, *_CONDITIONS} - {"where", "clip"}:
        ufunc = getattr(np, name, None) or getattr(scipy.special, name)

        def f(t, y, ufunc=ufunc):
            is_logic = ufunc.__name__.startswith(("bitwise", "logical", "invert"))
            operands = (y > 0, y[::-1] > t) if is_logic else (y, y[::-1] + t)
            return ufunc(*operands[: ufunc.nin])

        assert_same_function(f)


def test_random_formulas():
    rng = np.random.default_rng(2)
    spellings = "{}+{} {}-{} {}*{} {}/(3+np.sin({})) -{}-abs({})**1.5 np.where({}<0.3,{},-1.5)"

    def formula(depth):
        if depth == 0:
            return rng.choice(["t", "y", "y[1]", "k", "-0.25", "0", "y[::-1]"])
        return (
            "(" + rng.choice(spellings.split()).format(formula(depth - 1), formula(depth - 1)) + ")"
        )

    for _ in range(40):
        assert_same_function(eval(f"lambda t, y, k: y + {formula(3)}"), (0.6,))


@dataclasses.dataclass(frozen=True)
class Rates:
    k: float
    name: str = "rates"


Pair = namedtuple("Pair", "k unused")


@pytest.mark.parametrize(
    ("pack", "unpack"),
    [
        (lambda k: k, lambda p: p),
        (lambda k: [0, k], lambda p: p[1]),
        (lambda k: np.array([[k, 1.0]]), lambda p: p[0, 0]),
        (lambda k: {"k": k}, lambda p: p["k"]),
        (Rates, lambda p: p.k),
        (lambda k: Pair(k, None), lambda p: p.k),
    ],
)
def test_args_stay_variable_and_f_is_called_once(pack, unpack):
    calls = []
    f = odelet.trace(lambda t, y, p: calls.append(t) or -unpack(p) * y)
    for k in (0, 1, 2.5):
        result = odelet.solve_ivp(f, (0, 1), [1], args=(pack(k),), rtol=1e-9)
        assert_allclose(result.y[0, -1], np.exp(-k), rtol=1e-5)
    assert len(calls) == 1


def test_sizes_flags_and_objects_are_never_stale():
    class Settings:
        k = 1.0

    def f(t, y, n, flag, settings):
        return [settings.k * sum(range(n)) * (1 if flag else -1)]

    traced, settings = odelet.trace(f), Settings()
    for n, flag, settings.k in [(3, True, 1.0), (4, True, 1.0), (4, False, 1.0), (4, False, 2.0)]:
        result = odelet.solve_ivp(traced, (0, 1), [0], args=(n, flag, settings))
        assert_allclose(result.y[:, -1], f(0, 0, n, flag, settings))


def test_a_traced_method_belongs_to_its_object():
    @dataclasses.dataclass
    class Decay:
        k: float

        @odelet.trace
        def f(self, t, y):
            return -self.k * y

    for k in (1, 2):
        assert_allclose(odelet.solve_ivp(Decay(k).f, (0, 1), [1]).y[0, -1], np.exp(-k), rtol=1e-3)


def test_a_nan_in_a_branch_not_taken_is_harmless():
    def f(t, y, k):
        root = np.sqrt(k)
        return np.where(k > 0, root * y + root, 1)

    assert_allclose(odelet.solve_ivp(odelet.trace(f), (0, 1), [1], args=(-1.0,)).y[0, -1], 2)


def swallows(t, y, k):
    try:
        return [math.sqrt(y[0])]
    except Exception:
        return [0.0]


@pytest.mark.parametrize(
    ("f", "advice"),
    [
        (lambda t, y, k: y if t < 1 else -y, "np.where"),
        (lambda t, y, k: y if k > 0 else -y, "np.where"),
        (lambda t, y, k: y if y > 0 else -y, "np.where"),
        (lambda t, y, k: y * (0 < t < 1), "np.where"),
        (lambda t, y, k: [max(y[0], 0)], "np.maximum"),
        (lambda t, y, k: [math.sin(y[0])], "np.sin"),
        (lambda t, y, k: [math.exp(k)], "np.sin"),
        (lambda t, y, k: [[1, 2][int(t)]], "np.interp"),
        (lambda t, y, k: y[y > 0], "np.where"),
        (lambda t, y, k: (y > 0) + (y > 1), r"a \| b"),
        (lambda t, y, k: 1j * y, "real"),
        (lambda t, y, k: scipy.special.zetac(y), "zetac"),
        (lambda t, y, k: np.linalg.eigvals(y[None]), "eigvals"),
        (lambda t, y, k: np.interp(t, [0, 1], [0, 1], period=2), "period"),
        (lambda t, y, k: {0.5: 2}.get(k, 1) * y, "np.select"),
        (swallows, "np.sin"),
    ],
)
def test_no_branch_is_frozen(f, advice):
    with pytest.raises(odelet.TraceError, match=advice):
        odelet.solve_ivp(odelet.trace(f), (0, 2), [1], args=(0.5,))


def test_a_narrow_dose_is_found_and_has_a_sensitivity():
    f = odelet.trace(lambda t, y, width: np.where((t > 80) & (t < 80 + width), 1e3, 0))
    result = odelet.solve_ivp(f, (0, 168), [0], args=(1e-3,), sensitivities=True)
    assert_allclose([result.y[0, -1], result.sensitivities[0, 0, -1]], [1, 1e3], rtol=1e-6)


def test_a_large_stiff_ring_with_a_long_sum():
    n = 3000
    f = odelet.trace(lambda t, y: np.append(1e5 * np.diff(np.pad(y[:n], 1, "wrap"), 2), sum(y[:n])))
    mode = np.cos(2 * np.pi * np.arange(n) / n)
    result = odelet.solve_ivp(f, (0, 1), [*(1 + mode), 0], t_eval=[1], rtol=1e-7, atol=1e-9)
    rate = 4e5 * np.sin(np.pi / n) ** 2
    assert_allclose(result.y[:, 0], [*(1 + np.exp(-rate) * mode), n], rtol=1e-6)


def test_a_model():
    model = odelet.Model("x'' = -w^2*x; w = 2*v; v = 1; x(0) = 1; x'(0) = 0; a = x(0); E = x'^2")
    assert (model.states, model.variable, model.t0) == (("x", "x'"), "t", 0)
    assert model.constants == {"w": 2, "v": 1, "a": 1}
    result = odelet.solve_ivp(model, (0, 1), constants={"v": 2}, sensitivities=["v"], rtol=1e-9)
    t = result.t
    assert_allclose(result.sensitivities[0, 0], -2 * t * np.sin(4 * t), atol=1e-5)
    assert_allclose(model.evaluate("E", t, result.y), 16 * np.sin(4 * t) ** 2, atol=1e-4)
    for method in ("DOP853", odelet.Odelet):
        result = scipy.integrate.solve_ivp(model, (0, 1), model.y0, method, rtol=1e-9, atol=1e-9)
        assert_allclose(result.y[0], np.cos(2 * result.t), atol=1e-7)


def test_a_models_constants_follow_a_given_start():
    model = odelet.Model("y' = a; a = y(1); y(1) = 1")
    assert_allclose(odelet.solve_ivp(model, (1, 2), [5]).y[0, -1], 10)
    assert_allclose(odelet.solve_ivp(model, (2, 3), [5]).y[0, -1], 6)
    with pytest.raises(ValueError, match="starts at 1"):
        odelet.solve_ivp(model, (0, 2))
    with pytest.raises(ValueError, match="'b' is not a name"):
        odelet.solve_ivp(model, (1, 2), constants={"b": 1})


@pytest.mark.parametrize("point", ["0", "1", "1/3", "t0"])
def test_a_models_start_has_sensitivities_however_it_is_written(point):
    model = odelet.Model(f"dx/dt = v; dv/dt = -x + 0*t0; t0 = 2; x({point}) = 1; v({point}) = 0")
    result = odelet.solve_ivp(model, (model.t0, 3), sensitivities="y0", rtol=1e-9, atol=1e-12)
    cos, sin = np.cos(result.t - model.t0), np.sin(result.t - model.t0)
    assert_allclose(result.sensitivities, [[cos, sin], [-sin, cos]], atol=1e-7)


def test_a_models_files_and_faults(tmp_path):
    (tmp_path / "rain.csv").write_text("0,0\n2,4\n")
    (tmp_path / "tank.ode").write_text('y\' = table("rain.csv"); y(0) = 0')
    assert_allclose(odelet.solve_ivp(odelet.Model(tmp_path / "tank.ode"), (0, 2)).y[0, -1], 4)
    with pytest.raises(ValueError, match="file"):
        odelet.Model(f'y\' = table("{tmp_path}/rain.csv"); y(0) = 0', may_open_files=False)
    with pytest.raises(ValueError, match="missing.ode"):
        odelet.Model(Path("missing.ode"))
    with pytest.raises(ValueError, match=r"\^"):
        odelet.Model("y' = 2 y; y(0) = 0")
