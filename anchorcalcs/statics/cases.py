"""Load cases as arrays."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.basics.sources import INPUT, ours
from anchorcalcs.basics.units import FACTOR, FORCE, MOMENT
from anchorcalcs.equations.loads import design_load
from anchorcalcs.project.load_models import COMPONENTS, Load
from anchorcalcs.project.models import Fixing
from anchorcalcs.project.situations import SITUATIONS
from anchorcalcs.statics.geometry import Floats
from anchorcalcs.working.working import Value, Working, given, subscripted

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
    gamma_F: Value = field(default_factory=lambda: GAMMA_F, kw_only=True)
    situations: Indices | None = field(default=None, kw_only=True)
    """Each case's position in SITUATIONS, unless all are static."""

    def __len__(self) -> int:
        return len(self.index)

    def only(self, index: Any) -> "Cases":
        """The cases with these positions among all of the fixing's."""
        return self._with(np.atleast_1d(index))

    def where(self, mask: Any) -> "Cases":
        return self._with(self.index[mask])

    def _with(self, index: Indices) -> "Cases":
        """As `replace`, which is too slow for how often screening needs this."""
        picked = object.__new__(type(self))
        vars(picked).update(vars(self), index=index)
        return picked

    @property
    def name(self) -> str:
        return self.names[int(self.index[0])]

    @property
    def situation(self) -> str:
        """Of the first."""
        return SITUATIONS[0 if self.situations is None else int(self.situations[self.index[0]])]

    def by_situation(self) -> dict[str, "Cases"]:
        if self.situations is None:
            return {SITUATIONS[0]: self}
        own = self.situations[self.index]
        return {name: self.where(own == i) for i, name in enumerate(SITUATIONS) if i in own}

    def tagged(self, value: Value) -> Value:
        """The value as it is named in these cases."""
        return value

    def design_table(self) -> Floats:
        factors = np.where(self.is_service[self.index], self.gamma_F.number, 1.0)
        table: Floats = self.table[self.index] * factors[:, None]
        return table

    def _given(self, component: str) -> Floats:
        return self.table[:, COMPONENTS.index(component)][self.index]

    def design_values(self, component: str) -> Floats:
        column = self._given(component)
        return np.where(self.is_service[self.index], self.gamma_F.number * column, column)

    def load(self, w: Working, component: str) -> Value:
        """The design value of one component, for cases that share a load basis."""
        name, column = SYMBOLS[component], self._given(component)
        value = Value(name, column, KINDS[component], MEANINGS[component], INPUT, "loads")
        if not (self.is_service[self.index[0]] and column.any()):
            return value
        service = value.named(subscripted(name, "k"))
        title = f"Design {MEANINGS[component]}"
        return w.solve(design_load, service, self.gamma_F, name=name, title=title)

    def grouped(self, *keys: Any) -> Iterator["Cases"]:
        """Split into the groups of cases that agree in all `keys`, which are true or false."""
        code = sum(np.asarray(key, dtype=int) << bit for bit, key in enumerate(keys))
        for value in np.flatnonzero(np.bincount(code)):
            yield self.where(code == value)


@dataclass(frozen=True)
class State(Cases):
    """One state of a load cycle. What is worked from it has `mark` as a subscript."""

    mark: str

    def tagged(self, value: Value) -> Value:
        return replace(value, symbol=subscripted(value.symbol, self.mark), state=self.mark)

    def load(self, w: Working, component: str) -> Value:
        return self.tagged(replace(super().load(w, component), origin="states"))


def alike(stretched: np.ndarray) -> Iterator[np.ndarray]:
    """The rows that have the same anchors in tension, in the order that they first come."""
    packed = np.ascontiguousarray(np.packbits(stretched, axis=1))
    patterns = packed.view(f"V{packed.shape[1]}") if packed.shape[1] > 1 else packed
    _, firsts, which = np.unique(patterns.ravel(), return_index=True, return_inverse=True)
    return (np.flatnonzero(which == each) for each in np.argsort(firsts))


def load_table(loads: Sequence[Load]) -> Floats:
    table: Floats = np.array([load.components() for load in loads]).reshape(-1, 6) * SCALES
    return table


def design_cases(names: Sequence[str], table: Floats) -> Cases:
    return Cases(tuple(names), table, np.zeros(len(names), bool), np.arange(len(names)))


def static_cases(
    fixing: Fixing, further: Mapping[str, Floats] = {}, states_are_factored: bool = False
) -> Cases:
    """The load cases, then the states of the fatigue cycle and any `further` ones between them.

    The states are design values, unless they stand for the static design, as they must alone.
    """
    names, table = tuple(fixing.case_names), fixing.case_table() * SCALES
    known = fixing.fatigue.states() if fixing.fatigue else {}
    states = dict(zip(known, load_table(list(known.values())), strict=True)) | dict(further)
    factored = fixing.load_basis == "service" and not fixing.base.is_masonry
    is_service = np.array(
        [factored] * len(names) + [states_are_factored or not names] * len(states)
    )
    names += tuple(f"Fatigue, {name}" for name in states)
    table, gamma_F = np.vstack([table, *states.values()]), GAMMA_F
    if gamma_F.number != fixing.factors.gamma_F:
        gamma_F = replace(gamma_F, number=fixing.factors.gamma_F, source=INPUT)
    said, situations = [*fixing.case_situations, *[""] * len(states)], None
    if {*said} - {"", "static"}:
        situations = np.array([SITUATIONS.index(each or "static") for each in said])
    index = np.arange(len(names))
    return Cases(names, table, is_service, index, gamma_F=gamma_F, situations=situations)
