"""The ways in which a plain `%%render` cell is known to print one thing and compute another."""

import ast
import re
from collections import Counter
from collections.abc import Iterator

_ROOT_OF_A_QUANTITY = re.compile(r"\\sqrt *\{ *[\d.]+\\ \\mathrm")
_ZERO_FACTOR = re.compile(r"\\cdot 0\.0+(?![\d\\])|(?<![\d.])0\.0+ \\cdot")


def misprints(source: str, latex: str) -> Iterator[str]:
    if not source.lstrip().startswith("%%render"):
        return
    try:
        nodes = list(ast.walk(ast.parse(source.lstrip().partition("\n")[2])))
    except (SyntaxError, ValueError):
        nodes = []
    if any(isinstance(node, ast.IfExp | ast.BoolOp) for node in nodes):
        yield "handcalcs misprints `x if c else y`, `and` and `or`"
    lines = nodes[0].body if nodes and isinstance(nodes[0], ast.Module) else []
    assigned = Counter(
        ast.unparse(line.targets[0]) for line in lines if isinstance(line, ast.Assign)
    )
    if twice := [name for name, count in assigned.items() if count > 1]:
        yield f"{twice[0]} is assigned twice, and handcalcs prints its last value both times"
    if _ROOT_OF_A_QUANTITY.search(latex):
        yield "math.sqrt drops a quantity's unit and prefix, so use ** 0.5 or a plain ratio"
    for row in latex.split("\\\\"):
        is_product = not re.search(r" [+-] |max|min", row)
        if is_product and _ZERO_FACTOR.search(row) and not re.search(r"= 0\.0+(?!\d)[^=]*$", row):
            yield "a small factor is printed as zero, so use %%render sci_not"
            return
