"""What an earthquake or a fire leaves of each mode's static resistance."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from anchorcalcs.basics.units import FACTOR
from anchorcalcs.equations import situations
from anchorcalcs.equations.situations import FIRE, SEISMIC
from anchorcalcs.methods.modes import SHEAR_CHECKS
from anchorcalcs.project.situations import MARKS
from anchorcalcs.working.working import Value, Working, given, subscripted

_CONES = ("cone", "pryout")


class Static:
    mark = ""

    def reduced(self, w: Working, mode: str, F_Rk: Value) -> Value:
        return F_Rk

    def named(self, F_Rk: Value) -> str:
        """A figure of the situation's own has its mark already."""
        name = F_Rk.symbol.replace("^0", "").removesuffix(",20")
        is_marked = name.endswith(f",{self.mark}")
        return name.replace("_Rk", "'_Rk") if is_marked else subscripted(name, self.mark)


@dataclass(frozen=True)
class Earthquake(Static):
    is_group: bool
    is_headed: bool
    has_filled_holes: bool
    allowed: Value
    displacements: Mapping[str, Value] = field(default_factory=dict)
    """By N and V, as far as the file gives them."""
    mark = MARKS["seismic"]

    def _alpha_eq(self, mode: str) -> Value:
        if mode == "steel_tension":
            return given("α_eq,s", 1, FACTOR, "for steel in tension", SEISMIC)
        name, one, group = "α_eq", 1.0, 0.85
        modes = "every mode but the cone, pry-out and steel in tension"
        if mode in _CONES:
            name, modes = "α_eq,c", "the cone and pry-out"
            one, group = (one, group) if self.is_headed else (0.85, 0.75)
        meaning = f"for {'a group' if self.is_group else 'one anchor'}, in {modes}"
        return given(name, group if self.is_group else one, FACTOR, meaning, SEISMIC)

    def reduced(self, w: Working, mode: str, F_Rk: Value) -> Value:
        factors, load = [self._alpha_eq(mode)], "V" if mode in SHEAR_CHECKS else "N"
        if load == "V":
            alpha, holes = (1, "no") if self.has_filled_holes else (0.5, "a")
            meaning = f"the holes have {holes} clearance"
            factors.append(given("α_gap", alpha, FACTOR, meaning, situations.in_earthquake.source))
        if delta := self.displacements.get(load):
            name = f"α_δ,{load}"
            factors.append(w.solve(situations.for_displacement, self.allowed, delta, name=name))
        return w.solve(situations.in_earthquake, F_Rk, factors, name=self.named(F_Rk))


@dataclass(frozen=True)
class InFire(Static):
    rating: str
    h_ef: Value
    has_own_pullout: bool
    mark = MARKS["fire"]

    def reduced(self, w: Working, mode: str, F_Rk: Value) -> Value:
        if mode.startswith("steel") or (mode == "pullout" and self.has_own_pullout):
            return F_Rk
        k = given("k_fi", 0.8 if self.rating == "R120" else 1, FACTOR, f"for {self.rating}", FIRE)
        if mode in _CONES:
            share = w.solve(situations.cone_in_fire, self.h_ef, k)
        else:
            share = w.solve(situations.quarter_in_fire, k)
        return w.solve(situations.in_fire, F_Rk, [share], name=self.named(F_Rk))
