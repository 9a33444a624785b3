"""Many runs of one model, on threads."""

import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._control import checked_points, set_control
from ._core import Solver
from ._failures import BAD_ARGUMENT, NO_MEMORY, OUT_OF_RANGE, reworded
from ._functions import Array
from ._ivp import OdeResult
from ._model import Model
from ._parameters import Parameters
from ._system import (
    Call,
    initial_state,
    refuse_start,
    require_real,
    solver_of_model,
    solver_of_recording,
)
from ._trace import Layout, Traced, trace


class _Plan(NamedTuple):
    """`constants` and `starts` have a row for each member, or one for all."""

    solver: Solver
    columns: int  # of sensitivities
    n: int
    names: tuple[bytes, ...]
    constants: Array
    starts: Array | None  # None for the model's own
    curves: int = 1


def sweep(
    fun: Any,
    t_span: Iterable[Any],
    y0: ArrayLike | None = None,
    t_eval: ArrayLike | None = None,
    *,
    args: Iterable[Any] | None = None,
    constants: Mapping[str, ArrayLike] | None = None,
    sensitivities: Any = None,
    threads: int | None = None,
    **options: Any,
) -> Any:
    """Solves one problem for many parameters or starts, on all cores and without the GIL.

    `fun` is an odelet.Model, or a function, which is traced. Members differ by the rows of `y0`, by
    `args`, or by a Model's `constants`, each a number or a sequence. A list or array of `args` has
    a tuple or a number for each member, and a tuple of `args` is shared by all. The options are
    solve_ivp's tolerances, steps, `stops`, `non_negative` and `work_limit`.

    The result has `t`, which is `t_eval` or else the end; `y[member, i, k]`, NaN where a member did
    not get to; each member's `status` and `t_end`; and `success` and `message` for all. Each member
    has the very bits that solve_ivp gives it.
    """
    t0, t1 = map(float, t_span)
    points = checked_points([t1] if t_eval is None else t_eval, t0, t1)
    if threads is not None and threads < 1:
        raise ValueError("`threads` must be positive, or None for all cores")
    starts = None if y0 is None else _rows_of_starts(y0)
    if isinstance(fun, Model):
        call = Call(fun, () if args is None else (args,), constants, sensitivities)
        plan = _plan_for_model(call, t0, starts)
    elif constants or starts is None:
        raise TypeError("a function takes `y0` and `args`; `constants` is for an odelet.Model")
    else:
        plan = _plan_for_function(trace(fun), starts, args, sensitivities)
    set_control(plan.solver, np.empty(plan.n), abs(t1 - t0), options)
    if options:
        raise TypeError(f"sweep has no option {', '.join(f'`{name}`' for name in options)}")
    return _run(plan, t0, t1, points, threads or 0)


def _rows_of_starts(y0: ArrayLike) -> Array:
    rows = np.atleast_2d(y0)
    if rows.ndim > 2 or rows.shape[1] == 0:
        raise ValueError("`y0` must have shape (n,) or (members, n)")
    values = initial_state(rows.ravel())
    require_real(values)
    return values.reshape(rows.shape)


def _plan_for_model(call: Call, t0: float, starts: Array | None) -> _Plan:
    solver, columns = solver_of_model(call)
    n = len(call.fun.states)
    own_t0, curves = solver.initial_values(np.empty(n))
    if starts is not None and starts.shape[1] != n:
        raise ValueError(f"`y0` has {starts.shape[1]} values, for the {n} states of the model")
    given = {
        name.encode(): np.array(v, float, ndmin=1) for name, v in (call.constants or {}).items()
    }
    if any(values.ndim > 1 for values in given.values()):
        raise ValueError("each of `constants` must be a number or a flat sequence")
    if starts is not None and own_t0 == t0:
        given |= dict(zip(call.fun._start_names, starts.T, strict=True))
    table = np.empty((_member_count(map(len, given.values())), len(given)))
    for k, values in enumerate(given.values()):
        table[:, k] = values
    return _Plan(solver, columns, n, tuple(given), table, starts, curves if starts is None else 1)


def _plan_for_function(f: Traced, starts: Array, args: Any, sensitivities: Any) -> _Plan:
    n = starts.shape[1]
    each = [args or ()] if args is None or isinstance(args, tuple) else list(args)
    each = [tuple(one) if isinstance(one, tuple | list | np.ndarray) else (one,) for one in each]
    if not each:
        raise ValueError("`args` has no members")
    recording, first = f._recording_for(Layout(n), each[0])
    members = [Parameters(one, first.keeps_integers) for one in each]
    if any(member.form != first.form for member in members):
        raise ValueError(
            "the members' `args` must differ only in the values of their floats, which may be in "
            "arrays, lists, tuples, dicts or dataclasses"
        )
    solver, columns = solver_of_recording(recording, first, sensitivities)
    table = np.array([member.numbers for member in members], float)
    return _Plan(solver, columns, n, recording.names, table, starts)


def _member_count(lengths: Iterable[int]) -> int:
    counts = set(lengths) - {1}
    if len(counts) > 1:
        raise ValueError(f"the lists of members differ in length: {sorted(counts)}")
    return counts.pop() if counts else 1


def _run(plan: _Plan, t0: float, t1: float, points: Array, threads: int) -> Any:
    starts = np.empty((1, plan.n)) if plan.starts is None else plan.starts
    members = _member_count([len(plan.constants), len(starts), plan.curves])
    constants = np.broadcast_to(plan.constants, (members, len(plan.names))).copy()
    y = np.broadcast_to(starts, (members, plan.n)).copy()
    values = np.full((members, points.size, plan.n), np.nan)
    slopes = np.full((members, points.size, plan.columns, plan.n), np.nan) if plan.columns else None
    t_end, status, cancel = np.empty(members), np.empty(members, np.intc), np.zeros(1, bool)

    def solve_all() -> int:
        return plan.solver.sweep(
            *(plan.names, constants, plan.curves > 1, plan.starts is not None, t0, y, t1),
            *(points, values, slopes, t_end, status, cancel, threads),
        )

    with ThreadPoolExecutor(1) as aside:  # this thread stays free for Ctrl-C
        try:
            outcome = aside.submit(solve_all).result()
        finally:
            cancel[0] = True
    _, message, nfev, njev, nlu, _ = plan.solver.report()
    if outcome == NO_MEMORY:
        raise MemoryError(message)
    if OUT_OF_RANGE in status:
        refuse_start(t_end[status == OUT_OF_RANGE][0], t0)
    if outcome == BAD_ARGUMENT and (status == BAD_ARGUMENT).all():
        raise ValueError(message)
    message = reworded(message) if outcome < 0 else "Every member reached the end."
    if outcome < 0:
        failed = np.count_nonzero(status < 0)
        warnings.warn(f"{failed} of {members} failed; {message}", RuntimeWarning, stacklevel=3)
    result = OdeResult(t=points, y=values.transpose(0, 2, 1), t_end=t_end, nfev=nfev, njev=njev)
    result.update(nlu=nlu, status=np.maximum(status, -1), message=message, success=outcome >= 0)
    if slopes is not None:
        result.sensitivities = slopes.transpose(0, 3, 2, 1)
    return result
