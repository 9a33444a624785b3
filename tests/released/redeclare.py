"""Writes a C program that builds only if today's header and library have all that an old header
had: each function and callback with its type, and each constant with its value."""

import re
import sys
from pathlib import Path

header = re.sub(r"/\*.*?\*/", "", Path(sys.argv[1]).read_text(encoding="utf-8"), flags=re.DOTALL)
declarations = re.findall(r"^[a-z][^;{}#]*\([^;{}#]*\);", header, flags=re.MULTILINE)
functions = re.findall(r"\b(odelet_\w+)\([^*]", header)
constants = re.findall(r"\b(ODELET_\w+) (?:= )?(-?\d+)", header)
if not functions or len(declarations) < len(functions) or not constants:
    sys.exit("the header was not understood")

print("#include <odelet.h>", *declarations, sep="\n")
for name, value in constants:
    print(f'_Static_assert({name} == {value}, "{name} has changed");')
print("void (*volatile functions[])(void) = {")
print(*(f"    (void (*)(void)){name}," for name in functions), sep="\n")
print("};\nint main(void) { return functions[0] == 0; }")
