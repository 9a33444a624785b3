"""SciPy's events: a function with the attributes `terminal` and `direction`."""

import math
from typing import Any

import numpy as np

from ._functions import Array, Function, callback, flat_result
from ._system import System

# The share of the first element at which g shows which way it leaves a root at the start.
_JUST_AFTER_START = 1 / 64


class Event:
    def __init__(self, g: Function) -> None:
        self.g = g
        self.direction = int(np.sign(getattr(g, "direction", 0)))
        terminal = getattr(g, "terminal", None) or 0
        if terminal < 0 or terminal != int(terminal):
            raise ValueError(
                "The `terminal` attribute of each event must be a bool or a count of hits."
            )
        self.most_hits = int(terminal) or math.inf
        self.hits: list[tuple[float, Array]] = []

    def stops_at(self, t: float, y: Array) -> bool:
        self.hits.append((t, y))
        return len(self.hits) >= self.most_hits


class Events:
    def __init__(self, events: Any) -> None:
        self.each = [Event(g) for g in ([events] if callable(events) else events)]
        self._at_start: list[Event] = []

    def attach(self, system: System, args: tuple[Any, ...], t0: float, t1: float) -> None:
        solver, y0, _ = system
        for event in self.each:
            g = callback("an event", event.g, args, y0, 1)
            solver.add_event(g, event.direction, event.stops_at)

        def value(event: Event, t: float, y: Array) -> Any:
            return flat_result("an event", 1, float, event.g(t, y.copy(), *args))[0]

        # SciPy counts a root at the start, and the library does not.
        self._at_start = [event for event in self.each if value(event, t0, y0) == 0]
        if t0 != t1 and any(event.direction for event in self._at_start):
            t, y = _just_after_start(system, t0, t1)
            self._at_start = [e for e in self._at_start if e.direction * value(e, t, y) >= 0]

    def stop_at_start(self, t0: float, y0: Array) -> bool:
        """Begins a run."""
        for event in self.each:
            event.hits.clear()
        return any([event.stops_at(t0, y0) for event in self._at_start])

    def times(self) -> list[Array]:
        return [np.array([t for t, _ in event.hits]) for event in self.each]

    def states(self) -> list[Array]:
        return [np.array([y for _, y in event.hits]) for event in self.each]


def _just_after_start(system: System, t0: float, t1: float) -> tuple[float, Array]:
    y = system.y0.copy()
    system.solver.start(t0, y, t1)
    if system.solver.step(y) < 0 or system.solver.report()[0] == t0:
        return t0, system.y0
    t = t0 + _JUST_AFTER_START * (system.solver.report()[0] - t0)
    system.solver.eval_step(np.array([t]), y)
    return t, y
