"""Fatigue design methods I and II of the approval Z-21.3-1906."""

from anchorcalcs.basics.sources import STATICS, approval, ours
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.notation import (
    Factor,
    Force,
    Length,
    Radians,
    Same,
    Utilisation,
    atan,
    max,
    min,
    pi,
    sin,
    sqrt,
)

_ANNEX_12 = approval("Annex 12")
_RANGES = ours("fatigue-ranges")
_OUT_OF_LINE, _AT_EDGE = ours("fatigue-out-of-line"), ours("fatigue-edge-parts")


@equation("ΔF", _RANGES)
def force_range(F_upper: Same, F_lower: Same) -> Same:
    """Range."""
    return abs(F_upper - F_lower)


@equation("ΔV", _RANGES)
def vector_range(x_upper: Force, x_lower: Force, y_upper: Force, y_lower: Force) -> Force:
    """Range of the shear, as vectors."""
    return sqrt((x_upper - x_lower) ** 2 + (y_upper - y_lower) ** 2)


@equation("F", STATICS)
def on_the_way(F_lower: Same, F_upper: Same, t: Factor) -> Same:
    """On the way between the states."""
    return F_lower + t * (F_upper - F_lower)


@equation("n_F", ours("fatigue-swings"))
def swings_in_all(swings: Factor, cycles: Factor) -> Factor:
    """Number of swings of this force."""
    return swings * cycles


@equation("V_0", _OUT_OF_LINE)
def least_shear(x_1: Force, y_1: Force, x_2: Force, y_2: Force, delta_V: Force) -> Force:
    """Least shear on the way."""
    return abs(x_1 * y_2 - y_1 * x_2) / delta_V


@equation("V_m", _OUT_OF_LINE)
def mean_shear(x_upper: Force, x_lower: Force, y_upper: Force, y_lower: Force) -> Force:
    """Shear at the middle of the cycle."""
    return sqrt((x_upper + x_lower) ** 2 + (y_upper + y_lower) ** 2) / 2


@equation("V_Eud", _OUT_OF_LINE)
def below_mean(V_m: Force, delta_V: Force) -> Force:
    """Lower limit of the cycle."""
    return V_m - delta_V / 2


@equation("V'_∥", _AT_EDGE)
def in_ellipse(V_along: Force, psi_along: Factor) -> Force:
    """Shear along the edge, as one straight at it."""
    return V_along / psi_along


@equation("t_0", _AT_EDGE)
def crossing(V_lower: Force, V_upper: Force) -> Factor:
    """Share of the way at which the shear towards the edge is zero."""
    return V_lower / (V_lower - V_upper)


@equation("F", STATICS)
def size(F: Force) -> Force:
    """Size of the component."""
    return abs(F)


@equation("V_cp", ours("fatigue-edge-parts"))
def away(V_towards: Force) -> Force:
    """Shear away from the edge."""
    return abs(min(V_towards, 0))


@equation("ΔN", ours("fatigue-reversing-moment"))
def summed_range(stronger: Force, weaker: Force) -> Force:
    """Range on the anchors that move together."""
    return stronger - weaker


@equation("F_Eud", _RANGES)
def lower_limit(states: list[Force], delta_F: Force) -> Force:
    """Lower limit of the cycle."""
    return max(states) - delta_F


@equation("ΔF_Ed", approval("3.2.1", "fatigue-load-factor"))
def design_range(delta_F: Force, gamma_F_fat: Factor) -> Force:
    """Design range."""
    return gamma_F_fat * delta_F


@equation("F", ours("separate-groups"))
def share(F: Force, n_part: Factor, n: Factor) -> Force:
    """The share of these anchors."""
    return F * (n_part / n)


@equation("N_Rk,m", ours("fatigue-concrete-tension"))
def of_all_pulled(N_Rk: Force, N: Force, N_group: Force) -> Force:
    """Resistance of all that are in tension, when the worst of their groups fails."""
    return N_Rk * (N / N_group)


@equation("N'_Rk", ours("fatigue-trace"))
def of_a_trace(N_Rk: Force, N_other: Force, N: Force) -> Force:
    """Resistance of a state with a mere trace of tension."""
    return N_Rk * (0.01 * N_other / N)


@equation("ΔV_R,red", approval("Table 3, note 2", "thin-fixture"))
def thin_fixture(t_fix: Length, t_fix_min: Length, delta_V_R: Force) -> Force:
    """Reduced for a thin fixture."""
    return (2 * t_fix / t_fix_min - 1) * delta_V_R


@equation("ΔF_Rd;0;n", approval("Annex 13, Table 7"))
def concrete_capacity(eta_fat: Factor, F_Rd: Force) -> Force:
    """Fatigue capacity with no static load."""
    return eta_fat * F_Rd


@equation("ΔF_Rk", approval("Annex 16, Tables 8 and 9"))
def concrete_limit(factor: Factor, F_Rk: Force) -> Force:
    """Characteristic fatigue limit."""
    return factor * F_Rk


@equation("ΔF_Rd", approval("Annexes 14 and 15"))
def design_limit(delta_F_Rk: Force, gamma_M: Factor) -> Force:
    """Design fatigue limit."""
    return delta_F_Rk / gamma_M


@equation("ΔF_Rd;E;n", _ANNEX_12)
def pulsating(delta_F_0: Force, F_Eud: Force, F_Rd: Force) -> Force:
    """Fatigue capacity above a positive lower limit."""
    return delta_F_0 * (1 - F_Eud / F_Rd)


@equation("ΔF_Rd;E;n", _ANNEX_12)
def negative(delta_F_0: Force, F_Eud: Force, F_Rd: Force) -> Force:
    """Fatigue capacity above a far negative lower limit."""
    return delta_F_0 * (1 + (F_Eud + delta_F_0) / (F_Rd - delta_F_0))


@equation("ΔF_fix", _ANNEX_12)
def delta_F_fix(delta_F_infinite: Force) -> Force:
    """Fixed point of the diagram."""
    return 0.9 * delta_F_infinite


@equation("δ", _ANNEX_12)
def delta(F_Rd: Force, delta_F_0: Force, delta_F_fix: Force) -> Radians:
    """First angle of the arc."""
    return atan((F_Rd - delta_F_0) / (F_Rd - delta_F_fix))


@equation("β", _ANNEX_12)
def beta(delta: Radians) -> Radians:
    """Second angle of the arc."""
    return pi / 4 - delta


@equation("r", _ANNEX_12)
def radius(delta_F_0: Force, beta: Radians) -> Force:
    """Radius of the arc."""
    return sqrt(0.5) * delta_F_0 / sin(beta)


@equation("x_0", _ANNEX_12)
def x_0(r: Force, delta: Radians) -> Force:
    """Centre of the arc."""
    return r * sin(delta)


@equation("ΔF_Rd;E;n", _ANNEX_12)
def alternating(r: Force, F_Eud: Force, x_0: Force) -> Force:
    """Fatigue capacity under alternating load."""
    return sqrt(r**2 - (F_Eud - x_0) ** 2) - x_0 - F_Eud


@equation("β_fat,s", approval("Annexes 10 and 14"))
def steel(
    gamma_FN: Factor, beta_N: Utilisation, gamma_FV: Factor, beta_V: Utilisation, alpha: Factor
) -> Utilisation:
    """Steel under tension and shear."""
    return (gamma_FN * beta_N) ** alpha + (gamma_FV * beta_V) ** alpha


@equation("β_fat,c", approval("Annexes 11 and 15"))
def concrete(beta_N: Utilisation, beta_V: Utilisation) -> Utilisation:
    """Concrete under tension and shear."""
    return beta_N**1.5 + beta_V**1.5
