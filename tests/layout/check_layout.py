"""Checks the rules of docs/architecture.md. Usage: check_layout.py SOURCE_ROOT STATIC_LIBRARY"""

import graphlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

LIB = {"scalar", "element", "kernels", "linear"}
SCHEMES = {"ode", "quadrature", "events"}
MAY_USE: dict[str, set[str]] = {
    "scalar": set(),
    "element": {"scalar"},
    "kernels": {"scalar", "element"},
    "linear": {"scalar", "element", "kernels"},
    "core": LIB,
    "breaks": LIB | {"core"},
    **{scheme: LIB | {"core", "breaks"} for scheme in SCHEMES},
    "api": LIB | SCHEMES | {"core", "breaks"},
    "model": LIB | {"api"},
    "cli": set(),
    "python": set(),
}
# The command's own folders. Each may use those before it.
COMMAND = ["base", "plot", "input", "output", "run"]

# What may be written only in the files whose paths match.
RESERVED = [
    (r"\bodelet_solver\b", r"solvers/(api|model|cli|python)/"),
    (r"\bcontrol(\.\w+)? *[-+*/]?= ", r"solvers/core/control\."),
    (r"\blong double\b", r"solvers/cli/"),
]


def faults_in_command(path: str, code: str) -> Iterator[str]:
    folder = path.split("/")[2]
    if folder not in COMMAND and folder != "main.c":
        yield f"{path} is outside the command's layout"
        return
    allowed = COMMAND[: COMMAND.index(folder) + 1] if folder in COMMAND else COMMAND
    for used in re.findall(r'#include "([\w./]+)/\w+\.h', code):
        if used not in allowed:
            yield f"{path} includes a header of {used}/"


def faults_in_source(path: str, text: str) -> Iterator[str]:
    code = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    folder = path.split("/")[1]
    if folder not in MAY_USE:
        yield f"{path} is outside the layout"
        return
    if folder == "cli":
        yield from faults_in_command(path, code)
    if folder in ("cli", "python") and re.search(r'#include ["<]odelet_', code):
        yield f"{path} includes more of the library than odelet.h"
    for used in re.findall(r'#include ["<](?:\.\./)*([\w/]+)/\w+\.h', code):
        if used.split("/")[-1] in MAY_USE.keys() - MAY_USE[folder] - {folder}:
            yield f"{path} includes a header of {used}/"
    for pattern, owners in RESERVED:
        found = re.search(pattern, code)
        if found and not re.match(owners, path):
            yield f"{path} may not say '{found[0].strip()}'"


def folder_of(member: str) -> str:
    """Meson names an object by its source's path, with _ for /."""
    return next(word for word in member.split("_") if word in MAY_USE)


def faults_in_objects(symbols: str) -> Iterator[str]:
    """`symbols` is the output of nm -A -P."""
    rows = re.findall(r"\[(.+)\]: (\S+) ([A-Z])", symbols)
    home = {name: member for member, name, kind in rows if kind != "U"}
    uses: dict[str, set[str]] = {member: set() for member, _, _ in rows}
    for member, name, kind in rows:
        if kind == "U" and name in home:
            uses[member].add(home[name])
    if not any(uses.values()):
        yield "no object uses another, so nm's output was not understood"
    for member, others in uses.items():
        folder = folder_of(member)
        for other in others:
            if folder_of(other) not in MAY_USE[folder] | {folder}:
                yield f"{member} uses {other}"
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield "a circle: " + " <- ".join(error.args[1])


def check_the_checks() -> None:
    for path, text in [
        ("solvers/ode/a.c", '#include "quadrature/pass.h"'),
        ("lib/element/a.c", '#include "../../solvers/core/rhs.h"'),
        ("solvers/core/a.c", "void f(odelet_solver *s);"),
        ("solvers/ode/a.c", "st->control.h *= 2;"),
        ("solvers/a.c", ""),
        ("solvers/cli/a.c", ""),
        ("solvers/cli/plot/a.c", '#include "input/task.h"'),
        ("solvers/cli/run/a.c", "#include <odelet_system.h>"),
    ]:
        assert list(faults_in_source(path, text)), text
    calls = "l[core_a.o]: a T\nl[core_a.o]: b U\nl[{0}]: b T\nl[{0}]: {1} U\n"
    assert not list(faults_in_objects(calls.format("core_b.o", "c")))
    assert list(faults_in_objects(calls.format("core_b.o", "a")))
    assert list(faults_in_objects(calls.format("ode_b.o", "c")))


def main(root: Path, library: str) -> int:
    check_the_checks()
    faults = [
        fault
        for top in ("lib", "solvers")
        for path in sorted((root / top).rglob("*.[ch]"))
        for fault in faults_in_source(
            path.relative_to(root).as_posix(), path.read_text(encoding="utf-8")
        )
    ]
    faults += faults_in_objects(subprocess.check_output(["nm", "-A", "-P", library], text=True))
    print(*faults, sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2]))
