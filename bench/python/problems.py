"""Six problems, written as a user of SciPy would write them."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class Problem(NamedTuple):
    name: str
    f: Callable[..., Any]
    end: float
    y0: Any
    args: tuple[float, ...]
    is_stiff: bool = False
    atol_per_rtol: float = 1e-3  # as in SciPy's defaults


def lotka_volterra(t: Any, z: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    x, y = z
    return [a * x - b * x * y, -c * y + d * x * y]


def lorenz(t: Any, u: Any, sigma: Any, rho: Any, beta: Any) -> Any:
    x, y, z = u
    return [sigma * (y - x), x * (rho - z) - y, x * y - beta * z]


def driven_pendulum(t: Any, y: Any, damping: Any, drive: Any) -> Any:
    angle, speed = y
    return [speed, -damping * speed - np.sin(angle) + drive * np.cos(2 * t / 3)]


def epidemic(t: Any, y: Any, beta: Any, sigma: Any, gamma: Any) -> Any:
    s, e, i, _ = y
    return [-beta * s * i, beta * s * i - sigma * e, sigma * e - gamma * i, gamma * i]


def robertson(t: Any, y: Any, k1: Any, k2: Any, k3: Any) -> Any:
    a, b, c = y
    return [-k1 * a + k3 * b * c, k1 * a - k2 * b**2 - k3 * b * c, k2 * b**2]


def fisher_wave(t: Any, u: Any, diffusion: Any) -> Any:
    padded = np.concatenate([u[:1], u, u[-1:]])
    return diffusion * u.size**2 * (padded[2:] - 2 * u + padded[:-2]) + u * (1 - u)


PROBLEMS = [
    Problem("Lotka-Volterra", lotka_volterra, 15, [10.0, 5.0], (1.5, 1.0, 3.0, 1.0)),
    Problem("Lorenz", lorenz, 10, [1.0, 1.0, 1.0], (10.0, 28.0, 8 / 3)),
    Problem("driven pendulum", driven_pendulum, 50, [0.2, 0.0], (0.5, 0.9)),
    Problem("SEIR epidemic", epidemic, 300, [0.999, 0.0, 0.001, 0.0], (0.4, 0.2, 0.1)),
    Problem("Robertson", robertson, 1e5, [1.0, 0.0, 0.0], (0.04, 3e7, 1e4), True, 1e-6),
    Problem(
        "Fisher, 50 cells", fisher_wave, 8, np.exp(-(np.linspace(0, 5, 50) ** 2)), (0.05,), True
    ),
]
