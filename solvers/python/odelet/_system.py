"""Makes the library's solver for whichever form `fun` has."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ._core import Solver
from ._functions import (
    Array,
    Function,
    address_of_rhs,
    batch_callback,
    point_callback,
    pointer_in,
)
from ._model import Model, set_constants
from ._parameters import Parameters, argument_numbers, split_request, substituted
from ._trace import Layout, Recording, Traced


class Call(NamedTuple):
    """What the user has said about f."""

    fun: Any
    args: tuple[Any, ...] = ()
    constants: Mapping[str, Any] | None = None
    sensitivities: Any = None
    vectorized: bool = False
    batch: bool = False


class System(NamedTuple):
    solver: Solver
    y0: Array  # real or complex
    columns: int  # of sensitivities


def initial_state(y0: Any) -> Array:
    """A copy. The messages are SciPy's, which programs match."""
    y = np.array(y0)
    if y.dtype != float:
        y = y.astype(complex if y.dtype.kind == "c" else float)
    if y.ndim != 1:
        raise ValueError("`y0` must be 1-dimensional.")
    if np.count_nonzero(np.isfinite(y)) < y.size:
        raise ValueError("All components of the initial state `y0` must be finite.")
    return y


def make_system(call: Call, t0: float, y0: Array | None) -> System:
    if isinstance(call.fun, Model):
        return _of_model(call, t0, y0)
    if y0 is None:
        raise ValueError("`y0` may be None only for an odelet.Model")
    if call.constants:
        raise TypeError("`constants` is for an odelet.Model; a function takes `args`")
    if isinstance(call.fun, Traced):
        return _of_traced(call, y0)
    if call.sensitivities is not None and y0.dtype == complex:
        raise ValueError("`sensitivities` need a real `y0`")
    pointer = pointer_in(call.fun)
    return _of_function(call, y0) if pointer is None else _of_pointer(call, pointer, y0)


def require_real(y0: Array) -> None:
    if y0.dtype == complex:
        raise TypeError("formulas are real; for a complex `y0`, pass the function itself")


def solver_of_model(call: Call) -> tuple[Solver, int]:
    """With the number of its sensitivities."""
    model: Model = call.fun
    if call.args:
        raise TypeError("a Model has no `args`; write constants={'k': 2}")
    wanted, by_start = split_request(call.sensitivities)
    names = list(model.constants) if wanted is None else wanted
    if not all(isinstance(name, str) and "," not in name for name in names):
        raise ValueError("for a Model, `sensitivities` takes a list of names")
    return _differentiating(model, names, by_start)


def _differentiating(model: Model, names: list[str], by_start: bool) -> tuple[Solver, int]:
    names = [*names, *map(bytes.decode, model._start_names)] if by_start else names
    return model._new_solver(names), len(names)


def refuse_start(start: float, t0: float) -> NoReturn:
    raise ValueError(f"the model starts at {start:g}; to start at {t0:g}, give `y0`")


def _set_own_start(solver: Solver, model: Model, t0: float, y0: Array | None) -> tuple[Array, int]:
    """Returns y0 and the number of curves. Constants that are computed from y(0) follow a y0 that
    is given for that same point."""
    own = np.empty(len(model.states))
    start, curves = solver.initial_values(own)
    if y0 is None:
        if start != t0:
            refuse_start(start, t0)
        return own, curves
    require_real(y0)
    if y0.size != own.size:
        raise ValueError(f"`y0` has {y0.size} values, for the states {', '.join(model.states)}")
    if start == t0:
        solver.set_constants(model._start_names, y0)
    return y0, 1


def _of_model(call: Call, t0: float, y0: Array | None) -> System:
    solver, columns = solver_of_model(call)
    set_constants(solver, call.constants)
    y0, curves = _set_own_start(solver, call.fun, t0, y0)
    if curves > 1:
        raise ValueError(f"the model has {curves} starts; give `y0`, or use odelet.sweep")
    return System(solver, y0, columns)


def solver_of_recording(
    recording: Recording, parameters: Parameters, sensitivities: Any
) -> tuple[Solver, int]:
    if sensitivities is None:
        return recording.model._new_solver([]), 0
    wanted, by_start = split_request(sensitivities)
    every = range(len(recording.names))
    chosen = every if wanted is None else parameters.positions(argument_numbers(wanted))
    names = [recording.names[k].decode() for k in chosen]
    return _differentiating(recording.model, names, by_start)


def _of_traced(call: Call, y0: Array) -> System:
    require_real(y0)
    layout = Layout(y0.size, call.vectorized, call.batch)
    recording, parameters = call.fun._recording_for(layout, call.args)
    solver, columns = solver_of_recording(recording, parameters, call.sensitivities)
    if any(map(math.isnan, parameters.numbers)):
        raise ValueError("`args` has a NaN")
    if parameters.numbers:
        solver.set_constants(recording.names, np.array(parameters.numbers, float))
    return System(solver, y0, columns)


def _with_sensitivities(solver: Solver, p: Array, by_start: bool, y0: Array) -> System:
    starts = np.arange(y0.size if by_start else 0, dtype=np.uintp)
    if p.size or by_start:
        solver.set_sensitivities(p, starts)
    return System(solver, y0, p.size + starts.size)


def _reading(p: Array, wanted: list[int], fun: Function, args: tuple[Any, ...]) -> Function:
    """`fun` with the numbers of those arguments taken from p, which the library varies."""

    def varied(t: Any, y: Array) -> Any:
        numbers, present = iter(p.tolist()), list(args)
        for k in wanted:
            present[k] = substituted(args[k], numbers)
        return fun(t, y, *present)

    return varied


def _of_function(call: Call, y0: Array) -> System:
    fun, args = call.fun, call.args
    if not callable(fun):
        raise TypeError(f"`fun` must be a function or an odelet.Model, not {type(fun).__name__}")
    wanted, by_start = split_request(call.sensitivities)
    p = np.empty(0)
    if wanted != []:
        parameters = Parameters(args)
        chosen = list(range(len(args))) if wanted is None else argument_numbers(wanted)
        p = np.array(parameters.numbers, float)
        p = p if wanted is None else p[parameters.positions(chosen)]
        fun, args = _reading(p, chosen, fun, args), ()
    if call.batch:
        f = batch_callback(fun, args, y0)
    else:
        f = point_callback(fun, args, y0[:, None] if call.vectorized else y0)
    solver = Solver.of_function(y0.view(float).size, f, call.batch)
    return _with_sensitivities(solver, p, by_start, y0)


def _of_pointer(call: Call, pointer: Any, y0: Array) -> System:
    wanted, by_start = split_request(call.sensitivities)
    parameters = Parameters(call.args)
    if call.batch or wanted or parameters.is_opaque:
        raise ValueError(
            "a compiled `fun` takes one point, numbers as `args`, and `sensitivities` of True "
            'or "y0"'
        )
    data = np.array(parameters.numbers, float)
    solver = Solver.of_pointer(
        y0.view(float).size, address_of_rhs(pointer), pointer.restype is not None, data, call.fun
    )
    return _with_sensitivities(solver, data if wanted is None else data[:0], by_start, y0)
