"""Uses the installed package. Usage: consumer.py VERSION"""

import importlib.metadata
import math
import sys
from pathlib import Path

import numpy as np

import odelet

assert odelet.__version__ == importlib.metadata.version("odelet") == sys.argv[1]
assert (Path(odelet.__file__).parent / "py.typed").exists()
assert abs(odelet.quad(math.exp, -math.inf, 0)[0] - 1) < 1e-8

# Dense and stiff, so that it needs LAPACK.
coupled = odelet.trace(lambda t, y: -y - 1e5 * (y - y.mean()))
result = odelet.solve_ivp(coupled, (0, 1), np.linspace(0, 2, 150), rtol=1e-8, atol=1e-10)
assert result.nlu > 0 and np.allclose(result.y[:, -1], math.exp(-1), rtol=1e-7, atol=0)
