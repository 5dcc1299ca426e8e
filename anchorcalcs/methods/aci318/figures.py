"""What ACI 318 needs to know of an anchor and its concrete, and its strength reduction factors."""

from dataclasses import dataclass

from anchorcalcs.basics.units import FACTOR
from anchorcalcs.equations import aci318
from anchorcalcs.equations.aci318 import PHI, aci
from anchorcalcs.methods.modes import TENSION_CHECKS, Safety
from anchorcalcs.project.models import Base
from anchorcalcs.working.working import Value, Working, given

_BY_CATEGORY = {None: 0.70, 1: 0.65, 2: 0.55, 3: 0.45}
_PHI_SYMBOLS = {
    "steel_tension": "φ_N,s",
    "steel_shear": "φ_V,s",
    "pullout": "φ_p",
    "pryout": "φ_cp",
    "edge": "φ_V,c",
}
"""Each has its own reason, which the page gives once. The other modes in tension share one."""
_UNSHAKEN = ("steel_tension", "sustained")
"""The sustained load is a matter of creep, which the earthquake has no part in."""
_EARTHQUAKE = given(
    "α_seis", 0.75, FACTOR, "for concrete in tension in an earthquake", aci("17.10")
)


@dataclass(frozen=True)
class Adhesive:
    """Each bond stress is that at 2,500 psi, with the exponent for a stronger concrete."""

    tau: tuple[Value, Value | None]
    tau_uncr: tuple[Value, Value | None]
    alpha_N: Value | None
    sustained: Value


@dataclass(frozen=True)
class Figures:
    """In one situation. `base` is cracked in an earthquake."""

    base: Base
    is_seismic: bool
    is_on_grout: bool
    is_ductile: bool
    category: int | None
    """None for a cast-in anchor."""
    f_c: Value
    d: Value
    h_ef: Value
    l_e: Value
    N_sa: Value
    V_sa: Value
    k_c: Value
    c_ac: Value | None
    N_p: tuple[Value, Value | None] | None
    A_brg: Value | None
    adhesive: Adhesive | None

    @property
    def state(self) -> str:
        return "cracked" if self.base.cracked else "non-cracked"

    def _phi(self, mode: str) -> tuple[float, str]:
        if mode.startswith("steel"):
            ductile, brittle = (0.75, 0.65) if mode == "steel_tension" else (0.65, 0.60)
            steel = f"{'ductile' if self.is_ductile else 'brittle'} steel in {mode[6:]}"
            return ductile if self.is_ductile else brittle, steel
        if mode == "pryout":
            return 0.70, "pryout"
        if mode == "edge":
            is_helped = self.base.supplementary_shear
            return 0.75 if is_helped else 0.70, f"concrete in shear, {_with(is_helped)}"
        phi = _BY_CATEGORY[self.category]
        anchor = f"category {self.category}" if self.category else "a cast-in anchor"
        if mode == "pullout":
            return phi, f"pullout, {anchor}"
        is_helped = self.base.supplementary_tension
        meaning = f"concrete in tension, {anchor}, {_with(is_helped)}"
        return min(round(phi + 0.10 * is_helped, 2), 0.75), meaning

    def safety(self, mode: str) -> Safety:
        phi, meaning = self._phi(mode)
        factors = [given(_PHI_SYMBOLS.get(mode, "φ_N,c"), phi, FACTOR, meaning, PHI)]
        is_reduced = self.is_seismic and mode in TENSION_CHECKS and mode not in _UNSHAKEN
        factors[:0] = [_EARTHQUAKE] * is_reduced

        def design(w: Working, nominal: Value) -> Value:
            name = f"φ{nominal.symbol.removesuffix(',eq')}" + ",eq" * self.is_seismic
            return w.solve(aci318.design_strength, factors, nominal, name=name)

        return Safety(design)


def _with(is_helped: bool) -> str:
    return f"{'with' if is_helped else 'without'} supplementary reinforcement"
