"""What must hold for any fixing."""

import math
import re

import readback
from helpers import result, utilisations
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from strategies import fixings

import anchorcalcs
from anchorcalcs.render.html import Html


def worked(fixing):
    found = result(**fixing)
    assert found.verdict != "out-of-scope"
    return finite(utilisations(found))


def finite(found):
    return {name: math.inf if value is None else value for name, value in found.items()}


def with_loads(fixing, change):
    changed = fixing | {"loads": [change(load) for load in fixing["loads"]]}
    if cycle := fixing.get("fatigue"):
        changed["fatigue"] = {k: change(v) if isinstance(v, dict) else v for k, v in cycle.items()}
    return changed


def assert_same(one, other):
    assert worked(one) == approx(worked(other), rel=1e-6, abs=1e-8)


@given(fixings())
def test_units_change_nothing(fixing):
    def in_newtons(load):
        return {k: f"{v * 1000!r} {'N' if k[0] in 'NV' else 'N·m'}" for k, v in load.items()}

    edges = {side: f"{c / 10!r} cm" for side, c in fixing["edges"].items()}
    assert_same(fixing, with_loads(fixing, in_newtons) | {"edges": edges})


@given(fixings())
def test_mirroring_changes_nothing(fixing):
    def mirror(load):
        return {k: -v if k in ("Vx", "My", "T") else v for k, v in load.items()}

    swap = {"left": "right", "right": "left"}
    edges = {swap.get(side, side): c for side, c in fixing["edges"].items()}
    assert_same(fixing, with_loads(fixing, mirror) | {"edges": edges})


@given(fixings())
def test_a_quarter_turn_changes_nothing(fixing):
    def turn(load):
        to = {"Vx": ("Vy", 1), "Vy": ("Vx", -1), "Mx": ("My", 1), "My": ("Mx", -1)}
        return {to.get(k, (k, 1))[0]: v * to.get(k, (k, 1))[1] for k, v in load.items()}

    sides = {"right": "top", "top": "left", "left": "bottom", "bottom": "right"}
    layout, plate = fixing["layout"], fixing["fixture"]
    turned = with_loads(fixing, turn) | {
        "edges": {sides[side]: c for side, c in fixing["edges"].items()},
        "layout": {"nx": layout["ny"], "ny": layout["nx"], "sx": layout["sy"], "sy": layout["sx"]},
        "fixture": plate | {"width": plate["length"], "length": plate["width"]},
    }
    assert_same(fixing, turned)


@given(fixings(), st.floats(1, 3))
def test_more_load_never_helps(fixing, factor):
    before = worked(fixing)
    after = worked(with_loads(fixing, lambda load: {k: v * factor for k, v in load.items()}))
    for name, utilisation in before.items():
        assert after[name] >= utilisation * (1 - 1e-6)


@given(fixings())
def test_a_check_is_the_worst_of_its_cases(fixing):
    alone = [worked(fixing | {"loads": [load]}) for load in fixing["loads"]]
    for name, utilisation in worked(fixing).items():
        assert utilisation == approx(max(each[name] for each in alone), rel=1e-6, abs=1e-8)


@settings(max_examples=120)
@given(fixings())
def test_any_page_can_be_redone_and_agrees_with_the_check(fixing):
    calc = anchorcalcs.Calculation(fixing)
    sections = [calc.inputs(), calc.catalogue(), calc.forces(), calc.cycle(), calc.result()]
    html = Html("f1").body([block for section in sections for block in section.blocks])
    assert readback.faults(html)[0] == []
    cited = set(re.findall(r"<strong>(?:Ours|Ruling): ([\w-]+)", html))
    assert cited <= {note["id"] for note in sections[-1].result["notes"]}
    printed = {name: check["utilisation"] for name, check in sections[-1].result["checks"].items()}
    assert finite(printed) == approx(worked(fixing), rel=1e-7, abs=1e-7)
