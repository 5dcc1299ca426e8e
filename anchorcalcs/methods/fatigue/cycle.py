"""The swing of a force between two states."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from anchorcalcs.basics.sources import approval
from anchorcalcs.basics.units import FACTOR
from anchorcalcs.equations import fatigue
from anchorcalcs.statics.cases import Cases
from anchorcalcs.working.working import Value, Working, given

ONE_LEVEL = given("γ_F,fat", 1.2, FACTOR, "for a one-level collective", approval("3.2.1"))
PEAK = given("γ_F,fat", 1.0, FACTOR, "for the peak of the collective", approval("3.2.1"))


@dataclass(frozen=True)
class Swing:
    """The range of a force, before γ_F,fat, and its lower limit; None is a cycle from zero."""

    range: Value
    lower: Value | None = None
    times: int = 1
    """How often the force swings in each cycle."""

    def resolved(self, change: Callable[[Value, str], Value], name: str) -> "Swing":
        """`change` applied alike to the range and the lower limit, each with its new symbol."""
        base, _, subscript = name.partition("_")
        lower = self.lower and change(self.lower, f"{base}_Eud,{subscript}")
        return Swing(change(self.range, f"Δ{name}"), lower, self.times)


@dataclass(frozen=True)
class Cycle:
    """Two states between which a force swings. With no `lower` state it starts from zero."""

    upper: Cases
    lower: Cases | None

    @property
    def states(self) -> list[Cases]:
        return [state for state in (self.upper, self.lower) if state]


def across_states(value: Value) -> Value:
    """The value for use in the whole cycle: what is worked from it belongs to no one state."""
    return replace(value, state="")


def between(w: Working, upper: Value, lower: Value | None, name: str) -> Swing:
    """The swing of a force that keeps its direction. `name` is like `N_s`."""
    if not lower:
        return Swing(across_states(upper))
    upper, lower = across_states(upper), across_states(lower)
    delta = w.solve(fatigue.force_range, upper, lower, name=f"Δ{name}")
    return with_lower_limit(w, [upper, lower], delta, name)


def with_lower_limit(w: Working, states: list[Value], delta: Value, name: str) -> Swing:
    base, _, subscript = name.partition("_")
    limit = w.solve(fatigue.lower_limit, states, delta, name=f"{base}_Eud,{subscript}")
    return Swing(delta, limit)
