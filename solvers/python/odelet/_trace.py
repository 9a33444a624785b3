"""Records a Python function as a model."""

import functools
import importlib
import pickle
import types
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._functions import Function
from ._model import Model, with_newest
from ._parameters import Parameters, substituted
from ._symbolic_arrays import array_of
from ._symbolic_numpy import stand_in, with_symbolic_numpy
from ._symbols import Symbol, TraceError, formulas, refusals


class Layout(NamedTuple):
    """How f is called. In `vectorized` and batch calls y has a second axis."""

    n: int
    vectorized: bool = False
    batch: bool = False


class Recording(NamedTuple):
    model: Model
    names: tuple[bytes, ...]  # of its constants: the numbers in args


class Traced:
    """What `trace` returns. Calling it calls f."""

    def __init__(self, f: Function | None) -> None:
        if f is not None:
            functools.update_wrapper(self, f)
        self._f = f
        self._recordings: dict[Hashable, Recording] = {}

    def __call__(self, *args: Any, **options: Any) -> Any:
        return self._function()(*args, **options)

    def __get__(self, owner: Any, _: Any = None) -> "Traced":
        """A traced method has recordings of its own for each object."""
        if owner is None or not isinstance(self._f, types.FunctionType):
            return self
        bound = vars(owner)[self._f.__name__] = Traced(types.MethodType(self._f, owner))
        return bound

    def _function(self) -> Function:
        if self._f is None:
            raise TraceError(
                "this f could not be pickled, so only its recordings came along, and none fits "
                "this call. Define it with `def` at the top of a module."
            )
        return self._f

    def _recording_for(self, layout: Layout, args: Sequence[Any]) -> tuple[Recording, Parameters]:
        """Integers vary too, unless f needs their values, as for a size or an index."""
        for keeps_integers in (False, True):
            parameters = Parameters(args, keeps_integers)
            found = self._recordings.get((*layout, parameters.form))
            if found:
                return found, parameters
        try:
            return self._record(layout, args, keeps_integers=False)
        except Exception:
            if parameters.form == Parameters(args).form:
                raise
        return self._record(layout, args, keeps_integers=True)

    def _record(
        self, layout: Layout, args: Sequence[Any], keeps_integers: bool
    ) -> tuple[Recording, Parameters]:
        parameters = Parameters(args, keeps_integers)
        names = [f"p_{k}" for k in range(len(parameters.numbers))]
        symbols = substituted(tuple(args), map(Symbol, names), array_of, keeps_integers)
        slopes = _slopes(self._function(), layout, symbols)
        definitions, results = formulas(slopes)
        lines = [f"{name} = 0" for name in names] + definitions
        lines += [f"dy_{i}/dt = {result}; y_{i}(0) = 0" for i, result in enumerate(results)]
        recording = Recording(Model._generated("\n".join(lines)), tuple(map(str.encode, names)))
        if not parameters.is_opaque:
            self._recordings = with_newest(self._recordings, (*layout, parameters.form), recording)
        return recording, parameters

    def __getstate__(self) -> dict[str, Any]:
        recordings = {key: tuple(r) for key, r in self._recordings.items() if _pickles(key)}
        name = getattr(self, "__module__", ""), getattr(self, "__qualname__", "")
        if _pickles(self._f):
            return {"f": self._f, "recordings": recordings}
        if _look_up(*name) is self:  # as a decorator, we have taken f's name
            return {"name": name, "recordings": recordings}
        return {"f": None if recordings else self._f, "recordings": recordings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        f = state["f"] if "f" in state else getattr(_look_up(*state["name"]), "_f", None)
        Traced.__init__(self, f)
        self._recordings = {key: Recording(*r) for key, r in state["recordings"].items()}


def trace(f: Function) -> Traced:
    """Makes f(t, y, *args) run at compiled speed, when it is passed in f's place.

    At its first use f is called on symbols, which record its formulas. The numbers in `args` stay
    variable; globals and other values that f reads are fixed then. What cannot be recorded, such as
    an `if` on a traced value, raises TraceError.
    """
    if not callable(f):
        raise TypeError(f"trace takes a function, not {type(f).__name__}")
    return f if isinstance(f, Traced) else Traced(f)


def _slopes(f: Function, layout: Layout, args: tuple[Any, ...]) -> list[Any]:
    try:
        return _call_on_symbols(f, layout, args)
    except (TypeError, ValueError, RuntimeError, AttributeError):
        pass  # perhaps it fills an array of floats
    try:
        return _call_on_symbols(with_symbolic_numpy(f), layout, tuple(map(stand_in, args)))
    except TraceError:
        raise
    except (TypeError, ValueError, RuntimeError, AttributeError) as error:
        if refusals.latest is not None:
            raise TraceError(str(refusals.latest)) from error
        if not any(sign in str(error) for sign in ("Symbol", "dtype('O')", "object arrays")):
            raise
        raise TraceError(
            f"f calls something that cannot be traced ({error}). Write it with NumPy's "
            "functions, a sparse product as y @ A.T, or pass f without odelet.trace."
        ) from error


def _call_on_symbols(f: Function, layout: Layout, args: tuple[Any, ...]) -> list[Any]:
    t = array_of([Symbol("t")]) if layout.batch else Symbol("t")
    y = array_of([Symbol(f"y_{i}") for i in range(layout.n)])
    refusals.latest = None
    with np.errstate(all="ignore"):
        value = f(t, y[:, None] if layout.vectorized or layout.batch else y, *args)
    if refusals.latest is not None:
        raise refusals.latest
    rows = value if isinstance(value, list | tuple) else [value]
    slopes = [entry for row in rows for entry in np.asarray(row, object).flat]
    if len(slopes) != layout.n:
        raise ValueError(f"`fun` returned {len(slopes)} values, where {layout.n} are needed")
    return slopes


def _pickles(value: Any) -> bool:
    try:
        pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True


def _look_up(module: str, name: str) -> Any:
    try:
        return functools.reduce(getattr, name.split("."), importlib.import_module(module))
    except (ImportError, AttributeError, ValueError):
        return None
