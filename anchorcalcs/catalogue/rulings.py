"""The one list of errata, rulings and points to confirm."""

from dataclasses import dataclass
from functools import cache

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.text import Printable, Text, markup, plain
from anchorcalcs.catalogue.tables import data_file

_STANDING = "standing-"


@dataclass(frozen=True)
class Ruling:
    id: str
    kind: str
    topic: str
    text: Text
    is_standing: bool
    """A point to confirm that goes with the product or the method, whatever the fixing."""


@cache
def rulings() -> dict[str, Ruling]:
    return {
        name: Ruling(name, kind.removeprefix(_STANDING), topic, markup(words), _STANDING in kind)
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
