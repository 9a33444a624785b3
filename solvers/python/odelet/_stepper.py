"""Odelet, a method for SciPy's own solve_ivp."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import DenseOutput, OdeSolver

from ._control import NO_WORK_LIMIT, set_control, warn_of_unused
from ._failures import NOT_FINITE, reworded
from ._functions import Array, callback
from ._jacobian import set_jacobian
from ._system import Call, initial_state, make_system

# SciPy sees an event only as a change of sign between steps. An element may hold a few periods.
_STEPS_PER_ELEMENT = 12
# Values at this many points fix an element, whose degree is at most 9.
_SAMPLES = 12
_ANGLES = np.linspace(np.pi, 0, _SAMPLES)
_NODES = (1 + np.cos(_ANGLES)) / 2
_TO_CHEBYSHEV = np.linalg.inv(np.cos(np.outer(_ANGLES, np.arange(_SAMPLES))))


class _Element:
    """One element as a Chebyshev series, which outlasts the library's next step."""

    def __init__(self, start: float, end: float, samples: Array) -> None:
        self.start, self.end = start, end
        self._first = samples[0].copy()
        changes = samples - self._first
        self._series = _TO_CHEBYSHEV @ changes
        # Terms that are only the rounding of y or t would swamp a value beyond the element.
        size = abs(samples).max(0) + abs(changes).max(0) * abs(end / (end - start))
        noise = np.finfo(float).eps * size
        self._series[2:][abs(self._series[2:]) < noise] = 0

    def values(self, t: Array) -> Array:
        tau = 2 * (t - self.start) / (self.end - self.start) - 1
        basis = np.polynomial.chebyshev.chebvander(tau, _SAMPLES - 1)
        rows: Array = self._first + basis @ self._series
        return rows


class _Step(DenseOutput):  # type: ignore[misc]
    """Its ends are exact, as SciPy's search for a root between them requires."""

    def __init__(self, element: _Element, t_old: float, y_old: Array, t: float, y: Array) -> None:
        super().__init__(t_old, t)
        self._element, self._y_old, self._y = element, y_old, y

    def _call_impl(self, t: Array) -> Array:
        points = t.reshape(-1)
        rows = self._element.values(points)
        rows[points == self.t_old] = self._y_old
        rows[points == self.t] = self._y
        return rows.T if t.ndim else rows[0]


class Odelet(OdeSolver):  # type: ignore[misc]
    """For scipy.integrate.solve_ivp(..., method=odelet.Odelet).

    It takes the options of SciPy's methods, and `stops`, `non_negative`, `batch`, `constants` and
    `work_limit` as odelet.solve_ivp does. That function is faster, and finds events more surely.
    """

    t: float
    y: Array

    def __init__(
        self,
        fun: Any,
        t0: float,
        y0: ArrayLike,
        t_bound: float,
        vectorized: bool = False,
        **options: Any,
    ) -> None:
        start = initial_state(y0)
        super().__init__(fun, t0, start, t_bound, vectorized, support_complex=True)
        if start.size == 0:
            return
        constants, batch = options.pop("constants", None), options.pop("batch", False)
        call = Call(fun, (), constants, None, vectorized, batch)
        self._solver = make_system(call, t0, start).solver
        self._pieces = 1 if options.get("first_step") else _STEPS_PER_ELEMENT
        self._max_step = options.get("max_step", math.inf)
        if math.isinf(t_bound):  # the caller will end the run, so it is not hopeless
            options.setdefault("work_limit", NO_WORK_LIMIT)
            self._solver.add_event(callback("", lambda t, y: 1.0, (), start, 1), 0, lambda *_: True)
        set_control(self._solver, start, abs(t_bound - t0), options)
        set_jacobian(self._solver, t0, start, (), options)
        warn_of_unused(options)
        self._solver.start(t0, start, t_bound)
        self._ahead: list[tuple[float, Array]] = []  # the element's remaining steps, last first

    def _step_impl(self) -> tuple[bool, str | None]:
        if self.t + self.direction * self._max_step == self.t:
            return False, self.TOO_SMALL_STEP
        while not self._ahead:
            failure = self._next_element()
            if failure:
                return False, failure
        self._y_old: Array = self.y
        self.t, self.y = self._ahead.pop()
        return True, None

    def _next_element(self) -> str | None:
        start, y = self.t, np.empty_like(self.y)
        with np.errstate(all="ignore"):
            status = self._solver.step(y)
        end, message, self.nfev, self.njev, self.nlu, undefined_by = self._solver.report()
        if status == NOT_FINITE and undefined_by is not None:
            raise undefined_by
        if status < 0:
            return reworded(message)
        if end == start:  # a reset
            self.y = y
            return None
        # The value at the end itself may be one after a reset.
        low, high = sorted([start, math.nextafter(end, start)])
        samples = np.empty((_SAMPLES, y.size), y.dtype)
        self._solver.eval_step(np.clip(start + (end - start) * _NODES, low, high), samples)
        self._element = _Element(start, end, samples)
        t = np.unique(np.linspace(start, end, self._pieces + 1))[1:-1]
        t = t[::-1] if end > start else t
        self._ahead = [(end, y), *zip(t.tolist(), self._element.values(t), strict=True)]
        self._pieces = _STEPS_PER_ELEMENT
        return None

    def _dense_output_impl(self) -> _Step:
        return _Step(self._element, self.t_old, self._y_old, self.t, self.y)
