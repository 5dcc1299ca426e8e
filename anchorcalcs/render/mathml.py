"""The maths tree as MathML Core, in pieces that a browser can wrap."""

from functools import lru_cache
from html import escape

from anchorcalcs.render.maths import Node, blanked, chunks, filled, parse


def _element(node: Node, form: str = "") -> str:
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in node.attributes)
    if form and node.tag == "mo":
        attributes += f' form="{form}"'
    inner = escape(node.text) + "".join(map(_element, node.children))
    written = f"<{node.tag}{attributes}>{inner}</{node.tag}>"
    is_function = node.tag == "mi" and len(node.text) > 1
    return written + '<mspace width="0.1em"></mspace>' * is_function


@lru_cache(maxsize=20_000)
def inline_mathml(latex: str) -> str:
    return f"<math>{''.join(map(_element, parse(latex)))}</math>"


def display_mathml(latex: str) -> str:
    form, numbers = blanked(latex)
    return filled(_display_form(form), numbers)


@lru_cache(maxsize=20_000)
def _display_form(latex: str) -> str:
    pieces = []
    for index, (first, *rest) in enumerate(chunks(parse(latex))):
        form = "infix" if index or first.text == "=" else ""
        inner = _element(first, form) + "".join(map(_element, rest))
        pieces.append(f'<math displaystyle="true">{inner}</math>')
    return "<wbr>".join(pieces)
