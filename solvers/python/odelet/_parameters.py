"""The numbers in `args`, however they are nested, and how to put others in their place."""

import copy
import dataclasses
import enum
import types
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ._functions import Array

_UNCHANGING = (str, bytes, int, complex, np.generic, enum.Enum, type(None), types.FunctionType)


def _fields(value: Any) -> dict[Any, Any] | None:
    if isinstance(value, dict):
        return value
    if type(value) in (list, tuple) or isinstance(value, tuple) and hasattr(value, "_make"):
        return dict(enumerate(value))
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        names = [field.name for field in dataclasses.fields(value)]
        return {name: getattr(value, name) for name in names} | getattr(value, "__dict__", {})
    return vars(value) if isinstance(value, types.SimpleNamespace) else None


def _with_fields(value: Any, fields: dict[Any, Any]) -> Any:
    if isinstance(value, list | tuple):
        return getattr(value, "_make", type(value))(fields.values())
    rebuilt = copy.copy(value)
    if isinstance(rebuilt, dict):
        rebuilt.update(fields)
    else:
        for name, field in fields.items():
            object.__setattr__(rebuilt, name, field)
    return rebuilt


def _varies(value: Any, keeps_integers: bool) -> bool:
    if type(value) is np.ndarray or isinstance(value, np.generic):
        return value.dtype.kind in ("f" if keeps_integers else "fiu")
    return isinstance(value, float) or type(value) is int and not keeps_integers


class Parameters:
    """`numbers` are those that vary, and `form` is all the rest. `ends` has the number of numbers
    up to and including each argument."""

    def __init__(self, args: Sequence[Any], keeps_integers: bool = False) -> None:
        self.numbers: list[float] = []
        self.ends: list[int] = []
        self.is_opaque = False  # something in the form may change without our seeing it
        self.keeps_integers = keeps_integers
        forms: list[Hashable] = []
        for value in args:
            forms.append(self._take_apart(value))
            self.ends.append(len(self.numbers))
        self.form = tuple(forms)

    def _take_apart(self, value: Any) -> Hashable:
        if type(value) is float:
            self.numbers.append(value)
            return ()
        is_array = type(value) is np.ndarray
        if _varies(value, self.keeps_integers):
            self.numbers += value.ravel().tolist() if is_array else [value]
            return value.shape if is_array else ()
        if is_array and value.dtype != object:
            return "array", value.shape, value.dtype.str, value.tobytes()
        if isinstance(value, _UNCHANGING):
            return "fixed", value
        fields = _fields(value)
        if fields is not None:
            return type(value), tuple((key, self._take_apart(v)) for key, v in fields.items())
        self.is_opaque = True
        return "object", id(value)

    def positions(self, arguments: Iterable[int]) -> list[int]:
        """Where the numbers of these arguments are in `numbers`."""
        starts = [0, *self.ends]
        found: list[int] = []
        for k in arguments:
            if not 0 <= k < len(self.ends) or starts[k] == starts[k + 1]:
                raise ValueError(f"`args` has no number at position {k} that can vary")
            found += range(starts[k], starts[k + 1])
        return found


def substituted(
    value: Any,
    numbers: Iterator[Any],
    make_array: Callable[[list[Any]], Array] = np.array,
    keeps_integers: bool = False,
) -> Any:
    if _varies(value, keeps_integers):
        if type(value) is not np.ndarray or value.ndim == 0:
            return next(numbers)
        return make_array([next(numbers) for _ in range(value.size)]).reshape(value.shape)
    fields = _fields(value)
    if fields is None:
        return value
    return _with_fields(
        value, {k: substituted(v, numbers, make_array, keeps_integers) for k, v in fields.items()}
    )


def split_request(sensitivities: Any) -> tuple[list[Any] | None, bool]:
    """The parameters that are asked for, None for all of them, and whether y0 is."""
    if sensitivities is True:
        return None, False
    if sensitivities is None or sensitivities is False:
        return [], False
    is_single = isinstance(sensitivities, str | int)
    wanted = [sensitivities] if is_single else list(sensitivities)
    if "y0" in wanted[:-1]:
        raise ValueError('"y0" must come last in `sensitivities`')
    return (wanted[:-1], True) if wanted[-1:] == ["y0"] else (wanted, False)


def argument_numbers(wanted: list[Any]) -> list[int]:
    if not all(isinstance(k, int | np.integer) for k in wanted) or len(set(wanted)) < len(wanted):
        raise ValueError('`sensitivities` takes positions in `args`, each once, and "y0"')
    return wanted
