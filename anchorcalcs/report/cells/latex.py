"""The maths that MathJax accepts, respelt as the little that our converter reads rightly."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from anchorcalcs.basics.errors import InputError
from anchorcalcs.render.maths import LINE_WIDTH, chunks, parse, width
from anchorcalcs.report.cells.latex_tokens import (
    Environment,
    Macros,
    Token,
    Words,
    spelt,
    take_argument,
    take_option,
)

_ROWS = ("equation", "displaymath", "align", "aligned", "alignat", "alignedat", "flalign", "split")
_MORE_ROWS = ("gather", "gathered", "multline", "eqnarray")
_TABLES = ("matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "Vmatrix", "smallmatrix", "cases")
_IGNORED = ("\\nonumber", "\\notag", "\\displaystyle", "\\textstyle", "\\allowbreak", "\\hline")
_DROPPED_WITH_ARGUMENT = ("\\label", "\\require", "\\color", "\\textcolor", "\\vspace")
_BREAKS = ("\\\\", "\\newline", "\\cr")
_WIDEST = 1.5 * LINE_WIDTH
"""Of a piece that cannot be broken. It is then shrunk to about two thirds."""


@dataclass
class Latex:
    """One for each notebook."""

    macros: Macros = field(default_factory=Macros)
    tags: dict[str, str] = field(default_factory=dict)
    """By label."""

    def lines(self, latex: str) -> tuple[str, ...]:
        """Display maths, with each row of its outermost alignment on a line of its own."""
        return tuple(_checked(line) for line in self._lines(self.macros.expanded(latex)) if line)

    def inline(self, latex: str) -> str:
        lines = self.lines(latex)
        if len(lines) < 2:
            return "".join(lines)
        return _checked(r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}")

    def _lines(self, tokens: list[Token]) -> Iterator[str]:
        for row in _split(tokens, _BREAKS):
            shown = [token for token in row if token != " " and token not in _IGNORED]
            if len(shown) == 1 and isinstance(only := shown[0], Environment) and _has_rows(only):
                yield from self._lines(_body(only))
                continue
            self._note_tag(row)
            cells = [self._written(cell).strip() for cell in _split(row, ("&",))]
            # A cell that starts with a sign carries on the one before it.
            gaps = (
                " " if re.match(r"$|[=<>+-]|\\(?:[lg]eq?|approx)\b", c) else r" \quad "
                for c in cells[1:]
            )
            yield (
                (cells[0] + "".join(map(str.__add__, gaps, cells[1:])))
                .strip()
                .removeprefix("\\quad ")
            )

    def _note_tag(self, row: list[Token]) -> None:
        if "\\label" in row and "\\tag" in row:
            label, tag = (take_argument(row[row.index(c) + 1 :]) for c in ("\\label", "\\tag"))
            self.tags[spelt(label)] = spelt(tag)

    def _written(self, tokens: list[Token]) -> str:
        waiting, written = list(tokens), ""
        while waiting:
            written += self._piece(waiting.pop(0), waiting)
        return written

    def _piece(self, token: Token, waiting: list[Token]) -> str:
        match token:
            case list():
                return f"{{{self._written(token)}}}"
            case Words():
                return self._words(token)
            case Environment():
                return self._table(token.name.rstrip("*"), _body(token), _has_rows(token))
            case "\\substack":
                return self._table("matrix", take_argument(waiting), False)
            case "\\mathrm" if len(letter := spelt(waiting[:1]).strip()) == 1 and letter.isalpha():
                del waiting[0]
                return rf"\text{{{letter}}}"
            case "\\not":
                return _negated(self._written(take_argument(waiting)))
            case "\\tag":
                del waiting[: waiting[:1] == ["*"]]
                return r"\qquad " + self._words(Words("text", f"({spelt(take_argument(waiting))})"))
            case "\\eqref" | "\\ref":
                if (label := spelt(take_argument(waiting))) not in self.tags:
                    raise InputError(
                        f"refers to {label}, which no earlier equation has with a \\tag"
                    )
                return rf"\text{{({self.tags[label]})}}"
            case "&" | "\\\\":
                raise InputError(f"has {token} inside braces, outside any environment")
        if token in _DROPPED_WITH_ARGUMENT:
            take_argument(waiting)
        if token in _IGNORED + _DROPPED_WITH_ARGUMENT:
            return ""
        # Else the converter reads 5mm as a length, and a command runs into the next letter.
        is_open = token[-1].isalpha() and token[0] == "\\"
        return token + " " * (is_open or (token.isdigit() and spelt(waiting[:1]).isalpha()))

    def _words(self, words: Words) -> str:
        command = words.command if words.command in ("textbf", "textit") else "text"
        pieces = re.split(r"(?<!\\)\$", words.text)
        written = []
        for index, piece in enumerate(pieces):
            if index % 2 and index < len(pieces) - 1:
                written.append(self.inline(piece))
            elif piece := "$" * (index % 2) + piece:
                bare = re.sub(
                    r"\\([%$&_#, ;])|(?<!\\)[{}]", lambda m: (m[1] or "").translate(_SPACES), piece
                )
                written.append(rf"\{command}{{{bare.replace('}', '｝').replace('{', '｛')}}}")
        return f"{{{' '.join(written)}}}" if len(written) != 1 else written[0]

    def _table(self, name: str, body: list[Token], is_aligned: bool) -> str:
        if not is_aligned and name not in (*_TABLES, "array"):
            raise InputError(f"cannot typeset the LaTeX environment {name}")
        rows = [[self._written(c) for c in _split(row, ("&",))] for row in _split(body, _BREAKS)]
        rows = [row for row in rows if "".join(row).strip()]
        inner = r" \\ ".join(
            (" " if is_aligned else " & ").join(f"{{{c}}}" for c in row) for row in rows
        )
        name = name if name in _TABLES else "matrix"
        return rf"\begin{{{name}}} {inner} \end{{{name}}}"


_SPACES = str.maketrans(",;", "  ")


def _has_rows(environment: Environment) -> bool:
    return environment.name.rstrip("*") in _ROWS + _MORE_ROWS


def _body(environment: Environment) -> list[Token]:
    """Without the argument that lays out its columns."""
    body = list(environment.body)
    if environment.name.rstrip("*") in ("array", "alignat", "alignedat"):
        take_option(body)
        take_argument(body)
    return body


def _split(tokens: list[Token], separators: tuple[str, ...]) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    waiting = list(tokens)
    while waiting:
        if (token := waiting.pop(0)) not in separators:
            parts[-1].append(token)
            continue
        parts.append([])
        if token != "&" and re.match(r"\[-?[\d.]+ ?[a-z]{2}\]", spelt(waiting[:12])):
            take_option(waiting)
    return parts


def _negated(sign: str) -> str:
    nodes = parse(sign)
    crossed = unicodedata.normalize("NFC", f"{nodes[0].text}\u0338") if len(nodes) == 1 else ""
    return rf"\; {crossed} \;" if len(crossed) == 1 else rf"\cancel{{{sign}}}"


def _checked(line: str) -> str:
    if any(width(*piece) > _WIDEST for piece in chunks(parse(line))):
        raise InputError("has maths too wide for the page, with nowhere to break; split it up")
    return line
