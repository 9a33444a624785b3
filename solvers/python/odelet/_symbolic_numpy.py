"""An array from np.zeros cannot hold a symbol, and NumPy has no hook for that. So f is given a copy
of its globals, in which NumPy makes arrays that can. The real module is never touched."""

import functools
import types
from typing import Any

import numpy as np
from scipy import sparse

from ._functions import Function
from ._symbolic_arrays import SparseOperator, array_of, symbolic


def _making_objects(make: Function) -> Function:
    def made(*args: Any, **options: Any) -> Any:
        array = make(*args, **options)
        if make is np.empty and array.dtype == float:
            array[...] = np.nan
        return array_of(array) if array.dtype == float else array

    return made


def _keeping_objects(convert: Function, makes_writable: bool) -> Function:
    def converted(value: Any, dtype: Any = None, **options: Any) -> Any:
        array = convert(value, **options)
        if array.dtype != object:
            array = convert(array, dtype)
        return array_of(array) if makes_writable and array.dtype == float else symbolic(array)

    return converted


def _full(shape: Any, fill_value: Any, dtype: Any = None) -> Any:
    filled = np.full(shape, fill_value, None if np.asarray(fill_value).dtype == object else dtype)
    return array_of(filled) if filled.dtype.kind in "fO" else filled


def _taking_lists(reduce: Function) -> Function:
    return lambda a, *args, **options: reduce(symbolic(np.asarray(a)), *args, **options)


_REPLACED: dict[str, Function] = {
    **{name: _taking_lists(getattr(np, name)) for name in ("max", "min", "amax", "amin")},
    **{
        name: _making_objects(getattr(np, name))
        for name in ("zeros", "ones", "empty", "zeros_like", "ones_like", "empty_like", "eye")
    },
    "full": _full,
    "array": _keeping_objects(np.array, makes_writable=True),
    "asarray": _keeping_objects(np.asarray, makes_writable=False),
}


class _Numpy:
    def __getattr__(self, name: str) -> Any:
        return _REPLACED.get(name) or getattr(np, name)


def stand_in(value: Any) -> Any:
    if value is np:
        return _Numpy()
    if sparse.issparse(value):
        return SparseOperator(value)
    return next((ours for name, ours in _REPLACED.items() if value is getattr(np, name)), value)


def with_symbolic_numpy(f: Function) -> Function:
    """f, and the functions of its module that it calls, with stand-ins for what they read."""
    if isinstance(f, types.MethodType):
        return types.MethodType(with_symbolic_numpy(f.__func__), f.__self__)
    if isinstance(f, functools.partial):
        return functools.partial(with_symbolic_numpy(f.func), *f.args, **f.keywords)
    if isinstance(type(f).__call__, types.FunctionType):
        return with_symbolic_numpy(types.MethodType(type(f).__call__, f))
    if not isinstance(f, types.FunctionType):
        return f
    real_globals = f.__globals__
    new_globals: dict[str, Any] = {}

    def rebound(value: Any) -> Any:
        if not isinstance(value, types.FunctionType) or value.__globals__ is not real_globals:
            return stand_in(value)
        closure = tuple(map(_cell_with_stand_in, value.__closure__ or ()))
        twin = types.FunctionType(value.__code__, new_globals, None, value.__defaults__, closure)
        twin.__kwdefaults__ = value.__kwdefaults__
        return twin

    new_globals.update({name: rebound(value) for name, value in real_globals.items()})
    twin: Function = rebound(f)
    return twin


def _cell_with_stand_in(cell: types.CellType) -> types.CellType:
    try:
        ours = stand_in(cell.cell_contents)
    except ValueError:  # it is empty
        return cell
    return cell if ours is cell.cell_contents else types.CellType(ours)
