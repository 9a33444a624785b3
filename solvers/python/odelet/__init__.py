"""Initial value problems and integrals, as a drop-in for SciPy. The manual is docs/python.md."""

from ._core import version as __version__
from ._failures import AccuracyWarning
from ._ivp import solve_ivp
from ._model import Model
from ._quad import IntegrationWarning, quad
from ._solution import Solution
from ._stepper import Odelet
from ._sweep import sweep
from ._symbols import TraceError
from ._trace import Traced, trace

__all__ = [
    "AccuracyWarning",
    "IntegrationWarning",
    "Model",
    "Odelet",
    "Solution",
    "TraceError",
    "Traced",
    "__version__",
    "quad",
    "solve_ivp",
    "sweep",
    "trace",
]

# Pickles name a class by its module, and must outlast any move of a private file.
for _public in (AccuracyWarning, Model, Odelet, Solution, TraceError, Traced):
    _public.__module__ = __name__
