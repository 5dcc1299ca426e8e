"""The VMZ's static design, against published figures and figures worked by hand."""

import math

import pytest
from helpers import concrete, fixing, note_ids, result, vmz, words
from pytest import approx

import anchorcalcs
from anchorcalcs.equations import annex_c, breakout
from anchorcalcs.render.html import Html

N0 = 7.2 * 5 * 125**1.5 / 1000
"""M16 in cracked C20/25, in kN."""


def cracked(thickness=1000, **more):
    return concrete("C20/25", thickness, True, crack_control=True, **more)


def V0(c, k=1.7):
    return k * 18 ** (0.1 * (125 / c) ** 0.5) * 125 ** (0.1 * (18 / c) ** 0.2) * 5 * c**1.5 / 1000


@pytest.mark.parametrize(("is_cracked", "published"), [(True, 24.0), (False, 33.6)])
def test_the_cone_of_the_hilti_handbook(is_cracked, published):
    found = result(**vmz(base=concrete("C20/25", cracked=is_cracked, c_cr_sp=100)))
    assert found.checks["cone"].resistance / 1.4 == approx(published, abs=0.05)


def test_the_direction_and_thickness_factors_of_the_hilti_manual():
    directions = [annex_c.psi_alpha_V(math.radians(angle)) for angle in range(0, 91, 10)]
    assert directions == approx(
        [1, 1.01, 1.05, 1.13, 1.24, 1.40, 1.64, 1.97, 2.32, 2.50], abs=0.005
    )

    def thin(h):
        return annex_c.A_c_V(3, h, 1, None) / annex_c.A0_c_V(1) * annex_c.psi_h_V(1, h)

    published = [0.32, 0.45, 0.55, 0.63, 0.71, 0.77, 0.84, 0.89, 0.95]
    assert [thin(0.15 * step) for step in range(1, 10)] == approx(published, abs=0.005)


def test_the_narrow_member_of_cen_ts_1992_4():
    assert breakout.narrow_row(200, 150, 120, 100) == approx(100)


def test_din_1045_classes():
    found = result(**vmz(base=concrete("B35", cracked=True, crack_control=True)))
    assert found.checks["cone"].resistance == approx(N0 / 5 * math.sqrt(0.97 * 35) / 1.5)


def test_a_group_in_a_corner():
    found = result(**vmz(layout={"nx": 2, "sx": 150}, edges={"left": 100, "top": 150}))
    area = (100 + 150 + 187.5) * (150 + 187.5) / 375**2
    N_Rk = N0 * area * (0.7 + 0.3 * 100 / 187.5)
    assert found.checks["cone"].resistance == approx(N_Rk / 1.5)
    assert found.checks["pryout"].resistance == approx(2 * N_Rk / 1.5)


def test_three_near_edges_reduce_the_depth():
    found = result(**vmz(edges={"left": 90, "right": 120, "top": 100}))
    area = (90 + 120) * (100 + 120) / 240**2
    N_Rk = 7.2 * 5 * 80**1.5 / 1000 * area * (0.7 + 0.3 * 90 / 120)
    assert found.checks["cone"].resistance == approx(N_Rk / 1.5)


def test_an_eccentric_tension_on_a_plate_that_lifts_clear():
    group = {"layout": {"nx": 2, "sx": 200}, "fixture": {"width": 220, "length": 80}}
    found = result(**vmz(**group, loads=[{"N": 20, "My": 0.5}]))
    assert found.checks["cone"].resistance == approx(N0 * 575 / 375 / (1 + 2 * 25 / 375) / 1.5)


def test_three_anchors_in_tension_make_an_l():
    group = {
        "layout": {"nx": 2, "ny": 2, "sx": 100, "sy": 100},
        "fixture": {"width": 120, "length": 120},
    }
    found = result(**vmz(**group, loads=[{"N": 20, "Mx": 1, "My": 1}]))
    cone, corner = found.checks["cone"], found.checks["steel_tension"].action
    beside = (cone.action - corner) / 2
    e = abs(100 * beside / cone.action - 100 / 3)
    area = (475**2 - 100**2) / 375**2
    assert cone.resistance == approx(N0 * area / (1 + 2 * e / 375) ** 2 / 1.5)


def test_far_rows_are_separate_groups():
    found = result(**vmz(layout={"nx": 2, "sx": 376}, edges={"left": 100}, loads=[{"N": 20}]))
    assert found.checks["cone"].action == approx(10)
    assert found.checks["cone"].resistance == approx(N0 * 287.5 / 375 * 0.86 / 1.5)


def test_splitting_and_pullout_use_the_engineers_figures():
    base = concrete("C20/25", c_cr_sp=300, N0_Rk_sp=50, N_Rk_p=45)
    found = result(**vmz(base=base, edges={"top": 150}))
    assert found.checks["splitting"].resistance == approx(50 * 450 / 600 * 0.85 / 1.5)
    assert found.checks["pullout"].resistance == approx(30)


@pytest.mark.parametrize(("size", "N_Rd"), [("M12", 35.9), ("M16", 55.6), ("M20", 74.7)])
@pytest.mark.parametrize("more", [{"cracked": True}, {}, {"N_Rk_p": 500}])
def test_the_first_row_of_table_7_always_limits_the_tension(size, N_Rd, more):
    base = concrete("C50/60", c_cr_sp=100, **more)
    found = result(**vmz(size, base=base, loads=[{"N": N_Rd + 0.1}]))
    assert (found.verdict, found.checks["pullout"].resistance) == ("fail", approx(N_Rd))


def test_splitting_has_no_default():
    with pytest.raises(anchorcalcs.InputError, match=r"c_cr_sp.*ETA-04/0092"):
        result(**vmz(base=concrete()))
    in_shear = result(**vmz(base=concrete(), loads=[{"Vx": 1}]))
    assert in_shear.verdict == "pass"


@pytest.mark.parametrize(
    ("reinforcement", "factor"), [("none", 1), ("bar", 1.2), ("stirrups", 1.4)]
)
def test_edge_reinforcement_counts_in_cracked_concrete_only(reinforcement, factor):
    loaded = {"edges": {"top": 150}, "loads": [{"Vy": 5}]}
    found = result(**vmz(base=cracked(edge_reinforcement=reinforcement), **loaded))
    assert found.checks["edge"].resistance == approx(V0(150) * factor / 1.5)
    found = result(**vmz(base=concrete("C20/25", edge_reinforcement=reinforcement), **loaded))
    assert found.checks["edge"].resistance == approx(V0(150, 2.4) / 1.5)


def test_shear_away_from_the_edge_is_dropped_and_parallel_shear_is_shared():
    group = {"layout": {"ny": 2, "sy": 100}, "edges": {"top": 150}}
    assert result(**vmz(**group, loads=[{"Vy": -9}])).checks["edge"].utilisation == 0
    edge = result(**vmz(**group, loads=[{"Vy": -9, "Vx": 6}])).checks["edge"]
    assert (edge.action, edge.resistance) == approx((3, 2.5 * V0(150) / 1.5))


def test_the_exponent_is_two_only_where_steel_governs_both():
    def interaction(grade, N=19):
        base = concrete(grade, c_cr_sp=100)
        return result(**vmz("M12", base=base, loads=[{"N": N, "Vx": 13.6}])).checks["interaction"]

    assert interaction("C50/60", N=0).utilisation == approx(0.5**2)
    assert interaction("C50/60").utilisation == approx((19 / 35.9) ** 1.5 + 0.5**1.5)
    assert interaction("C20/25").utilisation == approx((19 / (50.5 / 1.5)) ** 1.5 + 0.5**1.5)


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        (vmz("M20", "stainless"), ["anchor"]),
        (vmz(base=concrete("C55/67", cracked=True, crack_control=True)), ["base-material"]),
        (vmz(base=concrete("B15", cracked=True, crack_control=True)), ["base-material"]),
        (vmz(base={"material": "solid-brick"}), ["base-material"]),
        (vmz(base=cracked(169)), ["thickness-below-minimum"]),
        (vmz(base=cracked(160, far_face_inspected=True)), []),
        (vmz("M12", base=cracked(129, far_face_inspected=True)), ["thickness-below-minimum"]),
        (vmz("M12", edges={"top": 70}, layout={"nx": 2, "sx": 50}), []),
        (vmz(edges={"top": 79}, departures={"edge-below-minimum": "r"}), ["edge-below-minimum"]),
        (vmz(fixture={"thickness": 7.9}), ["fixture-too-thin"]),
        (vmz(fixture={"thickness": 190, "stand_off": 11}), ["fixture-too-thick"]),
        (vmz(fixture={"stand_off": 30}), []),
        (vmz(fixture={"stand_off": 30}, fatigue={"range": {"Vx": 1}}), ["lever-arm"]),
        (vmz(fatigue={"range": {"T": 1}}), ["torsion"]),
        (vmz(environment="class-I"), ["exposure"]),
        (vmz(material="stainless", environment="class-IV"), ["exposure"]),
        (vmz(material="hcr", environment="class-V"), []),
        (vmz(environment={"temperature": 51, "fire_rating": True}), ["fire", "temperature"]),
        (vmz(environment={"short_term_temperature": 81}), ["temperature"]),
        (vmz(installation={"temperature": -5.5}), ["setting-temperature"]),
        (vmz(installation={"temperature": 31, "mortar": "express"}), ["setting-temperature"]),
    ],
)
def test_scope(changes, broken):
    found = result(**changes)
    assert note_ids(found, "limit") == broken
    assert found.verdict == ("out-of-scope" if broken else "pass")
    assert "confirm-approval" in note_ids(found, "confirm")


def installation_sheet(**changes):
    html = Html("f").body(anchorcalcs.Calculation(fixing(**vmz(**changes))).installation().blocks)
    return html.replace("\xa0", " ")


@pytest.mark.parametrize(
    ("installation", "working", "curing"),
    [
        ({"temperature": 20, "hole": "dry"}, 4, 45),
        ({"temperature": 19.5, "hole": "dry"}, 4, 80),
        ({"temperature": -0.5, "hole": "wet"}, 20, 720),
        ({"temperature": 9.5, "hole": "wet", "mortar": "VMZ Express"}, 3, 120),
    ],
)
def test_working_and_curing_times_take_the_safe_band(installation, working, curing):
    sheet = installation_sheet(installation=installation)
    times = [part.split()[-1] for part in sheet.split(" min<")[:-1]]
    assert times == [str(working), str(curing)]


def test_overstand_marking_and_site_record():
    sheet = installation_sheet(fixture={"thickness": 40}, installation={"setting": "pre"})
    assert "<mn>79</mn>" in sheet  # 39 + 40, which makes a rod of 204 mm
    assert "marking N and d" in sheet
    assert "washer with a bore" in sheet
    assert "Strength class of the concrete" in sheet


def test_the_steps_cover_storage_the_mixer_and_a_break_through():
    sheet = installation_sheet(base=cracked(160, far_face_inspected=True))
    for needed in ("+5 and +25 °C", "helix", "VM-XE", "high-strength mortar"):
        assert needed in sheet
    assert "high-strength mortar" not in installation_sheet()


def test_shear_asks_for_the_conditions_of_table_9_note_1():
    assert "confirm-no-lever-arm" in note_ids(result(**vmz(loads=[{"Vx": 1}])), "confirm")
    assert "confirm-no-lever-arm" not in note_ids(result(**vmz()))


def test_a_nearer_edge_does_not_help_as_the_wedges_part():
    def edge(c):
        group = {"layout": {"ny": 4, "sy": 300}, "edges": {"left": c}}
        return result(**vmz(**group, loads=[{"T": 5}])).checks["edge"].utilisation

    assert edge(99.9) > edge(100)


def test_three_edges_and_a_narrow_member_take_the_outer_anchors():
    row = {"layout": {"nx": 3, "sx": 100}, "base": cracked(200), "loads": [{"N": 1, "Vy": -1}]}
    found = result(**vmz(**row, edges={"left": 90, "right": 90, "top": 90, "bottom": 95}))
    # h'_ef = 200 / 3, so c'_cr = 100 mm. The spacing of neighbours would give 95 / 1.5.
    cone = 7.2 * 5 * (200 / 3) ** 1.5 * (380 * 185) / 200**2 * (0.7 + 0.3 * 0.9) / 1500
    assert found.checks["cone"].resistance == approx(cone)
    row["layout"] = {"nx": 3, "sx": 240}
    found = result(**vmz(**row, edges={"left": 90, "right": 90, "bottom": 400}))
    # c' = 480 / 3, and not 200 / 1.5.
    edge = V0(160) * 660 * 200 / (4.5 * 160**2) * (0.7 + 0.3 * 90 / 240) * (240 / 200) ** 0.5
    assert found.checks["edge"].resistance == approx(edge / 1.5)


def test_a_plate_that_compression_tips_needs_the_values_for_splitting():
    tipped = {
        "fixture": {"width": 400, "length": 200},
        "edges": {"left": 80},
        "loads": [{"N": -50}],
    }
    tipped["layout"] = {"offset": {"x": 100}}
    found = result(**vmz(**tipped, base=concrete(cracked=True)))
    assert note_ids(found, "limit") == ["splitting-values"]
    assert "crack_control: true" in found.notes[0].text
    assert (
        result(**vmz(**tipped, base=concrete(cracked=True, c_cr_sp=200))).checks["splitting"].action
        > 0
    )
    assert result(**vmz(**tipped)).checks


@pytest.mark.parametrize(
    ("material", "thickness", "hole"), [("zinc", 12, 105), ("zinc", 6, 111), ("stainless", 12, 112)]
)
def test_the_hole_fits_the_shortest_rod(material, thickness, hole):
    """It is 143 mm long, and the fixture needs 100 mm, its thickness, and 31 or 24 mm."""
    data = fixing(**vmz("M12", material, fixture={"thickness": thickness}))
    assert f"h_o = {hole} mm" in words(anchorcalcs.Calculation(data).installation())


def test_no_note_states_a_load_factor_that_the_engineer_has_replaced():
    found = result(**vmz(loads=[], fatigue={"upper": {"N": 10}}, factors={"gamma_F": 1.6}))
    assert found.checks["cone"].action == approx(16)
    assert not [note.id for note in found.notes if "= 1.4" in note.text]


def test_the_page_says_how_far_away_an_absent_edge_is_taken_to_be():
    def said(**changes):
        return words(anchorcalcs.Calculation(fixing(**vmz(**changes))).inputs())

    assert "any is taken to be more than 1300 mm" in said()  # 10 times 125 mm
    assert "any other is taken to be more than 3000 mm" in said(edges={"left": 2000})
