"""EN 1992-4 and free layouts, where the reference cases do not reach. Each is worked by hand."""

import math
from random import Random

import numpy as np
import pytest
import readback
from helpers import DATA, concrete, fixing, note_ids, result, vmz, words
from pytest import approx

import anchorcalcs
from anchorcalcs.methods.concrete import share, subsets, union
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.render.html import Html
from anchorcalcs.statics.geometry import Geometry
from anchorcalcs.working.working import Value, Working

WEDGE = DATA / "cases" / "anchors" / "wedge.yaml"
M12 = {
    "anchor": {"file": str(WEDGE), "size": "M12"},
    "base": concrete("C20/25", cracked=True, crack_control=True),
}
N0 = 7.7 * math.sqrt(20) * 70**1.5 / 1000 * (0.5 + 70 / 200)  # With ψ_re.
PAIR = {"layout": {"nx": 2, "sx": 150}}
GAP = {"thickness": 10, "width": 250, "length": 100, "stand_off": 20}


def limits(**changes):
    return note_ids(result(**M12 | changes), "limit")


def test_a_lever_arm_with_tension():
    found = result(**M12, fixture=GAP, loads=[{"N": 7, "Vx": 1}])
    assert found.checks["steel_shear"].resistance == approx(88 * (1 - 7 / 28) / 31 / 1.25)
    assert "interaction_steel" not in found.checks


def test_tension_that_leaves_nothing_for_bending_fails_on_the_page_too(tmp_path):
    data = fixing(**M12, fixture=GAP, loads=[{"N": 1, "Vx": 1}, {"N": 29, "Vx": 0.1}, {"N": 30}])
    (found,) = anchorcalcs.write_report(
        {"project": {"name": "T"}, "fixings": [data]}, tmp_path
    ).fixings
    assert (found.verdict, found.checks["steel_shear"].utilisation) == ("fail", None)


@pytest.mark.parametrize(("bed", "resistance"), [(6, 31 / 1.25), (6.1, 88 / 17.1 / 1.25)])
def test_a_bed_is_a_lever_arm_beyond_half_the_diameter(bed, resistance):
    found = result(**M12, fixture=GAP | {"stand_off": bed, "grout": True}, loads=[{"Vx": 1}])
    assert found.checks["steel_shear"].resistance == approx(resistance)


@pytest.mark.parametrize("sign", [1, -1])
def test_over_an_open_gap_the_anchors_share_a_moment_linearly(sign):
    found = result(**M12, **PAIR, fixture=GAP, loads=[{"N": 10, "My": sign * 0.6}])
    assert found.checks["steel_tension"].action == approx(5 + 0.6 / 0.15)
    for load in ({"N": 10, "My": sign * 0.76}, {"N": -1}, {"N": 10, "Mx": sign * 0.01}):
        assert limits(**PAIR, fixture=GAP, loads=[load]) == ["bearing"]


def test_a_lever_arm_near_an_edge_needs_a_departure():
    lever = {"fixture": GAP, "loads": [{"Vx": 1}]}
    assert limits(**lever, edges={"top": 720}) == ["lever-arm-near-edge"]
    assert limits(**lever, edges={"top": 721}) == []
    assert limits(**lever, edges={"top": 90}, departures={"lever-arm-near-edge": "r"}) == []
    assert limits(loads=[{"Vx": 1}], fixture={"stand_off": 20}) == ["lever-arm"]


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({"base": concrete("B35")}, "base-material"),
        ({"base": concrete("C16/20")}, "base-material"),
        ({"base": {"material": "solid-brick"}}, "base-material"),
        ({"base": concrete(thickness=139)}, "thickness-below-minimum"),
        ({"anchor": M12["anchor"] | {"h_ef": 80}}, "depth"),
        ({"edges": {"left": 69}}, "edge-below-minimum"),
        (
            {"layout": {"points": [[-20, -20], [20, 20], [100, -100], [-100, 100]]}},
            "spacing-below-minimum",
        ),
        ({"fatigue": {"upper": {"N": 1}}}, "static-loads"),
        ({"environment": {"fire_rating": True}}, "fire"),
        ({"environment": "class-II"}, "exposure"),
        ({"loads": [{"T": 0.1}]}, "torsion"),
    ],
)
def test_the_scope(changes, limit):
    assert limits(**changes) == [limit]
    calc = anchorcalcs.Calculation(fixing(**M12 | changes))
    assert "NOT MET" in Html().body([*calc.inputs().blocks, *calc.scope().blocks])


@pytest.mark.parametrize(("s", "verdict"), [(90, "pass"), (89.9, "out-of-scope")])
def test_the_line_between_the_least_spacing_and_the_least_edge_distance(tmp_path, s, verdict):
    text = WEDGE.read_text().replace("s_min: 60,", "s_min: 60, c_for_s_min: 110, s_for_c_min: 120,")
    (path := tmp_path / "a.yaml").write_text(text)
    near = {"anchor": {"file": str(path), "size": "M12"}, "edges": {"top": 90}}
    assert result(**M12 | near, layout={"nx": 2, "sx": s}).verdict == verdict


def test_partial_factors_are_used_and_remarked():
    found = result(**M12, load_basis="service", factors={"gamma_c": 1.2, "gamma_F": 1.5})
    assert (found.checks["cone"].action, found.checks["cone"].resistance) == approx((3, N0 / 1.2))
    assert {"confirm-load-factor", "confirm-concrete-factor"} <= set(note_ids(found))
    assert result(load_basis="service", factors={"gamma_F": 1.6}).checks["cone"].action == approx(
        3.2
    )
    assert note_ids(result(factors={"gamma_c": 1.8}), "limit") == ["partial-factor"]


@pytest.mark.parametrize(
    "changes",
    [
        {"base": concrete(cracked=True)},
        vmz(fixture={"thickness": 20, "stand_off": 30}, loads=[{"Vx": 1}]),
        {"layout": {"points": [[-100, -50], [100, -50], [0, 100]]}},
    ],
)
def test_a_catalogue_anchor_out_of_scope_names_the_other_route(changes):
    (note,) = (note for note in result(**changes).notes if note.kind == "limit")
    assert "data file, by EN 1992-4" in note.text


@pytest.mark.parametrize(
    ("changes", "is_extension"),
    [
        ({"layout": {"nx": 3, "ny": 3, "sx": 99, "sy": 99}}, False),
        ({"layout": {"nx": 4, "sx": 99}}, True),
        ({"layout": {"nx": 3, "sx": 99}, "edges": {"top": 700}}, True),
        (
            {
                "layout": {"nx": 3, "sx": 99},
                "edges": {"top": 700},
                "fixture": {"filled_holes": True},
            },
            False,
        ),
        (
            {"layout": {"points": [[x, y] for x in (-99, 0, 99) for y in (-99, 0, 99) if x or y]}},
            False,
        ),
    ],
)
def test_a_layout_beyond_the_standards_is_called_an_extension(changes, is_extension):
    found = result(**M12 | changes, loads=[{"Vx": 1}])
    assert ("confirm-layout-extension" in note_ids(found)) == is_extension


@pytest.mark.parametrize("seed", range(20))
def test_a_union_against_counting_square_millimetres(seed):
    r = Random(seed)
    points = [[r.randint(-200, 200), r.randint(-200, 200)] for _ in range(r.randint(3, 9))]
    data = fixing(
        **M12, layout={"points": points}, edges={"left": 40, "top": 70}, loads=[{"Vx": 1}]
    )
    geometry, covered = Geometry(load_fixing(data)), np.zeros((700, 700), dtype=int)
    for x, y in points:
        covered[x + 245 : x + 455, y + 245 : y + 455] = 1
    left, top = min(x for x, _ in points) - 40, max(y for _, y in points) + 70
    everyone, c_cr = range(len(points)), Value("c", 105, geometry.h.kind)

    whole = union.area(Working(), geometry, everyone, c_cr, "A")[0].number
    assert whole == covered[left + 350 :, : top + 350].sum()
    members = np.ones((1, len(points)), dtype=bool)
    assert subsets.areas(geometry.points, members, 210) == approx([covered.sum()])
    # Each square millimetre of a square is the share of the anchor that is nearest to it.
    x, y = np.meshgrid(*[np.arange(-349.5, 350)] * 2, indexing="ij")
    nearest = np.argmin([np.hypot(x - at[0], y - at[1]) for at in geometry.points], axis=0)
    for anchor, at in enumerate(geometry.points):
        own = (np.maximum(abs(x - at[0]), abs(y - at[1])) < 105) & (nearest == anchor)
        found = share.area(Working(), geometry, anchor, c_cr, "A")[0].number
        assert found == approx((own & (x > left) & (y < top)).sum(), abs=110)


def test_an_uneven_front_row_falls_into_parts_with_their_own_side_distances():
    """The pair at the corner has 100 + 80 + 150 mm for two thirds of the shear."""
    row = {
        "layout": {"points": [[-200, 0], [-120, 0], [320, 0]]},
        "edges": {"top": 100, "left": 100},
    }
    V0 = 1.7 * 12 ** (0.1 * 0.7**0.5) * 70 ** (0.1 * 0.12**0.2) * math.sqrt(20) * 100**1.5 / 1000
    data = M12 | row | {"loads": [{"Vy": 6}]}
    assert result(**data).checks["edge"].utilisation == approx(4 / (V0 * 330 / 300 * 0.9 / 1.5))
    calc = anchorcalcs.Calculation(fixing(**data))
    blocks = [b for each in (calc.inputs(), calc.catalogue(), calc.result()) for b in each.blocks]
    assert readback.faults(Html("f").body(blocks))[0] == []


@pytest.mark.parametrize(("cover", "factor"), [({}, 1), ({"cover": 28}, 1.4), ({"cover": 28.1}, 1)])
def test_stirrups_count_from_two_and_a_half_times_their_cover(cover, factor):
    def resistance(**base):
        held = concrete("C20/25", cracked=True, crack_control=True, **base)
        found = result(**M12 | {"base": held}, edges={"left": 100}, loads=[{"Vx": -1}])
        return found.checks["edge"].resistance

    assert resistance(edge_reinforcement="stirrups", **cover) == approx(factor * resistance())


def test_a_far_edge_is_not_checked_beside_four_anchors_and_the_page_says_so():
    def found(c, nx):
        return fixing(**M12, layout={"nx": nx, "sx": 100}, edges={"left": c}, loads=[{"Vx": -1}])

    assert "edge" in result(**found(720, 4)).checks  # 60 times 12 mm
    assert "edge" in result(**found(721, 5)).checks
    assert "edge" not in result(**found(721, 4)).checks
    far = "The left edge is beyond max(10 h_ef, 60 d_nom) = 720 mm"
    assert far in words(anchorcalcs.Calculation(found(721, 4)).overview())
    beside_another = found(721, 4) | {"edges": {"left": 721, "top": 100}}
    assert far in words(anchorcalcs.Calculation(beside_another).check("edge"))


@pytest.mark.parametrize(
    ("changes", "point"),
    [
        ({}, "confirm-no-other-fixing"),
        ({"loads": [{"Vx": 1}]}, "confirm-metal-fixture"),
        ({"loads": [{"Vx": 1}]}, "confirm-hole-clearance"),
        ({"fixture": {"stand_off": 3, "grout": True}}, "confirm-bed-strength"),
    ],
)
def test_the_standards_further_conditions_are_points_to_confirm(changes, point):
    assert point in note_ids(result(**M12, **changes), "confirm")
    assert (point in note_ids(result(**M12))) == (not changes)
