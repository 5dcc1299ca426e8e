"""Each ruling and limit of the Ramset anchors, against figures worked by hand."""

import math

import pytest
from helpers import concrete, fixing, note_ids, result, words
from pytest import approx

from anchorcalcs import Calculation
from anchorcalcs.render.html import Html


def anchor(size, **more):
    return {"product": "dynabolt", "size": size, **more}


def drop_in(size, **more):
    return {"product": "drop-in", "size": size, **more}


def resistances(found):
    return {name: check.resistance for name, check in found.checks.items() if check.resistance}


def test_maximum_depth_takes_its_row_without_f_T():
    found = resistances(result(base=concrete("C30/37")))
    expected = {"pullout": 7.37, "cone": 8.47, "pryout": 11.88}
    assert found == approx(expected | {"steel_tension": 18.1, "steel_shear": 10.9})


def test_between_depths_f_T_acts_on_tension_only_and_the_edge_keeps_its_own_c_min():
    found = result(anchor=anchor("M10", h_ef=40), edges={"left": 120}, loads=[{"Vx": -1, "N": 1}])
    f_T = (40 / 35) ** 1.5
    assert found.checks["pullout"].resistance == approx(4.8 * f_T)
    assert found.checks["cone"].resistance == approx(5.5 * f_T)
    assert found.checks["pryout"].resistance == approx(7.7)
    assert found.checks["edge"].resistance == approx(4.6 * 2**1.5)
    assert "intermediate-depth" in note_ids(found)


@pytest.mark.parametrize(
    ("chosen", "pullout"),
    [
        (anchor("M10"), 4.8),
        ({"part": "DP12100"}, 6.7),
        (anchor("M8", h_ef=34), 4.2),
        (anchor("M10", material="stainless"), 3.8),
        ({"part": "DP12100SS"}, 3.8),
        ({"part": "DP08040SS"}, 2.4 * (26 / 30) ** 1.5),
    ],
)
def test_depth_and_pullout(chosen, pullout):
    assert result(anchor=chosen).checks["pullout"].resistance == approx(pullout)


def test_the_short_stainless_part_reduces_pryout_too():
    found = result(anchor={"part": "DP08040SS"})
    assert found.checks["pryout"].resistance == approx(6.1 * (26 / 30) ** 1.5)


def test_m16_borrows_the_steel_of_m12():
    found = result(anchor=anchor("M16"))
    assert found.checks["steel_tension"].resistance == approx(26.4)
    assert "m16-steel" in note_ids(found, "ruling")


@pytest.mark.parametrize(
    ("h_ef", "thickness", "part"),
    [(35, 12, "DP12060"), (35, 13, "DP12070"), (44, 5, "DP12070"), (44, 75, "DP12125")],
)
def test_the_shortest_part_that_fits_is_named(h_ef, thickness, part):
    assert result(anchor=anchor("M10", h_ef=h_ef), fixture={"thickness": thickness}).part == part


def test_a_named_part_has_its_own_least_thickness():
    assert result(anchor={"part": "DP10050"}, base=concrete(thickness=65)).verdict == "pass"
    found = result(anchor=anchor("M8", h_ef=34), base=concrete(thickness=65))
    assert note_ids(found, "limit") == ["thickness-below-minimum"]


def test_the_middle_of_a_three_by_three_has_four_neighbours():
    found = result(anchor=drop_in("M10"), layout={"nx": 3, "ny": 3, "sx": 80, "sy": 96})
    assert found.checks["cone"].resistance == approx(7.8 * (5 / 6) ** 2 * 0.9**2)


@pytest.mark.parametrize(
    ("angle", "factor"),
    [(0, 1), (59.9, 1), (60, 1.1), (69, 1.1), (70, 1.2), (80, 1.5), (89.9, 1.5), (90, 2), (180, 2)],
)
def test_the_direction_factor_is_read_at_or_below_the_angle(angle, factor):
    load = {"Vy": math.cos(math.radians(angle)), "Vx": math.sin(math.radians(angle))}
    found = result(edges={"top": 75}, loads=[load])
    assert found.checks["edge"].resistance == approx(6.7 * factor)


def test_a_thin_member_with_a_corner():
    found = result(
        base=concrete(thickness=150),
        layout={"ny": 2, "sy": 200},
        edges={"left": 150, "top": 180},
        loads=[{"Vx": -6}],
    )
    psi = (450 + 200) / (6 * 75) * math.sqrt(2)
    ours = (150 / 225) ** (2 / 3) * (180 + 200 + 225) / 650 * (0.7 + 0.3 * 180 / 225)
    assert found.checks["edge"].resistance == approx(6.7 * psi * ours)
    assert found.checks["edge"].action == approx(3)


def test_anchors_far_apart_act_alone_and_the_corner_governs():
    found = result(layout={"ny": 2, "sy": 900}, edges={"left": 75, "top": 90}, loads=[{"Vx": -2}])
    corner = (90 + 112.5) / 225 * (0.7 + 0.3 * 90 / 112.5)
    assert found.checks["edge"].resistance == approx(6.7 * corner)


def test_a_narrow_thin_member_gains_nothing_from_its_edge_distance():
    def edge(c):
        edges = {"left": c, "top": 150, "bottom": 100}
        return result(base=concrete(thickness=120), edges=edges, loads=[{"Vx": -2}]).checks["edge"]

    expected = 6.7 * (100 / 75) ** 1.5 * 0.8 ** (2 / 3) * 250 / 300 * 0.9
    assert edge(200).resistance == approx(expected)
    assert edge(2000).resistance == approx(expected)


def test_torsion_adds_to_the_shear_and_never_relieves_the_front_row():
    group = {"layout": {"nx": 2, "sx": 200}, "edges": {"top": 150}}
    for T in (0.4, -0.4):
        found = result(**group, loads=[{"Vy": 6, "T": T}])
        assert found.checks["steel_shear"].action == approx(3 + 2)
        assert found.checks["edge"].action == approx(3 + 2)
    away = result(**group, loads=[{"Vy": -0.001, "T": 0.4}]).checks["edge"].utilisation
    assert away >= result(**group, loads=[{"T": 0.4}]).checks["edge"].utilisation


def test_shear_on_an_offset_group_twists_it():
    layout = {"nx": 2, "sx": 200, "offset": {"x": 50}}
    # The lever rule: the load stands 50 mm from one anchor and 150 mm from the other.
    assert result(layout=layout, loads=[{"Vy": 8}]).checks["steel_shear"].action == approx(6)


def test_compression_does_not_load_the_anchors():
    assert result(loads=[{"N": -50}]).utilisation == 0


def test_the_interaction_stays_within_one_case():
    found = result(loads=[{"name": "a", "N": 6.03}, {"name": "b", "Vx": 8.64}])
    assert found.checks["interaction"].utilisation == approx(0.9 / 1.2)
    assert (found.governing.check, found.governing.case) == ("pullout", "a")


def test_a_limit_met_exactly_is_met():
    assert result(loads=[{"N": 6.7}]).verdict == "pass"
    assert result(loads=[{"N": 6.7001}]).verdict == "fail"
    least = {"edges": {"left": "0.075 m"}, "base": concrete(thickness=95)}
    assert result(**least, fixture={"thickness": 5}).verdict == "pass"


@pytest.mark.parametrize(
    ("chosen", "c_min", "V0"),
    [
        (drop_in("M10", material="stainless"), 140, 14.0),
        (drop_in("M20"), 280, 53.0),
        (drop_in('1/2"'), 175, 22.3),
        (drop_in('3/8"', flanged=True), 105, 8.6),
    ],
)
def test_drop_in_edge_data(chosen, c_min, V0):
    found = result(anchor=chosen, edges={"right": c_min}, loads=[{"Vx": 1}])
    assert found.checks["edge"].resistance == approx(V0)
    assert "pullout" not in found.checks
    assert result(anchor=chosen, edges={"right": c_min - 1}).verdict == "out-of-scope"


@pytest.mark.parametrize(
    ("size", "V_Rd"), [("M6", 3.3), ("M8", 4.9), ("M10", 7.6), ("M12", 13.1), ("M16", 22.4)]
)
def test_the_stainless_drop_in_takes_the_lower_of_its_two_shears(size, V_Rd):
    found = result(anchor=drop_in(size, material="A4"), loads=[{"Vx": V_Rd + 0.01}])
    assert (found.verdict, found.checks["steel_shear"].resistance) == ("fail", approx(V_Rd))


MASONRY = {"anchor": anchor("M8"), "base": {"material": "solid-brick"}}


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        (
            {"base": concrete(cracked=True, thickness=94), "fixture": {"thickness": 5}},
            ["cracked", "thickness-below-minimum"],
        ),
        ({"base": concrete(thickness=99)}, ["hole-through-member"]),
        ({"base": concrete("C12/15")}, ["base-material"]),
        ({"base": concrete("B35")}, ["base-material"]),
        ({"edges": {"top": 74}}, ["edge-below-minimum"]),
        ({"anchor": anchor("M10", h_ef=36), "edges": {"top": 74}}, ["edge-below-minimum"]),
        ({"layout": {"nx": 2, "sx": 144}}, ["spacing-below-minimum"]),
        ({"anchor": anchor("M10", h_ef=34)}, ["depth"]),
        ({"anchor": anchor("M10", h_ef=45)}, ["depth", "no-part-fits"]),
        ({"anchor": {"part": "DP12060", "h_ef": 44}}, ["no-part-fits"]),
        ({"anchor": drop_in("M10", h_ef=50)}, ["depth"]),
        ({"fixture": {"thickness": 76}}, ["no-part-fits"]),
        ({"fixture": {"stand_off": 5}, "loads": [{"Vx": 1}]}, ["lever-arm"]),
        ({"loads": [{"T": 0.1}]}, ["torsion"]),
        ({"fatigue": {"upper": {"N": 1}}}, ["static-loads"]),
        ({"environment": "class-II"}, ["exposure"]),
        ({"environment": {"fire_rating": True}}, ["fire"]),
        (MASONRY | {"anchor": drop_in("M8")}, ["base-material"]),
        (MASONRY | {"anchor": anchor("M12")}, ["anchor"]),
        (MASONRY | {"anchor": anchor("M8", material="stainless")}, ["anchor"]),
        (MASONRY | {"anchor": anchor("M10", h_ef=40)}, ["depth"]),
        (MASONRY | {"fixture": {"thickness": 31}}, ["no-part-fits"]),
        (MASONRY | {"loads": [{"Mx": 0.1}]}, ["moments"]),
    ],
)
def test_outside_the_scope_there_is_no_number(changes, broken):
    found = result(**changes)
    assert (found.verdict, found.utilisation, found.checks) == ("out-of-scope", None, {})
    assert note_ids(found, "limit") == broken


def test_masonry_compares_loads_undivided_and_unfactored():
    for basis in ("design", "service"):
        found = result(**MASONRY, load_basis=basis, loads=[{"N": 2.3}])
        assert found.checks["tension"].utilisation == approx(0.5)


BOTH = {"spacing-below-minimum": "existing holes", "edge-below-minimum": "existing holes"}


def test_departures_reach_down_to_the_tables():
    found = result(layout={"nx": 2, "sx": 70}, edges={"top": 30}, departures=BOTH)
    expected = 7.7 * (0.5 + 70 / 264) * (0.275 + 0.725 * 30 / 44)
    assert found.checks["cone"].resistance == approx(expected)
    assert note_ids(found, "departure") == list(BOTH)


@pytest.mark.parametrize(
    "changes",
    [
        {"layout": {"nx": 2, "sx": 69}},
        {"edges": {"top": 29}},
        {"edges": {"top": 70}, "loads": [{"Vy": -1}]},
        {"layout": {"nx": 2, "sx": 100}, "edges": {"top": 900}, "loads": [{"T": 0.1}]},
        {"anchor": drop_in("M10"), "edges": {"top": 139}},
        {"anchor": anchor("M10"), "edges": {"top": 59}},
    ],
)
def test_departures_go_no_further(changes):
    assert result(**changes, departures=BOTH).verdict == "out-of-scope"


@pytest.mark.parametrize(
    ("size", "deepest", "pullout", "cone"),
    [("M6", 30, 3.0, 4.3), ("M8", 34, 4.2, 5.3), ("M10", 44, 6.7, 7.7), ("M12", 46, 7.2, 8.3)],
)
def test_just_under_the_maximum_depth_nothing_exceeds_its_row(size, deepest, pullout, cone):
    found = resistances(result(anchor=anchor(size, h_ef=deepest - 0.01)))
    assert 0.98 * pullout < found["pullout"] <= pullout
    assert 0.98 * cone < found["cone"] <= cone


def test_a_chosen_part_needs_its_own_least_thickness():
    def check(h):
        return result(anchor=anchor("M8"), base=concrete(thickness=h), fixture={"thickness": 20})

    assert note_ids(check(79), "limit") == ["thickness-below-minimum"]
    assert (check(80).verdict, check(80).part) == ("pass", "DP10075")


@pytest.mark.parametrize(("h_ef", "takes"), [(39, 12), (42, 9), (46, 5)])
def test_dp16065_takes_51_mm_less_its_depth(h_ef, takes):
    def part(thickness):
        return result(anchor=anchor("M12", h_ef=h_ef), fixture={"thickness": thickness}).part

    assert (part(takes), part(takes + 0.1)) == ("DP16065", "DP16110")


@pytest.mark.parametrize(
    ("changes", "hole"),
    [
        ({"fixture": {"thickness": 5}}, 120),
        ({"fixture": {"thickness": 5, "stand_off": 10}}, 110),
        ({}, 125),
    ],
)
def test_a_long_part_under_a_thin_fixture_needs_a_deeper_hole(changes, hole):
    def data(h):
        return fixing(anchor={"part": "DP12125"}, base=concrete(thickness=h), **changes)

    assert note_ids(result(**data(hole + 29)), "limit") == ["hole-through-member"]
    assert result(**data(hole + 30)).verdict == "pass"
    assert f"h_o = {hole} mm" in words(Calculation(data(hole + 30)).installation())


def test_in_masonry_as_much_remains_behind_the_hole():
    def check(h):
        base = {"material": "solid-brick", "thickness": h}
        return result(anchor=anchor("M8"), base=base, fixture={"thickness": 3}).verdict

    assert (check(72 + 14), check(72 + 15)) == ("out-of-scope", "pass")


@pytest.mark.parametrize(
    "chosen",
    [{"part": "DP12070SS"}, anchor("M10", material="A4"), anchor("M10", material="A4", h_ef=35)],
)
def test_a_stainless_part_at_44_mm_has_the_zinc_sheets_limits(chosen):
    def check(c, s):
        group = {"layout": {"ny": 2, "sy": s}, "edges": {"left": c}, "loads": [{"Vx": -2}]}
        return result(anchor=chosen, fixture={"thickness": 10}, **group)

    assert note_ids(check(74, 144), "limit") == ["spacing-below-minimum", "edge-below-minimum"]
    psi = (225 + 145) / (6 * 60) * math.sqrt(75 / 60)
    assert check(75, 145).checks["edge"].resistance == approx(4.6 * psi)


def test_the_stainless_part_at_35_mm_keeps_its_own_limits():
    found = result(anchor=anchor("M10", material="A4"), fixture={"thickness": 3}, edges={"top": 60})
    assert (found.verdict, found.part) == ("pass", "DP12060SS")


@pytest.mark.parametrize(
    ("size", "changes", "part"),
    [
        ("M6", {"fixture": {"thickness": 3}, "edges": {"top": 45}}, "DP08040"),
        ("M12", {"fixture": {"thickness": 10}}, "DP16065"),
    ],
)
def test_naming_the_chosen_part_keeps_a_pass_at_the_minimum_depth(size, changes, part):
    unnamed, named = (result(anchor=a, **changes) for a in (anchor(size), {"part": part}))
    assert (unnamed.verdict, unnamed.part) == (named.verdict, named.part) == ("pass", part)
    assert named.checks == unnamed.checks
    assert "named-part-depth" in note_ids(named)


def test_a_longer_part_than_would_be_chosen_is_set_at_its_own_depth():
    found = result(anchor={"part": "DP12100"}, fixture={"thickness": 10}, edges={"top": 60})
    assert note_ids(found, "limit") == ["edge-below-minimum"]


@pytest.mark.parametrize(("size", "c", "s"), [("M6", 50, 95), ("M8", 60, 120), ("M10", 75, 145)])
def test_masonry_allows_no_less_distance_than_concrete(size, c, s):
    def check(less):
        group = {"layout": {"nx": 2, "sx": s - less}, "edges": {"left": c - less}}
        return result(**MASONRY | {"anchor": anchor(size)}, **group, departures=BOTH)

    assert check(0).verdict == "pass"
    assert note_ids(check(1), "limit") == list(BOTH)


@pytest.mark.parametrize(
    ("basis", "index", "other"), [("service", "Sk", "Sd"), ("design", "Sd", "Sk")]
)
def test_masonry_pages_name_loads_as_they_are_and_cite_no_concrete_ruling(basis, index, other):
    group = {"layout": {"nx": 2, "sx": 200}, "loads": [{"N": 1, "Vx": 1, "T": 0.1}]}
    calc = Calculation(fixing(**MASONRY, **group, load_basis=basis))
    page = words(calc.scope(), calc.forces(), calc.result(), calc.rulings())
    assert f"N_{index}" in page and f"V_{index}" in page
    assert f"_{other}" not in page
    assert "cc-scope" not in page and "CC-method" not in page


def test_in_masonry_dp12060_reaches_its_depth_only_under_a_thin_fixture():
    def part(thickness):
        return result(**MASONRY | {"anchor": anchor("M10")}, fixture={"thickness": thickness}).part

    assert (part(3), part(4)) == ("DP12060", "DP12070")


def test_a_compression_that_the_load_factor_enlarges_is_a_point_to_confirm():
    plate = {"fixture": {"width": 200, "length": 200}, "loads": [{"N": -5, "Mx": 0.6}]}
    for basis in ("service", "design"):
        found = note_ids(result(**plate, load_basis=basis), "confirm")
        assert ("confirm-service-compression" in found) == (basis == "service")


def test_masonry_draws_its_own_limit_and_calls_service_loads_so():
    calc = Calculation(fixing(**MASONRY, load_basis="service"))
    html = Html("f").body(calc.inputs().blocks + calc.check("interaction").blocks)
    assert ">limit<" in html and "a\xa0=\xa01.5" not in html
    assert "design loads" not in html.lower()


@pytest.mark.parametrize(
    ("size", "thickness", "c_min", "s_min"),
    [("M6", 9, 50, 95), ("M8", 8, 60, 120), ("M10", 13, 75, 145), ("M12", 15, 100, 200)],
)
def test_a_part_listed_only_at_the_maximum_depth_has_its_distances(size, thickness, c_min, s_min):
    def broken(c, s):
        placed = {"edges": {"left": c}, "layout": {"nx": 2, "sx": s}}
        found = result(anchor=anchor(size), fixture={"thickness": thickness}, **placed)
        return note_ids(found, "limit")

    assert broken(c_min, s_min) == []
    assert broken(c_min - 1, s_min - 1) == ["spacing-below-minimum", "edge-below-minimum"]


def test_such_a_part_keeps_the_minimum_depths_edge_resistance():
    placed = {"fixture": {"thickness": 15}, "edges": {"left": 100}, "loads": [{"Vx": -1}]}
    found = result(anchor=anchor("M12"), **placed)
    assert found.checks["edge"].resistance == approx(6.5 * (100 / 70) ** 1.5)


@pytest.mark.parametrize(("material", "V_rec"), [("solid-brick", 3.8 / 1.4), ("10-hole-brick", 2)])
def test_masonry_is_no_stronger_than_the_steel(material, V_rec):
    found = result(anchor=anchor("M6"), base={"material": material}, loads=[{"Vx": 1}])
    assert found.checks["shear"].resistance == approx(V_rec)


@pytest.mark.parametrize("material", ["solid-brick", "concrete-block"])
@pytest.mark.parametrize(("size", "most"), [("M8", 29), ("M10", 20)])
def test_a_part_takes_no_more_in_masonry_than_the_zinc_sheet_allows(material, size, most):
    def verdict(thickness):
        base = {"material": material}
        found = result(
            anchor=anchor(size), base=base, fixture={"thickness": thickness}, loads=[{"N": 0.5}]
        )
        return found.verdict

    assert (verdict(most), verdict(most + 0.5)) == ("pass", "out-of-scope")
