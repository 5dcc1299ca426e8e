"""One size of a data file, as the values of one fixing."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.units import FACTOR, FORCE, MOMENT, at_most
from anchorcalcs.equations import en1992
from anchorcalcs.equations.definition import Equation
from anchorcalcs.methods.design import Derived, derive
from anchorcalcs.methods.en1992.figures import STRONGEST
from anchorcalcs.project.anchor_figures import (
    NOT_DECISIVE,
    formula,
    has_states,
    is_formula,
)
from anchorcalcs.project.anchor_file import AnchorFile
from anchorcalcs.project.models import Fixing
from anchorcalcs.project.names import cylinder_strength
from anchorcalcs.project.situations import MARKS
from anchorcalcs.working.working import Value, Working, given, subscripted

_LONGEST_SOURCE = 60
_BASIC_STRENGTH = 20


def source_of(data: AnchorFile) -> Source:
    stated = ", ".join(filter(None, [data.source.document, data.source.tables]))
    short = stated if len(stated) <= _LONGEST_SOURCE else stated[: _LONGEST_SOURCE - 1] + "…"
    return Source(place=f"The engineer's, from {short}")


class Size:
    """A formula is worked when its figure is first asked for, and `derived` then lists it."""

    def __init__(self, fixing: Fixing, h: Value, situation: str = "static") -> None:
        data = fixing.anchor_file
        name = data.size_named(fixing.anchor.size) if data else None
        assert data and name, "it was validated"
        self.data, self.name, self.source = data, name, source_of(data)
        self.given: dict[str, Any] = data.figures(name, bool(fixing.base.cracked))
        self._specs = dict(data.specs)
        self.own = self._in_situation(fixing, situation)
        """The figures that the situation has in place of the static ones."""
        self.given |= self.own
        depth = self.given["h_ef"]
        self.depths = (depth["from"], depth["to"]) if isinstance(depth, dict) else (depth, depth)
        chosen = given("h_ef", fixing.anchor.h_ef or self.depths[0], *self._about("h_ef"))
        self._values = {"h": h} | ({"h_ef": chosen} if isinstance(depth, dict) else {})
        self.derived: list[Derived] = []

    def _in_situation(self, fixing: Fixing, situation: str) -> dict[str, Any]:
        if situation == "static":
            return {}
        seismic, fire, specs = fixing.seismic, fixing.fire, self.data.situations[situation]
        level = (
            fire and fire.rating if situation == "fire" else seismic and seismic.category
        ) or ""
        own, mark = {}, MARKS[situation]
        for key, figure in self.data.levels(self.name, situation).get(str(level), {}).items():
            name, spec = key.replace("V_Rk", "V0_Rk"), specs[key]
            own[name], meaning = figure, f"{spec.meaning}, {level or situation}"
            if isinstance(figure, dict):
                # Filling the holes never weakens an anchor.
                holes = "filled" if fixing.fixture.filled_holes and "filled" in figure else "open"
                own[name], meaning = figure[holes], f"{meaning}, {holes} holes"
            self._specs[name] = replace(
                spec, symbol=subscripted(spec.symbol, mark), meaning=meaning
            )
        return own

    def _about(self, name: str) -> tuple[Any, str]:
        return self._specs[name].kind, self._specs[name].meaning

    def get(self, name: str) -> Value | None:
        return None if self.given.get(name, NOT_DECISIVE) == NOT_DECISIVE else self[name]

    def __getitem__(self, name: str) -> Value:
        if name not in self._values:
            self._values[name] = self._value(name, self.given[name])
        return self._values[name]

    def _value(self, name: str, figure: Any) -> Value:
        if not isinstance(figure, str):
            value = given(self._specs[name].symbol, figure, *self._about(name), self.source)
            return replace(value, kind=MOMENT) if name == "M0_Rk_s" else value
        equation = formula(self._specs[name], figure, self.source)
        try:
            with np.errstate(all="ignore"):
                found = derive(equation, *(self[each] for each in equation.parameters))
            found.value.number = float(found.value.number)
        except (ArithmeticError, TypeError):
            return given(self._specs[name].symbol, math.nan, *self._about(name), self.source)
        self.derived.append(found)
        return found.value

    def unusable(self) -> list[str]:
        """The figures whose formulas give no credible value for this fixing."""
        names = [name for name in self._specs if is_formula(self.given.get(name))]
        found = {name: self[name].number / self._specs[name].kind.scale for name in names}
        odd = [
            n
            for n, amount in found.items()
            if not self._specs[n].least <= amount <= self._specs[n].most
        ]
        forces = {name: found[name] for name in names if self._specs[name].kind is FORCE}
        return odd or [name for name, _ in self.data.slips(self.given | forces)]

    def worked(self, equation: Equation, *arguments: Value) -> Value:
        self.derived.append(found := derive(equation, *arguments))
        return found.value

    def at_least(self, name: str, least: Equation) -> Value | None:
        """A distance for splitting, raised if it is too small for the depth."""
        if not (value := self.get(name)) or at_most(
            least(value.number, self["h_ef"].number), value.number
        ):
            return value
        return self.worked(
            replace(least, symbol=f"{value.symbol[0]}'{value.symbol[1:]}"), value, self["h_ef"]
        )

    def is_single(self, name: str) -> bool:
        """Whether one figure stands for cracked and non-cracked concrete."""
        return self.data.covers_cracked(self.name) and not has_states(
            self.data.as_given(self.name).get(name)
        )

    @property
    def stated(self) -> list[Value]:
        """The file's own numbers among those that were asked for."""
        asked = (self._values[name] for name in self._specs if name in self._values)
        return [value for value in asked if value.source == self.source and not value.is_rounded]

    def uncracked_bond(self) -> Value | None:
        if self.is_single("tau_Rk"):
            return None
        number = self.data.figures(self.name, cracked=False)["tau_Rk"]
        kind, meaning = self._about("tau_Rk")
        return given("τ_Rk,ucr", number, kind, f"{meaning}, non-cracked", self.source)

    def psi_c(self, f_ck: Value) -> tuple[Value, Callable[[Working], Value]] | None:
        """The file's figure, and how ψ_c follows. None if its table starts too high."""
        table, meaning = self.given["psi_c"], self._specs["psi_c"].meaning
        if "exponent" in table:
            m = given("m", table["exponent"], FACTOR, f"exponent in the {meaning}", self.source)
            return m, lambda w: w.solve(en1992.psi_c, f_ck, m)
        table = {f"C{_BASIC_STRENGTH}/25": 1.0} | table
        reached = [c for c in table if cylinder_strength(c) <= min(f_ck.number, STRONGEST)]
        if not (name := max(reached, key=cylinder_strength, default=None)):
            return None
        read = given("ψ_c", table[name], FACTOR, f"{meaning}, read at {name}", self.source)
        return read, lambda _: read
