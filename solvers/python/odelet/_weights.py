"""QUADPACK's weights, as sums of plain integrals."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

Integrand = Callable[[float], float]


class Piece(NamedTuple):
    f: Any
    a: float
    b: float


def weighted(f: Integrand, a: float, b: float, weight: str, wvar: Any) -> list[Piece]:
    """a is below b."""
    if weight not in ("cos", "sin", "cauchy", "alg", "alg-loga", "alg-logb", "alg-log"):
        raise ValueError(f"{weight} not a recognized weighting function.")
    if wvar is None:
        raise ValueError(f"the weight '{weight}' needs `wvar`")
    if weight in ("cos", "sin"):
        wave, omega = getattr(math, weight), float(wvar)
        return [Piece(lambda x: f(x) * wave(omega * x), a, b)]
    if math.isinf(a) or math.isinf(b):
        raise ValueError("Cannot integrate with this weight over an infinite interval.")
    return _cauchy(f, a, b, float(wvar)) if weight == "cauchy" else _powers(f, a, b, weight, *wvar)


def _cauchy(f: Integrand, a: float, b: float, pole: float) -> list[Piece]:
    """The principal value. Points that mirror each other in the pole are taken together."""
    if pole in (a, b):
        raise ValueError("the pole `wvar` must not be a limit of the integral")

    def plain(x: float) -> float:
        return f(x) / (x - pole)

    if not a < pole < b:
        return [Piece(plain, a, b)]
    radius = min(pole - a, b - pole)
    rest = Piece(plain, pole + radius, b) if radius == pole - a else Piece(plain, a, pole - radius)
    return [Piece(lambda u: (f(pole + u) - f(pole - u)) / u, 0, radius), rest]


def _powers(
    f: Integrand, a: float, b: float, weight: str, alpha: float, beta: float
) -> list[Piece]:
    """Each half is in terms of the distance from its end, which keeps all digits there."""
    if min(alpha, beta) <= -1:
        raise ValueError("the powers in `wvar` must be above -1")

    def factor(from_a: float, from_b: float) -> float:
        value = math.pow(from_a, alpha) * math.pow(from_b, beta)
        value *= math.log(from_a) if weight in ("alg-loga", "alg-log") else 1
        return value * (math.log(from_b) if weight in ("alg-logb", "alg-log") else 1)

    length = b - a
    return [
        Piece(lambda u: f(a + u) * factor(u, length - u), 0, length / 2),
        Piece(lambda u: f(b - u) * factor(length - u, u), 0, length / 2),
    ]
