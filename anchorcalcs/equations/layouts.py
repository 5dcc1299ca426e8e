"""handcalcs' layout of an expression. Parsing is slow, so those of our equations are shipped.

A shipped layout is used only for the very expression, options and version of handcalcs that made
it. Any other is laid out on first use, in memory.
"""

import json
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from anchorcalcs.basics.errors import InternalError

SHIPPED = Path(__file__).with_name("layouts.json")
# Our own settings, whatever a notebook has told handcalcs.
_OPTIONS: dict[str, object] = {
    "decimal_separator": ".",
    "latex_block_start": "",
    "latex_block_end": "",
    "math_environment_start": "aligned",
    "math_environment_end": "aligned",
    "line_break": "\\\\",
    "use_scientific_notation": False,
    "custom_symbols": {},
    "custom_brackets": {},
}
_LINE = {"override": "long", "precision": 3, "sci_not": False}


class _Slot:
    """Stands for a value while handcalcs substitutes."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __format__(self, _spec: str) -> str:
        return f"@{self.name}"

    __str__ = lambda self: format(self)  # noqa: E731


def maker() -> str:
    return json.dumps([version("handcalcs"), _OPTIONS, _LINE])


@cache
def _shipped() -> dict[str, str]:
    layouts: dict[str, str] = json.loads(SHIPPED.read_bytes()).get(maker(), {})
    return layouts


def layout_of(expression: str) -> str:
    """LaTeX, with `@name` for each name."""
    return _shipped().get(expression) or lay_out(expression)


@cache
def lay_out(expression: str) -> str:
    from handcalcs.global_config import _config
    from handcalcs.handcalcs import LatexRenderer

    names = {"result", *re.findall(r"\b[A-Za-z]+\b(?!\()", expression)} - {"pi"}
    renderer = LatexRenderer(f"result = {expression}", {n: _Slot(n) for n in names}, dict(_LINE))
    rows = renderer.render(_config | _OPTIONS).split("&=")
    if len(rows) != 4 - (len(names) == 1):  # Plain numbers have no substitution.
        raise InternalError(f"handcalcs printed no substitution for {expression}")
    return " ".join(rows[-2].strip().removesuffix("\\\\").split())
