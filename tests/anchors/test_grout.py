"""A mortar bed under the fixture."""

import pytest
from helpers import fixing, note_ids, result, utilisations, vmz, words

import anchorcalcs

SHEAR = {"loads": [{"N": 1, "Vx": 1}]}
MASONRY = {"anchor": {"product": "dynabolt", "size": "M8"}, "base": {"material": "solid-brick"}}


def bed(e, **more):
    return {"thickness": 16, "stand_off": e, "grout": True, **more}


@pytest.mark.parametrize(
    ("changes", "thickest"),
    [({}, 5), (vmz(), 8), (MASONRY, 4), ({"anchor": {"product": "drop-in", "size": '1/2"'}}, 6.35)],
)
def test_a_bed_of_half_the_thread_is_no_lever_arm(changes, thickest):
    def check(fixture):
        return result(**changes, **SHEAR, fixture=fixture)

    thin = check(bed(thickest))
    assert utilisations(thin) == utilisations(check({"thickness": 16}))
    assert thin.verdict == "pass" and "confirm-grout" in note_ids(thin, "confirm")
    assert note_ids(check(bed(thickest + 0.1)), "limit") == ["lever-arm"]
    assert note_ids(check(bed(thickest, grout=False)), "limit") == ["lever-arm"]


def test_fatigue_shear_counts_against_a_thick_bed():
    found = result(**vmz(fixture=bed(9), fatigue={"range": {"Vy": 1}}))
    assert note_ids(found, "limit") == ["lever-arm"]


def test_the_anchor_clamps_the_bed_too():
    assert [result(fixture=bed(t)).part for t in (4, 5)] == ["DP12070", "DP12100"]
    assert note_ids(result(**vmz(fixture=bed(8, thickness=193))), "limit") == ["fixture-too-thick"]


def test_a_fixture_bears_on_a_bed_but_not_across_a_gap():
    def check(grout):
        return result(fixture=bed(20, grout=grout, width=90, length=90), loads=[{"Mx": 0.05}])

    assert check(True).verdict == "pass"
    assert note_ids(check(False), "limit") == ["bearing"]


def test_a_vmz_in_shear_is_never_set_with_its_holes_left_open():
    page = words(anchorcalcs.Calculation(fixing(**vmz(fixture=bed(5), **SHEAR))).installation())
    assert "fill the gap around the rod" in page and "may stay open" not in page
    found = result(**vmz(fixture=bed(5), installation={"setting": "gap"}, **SHEAR))
    assert note_ids(found, "limit") == ["lever-arm"]


@pytest.mark.parametrize("fixture", [{"grout": True}, {"grout": 5}])
def test_the_thickness_of_a_bed_is_its_stand_off(fixture):
    with pytest.raises(anchorcalcs.InputError, match="stand_off"):
        result(fixture=fixture)
