"""A plate under a profile: each anchor's strip, prying, bearing and bending.

The method is ours, assembled from the T-stub and bearing rules of EN 1993-1-8.
"""

from anchorcalcs.basics.sources import GEOMETRY, Source, ours
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.notation import (
    Area,
    Factor,
    Force,
    Length,
    Moment,
    Same,
    Stress,
    Utilisation,
    Volume,
    max,
    min,
    sqrt,
    total,
)

STRIP, BEARING, BENDING = ours("plate-strips"), ours("plate-bearing"), ours("plate-bending")


@equation("m", GEOMETRY)
def to_wall(x: Length, x_w: Length, y: Length, y_w: Length) -> Length:
    """From the anchor to the nearest point of a wall."""
    return sqrt((x - x_w) ** 2 + (y - y_w) ** 2)


@equation("e", GEOMETRY)
def to_side(b_x: Length, x: Length, b_y: Length, y: Length) -> Length:
    """From the anchor to the nearest side of the plate."""
    return min(b_x / 2 - abs(x), b_y / 2 - abs(y))


@equation("l", STRIP)
def strip_width(m: Length, s: Length, e: Length) -> Length:
    """Width of the strip."""
    return min(2 * m, s / 2) + min(2 * m, s / 2, e)


@equation("l", STRIP)
def lone_strip_width(m: Length, e: Length) -> Length:
    """Width of the strip."""
    return 2 * m + min(2 * m, e)


@equation("n", STRIP)
def prying_arm(e: Length, m: Length) -> Length:
    """Arm of the prying force."""
    return min(e, 1.25 * m)


@equation("L_b", STRIP)
def stretching_length(d: Length, clamped: list[Length]) -> Length:
    """Length over which the anchor stretches."""
    return 8 * d + total(clamped)


@equation("g", STRIP)
def stiffness_ratio(l: Length, t: Length, L_b: Length, A_s: Area) -> Volume:
    """The strip's stiffness over the anchor's."""
    return 0.85 * l * t**3 * L_b / (12 * A_s)


@equation("k", STRIP)
def remaining_stiffness(m: Length, g: Volume) -> Factor:
    """Share of the anchor's stiffness that remains."""
    return 1 / (1 + m**3 / (3 * g))


@equation("p", STRIP)
def prying(m: Length, n: Length, g: Volume) -> Factor:
    """Prying factor."""
    return 1 + max(m**2 * n / 2 - g, 0) / (m * n**2 + n**3 / 3 + g)


@equation("N_Sd", STRIP)
def with_prying(p: Factor, F: Force) -> Force:
    """Tension with prying."""
    return p * F


@equation("f_ck", ours("plate-din-classes"))
def din_cylinder(beta_WN: Stress) -> Stress:
    """Cylinder strength."""
    return 0.8 * 0.97 * beta_WN


@equation("k_j", BEARING)
def concentration(h: Length, b_x: Length, b_y: Length) -> Factor:
    """Concentration factor that the thickness allows."""
    return min(3, 1 + h / max(b_x, b_y))


@equation("a", GEOMETRY)
def beyond_plate(c: Length, outermost: Length, b: Length) -> Length:
    """Concrete beyond the plate."""
    return max(c + outermost - b / 2, 0)


@equation("k_j", BEARING)
def concentration_near_edge(k_j: Factor, a: Length, b: Length) -> Factor:
    """Concentration factor beside an edge."""
    return min(k_j, 1 + 2 * a / b)


@equation("f_jd", BEARING)
def bearing_strength(k_j: Factor, f_ck: Stress, gamma_c: Factor) -> Stress:
    """Bearing strength."""
    return 2 * k_j * f_ck / (3 * gamma_c)


@equation("μ", BEARING)
def spread_ratio(f_y: Stress, f_jd: Stress) -> Factor:
    """How far the plate can spread that pressure, in thicknesses."""
    return sqrt(f_y / (3 * f_jd))


@equation("c_p", BEARING)
def bearing_width(t: Length, ratio: Factor) -> Length:
    """Width that bears beside each wall."""
    return t * min(2, ratio)


@equation("σ_m", BEARING)
def mean_pressure(C: Force, A: Area) -> Stress:
    """Mean pressure under the whole plate."""
    return C / A


@equation("M_plate", BENDING)
def strip_moment(F: Force, m: Length) -> Moment:
    """Moment in the strip, at the wall."""
    return F * m


@equation("M_Rd", BENDING)
def strip_resistance(l: Length, t: Length, f_y: Stress) -> Moment:
    """Elastic resistance of the strip."""
    return l * t**2 * f_y / 6


@equation("β", Source(place="Action over resistance"))
def ratio(action: Same, resistance: Same) -> Utilisation:
    """Utilisation."""
    return action / resistance
