"""The load cycle: its two states, and the ranges of force between them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from anchorcalcs.equations import fatigue
from anchorcalcs.methods.cases import Cases, load_table
from anchorcalcs.methods.working import Value, Working, given
from anchorcalcs.project.load_models import Fatigue
from anchorcalcs.sources import approval
from anchorcalcs.units import FACTOR

ONE_LEVEL = given("γ_F,fat", 1.2, FACTOR, "for a one-level collective", approval("3.2.1"))
PEAK = given("γ_F,fat", 1.0, FACTOR, "for the peak of the collective", approval("3.2.1"))


@dataclass(frozen=True)
class Swing:
    """The range of a force, before γ_F,fat, and its lower limit; None is a cycle from zero."""

    range: Value
    lower: Value | None = None

    def resolved(self, change: Callable[[Value, str], Value], name: str) -> "Swing":
        """`change` applied alike to the range and the lower limit, each with its new symbol."""
        base, _, subscript = name.partition("_")
        lower = self.lower and change(self.lower, f"{base}_Eud,{subscript}")
        return Swing(change(self.range, f"Δ{name}"), lower)


@dataclass(frozen=True)
class Cycle:
    """A cycle with no `lower` state starts from zero."""

    upper: Cases
    lower: Cases | None


def state_cases(given_cycle: Fatigue) -> Cases:
    """The states. A bare range is tried from zero in each of its two senses."""
    names: tuple[str, ...]
    if given_cycle.range:
        table = load_table([given_cycle.range]) * [[1], [-1]] + 0.0
        names, marks = ("Range", "Range reversed"), ["+", "−"]
    else:
        states = given_cycle.states()
        table = load_table(list(states.values()))
        names, marks = tuple(name.capitalize() for name in states), [name[:2] for name in states]
    return Cases(names, table, np.zeros(len(names), bool), np.arange(len(names)), tuple(marks))


def cycles_to_try(given_cycle: Fatigue, states: Cases) -> list[Cycle]:
    if given_cycle.lower:
        return [Cycle(states.only(1), states.only(0))]
    return [Cycle(states.only(index), None) for index in states.index]


def across_states(value: Value) -> Value:
    """The value for use in the whole cycle: what is worked from it belongs to no one state."""
    return replace(value, state="")


def between(w: Working, upper: Value, lower: Value | None, name: str) -> Swing:
    """The swing of a force that keeps its direction. `name` is like `N_s`."""
    if not lower:
        return Swing(across_states(upper))
    upper, lower = across_states(upper), across_states(lower)
    delta = w.solve(fatigue.force_range, upper, lower, name=f"Δ{name}")
    return with_lower_limit(w, upper, lower, delta, name)


def between_vectors(w: Working, upper: list[Value], lower: list[Value] | None, name: str) -> Swing:
    """The swing of a shear. Each state is its components along x and y, then their resultant."""
    x_up, y_up, V_up = map(across_states, upper)
    if not lower:
        return Swing(V_up)
    x_lo, y_lo, V_lo = map(across_states, lower)
    delta = w.solve(fatigue.vector_range, x_up, x_lo, y_up, y_lo, name=f"Δ{name}")
    return with_lower_limit(w, V_up, V_lo, delta, name)


def with_lower_limit(w: Working, upper: Value, lower: Value, delta: Value, name: str) -> Swing:
    base, _, subscript = name.partition("_")
    limit = w.solve(fatigue.lower_limit, upper, lower, delta, name=f"{base}_Eud,{subscript}")
    return Swing(delta, limit)
