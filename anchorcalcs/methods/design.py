"""What a method makes of a fixing: its limits, its figures, and its failure modes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TypeVar

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.text import Text, text
from anchorcalcs.catalogue.tables import Figure
from anchorcalcs.equations.definition import Equation
from anchorcalcs.methods.modes import (
    SHEAR_CHECKS,
    TENSION_CHECKS,
    Interaction,
    Mode,
    title_of,
)
from anchorcalcs.project.models import Fixing
from anchorcalcs.statics.cases import Cases, State
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Geometry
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


@cache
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


Each = TypeVar("Each")


@dataclass
class Design:
    """Filled in by a method. Outside the scope it has limits but no modes."""

    fixing: Fixing
    template: str
    anchor: str
    geometry: Geometry
    forces: Forces
    is_rough: bool = False
    """For a trial that is verified afterwards: searches may then miss the worst by a little."""
    part: str = ""
    order_suffix: str = ""
    """What an order must say after the part."""
    bill_remark: str = ""
    h_ef: Value | None = None
    hole: tuple[float, float] | None = None
    """Diameter and depth."""
    limits: list[Limit] = field(default_factory=list)
    inputs: list[Value] = field(default_factory=list)
    figures: list[Value] = field(default_factory=list)
    look_ups: list[tuple[LookUp, int, list[Value]]] = field(default_factory=list)
    look_up_loads: list[Figure] = field(default_factory=list)
    modes: dict[str, Mode] = field(default_factory=dict)
    interaction: Interaction | None = None
    interaction_limit: Equation | None = None
    """To draw, where it is one formula of β_N and β_V."""
    apart: tuple[str, ...] = ()
    """The modes that stay out of the interaction."""
    citations: Mapping[Equation, Source] = field(default_factory=dict)
    derived: list[Derived] = field(default_factory=list)
    provenance: list[tuple[str, str]] = field(default_factory=list)
    """Of figures that the engineer has supplied."""
    drawn: Drawn | None = None
    titles: dict[str, str] = field(default_factory=dict)
    """Of the engineer's own checks."""
    omitted: dict[str, str] = field(default_factory=dict)
    """The checks that do not apply, each with its reason."""
    rulings: list[str] = field(default_factory=list)
    """Names of rulings and points to confirm, beyond those that the sources of values carry."""
    always: list[str] = field(default_factory=list)
    """Those that hold even outside the scope."""
    installation: list[Instruction] = field(default_factory=list)
    procedure: list[Text] = field(default_factory=list)
    record: list[str] = field(default_factory=list)
    """What the site must write down."""
    cycle_forces: Forces | None = None
    """In the states of the fatigue cycle."""
    states: list[State] = field(default_factory=list)
    """Those of the cycle's states that the input gives."""
    cautions: list[Callable[[bool], Iterable[Note]]] = field(default_factory=list)
    """Points to confirm that take work to find, told whether the static design passes."""
    passages: dict[str, Callable[[Working], None]] = field(default_factory=dict)
    """Steps that belong to no check, by the section that shows them."""

    def title(self, check: str) -> str:
        return self.titles.get(check) or title_of(check)

    def interacting(self, by_mode: Mapping[str, Each]) -> dict[str, Each]:
        modes = (name for name in by_mode if name in TENSION_CHECKS + SHEAR_CHECKS)
        return {name: by_mode[name] for name in modes if name not in self.apart}

    @property
    def all_forces(self) -> list[Forces]:
        return [self.forces, self.cycle_forces] if self.cycle_forces else [self.forces]

    @property
    def has_shear(self) -> bool:
        return any(forces.has_shear for forces in self.all_forces)

    @property
    def cases(self) -> Cases:
        return self.forces.cases

    @property
    def in_scope(self) -> bool:
        return all(limit.met for limit in self.limits)
