"""EN 1992-4 and free layouts, where the reference cases do not reach. Each is worked by hand."""

import math
from random import Random

import numpy as np
import pytest
import readback
from helpers import DATA, concrete, fixing, note_ids, result, vmz
from pytest import approx

import anchorcalcs
from anchorcalcs.methods.concrete import union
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


@pytest.mark.parametrize("sign", [1, -1])
def test_pry_out_with_torsion_below_and_beyond_a_right_angle(sign):
    def resistance(T):
        return result(**M12, **PAIR, loads=[{"Vy": 10, "T": sign * T}]).checks["pryout"].resistance

    assert resistance(0.5) == approx(2.3 * N0 * (360 / 210) / (1 + 100 / 210) / 1.5)
    assert resistance(0.8) == approx(2.3 * N0 * (180 / 210) / 1.5)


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

    def area(only):
        return union.area(Working(), geometry, everyone, only, c_cr, "A")[0].number

    assert area(None) == covered[left + 350 :, : top + 350].sum()
    assert sum(map(area, everyone)) <= area(None)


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


@pytest.mark.parametrize("load", [{"Vx": 5}, {"Vy": 5}])
def test_a_millimetre_of_stagger_hides_no_anchor_from_the_edge(load):
    def used(stagger):
        layout = {"points": [[-60, -stagger], [60, stagger]]}
        edges = {"top": 300, "left": 400}
        return result(**M12, layout=layout, edges=edges, loads=[load]).checks["edge"].utilisation

    assert used(0.5) >= 0.999 * used(0) <= used(-0.5)
