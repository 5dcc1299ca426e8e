"""The project file. Lengths are in mm, forces in kN and moments in kN·m."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from anchorcalcs.catalogue.products import MASONRY
from anchorcalcs.project import fields as f
from anchorcalcs.project import limits
from anchorcalcs.project.fields import Section, one_of
from anchorcalcs.project.names import base_material, parse_part, parse_size

FORMAT = 1
COMPONENTS = ("N", "Vx", "Vy", "Mx", "My", "T")
SIDES = ("left", "right", "bottom", "top")
EXPOSURES = ("dry-interior", "class-I", "class-II", "class-III", "class-IV", "class-V")
DEPARTURES = ("spacing-below-minimum", "edge-below-minimum")

_PRODUCT = one_of("dynabolt", "drop-in", "vmz-dynamic", vmz_dynamic=("vmz", "vmz-dyn"))
_MATERIAL = one_of(
    "zinc",
    "stainless",
    "hcr",
    zinc=("galvanized", "galvanised", "zinc coated", "zinc plated"),
    stainless=("A4", "316", "A4-316", "SS", "SS316", "SUS316", "stainless steel"),
)


class Anchor(Section):
    """The anchor. For `select` it may be partial, as a filter."""

    product: Annotated[Literal["dynabolt", "drop-in", "vmz-dynamic"] | None, _PRODUCT] = None
    material: Annotated[Literal["zinc", "stainless", "hcr"] | None, _MATERIAL] = None
    size: Annotated[str | None, BeforeValidator(parse_size)] = None
    h_ef: f.MaybeSize = None
    flanged: f.MaybeFlag = None
    part: Annotated[str | None, BeforeValidator(parse_part)] = None


class Base(Section):
    """The member that the anchors are set in. Concrete needs `cracked` and `thickness`."""

    material: Annotated[str, base_material]
    cracked: f.MaybeFlag = None
    thickness: f.MaybeSize = None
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
    far_face_inspected: f.Flag = False

    @property
    def is_masonry(self) -> bool:
        return self.material in MASONRY

    @property
    def splitting_is_held(self) -> bool:
        return bool(self.cracked and self.crack_control)


class Offset(Section):
    """The centre of the group, from the centre of the fixture."""

    x: f.Coordinate = 0.0
    y: f.Coordinate = 0.0


class Layout(Section):
    """A rectangular grid of anchors."""

    nx: f.Count = 1
    ny: f.Count = 1
    sx: f.Distance = 0.0
    sy: f.Distance = 0.0
    offset: Offset = Field(default_factory=Offset)


class Edges(Section):
    """Distances from the outermost anchors. Left is -x, bottom is -y; absent is far away."""

    left: f.MaybeDistance = None
    right: f.MaybeDistance = None
    bottom: f.MaybeDistance = None
    top: f.MaybeDistance = None


class Fixture(Section):
    """The plate that the anchors hold. Its width is along x."""

    thickness: f.MaybeSize = None
    width: f.MaybeSize = None
    length: f.MaybeSize = None
    stand_off: f.Distance = 0.0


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


class Fixing(Section):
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
    loads: list[LoadCase] = Field(default_factory=list, max_length=limits.LOAD_CASES)
    fatigue: Fatigue | None = None
    departures: dict[Annotated[str, one_of(*DEPARTURES)], f.Statement] = Field(default_factory=dict)
    environment: Annotated[
        Environment,
        BeforeValidator(_exposure_alone, json_schema_input_type=Environment | str),
    ] = Field(default_factory=Environment)
    installation: Installation = Field(default_factory=Installation)


class ProjectInfo(Section):
    """What the title block shows."""

    name: f.Name
    number: f.Label = ""
    client: f.Label = ""
    revision: f.Label = ""
    date: f.Label = ""
    prepared_by: f.Label = ""


def _known_format(value: object) -> int:
    if str(value).strip() not in ("1", "1.0"):
        raise ValueError(f"this program reads format {FORMAT}; a later format needs an upgrade")
    return FORMAT


class Project(Section):
    """An anchorcalcs project file."""

    format: Annotated[Literal[1], BeforeValidator(_known_format)] = 1
    project: ProjectInfo
    fixings: list[Fixing] = Field(min_length=1, max_length=limits.FIXINGS)
