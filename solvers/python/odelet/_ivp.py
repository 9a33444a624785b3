"""solve_ivp."""

import math
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import scipy.integrate
from numpy.typing import ArrayLike

from . import _core
from ._control import checked_points, set_control, warn_of_unused
from ._events import Events
from ._failures import NOT_FINITE, STOPPED, AccuracyWarning, reworded
from ._functions import Array
from ._jacobian import set_jacobian
from ._solution import Solution
from ._stepper import Odelet
from ._system import Call, System, initial_state, make_system

# SciPy does not export its class of results.
OdeResult: Any = type(scipy.integrate.solve_ivp(lambda t, y: y, (0, 0), []))

_SCIPY_METHODS = ("RK45", "RK23", "DOP853", "Radau", "BDF", "LSODA")
_METHODS = (*_SCIPY_METHODS, "Odelet", Odelet, *map(vars(scipy.integrate).get, _SCIPY_METHODS))
_MESSAGES = {
    0: "The solver successfully reached the end of the integration interval.",
    STOPPED: "A termination event occurred.",
}


class _Path(NamedTuple):
    status: int
    t: Array
    y: Array  # a row for each point
    solution: Solution | None = None
    sensitivities: Array | None = None


def solve_ivp(
    fun: Any,
    t_span: Iterable[Any],
    y0: ArrayLike | None = None,
    method: Any = "RK45",
    t_eval: ArrayLike | None = None,
    dense_output: bool = False,
    events: Any = None,
    vectorized: bool = False,
    args: Iterable[Any] | None = None,
    *,
    constants: Mapping[str, float] | None = None,
    sensitivities: Any = None,
    batch: bool = False,
    error_check: bool = False,
    **options: Any,
) -> Any:
    """Solves y' = fun(t, y, *args), with the arguments and the result of SciPy's solve_ivp.

    `fun` may also be odelet.trace(fun), an odelet.Model, or a numba cfunc or ctypes function.
    Stiffness is found by the solver, so `method` changes nothing. Beyond SciPy's options:

    stops          known jumps of `fun`.
    non_negative   True, n bools, or the indices of the components that cannot fall below 0.
    sensitivities  True for all numbers in `args`, or a list of positions in `args`, names of a
                   Model and, last, "y0". The result's `sensitivities[i, j, k]` is the derivative
                   of y[i, k] by parameter j.
    batch          `fun` takes t of shape (8,) and y of shape (n, 8).
    error_check    estimates the accumulated error by a second run, warns with AccuracyWarning if
                   it is large, and adds `error_estimate` and `trusted_t` to the result.
    constants      replaces a Model's, by name. Its `y0` may be left out.
    work_limit     the most evaluations of `fun` and the events.
    """
    if method not in _METHODS:
        raise ValueError(f"`method` must be one of {', '.join(_SCIPY_METHODS)}, or its class.")
    t0, t1 = map(float, t_span)
    sensitivities = None if sensitivities is False else sensitivities
    call = Call(fun, _as_tuple(args), constants, sensitivities, vectorized, batch)
    points = None if t_eval is None else checked_points(t_eval, t0, t1)
    watched = None if events is None else Events(events)
    start = None if y0 is None else initial_state(y0)
    if start is not None and start.size == 0:
        return _without_equations(start, t0, t1, points, dense_output, watched)
    if math.isinf(t1) and not (watched and watched.each):
        raise ValueError("an infinite `t_span` needs a terminal event")
    if t0 != t1 and options.get("max_step", 0) > 0 and t0 + options["max_step"] == t0:
        raise ValueError("`max_step` is less than the spacing between numbers")

    system = make_system(call, t0, start)
    if sensitivities is not None and system.columns == 0:
        raise ValueError("`sensitivities` finds no parameter; pass the parameters in `args`")
    has_first_step = options.get("first_step") is not None
    atol = set_control(system.solver, system.y0, abs(t1 - t0), options, error_check)
    if options:
        packs_bands = method in ("LSODA", scipy.integrate.LSODA)
        set_jacobian(system.solver, t0, system.y0, call.args, options, packs_bands)
        warn_of_unused(options)
    run = _Run(system, t0, t1, watched)
    with np.errstate(all="ignore"):  # f sees trial values, at which it may overflow harmlessly
        if watched:
            watched.attach(system, call.args, t0, t1)
        if points is not None and not dense_output:
            path = run.to_points(points)
        else:
            path = run.stored(points, atol, has_first_step)
    return run.result(path, dense_output, error_check)


def _as_tuple(args: Any) -> tuple[Any, ...]:
    try:
        return () if args is None else tuple(args)
    except TypeError as error:
        raise TypeError(f"Supplied 'args' cannot be unpacked. Write args=({args!r},).") from error


class _Run:
    def __init__(self, system: System, t0: float, t1: float, events: Events | None) -> None:
        self.system, self.t0, self.t1, self.events = system, t0, t1, events

    def _end(self) -> float:
        """Begins a run, which an event may end at once."""
        is_over = self.events and self.events.stop_at_start(self.t0, self.system.y0)
        return self.t0 if is_over else self.t1

    def _within(self, points: Array, end: float) -> Array:
        inside: Array = points[points <= end if self.t0 <= self.t1 else points >= end]
        return inside

    def to_points(self, points: Array) -> _Path:
        solver, y0, columns = self.system
        end = self._end()
        if end != self.t1:
            points = self._within(points, end)
        values = np.empty((points.size, y0.size), y0.dtype)
        slopes = np.full((points.size, columns, y0.size), np.nan) if columns else None
        status, reached = solver.tabulate(self.t0, y0.copy(), end, points, values, slopes)
        if reached < points.size:
            points, values = points[:reached], values[:reached]
        status = status if end == self.t1 else STOPPED
        return _Path(status, points, values, None, None if slopes is None else slopes[:reached])

    def stored(self, points: Array | None, atol: float, has_first_step: bool) -> _Path:
        solver, y0, columns = self.system
        end = self._end()
        y = y0.copy()
        status, handle = solver.solve(self.t0, y, end)
        solution = Solution._of(handle, y, self.t0)
        if points is not None:
            points = self._within(points, solution.ts[-1])
        else:
            points = np.frombuffer(_core.solution_points(handle, atol))
            if points.size == 0:
                points = np.full(1 if status < 0 else 2, self.t0)
            elif has_first_step:  # which programs expect to find at t[1]
                points = np.append(self.t0, points[np.argmax(points == solution.ts[1]) :])
        if columns:  # a stored solution has none, and the points are known only now
            return self.to_points(points)._replace(solution=solution)
        values = np.empty((points.size, y0.size), y0.dtype)
        _core.solution_values(handle, points, values, False)
        return _Path(status if end == self.t1 else STOPPED, points, values, solution)

    def result(self, path: _Path, dense_output: bool, error_check: bool) -> Any:
        t_end, message, nfev, njev, nlu, undefined_by = self.system.solver.report()
        if path.status == NOT_FINITE and undefined_by is not None:
            if t_end == self.t0:
                raise undefined_by
            message = reworded(message, undefined_by)
            warnings.warn(message, RuntimeWarning, stacklevel=3)  # where SciPy would raise
        else:
            message = _MESSAGES.get(path.status) or reworded(message)
        result = _packaged(path, dense_output, self.events, message, nfev, njev, nlu)
        if path.sensitivities is not None:
            result.sensitivities = path.sensitivities.T
        if error_check:
            self._add_error(result, t_end)
        return result

    def _add_error(self, result: Any, t_end: float) -> None:
        errors = np.empty_like(self.system.y0)
        result.trusted_t = self.system.solver.errors(errors)
        result.error_estimate = abs(errors)
        if result.trusted_t != t_end:
            warnings.warn(
                f"beyond t = {result.trusted_t:.6g} the error may exceed the tolerance a "
                "hundredfold or more; try a smaller rtol and atol, or a shorter range",
                AccuracyWarning,
                stacklevel=4,
            )


def _packaged(
    path: _Path, dense_output: bool, events: Events | None, message: str, *counts: int
) -> Any:
    has_points = path.t.size > 0  # without any, SciPy gives lists
    return OdeResult(
        t=path.t if has_points else [],
        y=path.y.T if has_points else [],
        sol=path.solution if dense_output else None,
        t_events=events.times() if events else None,
        y_events=events.states() if events else None,
        nfev=counts[0],
        njev=counts[1],
        nlu=counts[2],
        status=max(path.status, -1),
        message=message,
        success=path.status >= 0,
    )


def _without_equations(
    y0: Array, t0: float, t1: float, points: Array | None, dense_output: bool, events: Events | None
) -> Any:
    t = np.array([t0, t1]) if points is None else points
    path = _Path(0, t, np.empty((t.size, 0)), Solution._of(None, y0, t0))
    return _packaged(path, dense_output, events, _MESSAGES[0], 0, 0, 0)
