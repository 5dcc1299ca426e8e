"""The loads of a project file: cases, tables and the fatigue cycle."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Literal, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import (
    BaseModel,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
)

from anchorcalcs.project import fields as f
from anchorcalcs.project import limits
from anchorcalcs.project.fields import Section, one_of
from anchorcalcs.project.numbers import tidy
from anchorcalcs.project.situations import Situation, known_situation

COMPONENTS = ("N", "Vx", "Vy", "Mx", "My", "T")


class Load(Section):
    """Loads at the centre of the fixture. N > 0 is tension; absent components are zero."""

    N: f.Force = 0.0
    Vx: f.Force = 0.0
    Vy: f.Force = 0.0
    Mx: f.Moment = 0.0
    My: f.Moment = 0.0
    T: f.Moment = 0.0

    def components(self) -> tuple[float, ...]:
        return (self.N, self.Vx, self.Vy, self.Mx, self.My, self.T)


class LoadCase(Load):
    """A named load case. Without a name it is LC and its position."""

    name: f.Label = ""
    situation: Annotated[Literal["static", "seismic", "fire"] | None, known_situation] = None


def _as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _known_encoding(value: object) -> str:
    try:
        name = f.parse_text(value, 40)
        b"a".decode(name, "ignore")
    except LookupError:
        raise ValueError("is not a known encoding; try utf-8, cp1250 or cp1251") from None
    return name


def _units_by_dimension(value: object) -> object:
    """`N, N·mm` and `[N, N·mm]` are the force's unit, then the moment's."""
    listed = value.split(",") if isinstance(value, str) else value
    if isinstance(listed, list | tuple) and len(listed) <= 2:
        return dict(zip(("force", "moment"), listed, strict=False))
    return value


def _normal(value: object) -> str:
    axis = tidy(f.parse_text(value, 40)).casefold().replace(" ", "").removeprefix("+")
    if axis not in get_args(Normal):
        raise ValueError(f"{axis!r} is not an axis; use one of: {', '.join(get_args(Normal))}")
    return axis


def _some(value: object) -> object:
    if not (listed := _as_list(value)):
        raise ValueError("is empty; give at least one, or remove the key")
    return listed


def _patterns(value: object) -> object:
    """`all` and `true` stand for every row."""
    word = str(value).casefold()
    if word in ("false", "no", "none"):
        raise ValueError("takes names, or all; ordinary rows are named in `combinations`")
    return ["*"] if word in ("all", "true", "yes") else _some(value)


Normal = Literal["z", "-z", "y", "-y", "x", "-x"]
_Names = Annotated[
    list[f.Name], BeforeValidator(_some, json_schema_input_type=list[f.Name] | f.Name)
]
_Rows = Annotated[
    list[f.Name], BeforeValidator(_patterns, json_schema_input_type=list[f.Name] | f.Name | bool)
]
_Heading = Annotated[f.Name | None, BeforeValidator(lambda value: "" if value is None else value)]


class LoadTable(Section):
    """Load cases from a text file or a workbook, named from the project file's folder."""

    file: f.Statement
    sheet: f.Name | None = None
    node: Annotated[
        list[f.Name], BeforeValidator(_as_list, json_schema_input_type=list[f.Name] | f.Name)
    ] = Field(default_factory=list)
    convention: Annotated[
        Literal["reactions", "actions"] | None, one_of("reactions", "actions")
    ] = None
    normal: Annotated[Normal | None, BeforeValidator(_normal)] = None
    cases: _Names = Field(default_factory=list)
    situations: dict[Situation, _Names] = Field(default_factory=dict)
    envelope: _Rows = Field(default_factory=list)
    unsigned: _Rows = Field(default_factory=list)
    combinations: _Rows = Field(default_factory=list)
    table: _Names = Field(default_factory=list)
    node_column: _Heading = None
    case_column: _Heading = None
    where: dict[f.Name, _Names] = Field(default_factory=dict)
    columns: dict[Annotated[str, one_of(*COMPONENTS)], f.Name] = Field(default_factory=dict)
    units: Annotated[
        dict[Annotated[str, one_of("force", "moment", *COMPONENTS)], f.Name],
        BeforeValidator(_units_by_dimension),
    ] = Field(default_factory=dict)
    ignore: Annotated[list[f.Name], BeforeValidator(_as_list)] = Field(default_factory=list)
    decimal: Annotated[
        Literal["comma", "point"] | None, one_of("comma", "point", comma=(",",), point=(".",))
    ] = None
    encoding: Annotated[str | None, BeforeValidator(_known_encoding)] = None


class ColumnRead(BaseModel, frozen=True, defer_build=True):
    component: str
    heading: str
    unit: str
    sign: int


class TableReading(BaseModel, frozen=True, defer_build=True):
    """A fixing's load cases as they were read from a table, in kN and kN·m, and how."""

    file: str
    sha256: str
    read_as: str
    nodes: list[str]
    columns: list[ColumnRead]
    ignored: list[str]
    other_rows: int
    skipped: list[str]
    names: list[str]
    rows: list[list[float]]
    chosen_by: list[str] = []
    """The keys that left rows out, or said what they are, as text."""
    points: dict[str, str] = {}
    """The particulars of each ruling and point to confirm, by its name."""

    def manner(self) -> dict[str, str]:
        """What was taken and what was left, without what other nodes' rows could change."""
        listed = {
            "nodes": self.nodes,
            "chosen by": self.chosen_by,
            "columns": [f"{c.component} = {'-' * (c.sign < 0)}{c.heading}" for c in self.columns],
            "not loads": self.ignored,
            "skipped": [row.partition(" (")[2].removesuffix(")") for row in self.skipped],
            "points": list(self.points),
        }
        return {key: ", ".join(values) for key, values in listed.items()}

    @cached_property
    def array(self) -> NDArray[np.float64]:
        return np.array(self.rows, dtype=float).reshape(-1, len(COMPONENTS))


# Pydantic puts these tags into an error's path; their brackets mark them for removal.
Loads = Annotated[
    Annotated[list[LoadCase], Field(max_length=limits.LOAD_CASES), Tag("[cases]")]
    | Annotated[LoadTable, Tag("[table]")],
    Discriminator(lambda value: "[table]" if isinstance(value, Mapping | LoadTable) else "[cases]"),
]


class Fatigue(Section):
    """The load cycle, in design values. What is given decides the design method."""

    cycles: f.MaybeCount = None
    lower: Load | None = None
    upper: Load | None = None
    range: Load | None = None
    collective: Annotated[Literal["peak", "one-level"], one_of("peak", "one-level")] = "peak"

    def states(self) -> dict[str, Load]:
        """The states that are known."""
        return {name: load for name in ("lower", "upper") if (load := getattr(self, name))}

    @property
    def method(self) -> str:
        """I.1, I.2, I.3 or II."""
        if self.lower:
            return "I.3" if self.cycles else "I.1"
        return "I.2" if self.upper and self.cycles else "II"
