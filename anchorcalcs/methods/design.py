"""What a method makes of a fixing: its scope, figures, checks and installation."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.text import Text, text
from anchorcalcs.basics.units import INCH
from anchorcalcs.catalogue.tables import Figure
from anchorcalcs.equations.definition import Equation
from anchorcalcs.methods.modes import (
    Checks,
)
from anchorcalcs.project.models import Fixing
from anchorcalcs.statics.cases import Cases, State
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Geometry
from anchorcalcs.working.dialect import Dialect
from anchorcalcs.working.working import LookUp, Value, Working, from_catalogue


@dataclass(frozen=True)
class Limit:
    """One condition of a source's scope."""

    id: str
    requirement: Text
    actual: Text
    met: bool
    source: Source
    departure: str = ""
    """The engineer's reason, where the limit is met only by a departure."""
    advice: str = ""


@dataclass(frozen=True)
class Instruction:
    """One line of the installation data."""

    item: Text
    value: Text
    source: Source


def instruction(figure: Figure) -> Instruction:
    is_number = not isinstance(figure.value, str)
    value = from_catalogue(figure).as_text() if is_number else text(str(figure.value))
    return Instruction(text(figure.meaning.capitalize()), value, figure.source)


@dataclass(frozen=True)
class Derived:
    """A figure that the scope needs at once, and whose formula the page works later."""

    equation: Equation
    arguments: Sequence[Value]
    value: Value


def derive(equation: Equation, *arguments: Value) -> Derived:
    found = Working().solve(equation, *arguments)
    meaning = equation.title[0].lower() + equation.title[1:]
    value = replace(found, meaning=meaning, source=equation.source, is_rounded=True)
    return Derived(equation, arguments, value)


@dataclass(frozen=True)
class Drawn:
    """What the section shows of an anchor whose hole may be unknown. In mm."""

    diameter: float
    is_bonded: bool
    lever_arm: float | None
    head: tuple[float, float] | None = None
    """Its diameter and thickness, if the anchor is cast in."""


Passage = Callable[[Working], None]
"""Steps that belong to no check."""


@dataclass
class StatedFigures:
    """What the page lists before the checks."""

    inputs: list[Value] = field(default_factory=list)
    """The engineer's."""
    stated: list[Value] = field(default_factory=list)
    """The source's."""
    derived: list[Derived] = field(default_factory=list)
    look_ups: list[tuple[LookUp, int, list[Value]]] = field(default_factory=list)
    look_up_loads: list[Figure] = field(default_factory=list)
    provenance: list[tuple[str, str]] = field(default_factory=list)
    """Of a source that the engineer has supplied."""


@dataclass
class Setting:
    """What is ordered, and what the site needs to set it."""

    part: str = ""
    order_suffix: str = ""
    """What an order must say after the part."""
    bill_remark: str = ""
    hole: tuple[float, float] | None = None
    """Diameter and depth."""
    drawn: Drawn | None = None
    data: list[Instruction] = field(default_factory=list)
    working: Passage | None = None
    procedure: list[Text] = field(default_factory=list)
    record: list[str] = field(default_factory=list)
    """What the site must write down."""


@dataclass(frozen=True)
class Found:
    utilisations: Mapping[str, float]
    passes_statically: bool


@dataclass
class Remarks:
    """Rulings and points to confirm, beyond those that the sources of values carry."""

    rulings: list[str] = field(default_factory=list)
    always: list[str] = field(default_factory=list)
    """Those that hold even outside the scope."""
    cautions: list[Callable[[Found], Iterable[Note]]] = field(default_factory=list)
    """Those that depend on the results, or take work to find."""


@dataclass
class LoadCycle:
    forces: Forces
    states: list[State]
    """Those that the input gives."""
    working: Passage | None = None


@dataclass
class Design:
    """Filled in by a family. Outside the scope it has limits but no modes."""

    fixing: Fixing
    template: str
    anchor: str
    forces: Forces
    is_rough: bool = False
    """For a trial that is verified afterwards: searches may then miss the worst by a little."""
    h_ef: Value | None = None
    cycle: LoadCycle | None = None
    scope: list[Limit] = field(default_factory=list)
    figures: StatedFigures = field(default_factory=StatedFigures)
    checks: Checks = field(default_factory=Checks)
    installation: Setting = field(default_factory=Setting)
    remarks: Remarks = field(default_factory=Remarks)
    dialect: Dialect = field(default_factory=Dialect)

    @property
    def geometry(self) -> Geometry:
        return self.forces.geometry

    @property
    def all_forces(self) -> list[Forces]:
        return [self.forces, self.cycle.forces] if self.cycle else [self.forces]

    @property
    def has_shear(self) -> bool:
        return any(forces.has_shear for forces in self.all_forces)

    @property
    def cases(self) -> Cases:
        return self.forces.cases

    @property
    def situations(self) -> dict[str, Cases]:
        return self.cases.by_situation()

    @property
    def far_away(self) -> float:
        """How far an edge that is not given is taken to be, rounded up."""
        drawn, hole = self.installation.drawn, self.installation.hole
        diameter = drawn.diameter if drawn else hole[0] if hole else 0
        stated = (
            *self.figures.stated,
            *self.figures.inputs,
            *(d.value for d in self.figures.derived),
        )
        splitting = [1.2 * v.number for v in stated if v.symbol.endswith(("_cr,sp", "_cr,N"))]
        wedges = [1.5 * c.number for c in self.geometry.edges.values()]
        most = max(10 * float(self.h_ef or 0), 60 * diameter, *splitting, *wedges, 100)
        step = 6 * INCH if self.fixing.units == "us" else 100
        return step * math.ceil(round(most / step, 6))

    @property
    def in_scope(self) -> bool:
        return all(limit.met for limit in self.scope)
