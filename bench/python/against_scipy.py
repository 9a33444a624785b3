"""The Python package against SciPy. docs/performance.md gives the method.

Usage: against_scipy.py RUNS.csv [PAGE.md], where the page gets the table between its two marks.
"""

import csv
import math
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import numpy as np
import scipy.integrate
from problems import PROBLEMS, Problem

import odelet

TOLERANCES = [float(f"1e-{k}") for k in range(2, 12)]
USUAL_TOLERANCES = (1e-4, 1e-6, 1e-8)
TARGETS = (1e-3, 1e-5, 1e-7)
SECONDS_A_RUN = 0.06
Solve = Callable[[], Any]


class Run(NamedTuple):
    problem: str
    solver: str
    rtol: float
    error: float
    seconds: float


def solvers(p: Problem, traced: odelet.Traced, rtol: float) -> dict[str, Solve]:
    t, span = np.linspace(0, p.end, 100), (0, p.end)
    given: dict[str, Any] = {"args": p.args, "rtol": rtol, "atol": rtol * p.atol_per_rtol}

    def by_scipy(method: str) -> Solve:
        return lambda: scipy.integrate.solve_ivp(p.f, span, p.y0, method, t, **given).y

    methods = ("LSODA", "Radau", "BDF") if p.is_stiff else ("LSODA", "RK45", "DOP853")
    return {
        "plain": lambda: odelet.solve_ivp(p.f, span, p.y0, t_eval=t, **given).y,
        "traced": lambda: odelet.solve_ivp(traced, span, p.y0, t_eval=t, **given).y,
        "odeint": lambda: scipy.integrate.odeint(
            p.f, p.y0, t, tfirst=True, mxstep=10**6, **given
        ).T,
        **{f"solve_ivp {method}": by_scipy(method) for method in methods},
    }


def fastest_call(solve: Solve) -> float:
    times: list[float] = []
    while sum(times) < SECONDS_A_RUN:
        start = time.perf_counter()
        solve()
        times.append(time.perf_counter() - start)
    return min(times)


def measure(p: Problem) -> list[Run]:
    traced = odelet.trace(p.f)
    reference = solvers(p, traced, 3e-14)["solve_ivp " + ("Radau" if p.is_stiff else "DOP853")]()
    scale = abs(reference).max(axis=1, keepdims=True)
    runs = []
    for rtol in TOLERANCES:
        field = solvers(p, traced, rtol)
        turns = [{name: fastest_call(solve) for name, solve in field.items()} for _ in range(2)]
        for name, solve in field.items():
            y = solve()
            is_whole = np.shape(y) == reference.shape
            error = (abs(y - reference) / scale).max() if is_whole else math.inf
            runs.append(Run(p.name, name, rtol, error, min(turn[name] for turn in turns)))
    return runs


def time_to(runs: list[Run], team: str, target: float) -> float:
    """A run qualifies if it and the next tighter one both meet the target."""
    best = math.inf
    for name in {run.solver for run in runs if run.solver.startswith(team)}:
        own = [run for run in runs if run.solver == name]
        for run, tighter in zip(own, own[1:] + own[-1:], strict=True):
            if run.error <= target and tighter.error <= target:
                best = min(best, run.seconds)
    return best


def time_at(runs: list[Run], team: str, rtol: float) -> float:
    own = [run for run in runs if run.solver.startswith(team) and run.rtol == rtol]
    return min(run.seconds for run in own if math.isfinite(run.error))


def ratios(runs: list[Run]) -> list[float]:
    def at_equal_error(ours: str, theirs: str) -> float:
        each = [time_to(runs, theirs, target) / time_to(runs, ours, target) for target in TARGETS]
        return geometric_mean(ratio for ratio in each if 0 < ratio < math.inf)

    def at_equal_tolerance(ours: str, theirs: str) -> float:
        return geometric_mean(
            time_at(runs, theirs, rtol) / time_at(runs, ours, rtol) for rtol in USUAL_TOLERANCES
        )

    return [
        compare(ours, theirs)
        for ours in ("plain", "traced")
        for compare in (at_equal_error, at_equal_tolerance)
        for theirs in ("solve_ivp", "odeint")
    ]


def table(rows: dict[str, list[float]]) -> str:
    means = [geometric_mean(column) for column in zip(*rows.values(), strict=True)]
    lines = [
        f"With SciPy {scipy.__version__}, NumPy {np.__version__} and Python "
        f"{sys.version.split()[0]}, the time of `solve_ivp` / of `odeint` over odelet's:\n",
        "| Problem | Plain f, equal error | equal tolerance | Traced f, equal error "
        "| equal tolerance |",
        "|---|---|---|---|---|",
    ]
    for name, row in {**rows, "geometric mean": means}.items():
        cells = [f"{row[k]:.3g} / {row[k + 1]:.3g}" for k in range(0, len(row), 2)]
        lines.append(f"| {name} | {' | '.join(cells)} |")
    return "\n".join(lines)


def main() -> None:
    runs = {p.name: measure(p) for p in PROBLEMS}
    with open(sys.argv[1], "w", newline="") as file:
        csv.writer(file).writerows([Run._fields, *(run for own in runs.values() for run in own)])
    text = table({name: ratios(own) for name, own in runs.items()})
    print(text)
    for page in map(Path, sys.argv[2:]):
        between = r"(?s)(?<=<!-- python -->\n).*(?=<!-- /python -->)"
        page.write_text(re.sub(between, f"\n{text}\n\n", page.read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    main()
