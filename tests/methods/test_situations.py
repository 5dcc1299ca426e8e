"""Earthquake, fire and cast-in anchors. Expected values are worked here from the formulas."""

import re
from math import pi, sqrt

import pytest
from helpers import (
    DATA,
    EXAMPLES,
    concrete,
    fixing,
    note_ids,
    project,
    result,
    utilisations,
    vmz,
    words,
    write_project,
)
from pytest import approx
from random_fixings import checked

import anchorcalcs
from anchorcalcs import InputError
from anchorcalcs.project.loading import load_fixing, read_anchor_file
from anchorcalcs.project.situations import looks_seismic

ANCHORS = DATA / "cases" / "anchors"
C2, R60 = {"category": "C2", "option": "elastic"}, {"rating": "R60"}
QUAKE, FIRE = ({"name": s, "N": 2, "Vx": 1, "situation": s} for s in ("seismic", "fire"))
CONE = 7.7 * 72**1.5 / 1000


def anchor(name, size, **more):
    return {"file": str(ANCHORS / f"{name}.yaml"), "size": size, **more}


def wedge(*loads, size="M12", **changes):
    parts = {"base": concrete("C30/37"), "loads": list(loads), "seismic": C2, "fire": R60}
    return fixing(anchor=anchor("qualified-wedge", size), **parts) | changes


def headed(**changes):
    base = concrete("C25/30", 400, cracked=True, crack_control=True)
    return fixing(anchor=anchor("headed", "M16", h_ef=300), base=base) | changes


def resistances(data):
    return {name: check.resistance for name, check in checked(data).checks.items()}


def test_one_anchor_in_an_earthquake():
    found = checked(wedge(QUAKE))
    tension, cone = 3 / 4.4, 0.85 * CONE * sqrt(30)
    expected = {
        "steel_tension": 44 * tension / 1.4,
        "pullout": 16 * tension / 1.8,
        "cone": cone * (0.5 + 72 / 200) * tension / 1.8,
        "steel_shear": 0.5 * 24 / 1.25,
        "pryout": 0.5 * 2.6 * cone * (0.5 + 72 / 200) / 1.5,
        "interaction": None,
    }
    assert resistances(wedge(QUAKE)) == approx(expected)
    assert found.utilisation == approx(2 / expected["pullout"] + 1 / expected["steel_shear"])


@pytest.mark.parametrize(("rating", "k", "steel"), [("R60", 1, 3.9), ("R120", 0.8, 1.4)])
def test_one_anchor_in_fire(rating, k, steel):
    found = resistances(wedge(FIRE, fire={"rating": rating}))
    cone = CONE * sqrt(20) * (0.5 + 72 / 200) * 72 / 200 * k
    assert found["steel_tension"] == approx(steel)
    assert found["pullout"] == approx(0.25 * k * 19 / 1.2)
    assert (found["cone"], found["pryout"]) == approx((cone / 1.2, 2 * cone))
    assert "splitting" not in found


def test_pull_out_in_fire_is_the_files_or_else_a_share_of_the_cone():
    assert resistances(wedge(FIRE, size="M16"))["pullout"] == approx(6 / 1.2)
    found = resistances(wedge(FIRE, size="M16", fire={"rating": "R30"}))
    assert found["pullout"] == approx(0.25 * 7.7 * sqrt(20) * 90**1.5 / 1000 / 1.2)


def test_in_fire_cones_reach_further_and_an_edge_has_a_quarter():
    pair = {"layout": {"nx": 2, "sx": 240}}
    lone, both = (resistances(wedge(FIRE, **each))["cone"] for each in ({}, pair))
    assert both == approx(lone * (1 + 240 / (4 * 72)))
    near = {"edges": {"right": 100}, "base": concrete("C20/25", cracked=True)}
    cold = resistances(wedge({"Vx": 1}, **near))["edge"]
    near["base"] = concrete("C50/60", edge_reinforcement="stirrups", cover=20)
    assert resistances(wedge(FIRE, **near))["edge"] == approx(0.25 * 1.5 * cold)


def test_each_situation_has_its_own_result_and_the_worst_governs():
    loads = {"static": {"name": "G", "N": 5}, "seismic": QUAKE, "fire": FIRE}
    found = checked(wedge(*loads.values()))
    alone = {name: checked(wedge(load)) for name, load in loads.items()}
    assert {n: each.utilisation for n, each in found.situations.items()} == approx(
        {n: each.utilisation for n, each in alone.items()}
    )
    for name, used in utilisations(found).items():
        assert used == approx(max(utilisations(each).get(name, 0) for each in alone.values()))
    assert "situations" not in alone["static"].to_dict()
    said = words(anchorcalcs.Calculation(wedge(*loads.values())).check("cone"))
    assert all(f"{name.capitalize()}: case" in said for name in loads)


@pytest.mark.parametrize(
    ("data", "limit"),
    [
        (wedge(QUAKE, seismic=C2 | {"option": "ductile"}), "seismic-option"),
        (wedge(QUAKE, anchor=anchor("wedge", "M12")), "seismic-category"),
        (wedge(QUAKE, fixture={"thickness": 10, "stand_off": 20}), "lever-arm"),
        (wedge(FIRE, fixture={"thickness": 10, "stand_off": 20}), "lever-arm"),
        (wedge(FIRE, fire={"rating": "R90"}), "fire-rating"),
        (wedge(FIRE, anchor=anchor("qualified-bonded", "M16", h_ef=100)), "fire"),
        (wedge(FIRE, fire=R60 | {"sides": 2}, edges={"top": 299}), "fire-sides"),
        (headed(loads=[FIRE], fire=R60, edges={"top": 150}), "fire-edge"),
        (headed(base=concrete(thickness=305)), "head-beyond-member"),
        (fixing(loads=[QUAKE]), "situation"),
        (fixing(**vmz(loads=[FIRE])), "situation"),
        (
            fixing(loads=[QUAKE], base={"material": "solid-brick"}, anchor={"part": "DP12070"}),
            "situation",
        ),
    ],
)
def test_out_of_scope(data, limit):
    found = checked(data)
    assert found.verdict == "out-of-scope" and limit in note_ids(found, "limit")


@pytest.mark.parametrize("key", ["seismic", "fire"])
def test_a_situation_needs_its_key_and_a_key_without_a_case_is_said(key):
    data = wedge(QUAKE, FIRE)
    with pytest.raises(InputError, match=f"{key}: is needed"):
        load_fixing({name: value for name, value in data.items() if name != key})
    assert "confirm-idle-situation" in note_ids(checked(wedge({"N": 1})))


def test_names_that_look_seismic():
    seismic = ["EQX", "1.2D+1.0E", "G+Ex+0.3Ey", "Erdbeben 2", "Séisme", "RSX", "E1", "ULS seismic"]
    others = ["EQU 1", "ULS1", "Wind E-W", "Equipment", "Dead", "ELU 3", "LC2", "Envelope", "EK1"]
    assert [name for name in seismic + others if looks_seismic(name)] == seismic
    assert "confirm-seismic-names" in note_ids(result(loads=[{"name": "EQX", "N": 1}]))
    said = result(loads=[{"name": "EQX", "N": 1, "situation": "static"}])
    assert "confirm-seismic-names" not in note_ids(said) and said.verdict == "pass"


def test_a_table_names_situations_by_pattern(tmp_path):
    rows = "Node,Case,N,Vx\n1,G,5,0\n1,E1,2,1\n2,E1,1,1\n2,Hot,2,1\n"
    (tmp_path / "t.csv").write_text(rows, encoding="utf-8")

    def check(**patterns):
        loads = {"file": "t.csv", "node": [1, 2], "situations": patterns}
        return anchorcalcs.check(write_project(tmp_path, project(wedge(loads=loads)))).fixings[0]

    found, typed = check(seismic="e1", fire=["H*"]), checked(wedge({"N": 5}, QUAKE, FIRE))
    assert utilisations(found) == approx(utilisations(typed))
    assert found.fingerprint != check(seismic=["e1", "H*"]).fingerprint
    with pytest.raises(InputError, match="'Q\\*' names no case"):
        check(seismic="Q*")
    with pytest.raises(InputError, match="in both seismic and fire"):
        check(seismic="E*", fire="*1")


def test_diff_names_a_changed_situation(cli, tmp_path):
    old, new = (
        write_project(tmp_path, project(wedge(QUAKE | {"situation": each})), f"{each}.yaml")
        for each in ("static", "seismic")
    )
    assert re.search("situation.seismic.*static.*seismic", cli("diff", old, new)[1])


def test_pull_out_and_blow_out_of_a_pair():
    A_h = pi / 4 * (36**2 - 16**2)
    pair = {"layout": {"nx": 2, "sx": 150}, "edges": {"bottom": 80, "left": 155}}
    found = resistances(headed(**pair))
    area = (155 + 150 + 160) * (160 + 100) / 320**2
    factors = (0.7 + 0.3 * 155 / 160) * (sqrt(2) + (1 - sqrt(2)) * 150 / 320)
    assert found["pullout"] == approx(7.5 * A_h * 25 / 1500)
    assert found["blowout"] == approx(8.7 * 80 * sqrt(A_h * 25) * area * factors / 1500)
    assert utilisations(checked(headed(edges={"bottom": 151})))["blowout"] == 0


def test_a_staggered_row_of_heads_fades():
    def used(back):
        layout = {"points": [[-75, 0], [75, back]]}
        data = headed(layout=layout, edges={"bottom": 80}, loads=[{"N": 20, "Mx": 0.01 * back}])
        return utilisations(checked(data | {"fixture": {"width": 300, "length": 150}}))["blowout"]

    assert used(1e-3) == approx(used(0), rel=1e-3)
    assert used(0) > used(10) > used(19.9) == approx(used(20.1), rel=5e-3)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("qualified-wedge", ", delta_N: 4.4", "", "C2.delta_N: is missing"),
        ("qualified-wedge", "N_Rk_p: 18", "N_Rk_p: 180", "C1.N_Rk_p: is far above"),
        ("qualified-wedge", "N_Rk_p: 18", "tau_Rk: 5", "is for a bonded anchor"),
        ("qualified-wedge", "R30: {N_Rk_s: 5.5,", "R45: {N_Rk_s: 5.5,", "R45: is not a known key"),
        ("qualified-wedge", "filled: 33, open: 29", "filled: 33", "{filled: ..., open: ...}"),
        ("headed", "d_h: 36, ", "", "d_h: is missing"),
        ("headed", "d_h: 36", "d_h: 16", "no wider than the shank"),
        ("headed", "d_h: 36", "d_h: 36, N_Rk_p: 20", "is for a mechanical anchor"),
    ],
)
def test_the_new_keys_of_a_data_file_are_validated(name, old, new, message):
    text = (ANCHORS / f"{name}.yaml").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=re.escape(message)):
        read_anchor_file(text.replace(old, new), "a.yaml")


def test_each_situations_utilisation_has_a_symbol_of_its_own():
    loads = [{"N": 3, "Vx": 1, "situation": each} for each in ("static", "seismic", "fire")]
    data = fixing(
        anchor={"file": str(EXAMPLES / "anchors" / "qualified-bolt.yaml"), "size": "M12"},
        base=concrete(cracked=True),
        seismic={"category": "C2", "option": "elastic"},
        fire={"rating": "R60", "sides": 1},
        loads=loads,
    )
    last = anchorcalcs.Calculation(data).check("interaction").blocks
    (worst,) = (block for block in last if getattr(block, "symbol", "") == "β")
    assert [use.symbol for use in worst.uses] == ["β_NV", "β_NV,eq", "β_NV,fi"]


@pytest.mark.parametrize("key", ["supplementary_tension", "supplementary_shear"])
def test_supplementary_reinforcement_that_is_not_counted_is_named(key):
    plain, found = result(), result(base=concrete(**{key: True}))
    assert "confirm-no-supplementary" in set(note_ids(found)) - set(note_ids(plain))
    assert utilisations(found) == utilisations(result(base=concrete()))


def test_an_envelope_does_not_hide_its_seismic_rows(tmp_path):
    (tmp_path / "t.csv").write_text("Case,N,Vx\nULS,2,1\nEQ-X,3,-1\n", encoding="utf-8")

    def notes(**keys):
        data = project(fixing(loads={"file": "t.csv", "envelope": "all"} | keys))
        return note_ids(anchorcalcs.check(write_project(tmp_path, data)).fixings[0])

    assert "confirm-seismic-names" in notes()
    assert "confirm-seismic-names" not in notes(situations={"static": ["Envelope*"]})
