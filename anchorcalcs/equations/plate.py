"""A rigid plate on elastic anchors and concrete, and the sums that prove its equilibrium."""

from anchorcalcs.basics.sources import GEOMETRY, STATICS, Source
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.notation import (
    Area,
    Factor,
    Force,
    Length,
    Moment,
    PerLength,
    Stress,
    dot,
    max,
    total,
)

_PLATE = Source("Annex C", "4.2.1", "rigid-plate")


@equation("N_Sd", _PLATE)
def anchor_force(
    E_s: Stress,
    A_s: Area,
    epsilon_0: Factor,
    kappa_x: PerLength,
    x: Length,
    kappa_y: PerLength,
    y: Length,
    k: Factor | None,
) -> Force:
    """Tension on an anchor."""
    return E_s * A_s * k * max(epsilon_0 + kappa_x * x + kappa_y * y, 0)


@equation("σ", _PLATE)
def pressure(
    E_c: Stress, epsilon_0: Factor, kappa_x: PerLength, x: Length, kappa_y: PerLength, y: Length
) -> Stress:
    """Pressure under a corner of the plate."""
    return 0 - E_c * (epsilon_0 + kappa_x * x + kappa_y * y)


@equation("x", _PLATE)
def neutral_point(
    epsilon_0: Factor, kappa_across: PerLength, across: Length, kappa_along: PerLength
) -> Length:
    """Where the neutral axis meets a side of the plate."""
    return 0 - (epsilon_0 + kappa_across * across) / kappa_along


@equation("N_Sd", _PLATE)
def anchor_force_one_way(
    E_s: Stress, A_s: Area, epsilon_0: Factor, kappa: PerLength, at: Length, k: Factor | None
) -> Force:
    """Tension on an anchor."""
    return E_s * A_s * k * max(epsilon_0 + kappa * at, 0)


@equation("σ", _PLATE)
def pressure_one_way(E_c: Stress, epsilon_0: Factor, kappa: PerLength, at: Length) -> Stress:
    """Pressure under a side of the plate."""
    return 0 - E_c * (epsilon_0 + kappa * at)


@equation("x_n", _PLATE)
def neutral_axis(epsilon_0: Factor, kappa: PerLength) -> Length:
    """Neutral axis."""
    return 0 - epsilon_0 / kappa


FROM_ANNEX_C = (
    *(anchor_force, pressure, neutral_point),
    *(anchor_force_one_way, pressure_one_way, neutral_axis),
)


@equation("a_C", GEOMETRY)
def zone_depth(start: Length, end: Length) -> Length:
    """Depth of the compressed zone."""
    return abs(end - start)


@equation("C", STATICS)
def strip_force(sigma: list[Stress], a: Length, b: Length) -> Force:
    """Compression."""
    return total(sigma) * a * b / 2


@equation("C", STATICS)
def band_force(sigma_1: Stress, sigma_2: Stress, start: Length, end: Length, b: Length) -> Force:
    """Compression on a band."""
    return (sigma_1 + sigma_2) * (end - start) * b / 2


@equation("x_C", STATICS)
def wedge_centre(side: Length, neutral: Length) -> Length:
    """It acts at a third of that depth."""
    return side + (neutral - side) / 3


@equation("x_C", STATICS)
def trapezium_centre(start: Length, end: Length, sigma_1: Stress, sigma_2: Stress) -> Length:
    """Where the compression acts."""
    return start + (end - start) * (sigma_1 + 2 * sigma_2) / (3 * (sigma_1 + sigma_2))


@equation("A", GEOMETRY)
def triangle_area(
    x_1: Length, x_2: Length, x_3: Length, y_1: Length, y_2: Length, y_3: Length
) -> Area:
    """Area of a triangle."""
    return 0.5 * (x_2 - x_1) * (y_3 - y_1) - 0.5 * (x_3 - x_1) * (y_2 - y_1)


@equation("C", STATICS)
def triangle_force(A: Area, sigma: list[Stress]) -> Force:
    """Compression on a triangle."""
    return A * (total(sigma) / 3)


@equation("x_C", STATICS)
def triangle_centre(corners: list[Length], sigma: list[Stress], again: list[Length]) -> Length:
    """Where the compression on a triangle acts."""
    return total(corners) / 4 + dot(sigma, again) / (4 * total(sigma))


@equation("S", STATICS)
def first_moment(F: Force, arm: Length) -> Moment:
    """First moment of a force."""
    return F * arm


@equation("ΣF_z", STATICS)
def force_balance(N_t: Force, C: Force) -> Force:
    """Equilibrium of forces."""
    return N_t - C


@equation("ΣM", STATICS)
def moment_balance(S_with: Moment, S_against: Moment) -> Moment:
    """Equilibrium of moments."""
    return S_with - S_against


@equation("C", STATICS)
def compression(N_t: Force, N: Force) -> Force:
    """Compression under the plate."""
    return max(N_t - N, 0)


@equation("N_t", STATICS)
def pulling(N: Force) -> Force:
    """Tension on all the anchors."""
    return max(N, 0)
