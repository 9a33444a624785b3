"""Arrays of symbols. NumPy moves them about as it does any objects; we supply the arithmetic, and
the functions in which it would look at a value."""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse

from ._functions import Array
from ._symbols import Symbol, TraceError, check_sum, operate, refuse_float


class SymbolicArray(np.ndarray[Any, Any]):
    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return apply_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, _: Any, args: Any, options: Any) -> Any:
        return apply_function(function, args, options)

    def __getitem__(self, key: Any) -> Any:
        _check_key(key)
        return super().__getitem__(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        if _has_symbols(key) and np.ndim(value) == 0 and np.shape(key) == self.shape:
            key, value = ..., _where(key, value, self)
        _check_key(key)
        super().__setitem__(key, value)

    def __matmul__(self, other: Any) -> Any:
        other = SparseOperator(other) if sparse.issparse(other) else other
        if isinstance(other, SparseOperator):
            return (other.T @ self.T).T
        return np.matmul(self, other)

    def astype(self, dtype: Any, *_: Any, **__: Any) -> Any:
        def convert(value: Any) -> Any:
            return value.astype(dtype) if isinstance(value, Symbol) else np.dtype(dtype).type(value)

        if np.dtype(dtype) == object:
            return self.copy()
        return symbolic(np.frompyfunc(convert, 1, 1)(_plain(self)))


class SparseOperator:
    """Stands in for a sparse matrix, whose own product refuses objects."""

    def __init__(self, matrix: Any) -> None:
        self._matrix = matrix
        self.shape = matrix.shape

    @property
    def T(self) -> "SparseOperator":
        return SparseOperator(self._matrix.T)

    def __matmul__(self, other: Any) -> Any:
        entries, other = sparse.coo_array(self._matrix), symbolic(_plain(other))
        product = symbolic(np.zeros((self.shape[0], *other.shape[1:]), object))
        np.add.at(product, entries.row, (entries.data * other[entries.col].T).T)
        return product

    dot = __matmul__


def symbolic(value: Any) -> Any:
    """An array of objects as one of ours, and anything else as it is."""
    is_objects = isinstance(value, np.ndarray) and value.dtype == object
    return value.view(SymbolicArray) if is_objects else value


def array_of(items: Any) -> Any:
    return symbolic(np.array(items, object))


def _plain(value: Any) -> Array:
    return np.asarray(value, object)


def _has_symbols(key: Any) -> bool:
    if isinstance(key, tuple):
        return any(map(_has_symbols, key))
    return isinstance(key, Symbol) or isinstance(key, np.ndarray) and key.dtype == object


def _check_key(key: Any) -> None:
    if _has_symbols(key):
        raise TraceError(
            "traced values cannot select entries, since their number would vary. "
            "Write np.where(condition, a, b)."
        )


@cache
def _on_objects(ufunc: np.ufunc, refuses_ambiguous_sums: bool) -> np.ufunc:
    def scalar(*operands: Any) -> Any:
        if refuses_ambiguous_sums:
            check_sum(*operands)
        if any(isinstance(operand, Symbol) for operand in operands):
            return operate(ufunc.__name__, *operands)
        return ufunc(*operands)

    if ufunc.nout != 1:
        raise TraceError(f"`{ufunc.__name__}` cannot be traced. Write np.floor and % for it.")
    on_objects: np.ufunc = np.frompyfunc(scalar, ufunc.nin, 1, identity=ufunc.identity)
    return on_objects


def apply_ufunc(ufunc: np.ufunc, method: str, inputs: Any, options: dict[str, Any]) -> Any:
    (out,) = options.pop("out", (None,))
    mask = options.pop("where", True)
    options = {k: v for k, v in options.items() if k in ("axis", "keepdims", "initial")}
    target = inputs[0] if method == "at" else out
    if target is not None and target.dtype != object:
        refuse_float()
    if mask is not True and method != "__call__":
        raise TraceError("`where=` cannot be traced here. Write np.where.")
    has_indices = method in ("at", "reduceat")
    operands = [v if has_indices and k == 1 else _plain(v) for k, v in enumerate(inputs)]
    if ufunc.signature is None:
        ufunc = _on_objects(ufunc, ufunc is np.add and method == "__call__")
    result = symbolic(getattr(ufunc, method)(*operands, **options))
    if out is None:
        return result
    out[...] = result if mask is True else _where(mask, result, out)
    return out


def _choose(condition: Any, if_true: Any, if_false: Any) -> Any:
    if isinstance(condition, Symbol):
        return operate("where", condition, if_true, if_false)
    return if_true if condition else if_false


def _where(*operands: Any) -> Any:
    if len(operands) != 3:
        raise TraceError("np.where cannot list traced entries. Write np.where(condition, a, b).")
    return symbolic(np.frompyfunc(_choose, 3, 1)(*map(_plain, operands)))


def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _where(condition, choice, default)
    return default


def _piecewise(x: Any, condlist: Any, funclist: Any, *args: Any, **options: Any) -> Any:
    values = [f(x, *args, **options) if callable(f) else f for f in funclist]
    default = values.pop() if len(values) > len(condlist) else 0
    return _select(condlist[::-1], values[::-1], default)  # here the last condition wins


def _clip(a: Any, a_min: Any = None, a_max: Any = None, **bounds: Any) -> Any:
    low, high, out = bounds.get("min", a_min), bounds.get("max", a_max), bounds.get("out")
    a = a if low is None else np.maximum(a, low, out=out)
    return a if high is None else np.minimum(a, high, out=out)


def _interp(x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None) -> Any:
    def between(first: int, last: int) -> Any:
        if last - first > 1:
            middle = (first + last) // 2
            return _where(x < xp[middle], between(first, middle), between(middle, last))
        return (fp[last] - fp[first]) / (xp[last] - xp[first]) * (x - xp[first]) + fp[first]

    xp, fp = symbolic(np.asarray(xp)), symbolic(np.asarray(fp))
    if len(xp) != len(fp) or len(xp) < 2:
        raise ValueError("np.interp needs xp and fp of one length, at least 2")
    inside = _where(x > xp[-1], fp[-1] if right is None else right, between(0, len(xp) - 1))
    return _where(x < xp[0], fp[0] if left is None else left, inside)


def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    x = array_of(x)
    if ord is not None and (x.ndim > 1 and not isinstance(axis, int) or not 1 <= ord):
        raise TraceError("only norms of vectors can be traced. Write this one with np.sum.")
    if ord in (None, 2):
        return np.sqrt((x * x).sum(axis, keepdims=keepdims))
    if ord == np.inf:
        return abs(x).max(axis, keepdims=keepdims)
    return (abs(x) ** ord).sum(axis, keepdims=keepdims) ** (1 / ord)


def _solve(a: Any, b: Any) -> Any:
    """Gauss-Jordan elimination, in which the choice of a pivot is a formula too."""
    a, b = array_of(a), array_of(b)
    n = len(b)
    if a.shape != (n, n) or b.ndim > 2:
        raise TraceError("np.linalg.solve can be traced only for one square system")
    rows = list(np.column_stack([a, b]))
    for k in range(n):
        for i in range(k + 1, n):
            swaps = abs(rows[i][k]) > abs(rows[k][k])
            rows[k], rows[i] = _where(swaps, rows[i], rows[k]), _where(swaps, rows[k], rows[i])
        pivot_row = rows[k] / rows[k][k]
        rows = [pivot_row if i == k else row - row[k] * pivot_row for i, row in enumerate(rows)]
    return array_of(rows)[:, n:].reshape(b.shape)


def _any_or_all(ufunc: np.ufunc) -> Callable[..., Any]:
    return lambda a, axis=None, keepdims=False: ufunc.reduce(a, axis=axis, keepdims=keepdims)


def _filled_like(fill: float | None) -> Callable[..., Any]:
    def make(a: Any, fill_value: Any = fill, *_: Any, shape: Any = None, **__: Any) -> Any:
        filled = np.empty(np.shape(_plain(a)) if shape is None else shape, object)
        filled[...] = fill_value if fill is None else fill
        return symbolic(filled)

    return make


_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    np.where: _where,
    np.select: _select,
    np.piecewise: _piecewise,
    np.clip: _clip,
    np.interp: _interp,
    np.linalg.norm: _norm,
    np.linalg.solve: _solve,
    np.linalg.inv: lambda a: _solve(a, np.eye(len(a))),
    np.isclose: lambda a, b, rtol=1e-5, atol=1e-8: abs(a - b) <= atol + rtol * abs(b),
    np.any: _any_or_all(np.logical_or),
    np.all: _any_or_all(np.logical_and),
    np.round: lambda a, decimals=0: np.rint(a * 10.0**decimals) / 10.0**decimals,
    np.sinc: lambda x: _where(x == 0, 1.0, np.sin(np.pi * x) / (np.pi * x)),
    np.zeros_like: _filled_like(0.0),
    np.ones_like: _filled_like(1.0),
    np.empty_like: _filled_like(np.nan),  # an entry that f leaves unset is then an error
    np.full_like: _filled_like(None),
}


def apply_function(function: Any, args: Any, options: dict[str, Any]) -> Any:
    if function in _FUNCTIONS:
        try:
            inspect.signature(_FUNCTIONS[function]).bind(*args, **options)
        except TypeError as error:
            raise TraceError(f"`{function.__name__}` cannot be traced so: it {error}") from None
        return _FUNCTIONS[function](*args, **options)
    if function.__module__.startswith(("numpy.linalg", "numpy.fft")) or function is np.nan_to_num:
        raise TraceError(
            f"`{function.__name__}` cannot be traced. Write out its formula, or pass f without "
            "odelet.trace."
        )
    args = [array_of(value) if isinstance(value, Symbol) else value for value in args]
    result = getattr(function, "_implementation", function.__wrapped__)(*args, **options)
    return (
        type(result)(map(symbolic, result)) if type(result) in (list, tuple) else symbolic(result)
    )
