"""What Annex C needs to know of an anchor and of the concrete."""

import math
from dataclasses import dataclass
from typing import Protocol

from anchorcalcs.basics.sources import Source, ours
from anchorcalcs.basics.units import FACTOR, FORCE, LENGTH, STRESS, measure
from anchorcalcs.equations import annex_c
from anchorcalcs.equations.definition import Equation
from anchorcalcs.project.models import COVERS_DEEP, Base
from anchorcalcs.project.names import cube_strength
from anchorcalcs.working.working import Value, Working, given

_REINFORCED = {"none": 1.0, "bar": 1.2, "stirrups": 1.4}


@dataclass(frozen=True)
class Figures:
    h_ef: Value
    N_Rd_p: Value
    N_Rk_s: Value
    gamma_Ms_N: Value
    V_Rk_s: Value
    gamma_Ms_V: Value
    gamma_Mc: Value
    k: Value
    l_f: Value
    d_nom: Value


class Material(Protocol):
    """What cones and wedges ask of the concrete, which each code answers in its own way."""

    k_cone: Value
    k_edge: Value
    psi_re_V: Value
    psi_alpha_V: Equation
    c_cr_sp: Value | None
    s_cr_sp: Value | None
    c_cr_N: Value | None
    """These two where an assessment's are not the usual."""

    def f_ck(self, w: Working) -> Value: ...

    def psi_re_N(self, w: Working, h_ef: Value) -> Value: ...


def too_shallow(base: Base, h_ef: Value) -> Value | None:
    """ψ_re,V, if the edge has reinforcement that this depth does not reach behind."""
    if base.reinforcement_at(h_ef.number) == base.reinforcement_at(math.inf):
        return None
    meaning = f"$h_ef$ is below {COVERS_DEEP} times the cover of {measure(base.cover)}"
    return given("ψ_re,V", 1, FACTOR, meaning, ours("reinforcement-depth"))


class Concrete:
    """By Annex C."""

    def __init__(self, base: Base, h_ef: Value) -> None:
        def stated(name: str, number: float | None, meaning: str) -> Value | None:
            kind = LENGTH if name.startswith("c") else FORCE
            return None if number is None else given(name, number, kind, meaning)

        self._is_din_1045 = base.material.startswith("B")
        name = "β_WN" if self._is_din_1045 else "f_ck,cube"
        cube = cube_strength(base.material)
        self.strength = given(name, cube, STRESS, f"cube strength of {base.material}")
        state = "cracked" if base.cracked else "non-cracked"
        cone, edge = Source("Annex C", "eq. 5.2"), Source("Annex C", "eq. 5.7")
        k_cone, k_edge = (7.2, 1.7) if base.cracked else (10.1, 2.4)
        self.k_cone = given("k_1,N", k_cone, FACTOR, f"cone factor, {state}", cone)
        self.k_edge = given("k_1,V", k_edge, FACTOR, f"edge factor, {state}", edge)
        reinforcement = base.reinforcement_at(h_ef.number)
        meaning = f"edge reinforcement: {reinforcement}" if base.cracked else "non-cracked concrete"
        self.psi_re_V = too_shallow(base, h_ef) or given(
            "ψ_re,V", _REINFORCED[reinforcement], FACTOR, meaning, edge
        )
        self.psi_alpha_V = annex_c.psi_alpha_V
        self.N_Rk_p = stated("N_Rk,p", base.N_Rk_p, "characteristic pull-out resistance")
        self.c_cr_sp: Value | None = None
        self.s_cr_sp: Value | None = None
        self.c_cr_N: Value | None = None
        self.N0_Rk_sp: Value | None = None
        if not base.splitting_is_held:
            self.c_cr_sp = stated("c_cr,sp", base.c_cr_sp, "critical edge distance for splitting")
            self.N0_Rk_sp = stated("N^0_Rk,sp", base.N0_Rk_sp, "basic splitting resistance")

    @property
    def inputs(self) -> list[Value]:
        return [v for v in (self.strength, self.c_cr_sp, self.N0_Rk_sp, self.N_Rk_p) if v]

    def psi_re_N(self, w: Working, h_ef: Value) -> Value:
        return w.solve(annex_c.psi_re_N, h_ef)

    def f_ck(self, w: Working) -> Value:
        return w.solve(annex_c.cube_strength, self.strength) if self._is_din_1045 else self.strength
