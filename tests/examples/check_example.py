"""Runs one example and compares what it prints with closed forms and independent references.

Usage: check_example.py NAME COMMAND...   For mpi_sweep, COMMAND is the launcher and the program.
"""

import math
import subprocess
import sys
from collections.abc import Callable, Sequence

Table = list[list[float]]

# y(24) of y' = cos(pi x y) for y(0) = 1..10 as Gebremedhin and Weatherford print it, good to 3e-13.
PUBLISHED_Y24 = [
    0.0208448654190153, 0.104224327270128, 0.270983253633302, 0.437742187280245, 0.687880611222152,
    0.938019076811230, 1.27153712200293, 1.68843487581057, 2.10533291540323, 2.60561104167666,
]


def numbers_in(line: str) -> list[float]:
    """The words of a line that are numbers."""
    found = []
    for word in line.split():
        try:
            found.append(float(word))
        except ValueError:
            continue
    return found


def run(command: Sequence[str]) -> Table:
    """The numbers on each line of output that has any."""
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    print(output, flush=True)
    return [row for row in map(numbers_in, output.splitlines()) if row]


def expect(condition: bool, complaint: str) -> None:
    if not condition:
        raise AssertionError(complaint)


def expect_close(
    actual: Sequence[float], expected: Sequence[float], rtol: float = 0, atol: float = 0
) -> None:
    for got, wanted in zip(actual, expected, strict=True):
        expect(abs(got - wanted) <= atol + rtol * abs(wanted), f"{got!r} is not {wanted!r}")


def column(table: Table, index: int) -> list[float]:
    return [row[index] for row in table]


def flagship(table: Table) -> None:
    rows = table[1:]  # the title holds the tolerances
    expect_close(column(rows, 1), 2 * PUBLISHED_Y24, rtol=3e-13)
    for start, _, error, elements, evaluations, _ in rows:
        expect(error <= 2e-14, f"y(0) = {start}: error {error}")
        expect(0 < elements < evaluations <= 150_000, f"y(0) = {start}: {evaluations} evaluations")


def system(table: Table) -> None:
    expect_close(column(table, 0), range(13))
    for month, *position in table:
        anomaly = 0.0
        for _ in range(60):  # Kepler's equation, which contracts by the eccentricity
            anomaly = month * math.tau / 12 + 0.5 * math.sin(anomaly)
        ellipse = [math.cos(anomaly) - 0.5, math.sqrt(0.75) * math.sin(anomaly)]
        expect_close(position, ellipse, atol=1e-8)


def batch(table: Table) -> None:
    # From Radau IIA in 128-bit arithmetic.
    expect_close(table[0], [-4.902687541134646, -3.743872921802920, 24.69085810279056], rtol=1e-10)


def integrals(table: Table) -> None:
    pi, ln2, root_pi = math.pi, math.log(2), math.sqrt(math.pi)
    exact = [
        1 / 4, (pi - 2 + 2 * ln2) / 12, math.expm1(pi / 2) / 2, 5 * pi**2 / 96, -4 / 9,
        pi / 4, 2 * root_pi * math.gamma(0.75) / math.gamma(0.25), 2, -pi * ln2 / 2, pi / 2**0.5,
        pi / 2, root_pi, math.sqrt(pi / 2), 1 / 2, pi / 2,
    ]
    limited_by_rounding = {7, 9, 10, 15}
    for (row, value, *_), wanted in zip(table, exact, strict=True):
        expect_close([value], [wanted], rtol=1e-12 if row in limited_by_rounding else 1e-14)


def double_range(table: Table) -> None:
    exact = [  # from rational arithmetic
        1.6274731683866538746e27, 2.5590857799497940127e22, 3.1037778739172108572e17,
        2.9463893655767412300e23, 6.0628100051978747344e18, 9.5333374289788082716e13,
        4.3425447222417188337e19, 1.0976155719074387960e15, 2.2585727293781469518e10,
    ]
    expect_close(column(table, 2), exact, rtol=1e-14)


def volterra(table: Table) -> None:
    expect_close(column(table, 1), [math.cos(i / 4) for i in range(9)], atol=1e-11)


def kinetics(table: Table) -> None:
    expect_close(column(table, 0), [10.0**decade for decade in range(-5, 12)], rtol=1e-15)
    expect_close([sum(row[1:4]) for row in table], [1] * len(table), atol=1e-9)
    # From Radau IIA in 128-bit arithmetic.
    expect_close(table[-1][1:4], [2.0833401497013e-8, 8.3333607703348e-14, 0.99999997916652], 1e-8)
    expect(table[-1][5] > 0, "Newton's method was never used")


def fit(table: Table) -> None:
    *iterations, first, second = table
    misfits = column(iterations, 3)
    expect(len(misfits) <= 10, "Gauss-Newton with true derivatives needs fewer iterations")
    expect(misfits[0] > 0.1 and 0.007 < misfits[-1] < 0.013, "the misfit is not the noise, 0.01")
    for (value, deviation), truth in zip((first, second), (0.7, 0.2), strict=True):
        expect(0 < deviation < 0.02 * truth, f"a standard error of {deviation}")
        expect_close([value], [truth], atol=3 * deviation)


def diffusion(table: Table) -> None:
    """Each sine wave on the grid decays by itself, at its eigenvalue of the differences."""
    h = 1 / 102

    def wave(across: int, up: int, time: float) -> float:
        rate = sum((2 / h * math.sin(k * math.pi * h / 2)) ** 2 for k in (across, up))
        return math.exp(-rate * time) * math.sin(across * math.pi / 2) * math.sin(up * math.pi / 2)

    times = [0.001, 0.01, 0.1]
    expect_close(column(table, 0), times)
    expect_close(column(table, 1), [wave(1, 1, t) + wave(3, 5, t) for t in times], atol=2e-6)


def bouncing_ball(table: Table) -> None:
    speed = math.sqrt(2 * 9.81 * 10)
    time = speed / 9.81
    times, speeds = [], []
    while speed >= 1:
        speed *= 0.8
        times.append(time)
        speeds.append(speed)
        time += 2 * speed / 9.81
    expect_close(column(table, 0), times, atol=1e-11)
    expect_close(column(table, 1), speeds, atol=1e-11)


def separatrices(table: Table) -> None:
    reference = [  # from extended precision
        1.602572931979991797, 2.388358143080816114, 2.976682456946040003, 3.467541506773816595,
        3.897483973971482892, 4.284724133369210388, 4.639892082520276794, 4.969830011261809366,
        5.279248143541020931, 5.571552431240292345,
    ]
    expect_close(column(table, 1), reference, atol=1e-13)
    expect_close(column(table, 2), range(1, 11))
    expect_close(column(table, 3), range(2, 12))


def shooting(table: Table) -> None:
    expect_close(table[0], [-0.66977713821385], atol=2e-14)


def pendulum_period(amplitude: float) -> float:
    """By the arithmetic-geometric mean."""
    arithmetic, geometric = 1.0, math.cos(amplitude / 2)
    for _ in range(10):
        arithmetic, geometric = (arithmetic + geometric) / 2, math.sqrt(arithmetic * geometric)
    return math.tau / arithmetic


def ensemble(table: Table) -> None:
    expect_close(column(table, 1), [pendulum_period(i / 4) for i in range(1, 13)], rtol=1e-8)


def mpi_sweep(launcher: str, program: str) -> None:
    serial, spread = (run([launcher, "-n", ranks, program]) for ranks in ("1", "2"))
    expect(spread == serial, "two ranks differ from one")
    expect_close([y24 for y0, y24 in spread if y0.is_integer()], PUBLISHED_Y24, rtol=1e-8)


CHECKS: dict[str, Callable[[Table], None]] = {
    check.__name__: check
    for check in (
        batch, bouncing_ball, diffusion, double_range, ensemble, fit, flagship, integrals, kinetics,
        separatrices, shooting, system, volterra,
    )
}

if __name__ == "__main__":
    if sys.argv[1] == "mpi_sweep":
        mpi_sweep(*sys.argv[2:])
    else:
        CHECKS[sys.argv[1]](run(sys.argv[2:]))
