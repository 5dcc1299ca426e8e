"""ACI 318-19 chapter 17. We do not have its text: see its rulings."""

from anchorcalcs.basics.sources import Source, ours
from anchorcalcs.equations import annex_c, plate
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.notation import (
    Area,
    Factor,
    Force,
    Length,
    Strength,
    Utilisation,
    inch,
    lbf,
    max,
    min,
    pi,
    product,
    psi,
    sqrt,
)


def aci(place: str, ruling: str = "") -> Source:
    return Source("ACI 318-19", place, ruling)


def _eq(number: str, ruling: str = "") -> Source:
    return aci(f"Eq. {number}", ruling)


def _in_bond(source: Source, symbol: str) -> Source:
    return Source(source.document, source.place, places_by_symbol=((symbol, "17.6.5"),))


UNCONFIRMED = "aci-unconfirmed"
BREAKOUT, EDGE, PHI = aci("17.6.2"), aci("17.7.2"), aci("Table 17.5.3")
_REPORTS = Source(place="Evaluation reports", ruling="aci-evaluation-reports")

CITATIONS = {
    annex_c.c_cr_N: BREAKOUT,
    annex_c.s_cr: _in_bond(BREAKOUT, "s_Na"),
    annex_c.A0_c_N: _in_bond(BREAKOUT, "A^0_c,Na"),
    annex_c.rectangle: _in_bond(BREAKOUT, "A_c,Na"),
    annex_c.psi_s_N: _in_bond(_eq("17.6.2.4.1"), "ψ_s,Na"),
    annex_c.psi_ec_N: _in_bond(_eq("17.6.2.3.1"), "ψ_ec,Na"),
    annex_c.h_ef_confined: aci("17.6.2.1.2"),
    annex_c.h_ef_confined_group: aci("17.6.2.1.2"),
    annex_c.V_Rk_cp: aci("17.7.3"),
    annex_c.A0_c_V: EDGE,
    annex_c.A_c_V: EDGE,
    annex_c.psi_s_V: _eq("17.7.2.4.1"),
    annex_c.psi_h_V: _eq("17.7.2.6.1"),
    annex_c.row_normal: ours("aci-front-row"),
} | dict.fromkeys(plate.FROM_ANNEX_C, ours("rigid-plate"))
"""Where this code has the equations that it shares with the others."""


@equation("φR_n", PHI)
def design_strength(factors: list[Factor], nominal: Force) -> Force:
    """Design strength."""
    return product(factors) * nominal


@equation("N_pn", aci("17.6.3"))
def pullout_of_head(A_brg: Area, f_c: Strength, psi_c: Factor) -> Force:
    """Pullout strength at the head."""
    return 8 * A_brg * f_c * psi_c


@equation("N_pn", _REPORTS)
def pullout(N_p: Force, f_c: Strength, n_p: Factor) -> Force:
    """Pullout strength in this concrete."""
    return N_p * (f_c / (2500 * psi)) ** n_p


@equation("N_b", _eq("17.6.2.2.1"))
def N_b(k_c: Factor, f_c: Strength, h_ef: Length) -> Force:
    """Basic breakout strength."""
    return k_c * sqrt(f_c / psi) * (h_ef / inch) ** 1.5 * lbf


@equation("N_b", _eq("17.6.2.2.3"))
def N_b_deep(f_c: Strength, h_ef: Length) -> Force:
    """Basic breakout strength of a headed anchor 11 to 25 in deep."""
    return 16 * sqrt(f_c / psi) * (h_ef / inch) ** (5 / 3) * lbf


@equation("ψ_cp,N", _in_bond(_eq("17.6.2.6.1"), "ψ_cp,Na"), evident_if="c >= c_ac or reach >= c_ac")
def psi_cp(c: Length, reach: Length, c_ac: Length) -> Factor:
    """Reduction for splitting."""
    return min(max(c, reach) / c_ac, 1)


@equation("N_cbg", _eq("17.6.2.1b"))
def N_cbg(
    A: Area,
    A0: Area,
    psi_ec_x: Factor | None,
    psi_ec_y: Factor | None,
    psi_ed: Factor | None,
    psi_c: Factor,
    psi_cp: Factor | None,
    N_b: Force,
) -> Force:
    """Nominal breakout strength."""
    return A / A0 * psi_ec_x * psi_ec_y * psi_ed * psi_c * psi_cp * N_b


@equation("τ", _REPORTS)
def tau(tau_k: Strength, f_c: Strength, n_tau: Factor) -> Strength:
    """Bond stress in this concrete."""
    return tau_k * (f_c / (2500 * psi)) ** n_tau


@equation("τ_max", _REPORTS)
def tau_of_breakout(k_c: Factor, h_ef: Length, f_c: Strength, d: Length) -> Strength:
    """Bond stress at which the concrete breaks out."""
    return k_c * inch / (pi * d) * sqrt(h_ef / inch * (f_c / psi)) * psi


@equation("c_ac", _REPORTS)
def c_ac(h_ef: Length, tau_uncr: Strength, tau_max: Strength, h: Length) -> Length:
    """Critical edge distance."""
    return h_ef * (min(tau_uncr, tau_max) / (1160 * psi)) ** 0.4 * (3.1 - 0.7 * min(h / h_ef, 2.4))


@equation("c_Na", _eq("17.6.5.1.2b"))
def c_Na(d: Length, tau_uncr: Strength) -> Length:
    """Reach of the bond."""
    return 10 * d * sqrt(tau_uncr / (1100 * psi))


@equation("N_ba", _eq("17.6.5.2.1"))
def N_ba(tau: Strength, d: Length, h_ef: Length, alpha_N: Factor | None) -> Force:
    """Basic bond strength."""
    return tau * pi * d * h_ef * alpha_N


@equation("N_ag", _eq("17.6.5.1b"))
def N_ag(
    A: Area,
    A0: Area,
    psi_ec_x: Factor | None,
    psi_ec_y: Factor | None,
    psi_ed: Factor | None,
    psi_cp: Factor | None,
    N_ba: Force,
) -> Force:
    """Nominal bond strength."""
    return A / A0 * psi_ec_x * psi_ec_y * psi_ed * psi_cp * N_ba


@equation("N_ua,s", _eq("17.5.2.2"))
def sustained_tension(share: Factor, N: Force) -> Force:
    """Sustained tension."""
    return share * N


@equation("N_sus", _eq("17.5.2.2"))
def sustained_strength(N_ba: Force) -> Force:
    """Bond strength under sustained tension."""
    return 0.55 * N_ba


@equation("N_sb", aci("17.6.4"))
def N_sb(c_1: Length, A_brg: Area, f_c: Strength) -> Force:
    """Side-face blowout strength of one anchor."""
    return 160 * (c_1 / inch) * sqrt(A_brg / inch**2 * (f_c / psi)) * lbf


@equation("N_sb,c", aci("17.6.4"))
def N_sb_in_corner(N_sb: Force, c_2: Length, c_1: Length) -> Force:
    """Side-face blowout strength in a corner."""
    return N_sb * (1 + max(c_2 / c_1, 1)) / 4


@equation("N_sbg", aci("17.6.4"))
def N_sbg(N_sb: Force, s: Length, c_1: Length) -> Force:
    """Side-face blowout strength of the run."""
    return N_sb * (1 + s / (6 * c_1))


@equation("V_sa,g", aci("17.7.1.2.1", UNCONFIRMED))
def on_grout(V_sa: Force) -> Force:
    """Steel strength on a grout pad."""
    return 0.8 * V_sa


@equation("k_b", _eq("17.7.2.2.1"))
def edge_factor(l_e: Length, d: Length) -> Factor:
    """Factor for the anchor's stiffness and diameter."""
    return min(7 * min(l_e / d, 8) ** 0.2 * (d / inch) ** 0.5, 9)


@equation("V_b", _eq("17.7.2.2.1"))
def V_b(k_b: Factor, f_c: Strength, c_1: Length) -> Force:
    """Basic breakout strength in shear."""
    return k_b * sqrt(f_c / psi) * (c_1 / inch) ** 1.5 * lbf


@equation("V_cbg,⊥", _eq("17.7.2.1b"))
def V_cbg(
    A: Area, A0: Area, psi_ed: Factor | None, psi_c: Factor, psi_h: Factor, V_b: Force
) -> Force:
    """Nominal breakout strength towards the edge."""
    return A / A0 * psi_ed * psi_c * psi_h * V_b


@equation("V_cbg,∥", aci("17.7.2.1(c)"))
def V_cbg_along(A: Area, A0: Area, psi_c: Factor, psi_h: Factor, V_b: Force) -> Force:
    """Nominal breakout strength along the edge."""
    return 2 * (A / A0) * psi_c * psi_h * V_b


@equation("β_V,cbg", ours("aci-front-row"))
def both_components(towards: Utilisation, along: Utilisation) -> Utilisation:
    """Towards the edge and along it, together."""
    return sqrt(towards**2 + along**2)


@equation("β_NV", _eq("17.8.3"))
def interaction(beta_N: Utilisation, beta_V: Utilisation) -> Utilisation:
    """Tension and shear together."""
    return (beta_N + beta_V) / 1.2
