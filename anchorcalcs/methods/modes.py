"""Failure modes: their names, what verifying one gives, and how they combine."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from anchorcalcs.basics.sources import STATICS, Source
from anchorcalcs.basics.units import FORCE, UTILISATION
from anchorcalcs.equations.annex_c import design_value
from anchorcalcs.equations.common import utilisation, worst_mode
from anchorcalcs.equations.definition import Equation
from anchorcalcs.project.own_checks import PREFIX
from anchorcalcs.statics.cases import Cases
from anchorcalcs.working.working import Value, Working, given

TITLES = {
    "pullout": "Pull-out",
    "bond": "Bond",
    "cone": "Concrete cone",
    "splitting": "Splitting",
    "blowout": "Blow-out",
    "sustained": "Sustained tension",
    "steel_tension": "Steel in tension",
    "steel_shear": "Steel in shear",
    "pryout": "Pry-out",
    "edge": "Concrete edge",
    "tension": "Tension",
    "shear": "Shear",
    "interaction": "Interaction",
    "interaction_steel": "Interaction in the steel",
    "plate_bending": "Bending of the plate",
    "bearing": "Bearing under the plate",
    "fatigue_steel": "Fatigue of the steel",
    "fatigue_concrete": "Fatigue of the concrete",
    "fatigue_edge": "Fatigue at an edge",
}
NO_EDGE = "No edge is given, so all edges are taken as far away."
TENSION_CHECKS = (
    "pullout",
    "bond",
    "cone",
    "splitting",
    "blowout",
    "sustained",
    "steel_tension",
    "tension",
)
SHEAR_CHECKS = ("steel_shear", "pryout", "edge", "shear")
PLATE_CHECKS = ("plate_bending", "bearing")


def title_of(check: str, titles: Mapping[str, str] = {}) -> str:
    """`titles` are those of a code that has its own."""
    own = check.removeprefix(PREFIX).replace("_", " ")
    return titles.get(check) or TITLES.get(check) or f"{own[:1].upper()}{own[1:]} (the engineer's)"


@dataclass(frozen=True)
class Outcome:
    utilisation: Value
    action: Value | None = None
    resistance: Value | None = None
    parts: Sequence[Value] = ()
    """What an interaction combined: the tension's and the shear's utilisation."""


def compare(w: Working, action: Value, resistance: Value, name: str) -> Outcome:
    return Outcome(w.solve(utilisation, action, resistance, name=name), action, resistance)


@dataclass(frozen=True)
class Safety:
    """From a characteristic resistance to the design one, where that is more than one factor."""

    design: Callable[[Working, Value], Value]

    @cached_property
    def number(self) -> float:
        """As one partial factor, for screening."""
        return 1 / float(self.design(Working(), Value("F_Rk", 1.0, FORCE)))


Factoring = Value | Safety


def divided(w: Working, F_Rk: Value, gamma_M: Value) -> Value:
    name = F_Rk.symbol.replace("Rk", "Rd").replace("'", "")
    return w.solve(design_value, F_Rk, gamma_M, name=name)


def against(w: Working, action: Value, F_Rk: Value, safety: Factoring) -> Outcome:
    name = "β_" + F_Rk.symbol.replace("^0", "").replace("_Rk", "").replace("_", ",")
    F_Rd = divided(w, F_Rk, safety) if isinstance(safety, Value) else safety.design(w, F_Rk)
    return compare(w, action, F_Rd, name.removesuffix(",20"))


def worst_modes(w: Working, utilisations: Mapping[str, Value]) -> list[Value]:
    """β_N and β_V: the worst mode of each kind."""
    worst = []
    for name, load, checks in (("β_N", "tension", TENSION_CHECKS), ("β_V", "shear", SHEAR_CHECKS)):
        values = [value for check, value in utilisations.items() if check in checks]
        if len(values) > 1:
            worst.append(w.solve(worst_mode, values, name=name, title=f"The worst mode in {load}"))
        else:
            none = given(name, 0, UTILISATION, f"no anchor is in {load} in this case", STATICS)
            worst.append(values[0] if values else none)
    return worst


Places = Callable[[Cases], Iterable[tuple[Any, Cases]]]


@dataclass(frozen=True)
class Mode:
    """A failure mode.

    `places` gives each anchor, group or edge to verify, with the cases that load it. `verify` is
    the order of steps at one of them, for screening and for the page alike.
    """

    verify: Callable[[Working, Cases, Any], Outcome]
    places: Places
    cases: Cases | None = None
    """The mode's own cases, where they are not the static ones."""
    screened: list[Any] = field(default_factory=list, compare=False, repr=False)
    """Screening keeps its result here, as a family may screen a mode to complete its design."""


def at_each(places: Iterable[Any]) -> Places:
    listed = list(places)
    return lambda cases: [(place, cases) for place in listed]


Interaction = Callable[[Working, Mapping[str, Value]], Outcome]
"""Combines the modes' utilisations in one and the same case."""


def combined_by(equation: Equation) -> Interaction:
    """Of the worst mode in tension and the worst in shear."""

    def combine(w: Working, utilisations: Mapping[str, Value]) -> Outcome:
        parts = worst_modes(w, utilisations)
        return Outcome(w.solve(equation, *parts), parts=parts)

    return combine


Each = TypeVar("Each")


@dataclass
class Checks:
    """A fixing's failure modes, and how they act together."""

    modes: dict[str, Mode] = field(default_factory=dict)
    interaction: Interaction | None = None
    interaction_limit: Equation | None = None
    """To draw, where it is one formula of β_N and β_V."""
    apart: tuple[str, ...] = ()
    """The modes that stay out of the interaction."""
    omitted: dict[str, str] = field(default_factory=dict)
    """The checks that do not apply, each with its reason."""
    idle: dict[str, str] = field(default_factory=dict)
    """Why a check may find nothing to verify, where that is not simply a lack of load."""
    remarks: dict[str, str] = field(default_factory=dict)
    """What a check leaves out."""
    titles: dict[str, str] = field(default_factory=dict)
    """Of the engineer's own checks, and those that the code names otherwise."""
    citations: Mapping[Equation, Source] = field(default_factory=dict)
    situations: dict[str, "Checks"] = field(default_factory=dict)
    """Each one's own, unless all the cases are static."""

    def of(self, cases: Cases) -> "Checks":
        """For cases that share a situation."""
        return self.situations.get(cases.situation, self)

    def take(self, situations: dict[str, "Checks"]) -> None:
        """Each mode then works a case as that case's situation has it."""
        first = next(iter(situations.values()))
        self.interaction, self.interaction_limit = first.interaction, first.interaction_limit
        self.apart, self.modes = first.apart, dict(first.modes)
        if list(situations) != ["static"]:
            self.situations = situations
            names = dict.fromkeys(name for each in situations.values() for name in each.modes)
            self.modes = {name: _in_each(situations, name) for name in names}
        reasons = {
            n: why for each in reversed(situations.values()) for n, why in each.omitted.items()
        }
        self.omitted = {name: why for name, why in reasons.items() if name not in self.modes}

    def title(self, check: str) -> str:
        return title_of(check, self.titles)

    def interacting(self, by_mode: Mapping[str, Each]) -> dict[str, Each]:
        modes = (name for name in by_mode if name in TENSION_CHECKS + SHEAR_CHECKS)
        return {name: by_mode[name] for name in modes if name not in self.apart}


def _in_each(situations: Mapping[str, Checks], name: str) -> Mode:
    def places(cases: Cases) -> Iterable[tuple[Any, Cases]]:
        return mode.places(cases) if (mode := situations[cases.situation].modes.get(name)) else ()

    def verify(w: Working, cases: Cases, place: Any) -> Outcome:
        return situations[cases.situation].modes[name].verify(w, cases, place)

    return Mode(verify, places)
