"""EN 1992-4 in an earthquake (Annex C) and in fire (Annex D). We do not have the standard."""

from anchorcalcs.basics.sources import Source
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.en1992 import UNCONFIRMED, en
from anchorcalcs.equations.notation import Factor, Force, Length, Utilisation, max, min, mm, product

SEISMIC, FIRE = en("Table C.3", "en-seismic"), en("Annex D", "en-fire")


@equation("F_Rk,eq", en("eq. C.8", "en-seismic"))
def in_earthquake(F_Rk: Force, factors: list[Factor]) -> Force:
    """Characteristic resistance in an earthquake."""
    return F_Rk * product(factors)


@equation("α_δ", en("eq. C.11", UNCONFIRMED), evident_if="delta_req >= delta")
def for_displacement(delta_req: Length, delta: Length) -> Factor:
    """Reduction to keep the displacement that is allowed."""
    return min(delta_req / delta, 1)


@equation("β_NV,eq", en("eq. C.9"))
def seismic_interaction(beta_N: Utilisation, beta_V: Utilisation) -> Utilisation:
    """Tension and shear together."""
    return beta_N + beta_V


@equation("F_Rk,fi", FIRE)
def in_fire(F_Rk: Force, factors: list[Factor]) -> Force:
    """Characteristic resistance in fire."""
    return F_Rk * product(factors)


@equation("k_fi,c", FIRE)
def cone_in_fire(h_ef: Length, k: Factor) -> Factor:
    """Share of the cone that is left in fire."""
    return min(h_ef / (200 * mm), 1) * k


@equation("k_fi,q", FIRE)
def quarter_in_fire(k: Factor) -> Factor:
    """Share that is left in fire."""
    return 0.25 * k


@equation("c_cr,N,fi", FIRE)
def c_cr_in_fire(h_ef: Length) -> Length:
    """Critical edge distance in fire."""
    return 2 * h_ef


@equation("β", Source(place="The worst situation governs"))
def worst_situation(utilisations: list[Utilisation]) -> Utilisation:
    """The worst situation."""
    return max(utilisations)
