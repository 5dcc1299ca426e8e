"""Fatigue methods I and II, against the approval's tables and figures worked by hand."""

import math

import pytest
from helpers import fixing, note_ids, result, vmz, words
from pytest import approx
from test_annex_c import N0, V0

import anchorcalcs
from anchorcalcs.anchors.vmz_fatigue import table_7
from anchorcalcs.catalogue.tables import table
from anchorcalcs.equations import fatigue
from anchorcalcs.render.html import Html

VERSIONS = ["M12 zinc", "M12 A4 HCR", "M16 zinc", "M16 A4 HCR", "M20 zinc"]


def used(check, cycle, **changes):
    return result(**vmz(fatigue=cycle, **changes)).checks[f"fatigue_{check}"].utilisation


@pytest.mark.parametrize(
    ("cycles", "capacity", "eta"),
    [(10, 55.6, 1), (11, 53.0, 0.954), (10**6, 27.5, 0.778), (10**6 + 1, 25.2, 0.770)],
)
def test_table_7_is_read_at_the_first_row_not_exceeded(cycles, capacity, eta):
    cycle = {"upper": {"N": 10}, "cycles": cycles}
    assert used("steel", cycle) == approx((10 / capacity) ** 1.5)
    assert used("concrete", cycle) == approx((10 / (eta * N0 / 1.5)) ** 1.5)


@pytest.mark.parametrize("version", VERSIONS)
def test_annex_12_is_continuous(version):
    rows = table_7(version)
    for name in ("ΔN_Rd,s;0;n", "ΔV_Rd,s;0;n"):
        F_Rd, fixed = rows[0][name].number, fatigue.delta_F_fix(rows[-1][name].number)
        for capacity in (row[name].number for row in rows[1:]):
            delta = fatigue.delta(F_Rd, capacity, fixed)
            r = fatigue.radius(capacity, fatigue.beta(delta))
            x_0 = fatigue.x_0(r, delta)
            assert fatigue.alternating(r, 0, x_0) == approx(fatigue.pulsating(capacity, 0, F_Rd))
            negative = fatigue.negative(capacity, -capacity, F_Rd)
            assert fatigue.alternating(r, -capacity, x_0) == approx(negative)


@pytest.mark.parametrize("version", VERSIONS)
def test_method_two_agrees_with_the_last_row_of_method_one(version):
    last = table_7(version)[-1]
    tension = table("vmz_dynamic", "limit_tension")[version]["ΔN_Rk,s"].number
    shear = table("vmz_dynamic", "limit_shear")[version[:3]]["ΔV_Rk,s"].number
    assert tension / 1.35 == approx(last["ΔN_Rd,s;0;n"].number, rel=0.015)
    assert shear / 1.35 == approx(last["ΔV_Rd,s;0;n"].number, rel=0.015)


def test_the_three_branches_of_annex_12():
    def steel(lower, upper):
        return used("steel", {"lower": {"Vx": lower}, "upper": {"Vx": upper}}) ** (1 / 1.5)

    assert steel(5, 9) == approx(4 / (11.1 * (1 - 5 / 50.4)))
    assert steel(-12, 13) == approx(25 / (11.1 * (1 + (-12 + 11.1) / (50.4 - 11.1))))
    delta = math.atan((50.4 - 11.1) / (50.4 - 0.9 * 11.1))
    r = math.sqrt(0.5) * 11.1 / math.sin(math.pi / 4 - delta)
    x_0 = r * math.sin(delta)
    assert steel(-3, 5) == approx(8 / (math.sqrt(r**2 - (-3 - x_0) ** 2) - x_0 + 3))
    assert steel(-5, 3) == approx(steel(-3, 5))


@pytest.mark.parametrize(
    "cycle",
    [
        {"lower": {"N": 55.6}, "upper": {"N": 56}},
        {"lower": {"N": 60}, "upper": {"N": 60}},
        {"lower": {"Vx": -50.4}, "upper": {"Vx": 51}, "cycles": 10},
    ],
)
def test_an_exhausted_resistance_fails(cycle, tmp_path):
    project = {"project": {"name": "x"}, "fixings": [fixing(**vmz(fatigue=cycle))]}
    results = anchorcalcs.write_report(project, tmp_path)
    (found,) = results.fixings
    assert (found.verdict, found.utilisation) == ("fail", None)
    assert found.checks["fatigue_steel"].utilisation is None
    assert '"utilisation": null' in (tmp_path / "results.json").read_text(encoding="utf-8")


def test_method_two_in_a_group_with_a_one_level_collective():
    cycle = {"upper": {"N": 10, "Vx": 4}, "collective": "one-level"}
    group = {"layout": {"nx": 2, "sx": 375}, "size": "M12", "material": "stainless"}
    expected = (1.3 * 6 / (21.2 / 1.35)) ** 1.2 + (1.3 * 2.4 / (8.2 / 1.35)) ** 1.2
    assert used("steel", cycle, **group) == approx(expected)
    N_Rk = 2 * 36.0
    expected = (12 / (0.77 * N_Rk / 1.35)) ** 1.5 + (4.8 / (0.72 * 2 * N_Rk / 1.35)) ** 1.5
    assert used("concrete", cycle, **group) == approx(expected)


def test_a_bare_range_takes_the_worse_sense():
    expected = (6 / (0.77 * N0 / 1.35)) ** 1.5 + (5 / (0.72 * V0(200) / 1.35)) ** 1.5
    for N, Vy in ((6, 5), (6, -5), (-6, 5)):
        assert used("edge", {"range": {"N": N, "Vy": Vy}}, edges={"top": 200}) == approx(expected)


def test_opposed_states_add_their_parts_at_an_edge():
    cycle = {"lower": {"Vx": -3, "Vy": -4}, "upper": {"Vx": 6, "Vy": 8}}
    V_Rd, V_cp = 0.72 * V0(200) / 1.5, 0.72 * 2 * N0 / 1.5
    towards = math.hypot(8, 6 / 2.5) / V_Rd
    assert used("edge", cycle, edges={"top": 200}) == approx(
        (towards + 3 / 2.5 / V_Rd + 4 / V_cp) ** 1.5
    )
    assert used("concrete", cycle) == approx((10 / V_cp) ** 1.5)


def test_states_that_never_point_at_the_edge_go_by_their_components():
    along, pryout = 2.5 * V0(200) / 1.5, 2 * N0 / 1.5

    def edge(lower, upper):
        return used("edge", {"lower": lower, "upper": upper}, edges={"top": 200}) ** (1 / 1.5)

    expected = 1 / (0.72 * along * (1 - 4 / along)) + 3 / (0.72 * pryout * (1 - 1 / pryout))
    assert edge({"Vx": 4, "Vy": -1}, {"Vx": 5, "Vy": -4}) == approx(expected)
    assert edge({"Vx": -4, "Vy": -2}, {"Vx": 5, "Vy": -2}) == approx(9 / (0.72 * along))


def test_opposed_states_out_of_line_count_their_longest_unopposed_part():
    # From (8, 4) the shear has turned through 90° at (-2, 4): a range of 10 from a top of √80.
    whole, part = ({"lower": {"Vx": x, "Vy": 4}, "upper": {"Vx": 8, "Vy": 4}} for x in (-3, -2))
    assert used("concrete", whole) == approx(used("concrete", part))
    assert used("concrete", whole) > (math.sqrt(80) / (0.72 * 2 * N0 / 1.5)) ** 1.5
    beside = {"edges": {"top": 200}}
    assert used("edge", whole, **beside) >= used("edge", part, **beside) * (1 - 1e-9)


ROW = {"layout": {"nx": 2, "sx": 300}, "fixture": {"width": 380, "length": 160}}


def peak(load, **changes):
    return result(**vmz(loads=[load], **changes)).checks["steel_tension"].action


@pytest.mark.parametrize(("cycles", "capacity"), [(None, 25.2), (10**5, 32.8), (50_000, 39.3)])
def test_a_tension_that_turns_has_its_whole_range_and_swings_twice(cycles, capacity):
    cycle = {"lower": {"Mx": -3}, "upper": {"Mx": 3}} | ({"cycles": cycles} if cycles else {})
    assert used("steel", cycle, **ROW) == approx((1.3 * peak({"Mx": 3}, **ROW) / capacity) ** 1.5)


def test_the_concrete_swings_twice_too():
    def concrete(lower, cycles):
        return used("concrete", {"lower": lower, "upper": {"Mx": 3}, "cycles": cycles}, **ROW)

    N, N_Rd = 2 * peak({"Mx": 3}, **ROW), N0 * 675 / 375 / 1.5
    assert concrete({"Mx": -3}, 1000) == approx((N / (0.925 * N_Rd)) ** 1.5)
    assert concrete({"N": 0}, 1000) == approx((N / (0.954 * N_Rd)) ** 1.5)


def test_a_steady_tension_is_the_lower_limit_where_the_moment_vanishes():
    cycle = {"lower": {"N": 10, "Mx": -1}, "upper": {"N": 10, "Mx": 3}}
    swing = peak(cycle["upper"], **ROW) - 5
    assert used("steel", cycle, **ROW) == approx((1.3 * swing / (25.2 * (1 - 5 / 55.6))) ** 1.5)


def test_the_page_shows_where_the_force_turns():
    calc = anchorcalcs.Calculation(
        fixing(**vmz(fatigue={"lower": {"Mx": -1}, "upper": {"Mx": 3}}, **ROW))
    )
    section = calc.check("fatigue_steel")
    assert "turns once on the way" in words(section) and "t_1 = 0.25" in words(section)
    assert "from the lower state to the upper" in Html("f").body(section.blocks).replace(
        "\xa0", " "
    )


def test_every_sign_of_a_range_is_tried():
    group = {"layout": {"nx": 2, "sx": 400}, "fixture": {"width": 460, "length": 120}}
    cycle = {"range": {"N": 24, "My": 2.6, "Vx": 2, "Vy": 3, "T": 0.4}}
    ends = [{"upper": {"N": 24, "My": -2.6, "Vx": 2, "Vy": 3, "T": T}} for T in (0.4, -0.4)]
    for side in ("left", "right"):
        found = used("edge", cycle, edges={side: 80}, **group)
        assert found == approx(max(used("edge", e, edges={"right": 80}, **group) for e in ends))


def test_with_no_loads_the_states_are_the_static_design():
    for basis in ("design", "service"):
        found = result(**vmz(fatigue={"upper": {"N": 10}}, loads=[], load_basis=basis))
        assert found.checks["cone"].action == approx(14)


def test_a_state_that_would_fail_when_factored_is_a_point_to_confirm():
    def points(N):
        cycle = {"lower": {"N": N - 1}, "upper": {"N": N}}
        return note_ids(result(**vmz(fatigue=cycle, loads=[{"N": N}])))

    most = N0 / 1.5 / 1.35
    assert "confirm-fatigue-static" in points(most + 0.01)
    assert "confirm-fatigue-static" not in points(most - 0.01)


@pytest.mark.parametrize(("key", "word"), [("upper", "peak"), ("range", "range")])
def test_a_cycle_with_no_lower_state_is_a_point_to_confirm(key, word):
    def point(N):
        found = result(**vmz(fatigue={key: {"N": 8}}, loads=[{"name": "Dead", "N": N}]))
        (note,) = (note for note in found.notes if note.id == f"confirm-fatigue-{word}")
        assert note.kind == "confirm"
        return note.text

    assert "Dead" not in point(12)
    assert f"Case Dead has a tension of 12.1 kN, against 8 kN in the {word}" in point(12.1)
    assert "give lower and upper" in point(12.1)


def test_a_reversing_moment_is_not_hidden_by_a_steady_total():
    group = {"layout": {"nx": 2, "sx": 200}, "fixture": {"width": 300, "length": 100}}
    reversing = used("concrete", {"lower": {"My": -2}, "upper": {"My": 2}}, **group)
    assert reversing == approx(used("concrete", {"lower": {"N": 0}, "upper": {"My": 2}}, **group))
    assert reversing > 0.1


def test_a_thin_fixture_reduces_the_steels_shear_capacity():
    cycle = {"upper": {"Vx": 3}, "cycles": 10**6}
    assert used("steel", cycle, fixture={"thickness": 12}) == approx((3 / (0.5 * 11.1)) ** 1.5)
    assert used("steel", {"upper": {"Vx": 3}}, fixture={"thickness": 12}) == approx(
        (3 / (7.5 / 1.35)) ** 1.5
    )
    assert used("steel", cycle, fixture={"thickness": 8}) is None
    assert used("steel", {"upper": {"N": 3}}, fixture={"thickness": 8}) < 1


@pytest.mark.parametrize(
    ("loads", "action"),
    [
        ([{"N": 10, "Vx": 3}], 10),
        ([{"N": 10}, {"Vx": 3}, {"N": 10, "Vx": 3}], 10),
        ([{"N": 0.1}], 14),
        ([{"N": 12}], 14),
        ([{"N": 10}, {"Vx": 3}], 14),
    ],
)
def test_the_states_are_factored_where_the_loads_are_milder_in_some_check(loads, action):
    found = result(**vmz(fatigue={"upper": {"N": 10, "Vx": 3}}, loads=loads))
    assert found.checks["cone"].action == approx(action)
    assert ("fatigue-static-token" in note_ids(found)) == (action == 14)


def test_service_loads_do_not_factor_the_states():
    found = result(**vmz(fatigue={"upper": {"N": 10}}, loads=[{"N": 8}], load_basis="service"))
    assert found.checks["cone"].action == approx(11.2)


def test_a_mend_allows_for_the_factor_on_the_states():
    cycle = {"lower": {"Vx": -10.5}, "upper": {"Vx": -11}}
    token = vmz(fatigue=cycle, loads=[{"N": 1}], edges={"left": 90})
    (mend,) = (note.text for note in result(**token).notes if note.id == "mend-edge")
    least = next(c for c in range(90, 300, 5) if V0(c) / 1.5 >= 1.4 * 11)
    assert f"at least {least} mm" in mend


def test_method_two_is_a_point_to_confirm_where_the_concrete_is_well_used():
    def found(N):
        return result(**vmz(fatigue={"upper": {"N": N}}, loads=[{"N": N}]))

    low, high = found(20), found(24)
    assert (
        low.checks["fatigue_concrete"].utilisation
        < 0.7
        < high.checks["fatigue_concrete"].utilisation
    )
    assert ["confirm-method-two" in note_ids(each) for each in (low, high)] == [False, True]


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        (("lower", "upper"), "case I.1"),
        (("upper", "cycles"), "case I.2"),
        (("lower", "upper", "cycles"), "case I.3"),
        (("upper",), "Method II, pulsating"),
        (("range",), "Method II, alternating"),
        (("range", "cycles"), "I.2 covers pulsating loads only"),
    ],
)
def test_the_report_says_which_method_applies(keys, reason):
    data = vmz(fatigue={key: 1000 if key == "cycles" else {"N": 1} for key in keys})
    assert reason in Html("f").body(anchorcalcs.Calculation(fixing(**data)).cycle().blocks)
    assert "confirm-displacement" in note_ids(result(**data))


@pytest.mark.parametrize(
    "cycle", [None, {"cycles": 5}, {"lower": {"N": 1}}, {"upper": {}, "range": {}}]
)
def test_an_incomplete_cycle_is_bad_input(cycle):
    with pytest.raises(anchorcalcs.InputError, match="fatigue"):
        result(**vmz(fatigue=cycle))
