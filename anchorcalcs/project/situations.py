"""Design situations: which one a load case is in, and what a fixing says of earthquake and fire."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from anchorcalcs.project import fields as f
from anchorcalcs.project.fields import Finding, Section, one_of

SITUATIONS = ("static", "seismic", "fire")
MARKS = {"seismic": "eq", "fire": "fi"}
"""The subscripts of what belongs to a situation."""
CATEGORIES = ("C1", "C2")
RATINGS = ("R30", "R60", "R90", "R120")
OPTIONS = {
    "en1992": ("elastic", "capacity"),
    "aci318": ("overstrength", "yielding-attachment", "strongest-attachment"),
}
"""By code. Both also have a ductile anchor, which is out of scope."""
ALL_OPTIONS = (*OPTIONS["en1992"], *OPTIONS["aci318"], "ductile")

known_situation = one_of(*SITUATIONS, seismic=("earthquake",), static=("persistent",))
Situation = Annotated[Literal["static", "seismic", "fire"], known_situation]
Patterns = Mapping[Any, Sequence[str]]
"""By situation, the names of its cases in a table."""

_LOOKS_SEISMIC = re.compile(
    r"(?i:s[eé]ism|sism|quake|beben|spe[ck]tr|terremoto|(?<![a-z])(?:eq(?:[xyzhv]|\b|(?=[\d_]))|aed\b))"
    r"|(?<![A-Za-z])(?:E[xyzXYZhv]|RS[AXYZ]?)(?![A-Za-z])|(?<![A-Za-z])E\d*(?![\w-])"
)


def looks_seismic(name: str) -> bool:
    return bool(_LOOKS_SEISMIC.search(name))


class Seismic(Section):
    """For the cases whose situation is seismic. `displacement` is what may occur at the DLS."""

    category: Annotated[Literal["C1", "C2"] | None, one_of(*CATEGORIES)] = None
    option: Annotated[str, one_of(*ALL_OPTIONS, elastic=("a2",), capacity=("a1",), ductile=("b",))]
    displacement: f.Size = 3.0


def _sides(value: object) -> int:
    if str(value).strip() not in ("1", "2", "3", "4"):
        raise ValueError("must be 1 to 4: how many sides of the member the fire reaches")
    return int(str(value))


class Fire(Section):
    """For the cases whose situation is fire."""

    rating: Annotated[Literal["R30", "R60", "R90", "R120"], one_of(*RATINGS)]
    sides: Annotated[int, BeforeValidator(_sides)] = 1


def _forms(name: str) -> set[str]:
    """A table's case may have its node before its name, and a step or a mix of signs after it."""
    name = " ".join(name.casefold().split())
    own = {name, name.partition(": ")[2] or name}
    return {each[:end] for each in own for end in [None, *_ends(each)]}


def _ends(name: str) -> Iterator[int]:
    return (found.start() for found in re.finditer(r" \(|,? (?:max|min|step)", name))


@lru_cache(maxsize=32)
def _named(pattern: str, names: tuple[str, ...]) -> list[bool]:
    """Kept, since every trial of a fixing asks again."""
    matches = f.name_pattern(pattern).match
    return [any(map(matches, _forms(name))) for name in names]


def _claims(patterns: Patterns, names: Sequence[str]) -> dict[str, list[bool]]:
    return {
        key: list(map(any, zip(*(_named(each, tuple(names)) for each in listed), strict=True)))
        for key, listed in patterns.items()
    }


def named_by(patterns: Patterns, names: Sequence[str]) -> list[str]:
    """Each case's situation, if a pattern names it."""
    claims = _claims(patterns, names)
    return [next((key for key in claims if claims[key][i]), "") for i in range(len(names))]


def pattern_findings(patterns: Patterns, names: Sequence[str]) -> Iterator[Finding]:
    for key, listed in patterns.items():
        for pattern in (each for each in listed if not any(_named(each, tuple(names)))):
            yield (key,), f"{pattern!r} names no case; {f.suggestion(pattern, names)}"
    claims = _claims(patterns, names)
    for i, name in enumerate(names if len(claims) > 1 else ()):
        if len(both := [key for key in claims if claims[key][i]]) > 1:
            yield (), f"puts {name!r} in both {' and '.join(both)}; narrow one of the patterns"
            return
