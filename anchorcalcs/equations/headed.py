"""EN 1992-4 for a cast-in headed anchor: pull-out at the head, and blow-out."""

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.en1992 import UNCONFIRMED, en
from anchorcalcs.equations.notation import (
    Area,
    Factor,
    Force,
    Length,
    MPa,
    Stress,
    max,
    min,
    mm,
    newton,
    pi,
    sqrt,
)

BLOWOUT = en("7.2.1.8", UNCONFIRMED)


@equation("A_h", en("eq. 7.12"))
def head_area(d_h: Length, t_h: Length, d: Length) -> Area:
    """Area of the head that bears."""
    return pi / 4 * (min(d_h, 6 * t_h + d) ** 2 - d**2)


@equation("N_Rk,p", en("eq. 7.11"))
def pullout(k_2: Factor, A_h: Area, f_ck: Stress) -> Force:
    """Pull-out resistance at the head."""
    return k_2 * A_h * f_ck


@equation("c_h", GEOMETRY)
def behind_head(h: Length, h_ef: Length, t_h: Length) -> Length:
    """Concrete behind the head."""
    return h - h_ef - t_h


@equation("c_h", GEOMETRY)
def behind_bearing_face(h: Length, h_ef: Length) -> Length:
    """Room for the head and its cover."""
    return h - h_ef


@equation("N^0_Rk,cb", BLOWOUT)
def N0_Rk_cb(k_5: Factor, c_1: Length, A_h: Area, f_ck: Stress) -> Force:
    """Blow-out resistance of one anchor."""
    return k_5 * (c_1 / mm) * sqrt(A_h / mm**2 * (f_ck / MPa)) * newton


@equation("c_cr,Nb", BLOWOUT)
def reach(c_1: Length) -> Length:
    """Reach of the blow-out around the head."""
    return 2 * c_1


@equation("A^0_c,Nb", BLOWOUT)
def A0_c_Nb(c_1: Length) -> Area:
    """Area of one whole blow-out."""
    return 16 * c_1**2


@equation("A_c,Nb", BLOWOUT)
def A_c_Nb(w: Length, reach: Length, h: Length, h_ef: Length) -> Area:
    """Area on the side of the member."""
    return w * (reach + min(reach, h - h_ef))


@equation("ψ_s,Nb", BLOWOUT, evident_if="c_2 >= reach")
def psi_s_Nb(c_2: Length, reach: Length) -> Factor:
    """Reduction for a corner."""
    return min(0.7 + 0.3 * c_2 / reach, 1)


@equation("ψ_g,Nb", BLOWOUT)
def psi_g_Nb(n: Factor, s: Length, c_1: Length) -> Factor:
    """Group factor."""
    return max(n**0.5 + (1 - n**0.5) * s / (4 * c_1), 1)


@equation("ψ_ec,Nb", BLOWOUT, evident_if="e == 0")
def psi_ec_Nb(e: Length, c_1: Length) -> Factor:
    """Reduction for eccentricity."""
    return 1 / (1 + 2 * e / (4 * c_1))


@equation("N_Rk,cb", BLOWOUT)
def N_Rk_cb(
    N0: Force, A: Area, A0: Area, psi_s: Factor | None, psi_g: Factor | None, psi_ec: Factor | None
) -> Force:
    """Characteristic blow-out resistance."""
    return N0 * (A / A0) * psi_s * psi_g * psi_ec
