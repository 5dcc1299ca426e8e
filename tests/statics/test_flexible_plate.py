"""The plate under a profile. Expected values are worked here from the method's formulas."""

import re

import numpy as np
import pytest
from helpers import concrete, fixing, note_ids, project, result, utilisations, vmz, words
from pytest import approx
from random_fixings import checked

import anchorcalcs
from anchorcalcs import InputError
from anchorcalcs.anchors.families import design_for
from anchorcalcs.catalogue.sections import section_named, tabulated
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.statics.plate_solver import solve_plate

PLATE = {"thickness": 15, "width": 340, "length": 420, "f_y": 355, "profile": "HEB 200"}
GRID = {"nx": 2, "ny": 2, "sx": 200, "sy": 320}
# Each M16 is 60 mm from a flange and 50 mm from the plate's end.
G = 0.85 * (100 + 50) * 15**3 / 12 * (8 * 16 + 15) / 157
P = 1 + (60**2 * 50 / 2 - G) / (60 * 50**2 + 50**3 / 3 + G)


def column(loads=({"N": 40},), **plate):
    return fixing(**vmz(layout=GRID, fixture=PLATE | plate, loads=list(loads)))


def test_a_plain_tension_pries_and_bends_the_strip():
    found = checked(column())
    assert found.checks["steel_tension"].action == approx(10 * P)
    assert found.checks["cone"].action == approx(40 * P)
    assert utilisations(found)["plate_bending"] == approx(10e3 * 60 / (150 * 15**2 / 6 * 355))
    assert "confirm-plate" not in note_ids(found)


def test_a_plain_compression_bears_beside_the_walls():
    f_jd = 2 / 3 * 3 * 20 / 1.5
    c = 15 * min(2, (355 / 3 / f_jd) ** 0.5)
    area = (200 + 2 * c) ** 2 - (200 - 9) * (200 - 30 - 2 * c)
    found = checked(column([{"N": -500}]))
    assert utilisations(found)["bearing"] == approx(500e3 / area / f_jd)
    assert found.governing.check == "bearing"


def test_each_state_of_a_cycle_pries():
    cycle = {"lower": {"N": 8}, "upper": {"N": 40}}
    rigid = {k: v for k, v in PLATE.items() if k != "profile"}
    raised = {state: {"N": P * load["N"]} for state, load in cycle.items()}
    found = checked(column(thickness=15) | {"fatigue": cycle})
    same = checked(column() | {"fatigue": raised, "fixture": rigid})
    assert utilisations(found)["fatigue_steel"] == approx(utilisations(same)["fatigue_steel"])
    assert "confirm-plate-fatigue" in note_ids(found)


def test_a_thick_plate_tends_to_a_rigid_one_on_the_same_area():
    load = {"N": 10, "Mx": 6, "My": 2}
    errors = []
    for thickness in (40, 80, 160):
        forces = design_for(load_fixing(column([load], thickness=thickness))).forces
        points, loads = forces.geometry.points, np.array([[10e3, 6e6, 2e6]])
        plane = solve_plate(points, forces.plate.corners, 210e3 * 157, 30e3, loads).plane[0]
        rigid = 210e3 * 157 * max(plane[0] + points @ plane[1:])
        errors.append(abs(forces.table_of_tensions.max() / rigid - 1))
    assert errors == sorted(errors, reverse=True) and errors[-1] < 1e-3


def test_over_an_open_gap_nothing_bears_or_pries():
    data = column(stand_off=10) | {"anchor": {"product": "drop-in", "size": "M16"}}
    found = checked(data | {"base": concrete()})
    assert found.checks["steel_tension"].action == approx(10)
    assert "plate_bending" in found.checks and "bearing" not in found.checks


def test_the_page_sets_the_rigid_force_beside_the_result():
    said = words(anchorcalcs.Calculation(column()).forces())
    assert "N_rigid = 10 kN" in said and f"{P:.2f} times" in said and "EN 1993-1-8" in said


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"f_y": None}, "f_y: is required with a profile"),
        ({"thickness": None}, "thickness: is required with a profile"),
        ({"f_y": 35}, "outside 50 MPa to 1300 MPa"),
        ({"profile": "HEB 450"}, "larger than the plate"),
        ({"profile": "HEB 340"}, "anchor 1, at (-100, -160), stands in a wall"),
        ({"profile": "HEB 300"}, "is 10 mm from a wall, and needs its diameter of 16 mm"),
        ({"profile": "RHS 400x300x10"}, "stands inside the profile"),
        ({"profile": "CHS 380x5", "width": 420}, "stands in a wall"),
        ({"profile": "HEB 201"}, "the nearest is HEB200"),
        ({"profile": "SHS 100x60"}, "leaves no room between the walls"),
        ({"profile": {"shape": "box", "depth": 100, "width": 100}}, "t: is missing"),
        ({"profile": {"shape": "HEB 200", "t": 5}}, "the name says it"),
    ],
)
def test_bad_input(changes, message):
    data = column(**changes)
    data["fixture"] = {key: value for key, value in data["fixture"].items() if value is not None}
    with pytest.raises(InputError, match=re.escape(message)):
        load_fixing(data)


def test_anchors_on_one_side_of_the_profile_have_no_equilibrium():
    found = checked(column() | {"layout": {"points": [[-100, 170], [100, 170]]}})
    assert found.verdict == "out-of-scope" and "both sides" in found.notes[0].text


def test_a_mend_and_select_give_the_least_thickness():
    data = column([{"N": 60}], thickness=10, f_y=235)
    least = np.ceil((15e3 * 60 * 6 / 150 / 235) ** 0.5)
    (found,) = anchorcalcs.check(project(data)).fixings
    assert f"Make the fixture {least:g} mm thick" in " ".join(note.text for note in found.notes)
    (option,) = anchorcalcs.select(project(data)).fixings[0].rejected
    assert option.least_thickness == least


def test_an_own_check_has_the_worst_moment_in_the_plate():
    check = {"name": "weld", "given": {"R": "1 kNm"}, "action": "M_plate", "resistance": "R"}
    assert utilisations(checked(column() | {"own_checks": [check]}))["own_weld"] == approx(0.6)


def test_the_schedule_lists_the_plate(tmp_path):
    anchorcalcs.write_report(project(column()), tmp_path, formats=["html"])
    for name in ("schedule.csv", "report.html"):
        assert "340 × 420 × 15 mm" in (tmp_path / name).read_text(encoding="utf-8")


def test_without_a_profile_no_plate_could_bear_too_much():
    small = {"layout": {"nx": 2, "ny": 2, "sx": 100, "sy": 100}} | vmz("M12")
    small["fixture"] = {"thickness": 12, "width": 160, "length": 160}
    f_jd = 2 / 3 * 3 * 20 / 1.5
    found = result(**small, loads=[{"N": -2500}])
    assert found.verdict == "fail"
    assert utilisations(found)["bearing"] == approx(2500e3 / 160**2 / f_jd)
    assert "bearing" not in result(**small, loads=[{"N": -680}]).checks
    peaked = result(**small, loads=[{"N": -600, "Mx": 10}])
    said = next(note.text for note in peaked.notes if note.id == "confirm-plate-pressure")
    assert f"{600e3 / 160**2 + 10e6 / (160**3 / 6):.2f}" in said and "profile" in said


def test_without_a_profile_a_thin_plate_is_a_point_to_confirm():
    for thickness, load, expected in ((3, 2, True), (10, 2, False), (3, -2, False)):
        found = result(fixture={"thickness": thickness}, loads=[{"N": load}])
        assert ("confirm-thin-plate" in note_ids(found)) == expected


@pytest.mark.parametrize(
    ("typed", "sizes"),
    [
        ("he 200 b", [200, 200, 15, 9]),
        ("W8x31", [203.2, 203.2, 11.049, 7.239]),
        ("SHS 100×5", [100, 100, 5]),
        ("CHS 168,3x6.3", [168.3, 6.3]),
        ("HSS 6 x 4 x 1/4", [152.4, 101.6, 5.9182]),
    ],
)
def test_sections_by_name(typed, sizes):
    assert list(section_named(typed).sizes.values()) == approx(sizes)


def test_each_section_weighs_what_its_name_says():
    """Its root fillets are left out, which makes it up to a tenth lighter."""
    named = [(key, s) for key, s in tabulated().items() if s.shape == "I" and len(key[1]) > 1]
    assert len(named) > 800
    for (_, numbers), section in named:
        depth, width, t_f, t_w = section.sizes.values()
        mass = 7.85e-3 * (2 * width * t_f + (depth - 2 * t_f) * t_w)
        stated = numbers[-1] * (1.488 if numbers[0] < 50 else 1)
        assert 0.9 < mass / stated < 1.03, section.name
