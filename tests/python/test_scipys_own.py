"""Runs the tests that the installed SciPy ships, with odelet in its place."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import scipy.integrate


@pytest.mark.parametrize(
    ("file", "role"),
    [
        ("_ivp/tests/test_ivp.py", "function"),
        ("_ivp/tests/test_ivp.py", "method"),
        ("tests/test_quadpack.py", "function"),
    ],
)
def test_scipys_tests_pass(file, role, tmp_path):
    path = os.pathsep.join([str(Path(__file__).parent), os.environ.get("PYTHONPATH", "")])
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "in_scipys_place", "-p", "no:cacheprovider"]
        + ["--noconftest", "-c", os.devnull, str(Path(scipy.integrate.__file__).parent / file)],
        env={**os.environ, "PYTHONPATH": path, "ODELET_AS": role},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert int(re.search(r"(\d+) passed", run.stdout)[1]) >= 45
