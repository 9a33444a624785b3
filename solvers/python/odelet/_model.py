"""A model in the language of docs/models.md."""

import os
import warnings
from collections.abc import Mapping
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._functions import Array

# Of odelet_text_kind and odelet_name_kind.
_STATEMENTS, _FILE, _FORMULAS, _PARAMETERS = 0, 1, 6, 9
_VARIABLE, _STATE, _CONSTANT, _FORMULA = 0, 1, 2, 5
_MOST_KEPT = 32

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def with_newest(cache: dict[_Key, _Value], key: _Key, value: _Value) -> dict[_Key, _Value]:
    """A bounded cache of models. It is a new dict, since other threads may be reading the old."""
    return dict([*list(cache.items())[1 - _MOST_KEPT :], (key, value)])


class Model:
    """f as formulas, with its constants and its start, to pass in f's place.

    `text` is a string of statements, or the pathlib.Path of a file. For a text that you do not
    trust, set `may_open_files` to False, or its tables could read any file.
    """

    def __init__(self, text: str | bytes | os.PathLike[str], may_open_files: bool = True) -> None:
        if isinstance(text, os.PathLike):
            source = _FILE, os.fsencode(os.path.abspath(text)), b""
        else:
            source = _STATEMENTS, b"", text.encode() if isinstance(text, str) else bytes(text)
        if isinstance(text, str) and "=" not in text:
            raise ValueError("the model has no equation; give a file as a pathlib.Path")
        remarks = self._read(source, may_open_files)
        if remarks:
            warnings.warn(remarks.strip(), stacklevel=2)

    def _read(self, source: tuple[int, bytes, bytes], may_open_files: bool) -> str:
        self._source = source
        self._may_open_files = may_open_files
        self._variants: dict[tuple[int, str], object] = {}
        self._handle, remarks = _core.read_model(may_open_files, source)
        self.states = _core.model_names(self._handle, _STATE)
        return remarks

    @classmethod
    def _generated(cls, text: str) -> "Model":
        model = cls.__new__(cls)
        model._read((_STATEMENTS, b"traced f", text.encode()), may_open_files=False)
        return model

    def __getstate__(self) -> tuple[tuple[int, bytes, bytes], bool]:
        return self._source, self._may_open_files

    def __setstate__(self, state: tuple[tuple[int, bytes, bytes], bool]) -> None:
        self._read(*state)

    def __repr__(self) -> str:
        return f"<odelet.Model of {', '.join(self.states)}>"

    def _with_text(self, kind: int, text: str) -> object:
        handle = self._variants.get((kind, text))
        if handle is None:
            name = b"formulas" if kind == _FORMULAS else b"sensitivities"
            handle, _ = _core.read_model(
                self._may_open_files, self._source, (kind, name, text.encode())
            )
            self._variants = with_newest(self._variants, (kind, text), handle)
        return handle

    def _new_solver(self, parameters: list[str]) -> _core.Solver:
        handle = self._with_text(_PARAMETERS, ",".join(parameters)) if parameters else self._handle
        return _core.Solver.of_model(handle)

    @cached_property
    def _start_names(self) -> tuple[bytes, ...]:
        return tuple(f"{state}()".encode() for state in self.states)

    def _start(self) -> tuple[float, Array]:
        y = np.empty(len(self.states))
        return self._new_solver([]).initial_values(y)[0], y

    @property
    def variable(self) -> str:
        return _core.model_names(self._handle, _VARIABLE)[0]

    @property
    def t0(self) -> float:
        return self._start()[0]

    @property
    def y0(self) -> Array:
        return self._start()[1]

    @property
    def constants(self) -> dict[str, float]:
        solver = self._new_solver([])
        values = {name: np.empty(1) for name in _core.model_names(self._handle, _CONSTANT)}
        for name, value in values.items():
            solver.derived(name, np.zeros(1), np.zeros(len(self.states)), value)
        return {name: value.item() for name, value in values.items()}

    def evaluate(
        self,
        formulas: str,
        t: ArrayLike,
        y: ArrayLike,
        constants: Mapping[str, float] | None = None,
    ) -> Any:
        """A formula such as "E", or a row for each of several such as "E, 2*v", at one point or at
        a result's t and y."""
        handle = self._with_text(_FORMULAS, formulas)
        solver = _core.Solver.of_model(handle)
        set_constants(solver, constants)
        times = np.array(t, float)
        count = len(_core.model_names(handle, _FORMULA))
        values = np.empty((*times.shape, count))
        solver.derived("formulas", times, np.array(np.transpose(y), float, order="C"), values)
        return values.T if count > 1 else values.T[0]

    def __call__(self, t: float, y: ArrayLike) -> Array:
        """f itself, for another solver. Resets are not part of it."""
        slopes = self.evaluate(",".join(f"{state}'" for state in self.states), t, y)
        return np.atleast_1d(slopes)


def set_constants(solver: _core.Solver, constants: Mapping[str, float] | None) -> None:
    if constants:
        names = tuple(map(str.encode, constants))
        solver.set_constants(names, np.array(list(constants.values()), float))
