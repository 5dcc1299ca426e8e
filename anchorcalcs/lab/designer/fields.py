"""What the form asks, in words, and when."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.units import FORCE, LENGTH, MOMENT, STRESS, SYSTEMS
from anchorcalcs.catalogue import products
from anchorcalcs.lab.designer.tree import get
from anchorcalcs.lab.designer.typed import (
    lines,
    named_values,
    names,
    pairs,
    points_from,
    sentence,
    words,
)
from anchorcalcs.project.aci_file import AciFile
from anchorcalcs.project.anchor_file import AnchorFile
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.files import read_bytes
from anchorcalcs.project.limits import ANCHOR_FILE_BYTES
from anchorcalcs.project.load_models import COMPONENTS
from anchorcalcs.project.loading import read_anchor_file
from anchorcalcs.project.models import EXPOSURES, SIDES, Anchor
from anchorcalcs.project.names import BASE_MATERIALS
from anchorcalcs.project.profile import SHAPES, SIZES
from anchorcalcs.project.situations import CATEGORIES, OPTIONS, RATINGS, SITUATIONS
from anchorcalcs.project.validation import validate

UNITS = dict(zip(COMPONENTS, ["kN"] * 3 + ["kN·m"] * 3, strict=True))
_KINDS = {kind.unit: kind for kind in (LENGTH, FORCE, MOMENT, STRESS)}
_SI_UNITS = re.compile(r"kN·m|kN|MPa|(?<=\()mm")
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_TABLES = (".csv", ".txt", ".tsv", *_WORKBOOKS)
_DATA_FILES = (".yaml", ".yml")
_NAMEABLE = (*_TABLES, *_DATA_FILES)


class Folder:
    """The files near a project that a fixing could name."""

    def __init__(self, path: Path) -> None:
        near = (file for depth in ("*", "*/*") for file in path.glob(depth))
        found = (f.relative_to(path).as_posix() for f in near if f.suffix.lower() in _NAMEABLE)
        self.path = path
        self.names = sorted(name for name in found if not name.startswith((".", "report/")))

    def _named(self, suffixes: tuple[str, ...]) -> list[str]:
        return [name for name in self.names if name.lower().endswith(suffixes)][:200]

    @cached_property
    def tables(self) -> list[str]:
        return self._named(_TABLES)

    @cached_property
    def anchors(self) -> dict[str, AnchorFile]:
        return {name: data for name in self._named(_DATA_FILES) if (data := self.anchor(name))}

    def anchor(self, name: str) -> AnchorFile | None:
        try:
            return read_anchor_file(read_bytes(self.path / name, ANCHOR_FILE_BYTES), name)
        except InputError:
            return None


@dataclass
class Situation:
    """A fixing as it is typed so far, which may not be valid."""

    data: Any
    folder: Folder
    ids: Sequence[str] = ()
    """Of all the project's fixings."""

    def has(self, path: str) -> Any:
        return get(self.data, tuple(path.split(".")))

    @cached_property
    def anchor(self) -> Anchor:
        return completed(validate(Anchor, self.has("anchor"))[0] or Anchor())

    @cached_property
    def file(self) -> AnchorFile | None:
        return self.folder.anchor(self.anchor.file) if self.anchor.file else None

    @property
    def in_concrete(self) -> bool:
        return self.has("base.material") not in products.MASONRY

    @property
    def takes_fatigue(self) -> bool:
        return self.anchor.product in products.FOR_FATIGUE

    @property
    def needs_splitting_values(self) -> bool:
        return self.anchor.product in products.WITHOUT_SPLITTING_VALUES

    @property
    def counts_reinforcement(self) -> bool:
        return bool((self.file or self.needs_splitting_values) and self.is_on("base.cracked"))

    def is_on(self, path: str) -> bool:
        return str(self.has(path)).lower() in ("true", "yes", "on")

    def sizes(self) -> list[str]:
        if self.file or not self.anchor.product:
            return list(self.file.sizes) if self.file else []
        anchor = self.anchor
        return products.sizes(anchor.product or "", anchor.material or "zinc", bool(anchor.flanged))


@dataclass(frozen=True)
class Field:
    """One that has a value is always shown, whether or not it `applies`."""

    path: str
    label: str
    applies: Callable[[Situation], Any] = lambda _: True
    choices: Callable[[Situation], list[str]] | None = None
    if_empty: str = ""
    read: Callable[[str], Any] = words
    rows: int = 1
    remark: Callable[[str], str] = lambda _: ""
    """On a value that is taken, but looks like a slip."""

    def in_units(self, system: str) -> "Field":
        """Labels and defaults are written here in SI units."""
        if system == "si":
            return self

        def respelt(words: str) -> str:
            return _SI_UNITS.sub(lambda found: _KINDS[found[0]].within(system).unit, words)

        default = self.if_empty if self.rows > 1 else respelt(self.if_empty)
        is_length = default.isdigit() and self.label.endswith("(mm)") and default != "0"
        return replace(self, label=respelt(self.label), if_empty=default + " mm" * is_length)


def _among(*choices: str) -> Callable[[Situation], list[str]]:
    return lambda _: list(choices)


def _flag(path: str, label: str, applies: Callable[[Situation], Any], usual: str = "no") -> Field:
    return Field(path, label, applies, _among("false", "true"), usual)


def _is_grid(now: Situation) -> bool:
    return not now.has("layout.points")


def _has_table(now: Situation) -> Any:
    return now.has("loads.file")


def _has_workbook(now: Situation) -> bool:
    return str(now.has("loads.file")).endswith(_WORKBOOKS)


def _is_approved(now: Situation) -> bool:
    """The anchor whose approval leaves figures and choices to the engineer."""
    return now.needs_splitting_values


def _may_depart(now: Situation) -> bool:
    return bool(now.anchor.product and now.in_concrete and not _is_approved(now))


def _several(axis: str) -> Callable[[Situation], bool]:
    return lambda now: str(now.has(f"layout.n{axis}") or 1) != "1"


def _of_a_date(typed: str) -> str:
    """The title block prints any text, so only what is spelt as a date is held to be one."""
    if not (found := re.fullmatch(r"(\d{4})\D(\d+)\D(\d+)|(\d+)\D(\d+)\D(\d{4})", typed)):
        return ""
    a, b, c = map(int, filter(None, found.groups()))
    for year, month, day in [(a, b, c)] if found[1] else [(c, b, a), (c, a, b)]:
        with suppress(ValueError, OverflowError):
            date(year, month, day)
            return ""
    return "is no day of the calendar, and would be printed as it is"


def _has_gap(now: Situation) -> Any:
    return now.has("fixture.stand_off")


def _by_aci(now: Situation) -> bool:
    return isinstance(now.file, AciFile)


def _by_en(now: Situation) -> bool:
    return bool(now.file) and not _by_aci(now)


def _in(situation: str) -> Callable[[Situation], bool]:
    def has_case(now: Situation) -> bool:
        cases = loads if isinstance(loads := now.has("loads"), list) else []
        said = (str(get(case, ("situation",))).casefold() for case in cases)
        return bool(now.has(f"loads.situations.{situation}")) or situation in said

    return has_case


def _has_profile(now: Situation) -> Any:
    return now.has("fixture.profile")


def _sizes(key: str) -> Callable[[Situation], bool]:
    shapes = {name.casefold() for name, keys in SHAPES.items() if key in keys}
    return lambda now: str(now.has("fixture.profile.shape")).casefold() in shapes


ANCHOR = (
    Field("id", "Id"),
    Field("title", "Title"),
    Field("quantity", "How many such fixings", if_empty="1"),
    Field(
        "anchor.product", "Product", choices=_among(*products.NAMES), if_empty="from a data file"
    ),
    Field(
        "anchor.file",
        "Data file",
        lambda now: now.folder.anchors or not now.anchor.product,
        lambda now: list(now.folder.anchors),
        "none",
    ),
    Field(
        "anchor.material",
        "Material",
        lambda now: now.anchor.product,
        lambda now: products.materials(now.anchor.product or ""),
        "zinc",
    ),
    Field("anchor.size", "Size", choices=Situation.sizes),
    Field("anchor.part", "Part", _may_depart, if_empty="the shortest that fits"),
    Field("anchor.h_ef", "Depth (mm)", if_empty="the tabulated one"),
    _flag(
        "anchor.flanged",
        "Flanged",
        lambda now: (
            now.anchor.product
            and products.sizes(now.anchor.product, now.anchor.material or "", True)
        ),
    ),
    Field("base.material", "Base material", choices=_among(*BASE_MATERIALS)),
    _flag("base.cracked", "Cracked concrete", lambda now: now.in_concrete, "choose"),
    Field("base.thickness", "Member's thickness (mm)"),
    _flag(
        "base.crack_control",
        "Reinforcement controls cracks",
        lambda now: now.counts_reinforcement or _by_aci(now),
    ),
    Field(
        "base.c_cr_sp",
        "Edge distance for splitting (mm)",
        lambda now: now.needs_splitting_values and not now.is_on("base.crack_control"),
    ),
    Field(
        "base.edge_reinforcement",
        "Edge reinforcement",
        lambda now: now.counts_reinforcement,
        _among("bar", "stirrups"),
        "none",
    ),
    Field(
        "base.cover",
        "Its cover (mm)",
        lambda now: now.counts_reinforcement and now.has("base.edge_reinforcement"),
        if_empty="30",
    ),
    Field("base.N0_Rk_sp", "Splitting resistance (kN)", _is_approved, if_empty="the cone's"),
    Field("base.N_Rk_p", "Pull-out resistance (kN)", _is_approved, if_empty="the approval's"),
    _flag("base.far_face_inspected", "Far face is inspected", _is_approved),
    _flag("base.dense_reinforcement", "Dense reinforcement", _by_en, "yes"),
    _flag("base.supplementary_tension", "Supplementary bars for tension", _by_aci),
    _flag("base.supplementary_shear", "Supplementary bars for shear", _by_aci),
)
GEOMETRY = (
    *(Field(f"layout.n{a}", f"Anchors along {a}", _is_grid, if_empty="1") for a in "xy"),
    *(Field(f"layout.s{a}", f"Spacing along {a} (mm)", _several(a)) for a in "xy"),
    *(Field(f"edges.{side}", f"{side.capitalize()} edge (mm)", if_empty="far") for side in SIDES),
    Field("fixture.thickness", "Plate's thickness (mm)"),
    Field("fixture.width", "Plate along x (mm)"),
    Field("fixture.length", "Plate along y (mm)"),
    Field(
        "fixture.profile.shape",
        "Profile on the plate",
        lambda now: now.in_concrete,
        if_empty="none; or HEB 200, I, box, flat, tube",
    ),
    *(Field(f"fixture.profile.{k}", f"Its {word} (mm)", _sizes(k)) for k, word in SIZES.items()),
    _flag("fixture.profile.turned", "Its depth lies along x", _has_profile),
    Field("fixture.f_y", "Plate's yield strength (MPa)", _has_profile),
    Field("fixture.stand_off", "Gap or bed under it (mm)", if_empty="none"),
    _flag("fixture.grout", "Filled with grout", _has_gap),
    _flag("fixture.restrained", "Plate cannot rotate", lambda now: _by_en(now) and _has_gap(now)),
    _flag("fixture.filled_holes", "Holes have no clearance", _by_en),
    *(
        Field(f"layout.offset.{a}", f"Group's offset along {a} (mm)", _is_grid, if_empty="0")
        for a in "xy"
    ),
    Field(
        "layout.points",
        "Or points (mm)",
        if_empty="In place of a grid: x, y on a line for each anchor",
        read=points_from,
        rows=3,
    ),
)
CASE = (
    Field("name", "Case"),
    *(Field(name, f"{name} {unit}") for name, unit in UNITS.items()),
    Field("situation", "Situation", choices=_among(*SITUATIONS), if_empty="static"),
)
LOADS = (
    Field("load_basis", "The loads are", choices=_among("design", "service"), if_empty="design"),
    Field(
        "sustained",
        "Sustained share of the tension",
        lambda now: now.file and now.file.kind == "bonded",
        if_empty="1",
    ),
    Field(
        "loads.file",
        "From the file",
        choices=lambda now: now.folder.tables,
        if_empty="none: typed here",
    ),
    Field("loads.node", "Node", _has_table, read=names),
    Field(
        "loads.convention", "FX to MZ are", _has_table, _among("reactions", "actions"), "not used"
    ),
    Field(
        "loads.normal",
        "Axis out of the base",
        lambda now: now.has("loads.convention"),
        _among("z", "-z", "y", "-y", "x", "-x"),
        "z",
    ),
    Field("loads.cases", "Only the cases named like", _has_table, if_empty="all", read=names),
    Field("loads.situations", "Situations (seismic: E*; fire: F*)", _has_table, read=pairs),
    Field("loads.envelope", "Rows of an envelope", _has_table, if_empty="as found", read=names),
    Field("loads.unsigned", "Rows without signs", _has_table, if_empty="as found", read=names),
    Field("loads.combinations", "Rows that act as they stand", _has_table, read=names),
    Field("loads.sheet", "Sheet", _has_workbook, if_empty="the only one"),
    Field("loads.table", "Only the tables named like", _has_table, if_empty="all", read=names),
    Field("loads.units", "Units, if it names none", _has_table, if_empty="kN, kN·m", read=pairs),
    *(
        Field(f"loads.{name}_column", f"Heading of the {name}s", _has_table)
        for name in ("node", "case")
    ),
    Field("loads.where", "Only rows with (heading: cell)", _has_table, read=pairs),
    Field("loads.columns", "Other axes (N: -FY; Vx: FX)", _has_table, read=pairs),
    Field("loads.ignore", "Columns to leave out", _has_table, read=names),
    Field("loads.decimal", "Decimal mark", _has_table, _among("point", "comma"), "as found"),
    Field("loads.encoding", "Encoding", _has_table, if_empty="as found"),
    Field(
        "seismic.category",
        "Seismic category",
        lambda now: _by_en(now) and _in("seismic")(now),
        _among(*CATEGORIES),
        "choose",
    ),
    Field(
        "seismic.option",
        "Seismic design",
        _in("seismic"),
        lambda now: list(OPTIONS[now.file.code if now.file else "en1992"]),
        "choose",
    ),
    Field(
        "seismic.displacement",
        "Displacement allowed (mm)",
        lambda now: _by_en(now) and _in("seismic")(now),
        if_empty="3",
    ),
    Field("fire.rating", "Fire rating", _in("fire"), _among(*RATINGS), "choose"),
    Field("fire.sides", "Sides in the fire", _in("fire"), if_empty="1"),
)
FATIGUE = (
    Field("fatigue.cycles", "Number of cycles", lambda now: now.takes_fatigue, if_empty="unknown"),
    Field(
        "fatigue.collective",
        "Collective",
        lambda now: now.takes_fatigue,
        _among("peak", "one-level"),
        "peak",
    ),
    *(
        Field(
            f"fatigue.{state}.{name}",
            f"{state.capitalize()} {name} ({unit})",
            lambda now: now.takes_fatigue,
        )
        for state in ("upper", "lower", "range")
        for name, unit in UNITS.items()
    ),
)
CONDITIONS = (
    Field("environment.exposure", "Exposure", choices=_among(*EXPOSURES), if_empty="to confirm"),
    Field("environment.temperature", "Long-term temperature (°C)", _is_approved),
    Field("environment.short_term_temperature", "Short-term temperature (°C)", _is_approved),
    _flag("environment.fire_rating", "Needs a fire rating", lambda _: True, "to confirm"),
    Field("installation.mortar", "Mortar", _is_approved, _among("vmz", "express"), "vmz"),
    Field("installation.temperature", "Temperature when set (°C)", _is_approved),
    Field("installation.hole", "The hole is", _is_approved, _among("dry", "wet"), "not known"),
    Field("installation.setting", "Setting", _is_approved, _among("through", "pre", "gap"), "any"),
    Field("departures.spacing-below-minimum", "Why spacing may be too small", _may_depart),
    Field("departures.edge-below-minimum", "Why an edge may be too near", _may_depart),
    Field(
        "factors.gamma_F",
        "Factor on service loads",
        lambda now: now.has("load_basis") == "service",
        if_empty="1.4",
    ),
    Field("factors.gamma_c", "Factor for concrete", lambda now: now.file, if_empty="1.5"),
    Field(
        "departures.lever-arm-near-edge",
        "Why a lever arm may be near an edge",
        lambda now: _by_en(now) and _has_gap(now),
    ),
    Field("template", "Own template", if_empty="the built-in one"),
)
OWN_CHECK = (
    Field("name", "Name", if_empty="such as plate_bending"),
    Field("title", "Title"),
    Field("source", "Source"),
    Field("given", "Given", if_empty="a = 35 mm\nf_y = 235 MPa", read=named_values, rows=3),
    Field("steps", "Steps", if_empty="M_Ed = N_max * a  # Its title", read=lines, rows=4),
    Field("action", "Action", if_empty="a name, such as M_Ed"),
    Field("resistance", "Resistance", if_empty="a name, such as M_Rd"),
)
COMMENT = (
    Field("fixing", "Fixing", choices=lambda now: list(now.ids), if_empty="general"),
    Field("equation", "Equation", if_empty="such as Concrete cone / N_Rd,c"),
    Field("comment", "Comment", read=sentence, rows=2),
    Field("author", "Author"),
    Field("response", "Response", read=sentence, rows=2),
    Field("status", "Status", choices=_among("open", "closed"), if_empty="open"),
)
PROJECT = (
    *(
        Field(f"project.{key}", key.replace("_", " ").capitalize())
        for key in ("name", "number", "client", "revision", "prepared_by", "office")
    ),
    Field("project.date", "Date", remark=_of_a_date),
    Field("project.logo", "Logo's file"),
    Field("project.units", "Bare numbers are in", choices=_among(*SYSTEMS), if_empty="si"),
    Field("project.paper", "Paper", choices=_among("a4", "letter"), if_empty="as the units"),
)
