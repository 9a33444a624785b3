"""Writes the Fortran module from the C header, so that the two cannot drift apart.

Usage: bind.py odelet.h odelet.f90.in odelet.f90
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

INT = "integer(c_int)"
POINTER = "type(c_ptr)"
NUMBERS = {
    "bool": "logical(c_bool)",
    "char": "character(kind=c_char)",
    "double": "real(c_double)",
    "int": INT,
    "size_t": "integer(c_size_t)",
    "uint64_t": "integer(c_int64_t)",
    "odelet_text": "type(odelet_text)",
}
OPAQUE = {"void", "odelet_solver", "odelet_solution", "odelet_model"}
# C does not say which pointers are to one number and not to an array.
SCALAR_RESULTS = {"count", "error", "from", "to", "value", "x0"}
# The one callback that the header does not name.
INTEGRAND = "double (*f)(double x, void *data)"


class Declaration(NamedTuple):
    name: str
    base: str
    stars: int
    is_const: bool
    bounds: list[str]


def parse(text: str) -> Declaration:
    words = re.findall(r"\w+", text.split("[")[0])
    base, name = (word for word in words if word != "const")
    return Declaration(name, base, text.count("*"), "const" in words, re.findall(r"\[(\w*)]", text))


class Header:
    def __init__(self, text: str) -> None:
        text = re.sub(r"/\*.*?\*/", "", text, flags=re.S).replace(INTEGRAND, "odelet_integrand f")
        text += "typedef " + INTEGRAND.replace("*f", "*odelet_integrand") + ";"
        self.constants = re.findall(r"(ODELET_\w+) (?:= )?(-?\d+)\b", text)
        self.types = NUMBERS | dict.fromkeys(re.findall(r"typedef enum (\w+)", text), INT)
        self.callbacks = re.findall(r"typedef (\w+) \(\*(\w+)\)\((.*?)\);", text, re.S)
        self.functions = re.findall(r"^([\w ]+? \*?)(odelet_\w+)\((.*?)\);", text, re.S | re.M)

    def dummy(self, d: Declaration, is_callback: bool) -> str:
        """An absent argument is C's NULL."""
        optional = "" if is_callback else ", optional"
        if any(d.base == name for _, name, _ in self.callbacks):
            return f"procedure({d.base}){optional} :: {d.name}"
        if d.base in OPAQUE and d.stars == 1:
            return f"{POINTER}, value :: {d.name}"
        if d.base in OPAQUE:
            return f"{POINTER}{optional} :: {d.name}{'(*)' if d.is_const else ''}"
        if d.stars == 0 and not d.bounds:
            return f"{self.types[d.base]}, value :: {d.name}"
        shape = ", ".join(bound or "*" for bound in reversed(d.bounds)) or "*"
        shape = "" if d.name in SCALAR_RESULTS else f"({shape})"
        intent = ", intent(in)" if d.is_const else ""
        # f is to read the very array that differences change.
        intent += ", target" if d.name == "p" else ""
        return f"{self.types[d.base]}{intent}{optional} :: {d.name}{shape}"

    def interface(self, result: str, name: str, arguments: str, is_callback: bool) -> Iterator[str]:
        dummies = [parse(text) for text in arguments.split(",") if text != "void"]
        result = result.strip()
        kind = "subroutine" if result == "void" else "function"
        yield f"{kind} {name}({', '.join(d.name for d in dummies)}) bind(c)"
        yield "  import"
        yield from ("  " + self.dummy(d, is_callback) for d in dummies)
        if kind == "function":
            yield f"  {POINTER if '*' in result else self.types[result]} :: {name}"
        yield f"end {kind}"

    def interfaces(self, is_callback: bool) -> str:
        return "\n".join(
            "    " + line
            for result, name, arguments in (self.callbacks if is_callback else self.functions)
            for line in self.interface(result, name, arguments, is_callback)
        )


def main() -> None:
    source, template, target = map(Path, sys.argv[1:])
    header = Header(source.read_text("utf-8"))
    parts = {
        "constants": "\n".join(f"  {INT}, parameter :: {k} = {v}" for k, v in header.constants),
        "callbacks": header.interfaces(is_callback=True),
        "functions": header.interfaces(is_callback=False),
    }
    target.write_text(template.read_text("utf-8").format_map(parts), "utf-8")


if __name__ == "__main__":
    main()
