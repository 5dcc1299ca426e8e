"""What EN 1992-4 needs to know of an anchor and of the concrete."""

from collections.abc import Callable
from dataclasses import dataclass

from anchorcalcs.basics.units import FACTOR, STRESS
from anchorcalcs.equations import annex_c, en1992, headed
from anchorcalcs.equations.en1992 import BOND, CONE, EDGE, UNCONFIRMED, en
from anchorcalcs.methods.concrete.figures import too_shallow
from anchorcalcs.methods.en1992.situations import InFire, Static
from anchorcalcs.methods.modes import SHEAR_CHECKS, Safety, divided
from anchorcalcs.project.models import Base
from anchorcalcs.project.names import cylinder_strength
from anchorcalcs.working.working import Value, Working, given

STRONGEST = 60
"""In MPa: a stronger concrete counts as this."""


@dataclass(frozen=True)
class Bond:
    tau_Rk: Value
    tau_Rk_ucr: Value | None
    """None where the file does not say."""
    psi0_sus: Value
    alpha_sus: Value


@dataclass(frozen=True)
class LeverArm:
    l: Value
    M0_Rk_s: Value
    alpha_M: Value


@dataclass(frozen=True)
class Figures:
    d: Value
    d_nom: Value
    l_f: Value
    h_ef: Value
    h_min: Value
    N_Rk_s: Value
    gamma_Ms_N: Value
    V0_Rk_s: Value
    gamma_Ms_V: Value
    k_7: Value
    k_8: Value
    gamma_c: Value
    gamma_inst: Value
    psi_c: Callable[[Working], Value] | None
    """None where the concrete's class gives no gain."""
    N_Rk_p: Value | None
    bond: Bond | None
    N0_Rk_sp: Value | None
    N0_Rk_sp_is_a_cap: bool
    """Whether it is that of non-cracked concrete, and the concrete is cracked."""
    psi_h_sp: Value | None
    lever: LeverArm | None
    A_h: Value | None
    """Of a cast-in anchor's head."""
    situation: Static

    def safety(self, mode: str) -> Safety:
        def design(w: Working, F_Rk: Value) -> Value:
            F_Rk = self.situation.reduced(w, mode, F_Rk)
            gamma_M = {"steel_tension": self.gamma_Ms_N, "steel_shear": self.gamma_Ms_V}.get(mode)
            if not gamma_M and mode not in SHEAR_CHECKS:
                name = "γ_Mc" + ",fi" * isinstance(self.situation, InFire)
                gamma_M = w.solve(en1992.gamma_Mc, self.gamma_c, self.gamma_inst, name=name)
            return divided(w, F_Rk, gamma_M or self.gamma_c)

        return Safety(design)


def counted_strength(base: Base) -> Value:
    if (f_ck := cylinder_strength(base.material)) > STRONGEST:
        return given("f_ck", STRONGEST, STRESS, "the most that counts", en("scope"))
    return given("f_ck", f_ck, STRESS, f"cylinder strength of {base.material}")


class Concrete:
    """With the assessment's figures for it. `c_cr_sp` is None where splitting is not checked."""

    def __init__(
        self,
        base: Base,
        h_ef: Value,
        k_1: Value,
        c_cr_N: Value | None,
        c_cr_sp: Value | None,
        s_cr_sp: Value | None,
    ) -> None:
        self.strength, state = counted_strength(base), "cracked" if base.cracked else "non-cracked"
        self.k_cone, self._is_dense = k_1, base.dense_reinforcement
        self.c_cr_N, self.c_cr_sp, self.s_cr_sp = c_cr_N, c_cr_sp, s_cr_sp
        k_edge, k_3 = (1.7, 7.7) if base.cracked else (2.4, 11.0)
        self.k_edge = given("k_1,V", k_edge, FACTOR, f"edge factor, {state}", en(EDGE))
        self.k_3 = given("k_3", k_3, FACTOR, f"factor for {state} concrete", en(BOND))
        k_2, k_5 = (7.5, 8.7) if base.cracked else (10.5, 12.2)
        self.k_2 = given("k_2", k_2, FACTOR, f"pull-out factor, {state}", headed.pullout.source)
        self.k_5 = given("k_5", k_5, FACTOR, f"blow-out factor, {state}", headed.BLOWOUT)
        is_held = base.reinforcement_at(h_ef.number) == "stirrups"
        meaning = "stirrups" if is_held else "only stirrups in cracked concrete would raise it"
        self.psi_re_V = too_shallow(base, h_ef) or given(
            "ψ_re,V", 1.4 if is_held else 1, FACTOR, meaning, en(EDGE, UNCONFIRMED)
        )
        self.psi_alpha_V = en1992.psi_alpha_V

    def f_ck(self, w: Working) -> Value:
        return self.strength

    def psi_re_N(self, w: Working, h_ef: Value) -> Value:
        if self._is_dense:
            return w.solve(annex_c.psi_re_N, h_ef)
        return given("ψ_re,N", 1, FACTOR, "the reinforcement is not dense", en(CONE))
