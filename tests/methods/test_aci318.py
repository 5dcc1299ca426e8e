"""ACI 318. Expected values are worked here, in pounds, inches and psi."""

import re
from math import hypot, pi, sqrt

import pytest
from helpers import DATA, note_ids, project, utilisations, words
from pytest import approx

import anchorcalcs
from anchorcalcs import InputError
from anchorcalcs.project.loading import read_anchor_file

ANCHORS = DATA / "cases" / "anchors"
POUNDS = 1000 / 4.4482216152605
"""In a kilonewton."""
BOLT, ROD, WEDGE = ("bolt", "3/4 in"), ("adhesive", "5/8 in"), ("wedge", "1/2 in")
QUAKE = {
    "loads": [{"N": 1, "Vx": 1, "situation": "seismic"}],
    "seismic": {"option": "overstrength"},
}


def fixing(anchor, h_ef=None, base=(), **changes):
    named = {"file": str(ANCHORS / f"us-{anchor[0]}.yaml"), "size": anchor[1]}
    return {
        "id": "F1",
        "anchor": named | ({"h_ef": h_ef} if h_ef else {}),
        "base": {"material": "4000 psi", "cracked": True, "thickness": 30, **dict(base)},
        "loads": [{"N": 1, "Vx": 1}],
    } | changes


def checked(data):
    return anchorcalcs.check(project(data, units="us")).fixings[0]


def strengths(data):
    return {n: c.resistance and c.resistance * POUNDS for n, c in checked(data).checks.items()}


def test_a_cast_in_bolt():
    N_b = 16 * sqrt(4000) * 12 ** (5 / 3)
    found = strengths(fixing(BOLT, 12, {"cracked": False, "supplementary_tension": True}))
    assert found["steel_tension"] == approx(0.75 * 19400)
    assert found["cone"] == approx(0.75 * 1.25 * N_b)
    assert found["pullout"] == approx(0.70 * 1.4 * 8 * 0.91 * 4000)
    assert found["pryout"] == approx(0.70 * 2 * 1.25 * N_b)
    assert strengths(fixing(BOLT, 8))["cone"] == approx(0.70 * 24 * sqrt(4000) * 8**1.5)


def test_blowout_of_one_in_a_corner_and_of_a_run():
    N_sb = 0.70 * 160 * 4 * sqrt(0.91 * 4000)
    corner = fixing(BOLT, 16, edges={"left": 4, "bottom": 7})
    assert strengths(corner)["blowout"] == approx(N_sb * (1 + 7 / 4) / 4)
    run = fixing(BOLT, 16, edges={"left": 4}, layout={"ny": 2, "sy": 6})
    assert strengths(run)["blowout"] == approx(N_sb * (1 + 6 / 24))


def test_the_concrete_counts_up_to_8000_psi_for_a_post_installed_anchor():
    found = strengths(fixing(WEDGE, base={"material": "8500 psi"}))
    assert found["pullout"] == approx(0.65 * 4200 * (8000 / 2500) ** 0.4)


def test_splitting_lowers_breakout_unless_reinforcement_controls_it():
    def cone(**base):
        return strengths(fixing(WEDGE, base={"cracked": False, **base}, edges={"top": 6}))["cone"]

    assert cone() == approx(0.65 * 24 * sqrt(4000) * 3.25**1.5 * 6 / 8)
    assert cone(crack_control=True) == approx(cone() * 8 / 6)


def test_bond_in_an_earthquake_and_under_sustained_tension():
    N_ba = 950 * 1.6**0.1 * pi * 0.625 * 6
    found = strengths(fixing(ROD, 6, **QUAKE))
    assert found["bond"] == approx(0.75 * 0.65 * 0.9 * N_ba)
    assert found["sustained"] == approx(0.55 * 0.65 * N_ba)
    assert (found["steel_tension"], found["steel_shear"]) == approx((0.75 * 13110, 0.65 * 5500))


def test_the_front_row_takes_both_components_whole():
    V_b = 0.70 * 9 * sqrt(4000) * 6**1.5
    data = fixing(BOLT, 8, edges={"right": 6}, layout={"nx": 2, "sx": 8})
    used = utilisations(checked(data | {"loads": [{"Vx": 2, "Vy": -3}]}))
    assert used["edge"] == approx(hypot(2000 / V_b, 3000 / (2 * V_b)))
    assert used["interaction"] == approx(used["edge"] / 1.2)


def test_a_grout_pad_lowers_the_steel_in_shear():
    pad = {"thickness": 1, "stand_off": 2, "grout": True}
    assert strengths(fixing(BOLT, 8, fixture=pad))["steel_shear"] == approx(0.65 * 0.8 * 11600)


@pytest.mark.parametrize(
    ("data", "limit"),
    [
        (fixing(BOLT, 8, fixture={"thickness": 1, "stand_off": 2}), "lever-arm"),
        (fixing(BOLT, 8, loads=[{"N": 1, "situation": "fire"}]), "fire"),
        (fixing(BOLT, 8, **QUAKE | {"seismic": {"option": "ductile"}}), "seismic-option"),
        (fixing(BOLT, 8, {"material": "2000 psi"}), "base-material"),
        (fixing(BOLT, 8, {"material": "B25"}), "base-material"),
        (fixing(BOLT, 8, fatigue={"upper": {"N": 1}}), "static-loads"),
        (fixing(BOLT) | {"anchor": {"product": "drop-in", "size": "M12"}}, "base-material"),
        (
            fixing(BOLT) | {"anchor": {"file": str(ANCHORS / "wedge.yaml"), "size": "M12"}},
            "base-material",
        ),
    ],
)
def test_out_of_scope(data, limit):
    found = checked(data)
    assert found.verdict == "out-of-scope" and limit in note_ids(found, "limit")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"load_basis": "service"}, "factors.gamma_F: is needed"),
        (QUAKE | {"seismic": {"option": "elastic"}}, "is another code's; use one of: overstrength"),
        (QUAKE | {"seismic": {"option": "overstrength", "category": "C2"}}, "category: is another"),
        ({"base": {"material": "30"}}, "write it like 4000 psi or 28 MPa"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        checked(fixing(BOLT, 8) | changes)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("wedge", "N_sa: 11000", "N_sa: 11", "is 11, outside 112 to"),
        ("wedge", "d: 0.5", "d: 12", "outside 0.157 to 5.91 in"),
        ("wedge", "category: 1", "category: 1.5", "must be 1, 2 or 3"),
        ("wedge", "ductile: true, ", "", "ductile: is missing"),
        ("wedge", "c_ac: 8", "k_1: 7.7", "k_1: is not a known key"),
        ("adhesive", "tau: {cracked: 950, uncracked: 1900}", "tau: 950", "sets the bond's reach"),
        ("adhesive", ", alpha_N: 0.9", "", "seismic.alpha_N: is missing"),
        ("bolt", "A_brg: 0.91, ", "", "A_brg: is missing"),
    ],
)
def test_a_data_file_is_validated(name, old, new, message):
    text = (ANCHORS / f"us-{name}.yaml").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=re.escape(message)):
        read_anchor_file(text.replace(old, new), "a.yaml")


def test_the_page_speaks_aci():
    plate = {"thickness": 1, "width": 12, "length": 12, "f_y": 36, "profile": "HSS 4x4x1/4"}
    parts = {"layout": {"nx": 2, "sx": 8}, "edges": {"left": 5, "top": 7}, "fixture": plate}
    calc = anchorcalcs.Calculation(fixing(BOLT, 16, **parts), {"name": "T", "units": "us"})
    said = words(calc.inputs(), calc.catalogue(), calc.forces(), calc.result())
    for spoken in ("φN_cbg", "A_Nco", "ψ_ed,N", "Pryout", "17.6.2.1b", "nor from ACI or AISC"):
        assert spoken in said
    assert not re.search(r"_Rk|_Sd|_Ed|Annex C|EN 1992|Pry-out|\bkN\b|\bmm\b", said)


@pytest.mark.parametrize("kind", ["mechanical", "bonded", "headed"])
def test_the_starters_work(cli, tmp_path, kind):
    assert cli("anchor", tmp_path / "a.yaml", "--code", "aci318", "--kind", kind)[0] == 0
    assert "(lbf)" in cli("catalogue", tmp_path / "a.yaml")[1]
    assert cli("new", tmp_path, "--units", "us")[0] == 0
    assert cli("check", tmp_path / "project.yaml")[0] == 0
