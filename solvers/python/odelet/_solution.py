"""The solution as a function."""

import warnings
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import OdeSolution

from . import _core
from ._failures import AccuracyWarning
from ._functions import Array

# Of the range. A grid of points may overshoot its end by that much through rounding.
_HARMLESS_OVERSHOOT = 1e-10


class Solution(OdeSolution):  # type: ignore[misc]
    """y(t), which solve_ivp returns as `sol`. `Solution(saved)` loads what `save` gave."""

    def __init__(self, saved: bytes, is_complex: bool = False) -> None:
        handle, count = _core.load_solution(saved)
        self._adopt(handle, np.full(count, np.nan).view(complex if is_complex else float), np.nan)

    def _adopt(self, handle: object, y0: Array, t0: float) -> None:
        self._handle = handle
        self._y0 = y0
        self._t0 = t0

    @classmethod
    def _of(cls, handle: object, y0: Array, t0: float) -> "Solution":
        """`handle` is None if there are no equations."""
        solution: Solution = cls.__new__(cls)
        solution._adopt(handle, y0, t0)
        return solution

    def save(self) -> bytes:
        """In the C library's format, which every later release loads on any platform."""
        return _core.save_solution(self._handle)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.n_segments == 0:
            return Solution._of, (None, self._y0, self._t0)
        return Solution, (self.save(), bool(self._y0.dtype == complex))

    @cached_property
    def ts(self) -> Array:
        """The bounds of the elements, in the order of travel."""
        bounds = np.frombuffer(_core.solution_bounds(self._handle) if self._handle else b"")
        return bounds if bounds.size else np.array([self._t0])

    @property
    def n_segments(self) -> int:
        return self.ts.size - 1

    @property
    def t_min(self) -> float:
        return float(self.ts.min())

    @property
    def t_max(self) -> float:
        return float(self.ts.max())

    def __call__(self, t: ArrayLike) -> Array:
        """y, with shape (n,) at one t and (n, len(t)) at several."""
        return self._evaluate(t, slopes=False)

    def derivative(self, t: ArrayLike) -> Array:
        """y', which is a few digits less accurate than y."""
        return self._evaluate(t, slopes=True)

    def _evaluate(self, t: ArrayLike, slopes: bool) -> Array:
        times = np.array(t, float)
        if times.ndim > 1:
            raise ValueError("`t` must be a float or a 1-D array.")
        points = times.reshape(-1)
        values = np.empty((points.size, self._y0.size), self._y0.dtype)
        if not (self._handle and _core.solution_values(self._handle, points, values, slopes)):
            self._extend(points, values, slopes)
        return values.T if times.ndim else values[0]

    def _extend(self, points: Array, values: Array, slopes: bool) -> None:
        """SciPy's solutions go on beyond their range. An element's series would soon be all
        rounding there, so we go on with a parabola."""
        if not self.t_min < self.t_max:
            values[:] = np.nan if slopes else self._y0
            return
        values[np.isnan(points)] = np.nan
        span = self.t_max - self.t_min
        for end, outward in ((self.t_min, -1), (self.t_max, 1)):
            beyond = (points - end) * outward > 0
            if not beyond.any():
                continue
            h = (points[beyond] - end)[:, None]
            slope = self.derivative(end)
            mirrored = np.clip(end - h, self.t_min, self.t_max)
            change = slope - self.derivative(mirrored[:, 0]).T
            bend = np.divide(change, end - mirrored, out=0 * change, where=mirrored != end)
            values[beyond] = slope + h * bend if slopes else self(end) + h * (slope + h / 2 * bend)
            if abs(h).max() > _HARMLESS_OVERSHOOT * span:
                message = f"the solution ends at t = {end:g}; values beyond that are extrapolated"
                warnings.warn(message, AccuracyWarning, stacklevel=4)
