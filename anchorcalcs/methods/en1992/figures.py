"""What EN 1992-4 needs to know of an anchor and of the concrete."""

from collections.abc import Callable
from dataclasses import dataclass

from anchorcalcs.basics.sources import INPUT
from anchorcalcs.basics.units import FACTOR, STRESS
from anchorcalcs.equations import annex_c, en1992
from anchorcalcs.equations.en1992 import BOND, CONE, EDGE, UNCONFIRMED, en
from anchorcalcs.methods.concrete.figures import too_shallow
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
    psi_c: Callable[[Working], Value]
    N_Rk_p: Value | None
    bond: Bond | None
    N0_Rk_sp: Value | None
    N0_Rk_sp_is_a_cap: bool
    """Whether it is that of non-cracked concrete, and the concrete is cracked."""
    psi_h_sp: Value | None
    lever: LeverArm | None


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
        f_ck, state = cylinder_strength(base.material), "cracked" if base.cracked else "non-cracked"
        meaning, source = f"cylinder strength of {base.material}", INPUT
        if f_ck > STRONGEST:
            meaning, source = "the most that counts", en("scope")
        self.strength = given("f_ck", min(f_ck, STRONGEST), STRESS, meaning, source)
        self.k_cone, self._is_dense = k_1, base.dense_reinforcement
        self.c_cr_N, self.c_cr_sp, self.s_cr_sp = c_cr_N, c_cr_sp, s_cr_sp
        k_edge, k_3 = (1.7, 7.7) if base.cracked else (2.4, 11.0)
        self.k_edge = given("k_1,V", k_edge, FACTOR, f"edge factor, {state}", en(EDGE))
        self.k_3 = given("k_3", k_3, FACTOR, f"factor for {state} concrete", en(BOND))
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
