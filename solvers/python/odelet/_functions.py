"""The forms of a function that the library calls back: Python's, and compiled ones."""

import ctypes
import itertools
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Function: TypeAlias = Callable[..., Any]
Callback: TypeAlias = tuple[Function, tuple[Any, ...], Function, Array]

BATCH = 8


def flat_result(what: str, count: int, dtype: type, value: Any) -> Array:
    """As doubles. One number stands for all, as in SciPy."""
    if value is None:
        raise TypeError(f"{what} returned None; is its `return` missing?")
    array: Array = np.asarray(value, dtype)
    if array.ndim == 0:
        array = np.full(count, array)
    if array.size != count:
        raise ValueError(f"{what} returned shape {array.shape}, where {count} values are needed")
    return array.ravel().view(float)


def callback(
    what: str, function: Function, args: tuple[Any, ...], y: Array, count: int
) -> Callback:
    """For a real function of (t, y, *args) with `count` values, whose y is like this one."""
    return function, args, partial(flat_result, what, count, float), np.empty_like(y)


def point_callback(fun: Function, args: tuple[Any, ...], y: Array) -> Callback:
    if y.dtype == float:
        return callback("`fun`", fun, args, y, y.size)

    def real_and_imaginary(t: float, z: Array) -> Array:
        return flat_result("`fun`", y.size, complex, fun(t, z, *args))

    return callback("`fun`", real_and_imaginary, (), y, 2 * y.size)


def batch_callback(fun: Function, args: tuple[Any, ...], y: Array) -> Callback:
    """The library's block has t in its first row, and real and imaginary parts in turn."""
    is_complex = y.dtype == complex
    calls = itertools.count(1)

    def slopes(block: Array) -> Array:
        states = block[1::2] + 1j * block[2::2] if is_complex else block[1:]
        return _rows(fun(block[0], states, *args), y)

    def on_block(_: float, block: Array) -> Array:
        if next(calls).bit_count() == 1:  # ever more seldom
            _check_columns(slopes, block)
        rows = slopes(block)
        return np.stack([rows.real, rows.imag], axis=1).ravel() if is_complex else rows.ravel()

    n = y.view(float).size
    return callback("`fun`", on_block, (), np.empty((n + 1, BATCH)), n * BATCH)


def _check_columns(slopes: Function, block: Array) -> None:
    """A sum or a norm over all of y would mix the points, and go unnoticed."""
    alone = slopes(np.repeat(block[:, :1], BATCH, axis=1))[:, 0].copy()
    among_others = slopes(block.copy())[:, 0]
    if (abs(alone - among_others) > 1e-9 * abs(alone).max()).any():
        raise ValueError("a batch `fun` mixes its columns; give sums and norms `axis=0`")


def _rows(value: Any, y: Array) -> Array:
    if isinstance(value, list | tuple):
        rows = np.empty((len(value), BATCH), y.dtype)
        for i, row in enumerate(value):  # a constant stands for its row
            rows[i] = row
    else:
        rows = np.asarray(value, y.dtype)
    if np.atleast_2d(rows).shape != (y.size, BATCH):
        raise ValueError(f"`fun` returned shape {rows.shape}; a batch needs ({y.size}, {BATCH})")
    return rows.reshape(y.size, BATCH)


def pointer_in(fun: Any) -> Any:
    """The ctypes function that `fun` is, or that a numba cfunc holds; otherwise None."""
    pointer = getattr(fun, "ctypes", fun)
    return pointer if isinstance(pointer, ctypes._CFuncPtr) else None  # type: ignore[attr-defined]


def address_of_rhs(pointer: Any) -> int:
    types = pointer.argtypes
    to_doubles = (ctypes.POINTER(ctypes.c_double), ctypes.c_void_p)
    fits = types is None or (
        len(types) == 4
        and types[0] is ctypes.c_double
        and all(kind in to_doubles or issubclass(kind, ctypes.c_void_p) for kind in types[1:])
    )
    address = ctypes.cast(pointer, ctypes.c_void_p).value
    if not fits or pointer.restype not in (None, ctypes.c_int, ctypes.c_long) or not address:
        raise TypeError(
            "a compiled `fun` must be int f(double t, double *y, double *dydt, void *args), "
            "or the same returning void"
        )
    return address
