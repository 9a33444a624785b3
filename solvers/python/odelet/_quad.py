"""quad."""

import ctypes
import math
import threading
import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import LowLevelCallable
from scipy.integrate import IntegrationWarning

from . import _core
from ._failures import DIVERGENT, NOT_FINITE, reworded
from ._functions import Array, pointer_in
from ._weights import Piece, weighted

__all__ = ["IntegrationWarning", "quad"]

_SIGNATURES = (
    "double (double)",
    "double (double, void *)",
    "double (int, double *)",
    "double (int, double *, void *)",
)
_NO_STOPS = np.empty(0)


class _Nesting(threading.local):
    depth = 0


_nesting = _Nesting()


class _Integral(NamedTuple):
    value: float = 0.0
    error: float = 0.0
    evaluations: int = 0
    elements: int = 0
    failure: str = ""


def quad(
    func: Any,
    a: float,
    b: float,
    args: Any = (),
    full_output: int = 0,
    epsabs: float = 1.49e-8,
    epsrel: float = 1.49e-8,
    limit: int = 50,
    points: ArrayLike | None = None,
    weight: str | None = None,
    wvar: Any = None,
    wopts: Any = None,
    maxp1: int = 50,
    limlst: int = 50,
    complex_func: bool = False,
) -> tuple[Any, ...]:
    """The integral of func(x, *args) from a to b and its error, with the arguments of SciPy's quad.

    Singular ends, infinite ranges and jumps need no hint; `points` may also be given with an
    infinite range. A failure warns with IntegrationWarning. The work is not bounded by `limit`,
    and `wopts`, `maxp1` and `limlst` change nothing.
    """
    args = args if isinstance(args, tuple) else (args,)
    a, b = float(a), float(b)
    if epsabs <= 0 and epsrel <= 0:
        raise ValueError("one of `epsabs` and `epsrel` must be positive")
    if complex_func and a != b:
        rest = full_output, epsabs, epsrel, limit, points, weight, wvar
        real = quad(lambda x: func(x, *args).real, a, b, (), *rest)
        imag = quad(lambda x: func(x, *args).imag, a, b, (), *rest)
        both = complex(real[0], imag[0]), complex(real[1], imag[1])
        return (*both, {"real": real[2:], "imag": imag[2:]}) if full_output else both

    total = _Integral()
    if a != b:
        low, high = (b, a) if b < a else (a, b)
        stops = _NO_STOPS if points is None else _finite(points)
        if weight is None:
            pieces = [Piece(_compiled(func) or func, low, high)]
        else:
            plain, extra, args = _as_python(func), args, ()
            pieces = weighted(lambda x: plain(x, *extra), low, high, weight, wvar)
            stops = stops if len(pieces) == 1 else _NO_STOPS
        total = _add_up(pieces, args, max(epsrel, 0), max(epsabs, 0), stops)
    result = -total.value if b < a else total.value, total.error
    if full_output:
        info = _info(total, limit)
        last = (total.failure,) if total.failure else ()
        return (*result, {"real": info, "imag": info} if complex_func else info, *last)
    if total.failure:
        warnings.warn(total.failure, IntegrationWarning, stacklevel=2)
    return result


def _finite(points: ArrayLike) -> Array:
    x = np.array(points, float)
    return np.extract(np.isfinite(x), x)


def _compiled(func: Any) -> object:
    """A capsule that is named by its signature, or None for a Python function."""
    pointer = pointer_in(func)
    if pointer is not None:
        if tuple(pointer.argtypes or ()) == (ctypes.c_int, ctypes.c_double):  # SciPy's old spelling
            to_array = ctypes.POINTER(ctypes.c_double)
            pointer = ctypes.cast(
                pointer, ctypes.CFUNCTYPE(pointer.restype, ctypes.c_int, to_array)
            )
        func = LowLevelCallable(pointer)
    if not isinstance(func, LowLevelCallable):
        if not callable(func):
            raise TypeError(f"`func` must be a function, not {type(func).__name__}")
        return None
    if func.signature not in _SIGNATURES:
        raise ValueError(f"a compiled `func` is {func.signature}, and not one of {_SIGNATURES}")
    return tuple.__getitem__(func, 0)


def _as_python(func: Any) -> Any:
    capsule = _compiled(func)
    return func if capsule is None else lambda x, *args: _core.call_integrand(capsule, args, x)


def _add_up(
    pieces: list[Piece], args: tuple[Any, ...], epsrel: float, epsabs: float, stops: Array
) -> _Integral:
    """SciPy allows the larger of the two tolerances, and the library their sum."""
    rtol, atol = epsrel / 2, epsabs / (2 * len(pieces))
    depth = _nesting.depth
    _nesting.depth += 1
    try:
        with np.errstate(all="ignore"):  # f is sampled at 1e-150, and far out
            parts = [_integrate(piece, args, rtol, atol, stops, depth) for piece in pieces]
    finally:
        _nesting.depth = depth
    if len(parts) == 1:
        return parts[0]
    values, errors, evaluations, elements, failures = zip(*parts, strict=True)
    return _Integral(sum(values), sum(errors), sum(evaluations), sum(elements), max(failures))


def _integrate(
    piece: Piece, args: tuple[Any, ...], rtol: float, atol: float, stops: Array, depth: int
) -> _Integral:
    """Precautions multiply under nesting. So an inner integral that is 0 at every sample is not
    searched further, and from the third level on one element may span a finite range."""
    length = piece.b - piece.a
    max_step = length if depth >= 2 and length < math.inf else 0
    status, value, error, evaluations, elements, message, undefined_by = _core.integrate(
        piece.f, args, piece.a, piece.b, rtol, atol, max_step, stops, depth == 0
    )
    if status >= 0:
        return _Integral(value, error, evaluations, elements)
    failure = reworded(message, undefined_by if status == NOT_FINITE else None, "x")
    is_whole = status != DIVERGENT and error < math.inf
    return _Integral(value if is_whole else math.nan, error, evaluations, elements, failure)


def _info(total: _Integral, limit: int) -> dict[str, Any]:
    """QUADPACK's lists of intervals are there for programs that index them, and hold nothing."""
    return {
        "neval": total.evaluations,
        "last": total.elements,
        "alist": np.full(limit, np.nan),
        "blist": np.full(limit, np.nan),
        "rlist": np.zeros(limit),
        "elist": np.zeros(limit),
        "iord": np.zeros(limit, np.int32),
    }
