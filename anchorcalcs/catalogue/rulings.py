"""The one list of errata, rulings and points to confirm."""

import re
from dataclasses import dataclass
from functools import cache

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.text import Printable, Text, markup, plain
from anchorcalcs.basics.units import FORCE, LENGTH, STRESS, measure
from anchorcalcs.catalogue.tables import data_file

_STANDING = "standing-"
_METRIC = {"mm": LENGTH, "kN": FORCE, "MPa": STRESS}
_FIGURE = re.compile(rf"(\d[\d.]*(?: \d\d\d)?) ({'|'.join(_METRIC)})\b(?!²)")


@dataclass(frozen=True)
class Ruling:
    id: str
    kind: str
    topic: str
    words: str
    is_standing: bool
    """A point to confirm that goes with the product or the method, whatever the fixing."""

    @property
    def text(self) -> Text:
        return _worded(self.words, LENGTH.shown is not LENGTH)


@cache
def _worded(words: str, is_converted: bool) -> Text:
    """The figures stay as their sources have them. In US units, each has its own beside it."""

    def both(found: re.Match[str]) -> str:
        kind = _METRIC[found[2]]
        return f"{found[0]} ({measure(float(found[1].replace(' ', '')) * kind.scale, kind, 4)})"

    return markup(_FIGURE.sub(both, words) if is_converted else words)


@cache
def rulings() -> dict[str, Ruling]:
    return {
        name: Ruling(name, kind.removeprefix(_STANDING), topic, words, _STANDING in kind)
        for topic, kinds in data_file("rulings").items()
        for kind, entries in kinds.items()
        for name, words in entries.items()
    }


def particular(name: str, template: str, *figures: str | Text | Printable) -> Note:
    """A point to confirm, with what it is about in this fixing."""
    return Note(name, "confirm", rulings()[name].text + markup(f" {template}", *figures))


def is_standing(name: str) -> bool:
    return name in rulings() and rulings()[name].is_standing


def rulings_markdown() -> str:
    """The list as the manual prints it."""
    lines = [
        "# Rulings and errata",
        "",
        "An *erratum* corrects a source. A *ruling* is ours, where the sources are silent or",
        "unclear. *Confirm* marks what is left to the engineer. Reports and results use these",
        "names. This page is the output of `anchorcalcs catalogue --rulings`.",
    ]
    topic = ""
    for ruling in rulings().values():
        if ruling.topic != topic:
            topic = ruling.topic
            lines += ["", f"## {topic}", "", "| Name | Kind | Text |", "| --- | --- | --- |"]
        lines.append(f"| `{ruling.id}` | {ruling.kind} | {plain(ruling.text)} |")
    return "\n".join(lines) + "\n"
