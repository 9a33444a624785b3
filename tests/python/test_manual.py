"""The manual's Python runs, and what a comment says that a line prints is what it prints."""

import re
from pathlib import Path

import pytest


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/python.md"])
def test_examples(page, capsys):
    text = (Path(__file__).parents[2] / page).read_text("utf-8")
    code = "\n".join(re.findall(r"```python\n(.*?)```", text, re.S))
    exec(code, {})
    promised = re.findall(r"^print\(.*\)  +# (.*)$", code, re.M)
    assert promised and capsys.readouterr().out.splitlines() == promised
