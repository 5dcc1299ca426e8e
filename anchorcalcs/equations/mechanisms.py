"""What carries the sources' formulas beyond even grids under simple loads. All of it is ours."""

from anchorcalcs.basics.sources import GEOMETRY, STATICS, Source, ours
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.notation import (
    Area,
    Factor,
    Force,
    Length,
    Moment,
    Same,
    Utilisation,
    dot,
    max,
    min,
    sqrt,
)

_TWIST, _CLUSTERS = ours("twist"), ours("clusters")
_PRYOUT, _RUNS, _STAGGER = ours("pryout-with-torsion"), ours("edge-runs"), ours("staggered-row")
_CYCLE = ours("fatigue-edge-parts")


@equation("r_max", GEOMETRY)
def furthest_radius(r_x: Length, r_y: Length) -> Length:
    """Distance of the furthest anchor from the centre of the group."""
    return sqrt(r_x**2 + r_y**2)


@equation("V_T", _TWIST)
def greatest_torsion_force(T: Moment, r_max: Length, sum_r2: Area) -> Force:
    """Greatest force on an anchor from the torsion alone."""
    return abs(T) * r_max / sum_r2


@equation("w_T", _TWIST)
def twist(V_T: Force, V: Force, n: Factor) -> Factor:
    """Twist."""
    return min(2**0.5 * n * V_T / V, 1)


@equation("w_T", _TWIST)
def twist_in_a_cycle(
    delta_V_T: Force, delta_V: Force, n: Factor, V_min: Force, V_T: Force, V_full: Force
) -> Factor:
    """Twist of the cycle: that of its ranges, or of a steady torsion."""
    return min(max(V_T / V_full, 2**0.5 * delta_V_T / max(delta_V / n, V_min)), 1)


@equation("F_Rk,w", _TWIST)
def faded_in(F_Rk: Force, twist: Factor) -> Force:
    """Resistance, so that this counts only as far as the twist goes."""
    return F_Rk / twist


@equation("q", _CLUSTERS)
def on_one_cone(
    F: Same, A: Area, A0: Area, psi_x: Factor | None, psi_y: Factor | None, psi_g: Factor | None
) -> Same:
    """Load on one whole cone."""
    return F * A0 / (A * psi_x * psi_y * psi_g)


@equation("k_e,out", _CLUSTERS)
def standing_apart(s_box: Length, s_near: Length) -> Factor:
    """Share of the eccentricity that counts, with another anchor among these."""
    return min(4 * s_box / s_near, 1)


@equation("k_e,gap", _CLUSTERS)
def hanging_together(gap_ratio: Factor) -> Factor:
    """Share of the eccentricity that counts, as the squares have parted."""
    return max(5 - 4 * gap_ratio, 0)


@equation("ρ", GEOMETRY)
def gap_ratio(s_gap: Length, s_cr: Length) -> Factor:
    """How far its squares have parted."""
    return s_gap / s_cr


@equation("e'", _CLUSTERS)
def counted_eccentricity(e: Length, k_out: Factor | None, k_gap: Factor | None) -> Length:
    """Eccentricity that counts."""
    return e * k_out * k_gap


@equation("q'", _CLUSTERS)
def parted(q: Same, gap_ratio: Factor) -> Same:
    """What still counts of anchors whose squares have parted."""
    return q * max(2 - gap_ratio, 0)


@equation("ψ_cl", _CLUSTERS)
def psi_cluster(q_group: Same, q_cluster: Same) -> Factor:
    """Reduction for the cluster."""
    return min(q_group / q_cluster, 1)


@equation("F_Rk", Source(place="Resistance times its factor"))
def reduced_by(F_Rk: Force, psi: Factor) -> Force:
    """Characteristic resistance with that reduction."""
    return F_Rk * psi


@equation("e_V", _PRYOUT)
def shear_offset(twist: Factor, sum_r2: Area, n: Factor, r_max: Length) -> Length:
    """Offset of the shear's line of action, up to that at which the twist is 1."""
    return twist * sum_r2 / (2**0.5 * n * r_max)


@equation("e_V", _PRYOUT)
def offset_along(e: Length, V_across: Force, V: Force) -> Length:
    """Its part along this axis."""
    return e * (abs(V_across) / V)


@equation("A", GEOMETRY)
def swept_area(x_1: Length, y_1: Length, x_2: Length, y_2: Length) -> Area:
    """Triangle between the anchor, this corner and the next."""
    return 0.5 * (x_1 * y_2 - x_2 * y_1)


@equation("V_⊥,i", _RUNS)
def push(
    V_towards: Force, n: Factor, T: Moment, r: Length, sum_r2: Area, share: Factor | None
) -> Force:
    """Push towards the edge."""
    return max(max(V_towards, 0) / n + T * r / sum_r2, 0) * share


@equation("V_∥,i", _RUNS)
def along(
    V_along: Force, n: Factor, T: Moment, r: Length, sum_r2: Area, share: Factor | None
) -> Force:
    """Force along the edge."""
    return (V_along / n + T * r / sum_r2) * share


@equation("k", _STAGGER)
def share_in_row(fade: Factor) -> Factor:
    """How much of the anchor counts in this row."""
    return 1 - fade


@equation("S", _RUNS)
def about_middle(F: Force, u: Length) -> Moment:
    """Moment of the push about the middle of the run."""
    return F * u


@equation("V_run,⊥", _RUNS)
def eccentric_push(P: Force, S: Moment, c_1: Length) -> Force:
    """The run's push divided by $ψ_ec,V$, whose eccentricity is $S$ over that push."""
    return P + 2 * abs(S) / (3 * c_1)


@equation("V_run,⊥", _RUNS)
def shared_push(V_towards: Force, n_run: Factor, n: Factor) -> Force:
    """The run's load towards the edge."""
    return max(V_towards, 0) * (n_run / n)


@equation("V_run", _CYCLE)
def run_share(V: Force, n_run: Factor, n: Factor) -> Force:
    """The run's share."""
    return V * (n_run / n)


@equation("r_+", _CYCLE)
def pushed_arm(sign: Factor, r: Length, share: Factor | None) -> Length:
    """Arm, if a torsion of this sign pushes the anchor at the edge."""
    return max(sign * r, 0) * share


@equation("S_+", _CYCLE)
def arm_moment(r: Length, u: Length) -> Area:
    """Its moment about the middle of the run."""
    return r * u


@equation("Σr", _CYCLE)
def weighted_arms(r: list[Length], shares: list[Factor]) -> Length:
    """Sum of the arms, as far as each anchor counts."""
    return dot(r, shares)


@equation("r_run", _CYCLE)
def push_arm(sign: Factor, sum_r: Length, S: Area, c_1: Length) -> Length:
    """Arm of the torsion's push on the run, divided by $ψ_ec,V$."""
    return sign * (sum_r + 2 * abs(S) / (3 * c_1))


@equation("V_run,∥", _CYCLE)
def on_run(V: Force, n_run: Factor, n: Factor, T: Moment, r: Length, sum_r2: Area) -> Force:
    """Force on the run."""
    return V * (n_run / n) + T * r / sum_r2


@equation("V_run,⊥", _CYCLE)
def torsion_on_run(T: Moment, r: Length, sum_r2: Area) -> Force:
    """Push of the run."""
    return T * r / sum_r2


@equation("V_⊥,g", _CYCLE)
def on_all(V: Force, n: Factor, n_run: Factor, T: Moment, r: Length, sum_r2: Area) -> Force:
    """Shear towards the edge, if every anchor had this run's mean."""
    return V + n / n_run * (T * r / sum_r2)


@equation("V'_Eud", _STAGGER)
def faded_limit(V_Eud: Force, threshold: Factor) -> Force:
    """Lower limit, which fades with a row that is too narrow."""
    return V_Eud * threshold


@equation("s'", _RUNS)
def counted_gap(s: Length, c_1: Length) -> Length:
    """Gap that counts."""
    return min(s, 3 * c_1)


@equation("λ", _STAGGER)
def stagger(delta: Length, c_1: Length, delta_a: Length, a: Length) -> Factor:
    """How far the anchor is out of the row."""
    return max(4 * delta / c_1, 4 * delta_a / a)


@equation("Δλ", _STAGGER)
def between_thresholds(upper: Factor, lower: Factor) -> Factor:
    """Share of the thresholds."""
    return upper - lower


@equation("β_V,c", _STAGGER)
def mean_of_rows(shares: list[Factor], utilisations: list[Utilisation]) -> Utilisation:
    """Mean over the thresholds."""
    return dot(shares, utilisations)


@equation("V_Rd,c,m", _STAGGER)
def equivalent_resistance(V: Force, beta: Utilisation) -> Force:
    """Resistance that this amounts to."""
    return V / beta


@equation("V_row,∥", STATICS)
def whole_along(V_along: Force) -> Force:
    """The load along the edge."""
    return abs(V_along)
