"""LaTeX to a MathML tree, which both the HTML and the PDF are written from."""

import html
import re
from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from anchorcalcs.errors import InputError
from anchorcalcs.page.blocks import Step
from anchorcalcs.text import symbol_latex

LINE_WIDTH = 74
"""Characters of maths that fit beside the margin."""

_KEPT = ("mathvariant", "stretchy", "width", "linethickness", "accent", "notation")
_BREAKS = ("=", "+", "−", "·", "⋅")
_SCRIPTS = ("msub", "msup", "msubsup")


@dataclass(frozen=True)
class Node:
    tag: str
    text: str = ""
    children: tuple["Node", ...] = ()
    attributes: tuple[tuple[str, str], ...] = ()

    def get(self, name: str) -> str:
        return dict(self.attributes).get(name, "")


@lru_cache(maxsize=20_000)
def parse(latex: str) -> tuple[Node, ...]:
    if not latex.strip():
        return ()
    try:
        return _node(convert_to_element(latex)[0]).children
    except InputError:
        raise
    except Exception as error:  # latex2mathml's errors have no common base.
        raise InputError(f"cannot typeset the maths {latex!r}; check its braces") from error


def _node(element: Element) -> Node:
    tag, text = element.tag, html.unescape(element.text or "")
    if tag in ("mi", "mo") and re.fullmatch(r"\\[A-Za-z]+", text):
        raise InputError(f"cannot typeset the LaTeX command {text}")
    if tag == "mo" and len(text) > 1 and text.isalpha():
        tag = "mi"
    attributes = {name: value for name, value in element.attrib.items() if name in _KEPT}
    if tag == "mo" and element.get("fence") == "true":
        attributes["fence"] = "true"
    return Node(tag, text, tuple(map(_node, element)), tuple(attributes.items()))


def width(*nodes: Node) -> float:
    """Roughly, in characters."""
    total = 0.0
    for node in nodes:
        inner = [width(child) for child in node.children]
        if node.tag in ("mfrac", "mtable"):
            total += max(inner, default=0) + 0.5
        elif node.tag in _SCRIPTS:
            total += inner[0] + 0.7 * max(inner[1:])
        elif node.tag == "mo":
            total += 2.2 if node.text in _BREAKS else 0.9
        else:
            total += (
                sum(inner) + len(node.text) * 1.1 + {"msqrt": 2, "mspace": 0.3}.get(node.tag, 0)
            )
    return total


def chunks(nodes: tuple[Node, ...]) -> list[tuple[Node, ...]]:
    """The pieces between which a line may break: before each outermost operator."""
    pieces: list[list[Node]] = []
    for node in nodes:
        follows_operator = bool(pieces) and pieces[-1][-1].tag == "mo"
        if not pieces or (node.tag == "mo" and node.text in _BREAKS and not follows_operator):
            pieces.append([])
        pieces[-1].append(node)
    return [tuple(piece) for piece in pieces]


def lines(step: Step) -> list[list[tuple[str, str]]]:
    """An equation's parts, each with its role: on one line if they fit, else on two."""
    left = symbol_latex(step.symbol)
    first = [("symbol", left), ("symbolic", f"= {step.symbolic}")]
    second = [("numeric", f"= {step.numeric}"), ("result", f"= {step.result}")]
    if sum(width(*parse(latex)) for _, latex in first + second) <= LINE_WIDTH:
        return [first + second]
    return [first, [("indent", left), *second]]
