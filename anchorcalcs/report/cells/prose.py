"""Find the maths in a text as Jupyter does: before anything else in it is read."""

import re
import unicodedata
from dataclasses import dataclass, field

# These only cut the text into pieces. Markdown and LaTeX are then read by their own parsers.
_CODE = (
    r"(?ms:^ {0,3}(?P<fence>`{3,}|~{3,}).*?(?:^ {0,3}(?P=fence)|\Z))|(?P<ticks>`+)[^\n]*?(?P=ticks)"
)
_WITHIN = r"(?:\\.|\{(?:\\.|[^{}\\\n])*+\}|(?!\n\s*\n)[^$\\])++"
_MATHS = (
    r"\$\$(?P<display>.+?)\$\$|(?P<whole>\\begin\{(?P<name>[A-Za-z]+\*?)\}.*?\\end\{(?P=name)\})"
    rf"|\$(?P<inline>{_WITHIN})\$"
)
_BRACKETS = r"{0}\[(?P<square>.+?){0}\]|{0}\((?P<round>.+?){0}\)|\\[\\$]"
_IN_MARKDOWN = re.compile(f"{_CODE}|<!--.*?-->|{_MATHS}|" + _BRACKETS.format(r"\\\\"), re.DOTALL)
_IN_TEXT = re.compile(f"{_MATHS}|" + _BRACKETS.format(r"\\"), re.DOTALL)
_MARK = re.compile("\ue000(\\d+)\ue001")
_CONTROL = re.compile(
    r"\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|"
    r"[\0-\x08\x0b-\x1f\x7f\ufe0e\ufe0f\u200d]"
)
_EMOJI = re.compile("[\u2600-\u27bf\u2b1b-\u2b55\U0001f000-\U0001faff]")
_SIGNS = dict.fromkeys("✅✔✓☑", "✓") | dict.fromkeys("❌❎✖✗✘", "×") | {"⚠": "⚠", "★": "★"}


def printable(text: str) -> str:
    """Without colour codes, and with each emoji as a sign that our fonts have, or its name."""
    text = re.sub(r"[^\n]*\r(?=[^\r\n])", "", text)  # What a progress bar has overwritten.
    return _EMOJI.sub(
        lambda found: _SIGNS.get(found[0]) or f"[{unicodedata.name(found[0], 'emoji').lower()}]",
        _CONTROL.sub("", text),
    )


@dataclass(frozen=True)
class Formula:
    latex: str
    is_display: bool
    typed: str


@dataclass
class Formulas:
    """Each is held here, while a mark stands for it in the text."""

    held: list[Formula] = field(default_factory=list)

    def marked(self, text: str, is_markdown: bool = False) -> str:
        def mark(found: re.Match[str]) -> str:
            display = found["display"] or found["whole"] or found["square"]
            if not (latex := display or found["inline"] or found["round"]):
                return "$" if found[0] == "\\$" and not is_markdown else found[0]
            self.held.append(Formula(latex, bool(display), found[0]))
            return f"\ue000{len(self.held) - 1}\ue001"

        return (_IN_MARKDOWN if is_markdown else _IN_TEXT).sub(mark, text.replace("\ue000", ""))

    def pieces(self, marked: str) -> list[str | Formula]:
        parts = _MARK.split(marked)
        return [self.held[int(part)] if i % 2 else part for i, part in enumerate(parts) if part]

    def as_typed(self, marked: str) -> str:
        return "".join(p if isinstance(p, str) else p.typed for p in self.pieces(marked))
