"""The options that solve_ivp, Odelet and sweep share. Where SciPy checks the same thing, the
messages begin as its own do, since programs match them."""

import math
import sys
import warnings
from typing import Any

import numpy as np

from ._core import Solver, are_in_order
from ._functions import Array

_LEAST_RTOL = 100 * sys.float_info.epsilon
_FEWEST_ELEMENTS = 8  # the library's own, which `max_step` must not loosen
NO_WORK_LIMIT = 2**64 - 1


def set_control(
    solver: Solver, y0: Array, span: float, options: dict[str, Any], checks_error: bool = False
) -> float:
    """Takes the options that it knows out of `options`. Returns the least atol."""
    rtol = options.pop("rtol", 1e-3)
    atol = least_atol = options.pop("atol", 1e-6)
    if type(rtol) is not float or rtol < _LEAST_RTOL:
        rtol = _least_rtol(rtol, y0.size)
    if type(atol) is not float or atol < 0:
        atol = _for_each_part(_each_atol(atol, y0.size), y0)
        least_atol = atol.min()
    first_step, max_step = options.pop("first_step", None), options.pop("max_step", math.inf)
    if max_step <= 0 or first_step is not None and first_step <= 0:
        raise ValueError(f"`{'max_step' if max_step <= 0 else 'first_step'}` must be positive.")
    if first_step is not None and first_step > span:
        raise ValueError("`first_step` exceeds bounds.")
    max_step = 0 if max_step == math.inf else min(max_step, span / _FEWEST_ELEMENTS)
    work_limit = options.pop("work_limit", None)
    if work_limit is not None and not work_limit >= 1:
        raise ValueError("`work_limit` must be a positive number of evaluations")
    work_limit = int(min(work_limit or 0, NO_WORK_LIMIT))
    solver.set_control(rtol, atol, first_step or 0, max_step, work_limit, checks_error)
    if options:
        _set_hints(solver, y0, options.pop("stops", None), options.pop("non_negative", None))
    return float(least_atol)


def _least_rtol(rtol: Any, n: int) -> float:
    if np.ndim(rtol) > 0 and np.shape(rtol) not in ((n,), (1,)):
        raise ValueError("`rtol` has wrong shape.")
    least = float(np.min(rtol))
    if least < _LEAST_RTOL:
        message = f"At least one element of `rtol` is too small, so it is raised to {_LEAST_RTOL}."
        warnings.warn(message, stacklevel=4)
    return max(least, _LEAST_RTOL)


def _each_atol(atol: Any, n: int) -> Array:
    each = np.asarray(atol, float)
    if each.shape not in ((), (n,)):
        raise ValueError("`atol` has wrong shape.")
    if (each < 0).any():
        raise ValueError("`atol` must be positive.")
    return np.broadcast_to(each, n)


def _for_each_part(values: Array, y0: Array) -> Array:
    return np.repeat(values, 2 if y0.dtype == complex else 1)


def _set_hints(solver: Solver, y0: Array, stops: Any, non_negative: Any) -> None:
    if stops is not None:
        solver.set_stops(np.array(stops, float).ravel())
    if non_negative is None or non_negative is False:
        return
    if y0.dtype == complex:
        raise ValueError("`non_negative` needs a real `y0`")
    which, flags = np.asarray(non_negative), np.zeros(y0.size, bool)
    try:
        flags[which if which.size else slice(0)] = True
    except IndexError as error:
        raise ValueError(f"`non_negative` takes True, n bools or indices: {error}") from None
    solver.set_non_negative(flags)


def warn_of_unused(options: dict[str, Any]) -> None:
    if options:
        names = ", ".join(f"`{name}`" for name in options)
        message = f"The following arguments have no effect for a chosen solver: {names}."
        warnings.warn(message, stacklevel=3)


def checked_points(t_eval: Any, t0: float, t1: float) -> Array:
    points = np.array(t_eval, float)
    if points.ndim != 1:
        raise ValueError("`t_eval` must be 1-dimensional.")
    if are_in_order(points, t0, t1):
        return points
    if not (min(t0, t1) <= points.min() and points.max() <= max(t0, t1)):
        raise ValueError("Values in `t_eval` are not within `t_span`.")
    raise ValueError("Values in `t_eval` are not properly sorted.")
