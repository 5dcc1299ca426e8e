"""What each column of a load table is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from anchorcalcs.project.load_models import COMPONENTS
from anchorcalcs.project.numbers import tidy, unit_factor

DIMENSIONS = dict(zip(COMPONENTS, ["force"] * 3 + ["moment"] * 3, strict=True))
OWN = {name.casefold(): name for name in COMPONENTS}
ANALYSIS = {
    f"{letter}{axis}": component
    for letters, components in (("fp", ("Vx", "Vy", "N")), ("m", ("Mx", "My", "T")))
    for letter in letters
    for axes in ("xyz", "123")
    for axis, component in zip(axes, components, strict=True)
}
"""z, or axis 3, points out of the base."""

NODE_AND_CASE = ("nodecase", "knotenlastfall", "jointcase", "noeudcas")
NODES = (
    "node",
    "joint",
    "label",
    "nodeno",
    "nodeid",
    "nodenumber",
    "jointlabel",
    "jointid",
    "nodelabel",
    "point",
    "support",
    "knoten",
    "knotennr",
)
NAMES = (
    "outputcase",
    "loadcase",
    "loadcombination",
    "combination",
    "combo",
    "loadcasecombo",
    "case",
    "name",
    "casename",
    "lc",
    "lastfall",
    "lastkombination",
    "lf",
    "lk",
    "loading",
    "loadname",
)
STEPS = ("steptype", "stepnum", "stepnumber", "step")
NOT_LOADS = (
    *NODES,
    *NAMES,
    *STEPS,
    *NODE_AND_CASE,
    "casetype",
    "story",
    "storey",
    "uniquename",
    "no",
    "nr",
    "id",
    "row",
    "index",
    "comment",
    "comments",
    "note",
    "notes",
    "description",
)

_BRACKETED = re.compile(r"(.*?) ?[\[(]([^\[\]()]*)[\])]")
_TRAILING = re.compile(r"(.+?)(?: in |[ ,/_]+)(\S.*)")


def form(heading: str) -> str:
    return re.sub(r"[\W_]", "", tidy(heading)).casefold()


def is_unit(words: str, *dimensions: str) -> bool:
    for dimension in dimensions or ("force", "moment"):
        try:
            unit_factor(words, dimension)
        except ValueError:
            continue
        return True
    return False


@dataclass(frozen=True)
class Heading:
    index: int
    text: str
    name: str
    """Without its unit, in the form in which headings are compared."""
    unit: str

    def __str__(self) -> str:
        return f"column {self.index + 1}" + (f" ({self.text})" if self.text else "")


def read_heading(index: int, text: str) -> Heading:
    words = tidy(text[:200])
    if found := _BRACKETED.fullmatch(words):
        return Heading(index, words, form(found[1]), found[2].strip())
    if (found := _TRAILING.fullmatch(words)) and is_unit(found[2]):
        return Heading(index, words, form(found[1]), found[2])
    return Heading(index, words, form(words), "")


def mapped_name(reference: str) -> str:
    """The heading that an entry of `columns` refers to."""
    return read_heading(0, tidy(reference).lstrip("+- ")).name


def load_headings(row: Sequence[str], columns: Mapping[str, str]) -> int:
    """How many of a row's cells name a load. A row with a number in it is no header."""
    known = {*OWN, *ANALYSIS, *map(mapped_name, columns.values())} - {""}
    if any(re.fullmatch(r"[-+]?[\d.,]*\d", cell) for cell in row):
        return 0
    return len({read_heading(0, cell).name for cell in row[:200]} & known)


def first_named(headings: Sequence[Heading], names: Sequence[str]) -> Heading | None:
    return next((heading for name in names for heading in headings if heading.name == name), None)
