"""Load cases as arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.equations.loads import design_load
from anchorcalcs.methods.geometry import Floats
from anchorcalcs.methods.working import Value, Working, given, subscripted
from anchorcalcs.project.load_models import COMPONENTS, Load
from anchorcalcs.project.models import Fixing
from anchorcalcs.sources import INPUT, ours
from anchorcalcs.units import FACTOR, FORCE, MOMENT

Indices = NDArray[np.intp]

SYMBOLS = dict(zip(COMPONENTS, ("N", "V_x", "V_y", "M_x", "M_y", "T"), strict=True))
KINDS = dict(zip(COMPONENTS, (FORCE, FORCE, FORCE, MOMENT, MOMENT, MOMENT), strict=True))
SCALES = np.array([kind.scale for kind in KINDS.values()])
MEANINGS = {
    "N": "tension on the fixture",
    "Vx": "shear along $x$",
    "Vy": "shear along $y$",
    "Mx": "moment about $x$",
    "My": "moment about $y$",
    "T": "torsion",
}
GAMMA_F = given("γ_F", 1.4, FACTOR, "partial factor for loads", ours("service-loads"))


@dataclass(frozen=True)
class Cases:
    """Some or all of a fixing's load cases. The arrays hold all; `index` picks these."""

    names: tuple[str, ...]
    table: Floats
    """As given, in newtons and millimetres: a row for each case, in the order of COMPONENTS."""
    is_service: NDArray[np.bool_]
    index: Indices
    states: tuple[str, ...] = ()
    """For the states of a load cycle, each one's subscript."""

    def __len__(self) -> int:
        return len(self.index)

    def only(self, index: Any) -> "Cases":
        """The cases with these positions among all of the fixing's."""
        return replace(self, index=np.atleast_1d(index))

    def where(self, mask: Any) -> "Cases":
        return replace(self, index=self.index[mask])

    @property
    def name(self) -> str:
        return self.names[int(self.index[0])]

    def tagged(self, value: Value) -> Value:
        if not self.states:
            return value
        state = self.states[int(self.index[0])]
        return replace(value, symbol=subscripted(value.symbol, state), state=state)

    def design_values(self, component: str) -> Floats:
        factors = np.where(self.is_service[self.index], GAMMA_F.number, 1.0)
        values: Floats = self.table[self.index, COMPONENTS.index(component)] * factors
        return values

    def load(self, w: Working, component: str) -> Value:
        """The design value of one component, for cases that share a load basis."""
        name, column = SYMBOLS[component], self.table[self.index, COMPONENTS.index(component)]
        value = Value(name, column, KINDS[component], MEANINGS[component], INPUT, "loads")
        if not (self.is_service[self.index[0]] and column.any()):
            return self.tagged(replace(value, origin="states") if self.states else value)
        service = value.named(subscripted(name, "k"))
        title = f"Design {MEANINGS[component]}"
        return w.solve(design_load, service, GAMMA_F, name=name, title=title)

    def grouped(self, *keys: Any) -> Iterator["Cases"]:
        """Split into the groups of cases that agree in all `keys`, which are true or false."""
        code = sum(np.asarray(key, dtype=int) << bit for bit, key in enumerate(keys))
        for value in np.flatnonzero(np.bincount(code)):
            yield self.where(code == value)


def load_table(loads: Sequence[Load]) -> Floats:
    table: Floats = np.array([load.components() for load in loads]).reshape(-1, 6) * SCALES
    return table


def static_cases(fixing: Fixing) -> Cases:
    """The load cases, and after them the states of the fatigue cycle, which are design values."""
    names, table = tuple(fixing.case_names), fixing.case_table() * SCALES
    states = fixing.fatigue.states() if fixing.fatigue else {}
    factored = fixing.load_basis == "service" and not fixing.base.is_masonry
    is_service = np.array([factored] * len(names) + [False] * len(states))
    names += tuple(f"Fatigue, {name}" for name in states)
    table = np.vstack([table, load_table(list(states.values()))])
    return Cases(names, table, is_service, np.arange(len(names)))
