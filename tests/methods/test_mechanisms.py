"""The twist, clusters, runs and staggered rows, each against a figure worked by hand."""

import cmath
import math
from itertools import combinations, product

import numpy as np
import pytest
import readback
from helpers import DATA, concrete, fixing, note_ids, result, vmz, words
from pytest import approx
from test_annex_c import N0, V0
from test_en1992 import M12
from test_en1992 import N0 as N0_M12

import anchorcalcs
from anchorcalcs.basics.units import LENGTH
from anchorcalcs.methods.concrete import share
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.render.html import Html
from anchorcalcs.statics.geometry import Geometry
from anchorcalcs.working.working import Working, given

PLATE = {"thickness": 20, "width": 2000, "length": 2000}
BONDED = {
    "anchor": {"file": str(DATA / "cases/anchors/bonded.yaml"), "size": "M12", "h_ef": 110},
    "base": concrete("C20/25", cracked=True, crack_control=True),
    "fixture": PLATE,
}
BOND, S_CR_BOND = 0.75 * 5 * math.pi * 12 * 110 / 1800, 7.3 * 12 * 7.5**0.5
"""Of one anchor: the design resistance, and the critical spacing."""


def used(check, **changes):
    """The page must come to the same, by lines that can be redone."""
    data = fixing(**changes if "anchor" in changes else vmz(**{"fixture": PLATE} | changes))
    calc = anchorcalcs.Calculation(data)
    sections = calc.inputs(), calc.catalogue(), calc.forces(), calc.cycle(), calc.result()
    assert readback.faults(Html("f").body([b for s in sections for b in s.blocks]))[0] == []
    return sections[-1].result["checks"][check]["utilisation"]


def psi_g(n, s):
    tau_c = 7.7 * math.sqrt(110 * 20) / (math.pi * 12)
    psi0 = n**0.5 - (n**0.5 - 1) * (5 / tau_c) ** 1.5
    return psi0 - (s / S_CR_BOND) ** 0.5 * (psi0 - 1)


def test_close_anchors_do_not_borrow_the_cones_of_far_ones():
    layout = {"points": [[-400, 0], [-40, 0], [40, 0], [400, 0]]}
    pair = N0 * (375 + 80) / 375 / 1.5
    assert used("cone", layout=layout, loads=[{"N": 40}]) == approx(20 / pair)
    assert used("pryout", layout=layout, loads=[{"Vy": 40}]) == approx(20 / (2 * pair))
    # An edge reduces the group, and the cluster's ratio stays.
    beside_an_edge = (100 + 187.5) / 375 * (0.7 + 0.3 * 100 / 187.5)
    found = used("cone", layout=layout, edges={"top": 100}, loads=[{"N": 40}])
    assert found == approx(20 / pair / beside_an_edge)


def test_a_cluster_is_found_among_many_anchors():
    far = [[x * 370 + 185, y * 370 + 185] for x in range(-4, 4) for y in range(-3, 3)]
    far = [point for point in far if max(map(abs, point)) > 200]
    core = [[x * 70 - 140, y * 70 - 140] for x in range(5) for y in range(5)]
    found = used("cone", layout={"points": far + core}, fixture={}, loads=[{"N": len(far + core)}])
    assert found == approx(25 / (N0 * (655 / 375) ** 2 / 1.5), rel=0.03)


def test_a_mechanism_is_silent_where_it_does_not_govern():
    grid = {"layout": {"nx": 2, "ny": 2, "sx": 200, "sy": 200}, "edges": {"left": 150}}
    data = fixing(**vmz(**grid, loads=[{"N": 10, "Vx": -5}]))
    silent = {"clusters", "twist", "edge-runs", "staggered-row", "pryout-with-torsion"}
    assert not silent & {*note_ids(result(**data))}
    page = words(anchorcalcs.Calculation(data).result())
    assert not any(word in page for word in ("cluster", "wist", "run", "stagger"))


def test_a_bonded_group_gains_nothing_at_once_as_it_parts():
    def bond(sy):
        return used(
            "bond", **BONDED, layout={"nx": 3, "sx": 80, "ny": 2, "sy": sy}, loads=[{"N": 6}]
        )

    row = 3 / (BOND * (160 + S_CR_BOND) / S_CR_BOND)
    assert bond(S_CR_BOND) == approx(row, rel=1e-4)
    assert bond(S_CR_BOND + 1) == approx(row * (1 - 1 / S_CR_BOND))
    assert bond(1.1 * S_CR_BOND) == approx(row * 0.9)
    assert bond(2 * S_CR_BOND) == approx(row / psi_g(3, 80))


@pytest.mark.parametrize("degrees", [0, 10, 45, 70])
def test_turning_a_pair_gains_no_group_factor(degrees):
    z = cmath.rect(50, math.radians(degrees))
    area = 2 - (1 - 2 * abs(z.real) / S_CR_BOND) * (1 - 2 * abs(z.imag) / S_CR_BOND)
    layout = {"points": [[z.real, z.imag], [-z.real, -z.imag]]}
    assert used("bond", **BONDED, layout=layout, loads=[{"N": 1}]) == approx(
        1 / (BOND * area * psi_g(2, 100))
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_the_four_ways_of_pry_out(sign):
    def pryout(s, T, nx=2):
        loads = [{"Vy": 10, "T": sign * T}]
        return used("pryout", **M12, layout={"nx": nx, "sx": s}, loads=loads) * 2.3 * N0_M12 / 1.5

    # In kN on one whole cone. Three anchors at 100 mm have Σr² = 20,000 mm².
    assert pryout(100, 0, 3) == approx(10 / (410 / 210))
    assert pryout(100, 0.1, 3) == approx(10 / (410 / 210) * (1 + 2 * 10 / 210))
    # With w = 1 the middle anchor has 10 / 3 kN on 100 mm, and the end one 5 kN more on 155 mm.
    assert pryout(100, 1, 3) == approx((10 / 3 + 5) / (155 / 210))
    # Anchors 400 mm apart have whole cones. The offset would give 5 · (1 + 2 · 20 / 210).
    assert pryout(400, 0.2) == approx(5 + 0.5)


def test_pry_out_of_an_anchor_far_out_on_its_own():
    points = [[-100 + x, y] for x in (-40, 40) for y in (-40, 40)] + [[400, 0]]
    sum_r2 = 4 * (100**2 + 2 * 40**2) + 400**2
    found = used("pryout", layout={"points": points}, loads=[{"T": 10}])
    assert found == approx(10_000 * 400 / sum_r2 / (2 * N0 / 1.5))


@pytest.mark.parametrize("Vy", [0, 5, -20])
def test_a_row_under_torsion_has_its_eccentricity_on_the_push_alone(Vy):
    found = used(
        "edge", layout={"ny": 2, "sy": 280}, edges={"left": 100}, loads=[{"T": 2.8, "Vy": Vy}]
    )
    assert found == approx(math.hypot(10 * (1 + 280 / 300), Vy / 2.5) / (V0(100) * 580 / 300 / 1.5))


def test_a_corner_counts_for_the_anchor_that_torsion_pushes_there():
    def edge(T):
        group = {"layout": {"ny": 2, "sy": 800}, "edges": {"left": 100, "top": 120}}
        return used("edge", **group, loads=[{"T": T, "Vx": -2, "Vy": -6}])

    corner = (120 + 150) / 300 * (0.7 + 0.3 * 120 / 150)
    assert edge(4) == approx(math.hypot(1 + 5, 3 / 2.5) / (V0(100) * corner / 1.5))
    # The other way it is the whole row, with a gap of 300 mm, and the corner's factor.
    row = (150 + 300 + 120) / 300 * (0.7 + 0.3 * 120 / 150)
    assert edge(-4) == approx(math.hypot(6 * 2, 6 / 2.5) / (V0(100) * row / 1.5))


def test_an_anchor_behind_the_front_is_verified_at_its_own_distance():
    layout = {"points": [[0, -40], [-200, 20], [200, 20]]}
    sum_r2 = 40**2 + 2 * (200**2 + 20**2)
    found = used("edge", layout=layout, edges={"bottom": 100}, loads=[{"T": 15}])
    # Their row is a little worse than the one that is pushed, as both act along the edge.
    along = 2 * 20 / 2.5 / (880 / 480)
    assert found == approx(15_000 / sum_r2 * math.hypot(200, along) / (V0(160) / 1.5))


def test_close_neighbours_in_the_front_row_do_not_lean_on_far_ones():
    layout = {"points": [[x, 0] for x in (-360, -80, 0, 80, 360)]}
    found = used("edge", layout=layout, edges={"bottom": 100}, loads=[{"Vy": -10}])
    assert found == approx(6 / (V0(100) * 460 / 300 / 1.5))


@pytest.mark.parametrize(("delta", "fade"), [(0, 0), (1, 0.04), (12.5, 0.5), (25, 1), (40, 1)])
def test_a_staggered_row_fades(delta, fade):
    layout = {"points": [[-200, delta / 3], [0, -2 * delta / 3], [200, delta / 3]]}
    alone = 10 / (V0(100) / 1.5)
    found = used("edge", layout=layout, edges={"bottom": 100}, loads=[{"Vy": -10}])
    assert found == approx(fade * alone + (1 - fade) * alone * 300 / 700)


def test_a_staggered_row_has_an_action_and_a_resistance():
    layout = {"points": [[-200, 2], [0, -4], [200, 2]]}
    edge = result(**vmz(layout=layout, edges={"bottom": 100}, loads=[{"Vy": -10}])).checks["edge"]
    assert (edge.action, edge.resistance) == approx((10, 10 / edge.utilisation))


@pytest.mark.parametrize(("T", "twist"), [(0.1, 2**0.5 * 2 / 3 / 5), (2, 1)])
def test_a_pair_under_torsion_loses_a_fifth_by_the_twist(T, twist):
    pair = {"layout": {"nx": 2, "sx": 150}, "edges": {"bottom": 100}}
    V_Rd = 10 / used("edge", **M12, **pair, loads=[{"Vy": -10}])
    pushes = [max(5 + sign * T * 1000 / 150, 0) for sign in (1, -1)]
    V = sum(pushes) + 2 * 75 * (pushes[0] - pushes[1]) / 300
    found = used("edge", **M12, **pair, loads=[{"Vy": -10, "T": T}])
    assert found == approx(V / (V_Rd * (1 - 0.2 * twist)))


def pulsating(delta, lower, F_Rd, eta=0.72):
    return delta / (eta * (F_Rd - lower))


def test_a_cycle_at_an_edge_is_measured_in_the_ellipse():
    cycle = {"lower": {"Vx": 5, "Vy": 1}, "upper": {"Vx": 10, "Vy": 4}}
    beta = pulsating(math.hypot(3, 2), math.hypot(1, 2), V0(200) / 1.5)
    assert used("fatigue_edge", fatigue=cycle, edges={"top": 200}) == approx(beta**1.5)


def test_a_cycle_that_crosses_the_line_of_the_edge_has_three_parts():
    cycle = {"lower": {"Vx": 5, "Vy": -1}, "upper": {"Vx": 15, "Vy": 3}}
    # It crosses at a quarter of the way, with 7.5 kN along the edge.
    at_edge = pulsating(math.hypot(3, 3) + 2.5 / 2.5, 5 / 2.5, V0(200) / 1.5)
    away = pulsating(1, 0, 2 * N0 / 1.5)
    assert used("fatigue_edge", fatigue=cycle, edges={"top": 200}) == approx(
        (at_edge + away) ** 1.5
    )


def test_a_steady_shear_across_the_cycle_counts():
    across = {"lower": {"Vy": 12, "Vx": -2}, "upper": {"Vy": 12, "Vx": 2}}
    in_line = {"lower": {"Vy": 10}, "upper": {"Vy": 14}}
    assert used("fatigue_steel", fatigue=across) == approx(used("fatigue_steel", fatigue=in_line))
    assert used("fatigue_concrete", fatigue=across) == approx(pulsating(4, 12, 2 * N0 / 1.5) ** 1.5)


def test_a_reversing_torsion_pushes_each_end_of_a_row_in_turn():
    group = {"layout": {"nx": 2, "sx": 200}, "edges": {"top": 200}}
    pry_out = 2 * N0 * 575 / 375 / 1.5
    # One anchor has 2 kN towards the edge, then 1 kN away from it, on its half of the pry-out.
    beta = pulsating(2, 0, V0(200) / 1.5) + pulsating(1, 0, pry_out / 2)
    cycle = {"lower": {"T": -0.2}, "upper": {"T": 0.4}}
    assert used("fatigue_edge", fatigue=cycle, **group) == approx(beta**1.5)


def test_a_steady_torsion_counts_in_the_lower_limit_of_pry_out():
    cycle = {"lower": {"T": 2}, "upper": {"T": 2, "Vy": 2}}
    share = 2 * N0 * (187.5 + 100) / 375 / 1.5
    found = used("fatigue_concrete", fatigue=cycle, layout={"nx": 2, "sx": 200})
    assert found == approx(pulsating(1, 10, share) ** 1.5)


def test_an_anchor_whose_tension_swings_does_not_lean_on_a_steady_one():
    cycle = {"lower": {"N": 40}, "upper": {"N": 40, "My": 0.74}}
    group = {"layout": {"nx": 2, "sx": 370}, "fixture": {"width": 400, "length": 100}}
    found = used("fatigue_concrete", fatigue=cycle, **group)
    assert found == approx(pulsating(2, 20, N0 / 1.5, 0.77) ** 1.5)


def test_a_trace_of_moment_does_not_set_the_cone_of_a_cycle():
    group = {
        "layout": {"nx": 2, "ny": 2, "sx": 200, "sy": 200},
        "fixture": {"width": 300, "length": 300},
    }
    plain, traced = (
        used("fatigue_concrete", fatigue={"lower": {"Mx": Mx}, "upper": {"N": 40}}, **group)
        for Mx in (0, 0.001)
    )
    assert traced == approx(plain, rel=0.02)


def own_share(points, edges, anchor):
    data = fixing(**BONDED, layout={"points": points}, edges=edges)
    reach = given("c_cr", 200, LENGTH, "")
    return float(share.area(Working(), Geometry(load_fixing(data)), anchor, reach, "A")[0])


def test_a_share_in_a_corner_can_be_a_triangle():
    found = own_share([[0, 0], [100, 100]], {"left": 100, "bottom": 100}, 0)
    assert found == approx(300 * 300 / 2)


def test_a_share_is_what_counting_the_nearer_points_gives():
    """On a lattice, where the halfway lines run through corners."""
    x, y = np.meshgrid(np.arange(-99.3, 200, 2), np.arange(-98.9, 200, 2))
    for others in combinations(list(product((0, 100, 200), repeat=2))[1:], 2):
        nearer = np.all([np.hypot(x, y) < np.hypot(x - a, y - b) for a, b in others], axis=0)
        found = own_share([[0, 0], *map(list, others)], {"left": 100, "bottom": 100}, 0)
        assert found == approx(4 * nearer.sum(), rel=0.02), others
