"""SciPy's `jac`, `jac_sparsity`, `lband` and `uband`, as the library's pattern and entries."""

from typing import Any

import numpy as np
from scipy import sparse

from ._core import Solver
from ._functions import Array, Function, callback

# Up to here a sparse Jacobian is made dense, which is quicker than picking out its entries.
_LARGEST_DENSE = 64


def set_jacobian(
    solver: Solver,
    t0: float,
    y0: Array,
    args: tuple[Any, ...],
    options: dict[str, Any],
    packs_bands: bool = False,
) -> None:
    """Takes the options that it knows out of `options`."""
    jac, sparsity = options.pop("jac", None), options.pop("jac_sparsity", None)
    lower, upper = options.pop("lband", None), options.pop("uband", None)
    bands = None if lower is None and upper is None else (lower or 0, upper or 0)
    if bands and min(bands) < 0:
        raise ValueError("`lband` and `uband` must not be negative")
    n = y0.size
    pattern = None if sparsity is None else _square("jac_sparsity", sparse.csr_array(sparsity), n)
    if jac is None and pattern is not None:
        _set_pattern(solver, pattern, y0)
    elif jac is None and bands:
        parts = y0.view(float).size // n
        solver.set_band(*(parts * (min(width, n - 1) + 1) - 1 for width in bands))
    elif jac is not None:
        if pattern is None and bands:
            pattern = _from_packed(np.ones((sum(bands) + 1, n)), bands)

        def matrix(t: float, y: Array) -> Any:
            value = jac(t, y, *args) if callable(jac) else jac
            if sparse.issparse(value):
                return _square("jac", value, n)
            value = np.atleast_2d(np.asarray(value, y0.dtype))
            if bands and (packs_bands or value.shape != (n, n)):
                value = _from_packed(value, bands)
            return _square("jac", value, n)

        _set_entries(solver, matrix, pattern, t0, y0)


def _square(name: str, matrix: Any, n: int) -> Any:
    if matrix.shape != (n, n):
        raise ValueError(f"`{name}` has shape {matrix.shape}, where {(n, n)} is needed")
    return matrix


def _from_packed(rows: Array, bands: tuple[int, int]) -> Any:
    """LSODA's layout: rows[uband + i - j, j] is entry (i, j)."""
    lower, upper = bands
    n, count = rows.shape[1], lower + upper + 1
    if len(rows) < count:
        raise ValueError(f"a banded `jac` needs {count} rows, and has {len(rows)}")
    return sparse.dia_array((rows[:count], np.arange(upper, -lower - 1, -1)), shape=(n, n))


def _real_form(matrix: Any, y0: Array) -> Any:
    if y0.dtype != complex:
        return matrix
    kron = sparse.kron if sparse.issparse(matrix) else np.kron
    return kron(matrix.real, np.eye(2)) + kron(matrix.imag, np.array([[0.0, -1], [1, 0]]))


def _set_pattern(solver: Solver, matrix: Any, y0: Array) -> tuple[Array, Array]:
    """Returns the row and the column of each entry."""
    ones = sparse.csr_array(matrix != 0, dtype=float)
    rows = sparse.csr_array(_real_form(ones * (1 + 1j) if y0.dtype == complex else ones, y0))
    rows.sum_duplicates()
    solver.set_sparsity(rows.indptr.astype(np.uintp), rows.indices.astype(np.uintp))
    return np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr)), rows.indices


def _set_entries(solver: Solver, matrix: Function, pattern: Any, t0: float, y0: Array) -> None:
    first = matrix(t0, y0.copy())
    if pattern is None and sparse.issparse(first) and y0.size > _LARGEST_DENSE:
        # Entries that are 0 at the start are often left out, so look beside it too.
        beside = y0 + np.linspace(1e-3, 2e-3, y0.size) * np.where(y0 == 0, 1e-3, -y0)
        pattern = abs(first) + abs(matrix(t0, beside))
    places = None if pattern is None else _set_pattern(solver, pattern, y0)

    def entries(t: float, y: Array) -> Any:
        value = _real_form(matrix(t, y), y0)
        if places is None:
            return value.toarray() if sparse.issparse(value) else value
        return (sparse.csr_array(value) if sparse.issparse(value) else value)[places]

    count = y0.view(float).size ** 2 if places is None else len(places[0])
    if count > 0:
        solver.set_jacobian(callback("`jac`", entries, (), y0, count), count)
