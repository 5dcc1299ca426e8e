"""The project file. Lengths are in mm, forces in kN and moments in kN·m."""

from collections.abc import Mapping
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, PrivateAttr, WithJsonSchema, model_validator

from anchorcalcs.basics.displayed import Displayed
from anchorcalcs.basics.units import SYSTEMS, at_least
from anchorcalcs.catalogue.products import MASONRY, NAMES, SYNONYMS
from anchorcalcs.project import fields as f
from anchorcalcs.project import limits
from anchorcalcs.project.anchor_file import AnchorFile
from anchorcalcs.project.comments import Comment as Comment
from anchorcalcs.project.fields import Section, one_of
from anchorcalcs.project.inputs import Inputs
from anchorcalcs.project.load_models import (
    COMPONENTS,
    Fatigue,
    LoadCase,
    Loads,
    LoadTable,
    TableReading,
)
from anchorcalcs.project.names import anchor_material, base_material, parse_part, parse_size
from anchorcalcs.project.own_checks import MOST_CHECKS, OwnCheck
from anchorcalcs.project.profile import Profile, name_alone
from anchorcalcs.project.situations import Fire, Seismic, named_by

SIDES = ("left", "right", "bottom", "top")
EXPOSURES = ("dry-interior", "class-I", "class-II", "class-III", "class-IV", "class-V")
DEPARTURES = ("spacing-below-minimum", "edge-below-minimum", "lever-arm-near-edge")

COVERS_DEEP = 2.5
"""Edge reinforcement counts for an anchor that is so many times its cover deep."""

known_system = one_of(*SYSTEMS, si=("metric",), us=("imperial", "US customary"))
_PRODUCT = one_of(*NAMES, **SYNONYMS), WithJsonSchema({"enum": list(NAMES)})


class Anchor(Section):
    """The anchor. For `select` it may be partial, as a filter."""

    product: Annotated[str | None, *_PRODUCT] = None
    material: Annotated[Literal["zinc", "stainless", "hcr"] | None, anchor_material] = None
    size: Annotated[str | None, BeforeValidator(parse_size)] = None
    h_ef: f.MaybeDepth = None
    flanged: f.MaybeFlag = None
    part: Annotated[str | None, BeforeValidator(parse_part)] = None
    file: Annotated[str | None, BeforeValidator(f.required_text(limits.TEXT_LENGTH))] = None


class Base(Section):
    """The member that the anchors are set in. Concrete needs `cracked` and `thickness`."""

    material: Annotated[str, base_material, f.ANY_TEXT]
    cracked: f.MaybeFlag = None
    thickness: f.MaybeMember = None
    crack_control: f.Flag = False
    c_cr_sp: f.MaybeSize = None
    N0_Rk_sp: f.MaybeResistance = None
    N_Rk_p: f.MaybeResistance = None
    edge_reinforcement: Annotated[
        Literal["none", "bar", "stirrups"],
        one_of(
            "none",
            "bar",
            "stirrups",
            none=("", "false", "no"),
            bar=("edge bar", "bars"),
            stirrups=("bar and stirrups",),
        ),
    ] = "none"
    cover: f.Size = 30.0
    far_face_inspected: f.Flag = False
    dense_reinforcement: f.Flag = True
    supplementary_tension: f.Flag = False
    supplementary_shear: f.Flag = False

    @property
    def is_masonry(self) -> bool:
        return self.material in MASONRY

    def reinforcement_at(self, h_ef: float) -> str:
        """That of the edge, as far as it counts for an anchor of this depth."""
        is_reached = at_least(h_ef, COVERS_DEEP * self.cover)
        return self.edge_reinforcement if self.cracked and is_reached else "none"

    @property
    def splitting_is_held(self) -> bool:
        return bool(self.cracked and self.crack_control)


class Offset(Section):
    """The centre of the group, from the centre of the fixture."""

    x: f.Coordinate = 0.0
    y: f.Coordinate = 0.0


def _point(value: object) -> object:
    if isinstance(value, Mapping) and {*map(str.lower, map(str, value))} == {"x", "y"}:
        return [each for _, each in sorted(value.items(), key=lambda item: item[0].lower())]
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("must be a pair, such as [-100, 50]")
    return value


class Layout(Section):
    """A rectangular grid of anchors, or their `points` from the centre of the fixture."""

    nx: f.Count = 1
    ny: f.Count = 1
    sx: f.Distance = 0.0
    sy: f.Distance = 0.0
    offset: Offset = Field(default_factory=Offset)
    points: list[Annotated[list[f.Coordinate], BeforeValidator(_point)]] = Field(
        default_factory=list, min_length=1, max_length=limits.ANCHORS_IN_GROUP
    )

    @property
    def count(self) -> int:
        return len(self.points) or self.nx * self.ny

    @property
    def centre(self) -> tuple[float, float]:
        """Of the group, without the rounding that would make a centred one eccentric."""
        if not self.points:
            return self.offset.x, self.offset.y
        x, y = (round(float(mean), 9) + 0.0 for mean in np.mean(self.points, axis=0))
        return x, y

    def places(self) -> list[tuple[float, float]]:
        """Of the anchors, in the order of their numbers."""
        if self.points:
            return sorted(((x, y) for x, y in self.points), key=lambda point: point[::-1])
        xs, ys = (
            [offset + (i - (n - 1) / 2) * s for i in range(n)]
            for n, s, offset in (
                (self.nx, self.sx, self.offset.x),
                (self.ny, self.sy, self.offset.y),
            )
        )
        return [(x, y) for y in ys for x in xs]

    def as_grid(self) -> "Layout | None":
        """None for points that are no full, even grid."""
        if not self.points:
            return self
        grid: dict[str, object] = {"offset": Offset(x=self.centre[0], y=self.centre[1])}
        lines = [np.unique(along) for along in np.array(self.points).T]
        for axis, line in zip("xy", lines, strict=True):
            if len(line) > 2 and np.ptp(np.diff(line)) > 1e-6:
                return None
            spacing = round(float(np.ptp(line)) / max(len(line) - 1, 1), 9)
            grid |= {f"n{axis}": len(line), f"s{axis}": spacing}
        is_full = len(lines[0]) * len(lines[1]) == len(self.points)
        return Layout.model_construct(None, **grid) if is_full else None


class Edges(Section):
    """Distances from the outermost anchors. Left is -x, bottom is -y; absent is far away."""

    left: f.MaybeEdge = None
    right: f.MaybeEdge = None
    bottom: f.MaybeEdge = None
    top: f.MaybeEdge = None


def _grout(value: object) -> bool:
    try:
        return f.parse_flag(value)
    except ValueError as error:
        raise ValueError(f"{error}; the bed's thickness is stand_off") from None


class Fixture(Section):
    """The plate that the anchors hold. Its width is along x. `grout` fills the stand-off."""

    thickness: f.MaybePlate = None
    width: f.MaybeSize = None
    length: f.MaybeSize = None
    stand_off: f.Distance = 0.0
    grout: Annotated[bool, BeforeValidator(_grout)] = False
    restrained: f.Flag = False
    filled_holes: f.Flag = False
    f_y: f.MaybeYield = None
    profile: Annotated[
        Profile | None, BeforeValidator(name_alone, json_schema_input_type=Profile | str)
    ] = None

    @property
    def open_gap(self) -> float:
        return 0 if self.grout else self.stand_off


def _exposure_alone(value: object) -> object:
    return {"exposure": value} if isinstance(value, str) else value


class Environment(Section):
    """Conditions of use. What is left out is listed for the engineer to confirm."""

    exposure: Annotated[
        str | None,
        one_of(
            *EXPOSURES,
            dry_interior=("dry", "dry internal", "dry indoor"),
            **{name: (name.removeprefix("class-"),) for name in EXPOSURES[1:]},
        ),
        WithJsonSchema({"enum": list(EXPOSURES)}),
    ] = None
    temperature: f.MaybeTemperature = None
    short_term_temperature: f.MaybeTemperature = None
    fire_rating: f.MaybeFlag = None


class Installation(Section):
    """How a VMZ anchor is set."""

    mortar: Annotated[
        Literal["vmz", "express"], one_of("vmz", "express", express=("vmz express",))
    ] = "vmz"
    temperature: f.MaybeTemperature = None
    hole: Annotated[Literal["dry", "wet"] | None, one_of("dry", "wet")] = None
    setting: Annotated[
        Literal["through", "pre", "gap"] | None,
        one_of("through", "pre", "gap", through=("through-setting",), pre=("pre-setting",)),
    ] = None


class Factors(Section):
    """Partial factors: for concrete, with an anchor from a file, and for service loads."""

    gamma_c: Annotated[float, *f.within(1, 3)] = 1.5
    gamma_F: Annotated[float, *f.within(1, 3)] = 1.4


class Fixing(Section, Displayed):
    """One fixture with its anchors and loads."""

    id: f.Name
    title: f.Label = ""
    quantity: f.Count = 1
    anchor: Anchor = Field(default_factory=Anchor)
    base: Base
    layout: Layout = Field(default_factory=Layout)
    edges: Edges = Field(default_factory=Edges)
    fixture: Fixture = Field(default_factory=Fixture)
    load_basis: Annotated[Literal["design", "service"], one_of("design", "service")] = "design"
    loads: Loads = Field(default_factory=list)
    sustained: Annotated[float, *f.within(0, 1)] = 1.0
    factors: Factors = Field(default_factory=Factors)
    fatigue: Fatigue | None = None
    seismic: Seismic | None = None
    fire: Fire | None = None
    departures: dict[Annotated[str, one_of(*DEPARTURES)], f.Statement] = Field(default_factory=dict)
    environment: Annotated[
        Environment,
        BeforeValidator(_exposure_alone, json_schema_input_type=Environment | str),
    ] = Field(default_factory=Environment)
    installation: Installation = Field(default_factory=Installation)
    own_checks: list[OwnCheck] = Field(default_factory=list, max_length=MOST_CHECKS)
    template: f.Words = ""

    _table: TableReading | None = PrivateAttr(None)
    _anchor_file: AnchorFile | None = PrivateAttr(None)
    _units: str = PrivateAttr("si")

    @property
    def units(self) -> str:
        """Those of its project. Its own figures are in mm and kN whatever they are."""
        return self._units

    def in_units(self, units: str) -> "Fixing":
        copy = self.model_copy()
        copy._units = units
        return copy

    @property
    def anchor_file(self) -> AnchorFile | None:
        return self._anchor_file if self.anchor.file else None

    def with_anchor_file(self, data: AnchorFile) -> "Fixing":
        copy = self.model_copy()
        copy._anchor_file = data
        return copy

    @property
    def material(self) -> str:
        """The anchor's."""
        return (self.anchor_file or self.anchor).material or "zinc"

    @property
    def has_sides(self) -> bool:
        """Whether a shear or a moment may be worse one way than the other."""
        layout = self.layout
        return bool(self.edges.model_dump(exclude_none=True) or layout.points or any(layout.centre))

    @property
    def table(self) -> TableReading | None:
        return self._table

    def with_table(self, table: TableReading) -> "Fixing":
        copy = self.model_copy()
        copy._table = table
        return copy

    @property
    def case_names(self) -> list[str]:
        if isinstance(self.loads, LoadTable):
            return self._table.names if self._table else []
        return [case.name or f"LC{number}" for number, case in enumerate(self.loads, start=1)]

    @property
    def case_situations(self) -> list[str]:
        """Empty for a case that does not say, and so is static."""
        if not isinstance(self.loads, LoadTable):
            return [case.situation or "" for case in self.loads]
        if not self.loads.situations:
            return [""] * len(self.case_names)
        return named_by(self.loads.situations, self.case_names)

    def case_table(self) -> NDArray[np.float64]:
        """A row for each load case, in the order of COMPONENTS."""
        if self._table:
            return self._table.array
        cases = [] if isinstance(self.loads, LoadTable) else self.loads
        return np.array([case.components() for case in cases], dtype=float).reshape(
            -1, len(COMPONENTS)
        )

    def with_cases(self, positions: list[int]) -> "Fixing":
        """The same fixing with only some of its load cases."""
        rows, situations = self.case_table(), self.case_situations
        kept = (
            dict(zip(COMPONENTS, rows[i].tolist(), strict=True), situation=situations[i] or None)
            for i in positions
            if i < len(rows)
        )
        copy = self.model_copy(
            update={"loads": [LoadCase.model_construct(None, **case) for case in kept]}
        )
        copy._table = None
        return copy


class ProjectInfo(Section):
    """What the title block shows."""

    name: f.Name
    number: f.Label = ""
    client: f.Label = ""
    revision: f.Label = ""
    date: f.Label = ""
    prepared_by: f.Label = ""
    office: f.Label = ""
    logo: f.Words = ""
    paper: Annotated[Literal["a4", "letter"], one_of("a4", "letter", letter=("US letter",))] = "a4"
    units: Annotated[Literal["si", "us"], known_system] = "si"

    @model_validator(mode="after")
    def _paper_follows_the_units(self) -> "ProjectInfo":
        if self.units == "us" and "paper" not in self.model_fields_set:
            vars(self)["paper"] = "letter"
        return self

    def is_same_project(self, other: "ProjectInfo") -> bool:
        """By their numbers if both have one, since a name is more often reworded."""
        if self.number and other.number:
            return self.number == other.number
        return self.name == other.name


class Project(Section, Displayed):
    """An anchorcalcs project file."""

    format: Annotated[Literal[1], BeforeValidator(f.known_format)] = 1
    project: ProjectInfo
    fixings: list[Fixing] = Field(min_length=1, max_length=limits.FIXINGS)
    review: Annotated[list[Comment], BeforeValidator(lambda value: value or [])] = Field(
        default_factory=list
    )

    _inputs: Inputs = PrivateAttr(default_factory=lambda: Inputs(None))

    @property
    def inputs(self) -> Inputs:
        return self._inputs

    def with_inputs(self, inputs: Inputs) -> "Project":
        self._inputs = inputs
        return self
