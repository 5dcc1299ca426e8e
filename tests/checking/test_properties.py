"""What must hold for any fixing, beside the laws."""

import gc
import math
import re
import weakref
from itertools import combinations
from random import Random

import pytest
import readback
from helpers import EXAMPLES, project, utilisations
from pytest import approx
from random_fixings import (
    assert_same,
    checked,
    finite,
    points_of,
    random_fixing,
    seeds,
    varied,
    with_loads,
    worked,
)

import anchorcalcs
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.render.html import Html


@pytest.mark.parametrize("seed", seeds(40))
def test_units_change_nothing(seed):
    def in_newtons(load):
        return {k: f"{v * 1000!r} {'N' if k[0] in 'NV' else 'N·m'}" for k, v in load.items()}

    fixing = random_fixing(seed)
    edges = {side: f"{c / 10!r} cm" for side, c in fixing["edges"].items()}
    assert_same(fixing, with_loads(fixing, in_newtons) | {"edges": edges})


@pytest.mark.parametrize("seed", seeds(100))
def test_a_plate_without_a_moment_pulls_as_with_a_trace_of_one(seed):
    fixing, r = random_fixing(seed, ["vmz", "mechanical", "bonded"]), Random(seed)
    fixing.pop("fatigue", None)
    fixing["fixture"] |= {
        side: fixing["fixture"][side] * r.uniform(1, 3) for side in ("width", "length")
    }
    fixing["fixture"] |= {"stand_off": 0, "grout": False}  # Over a gap nothing bears.
    N = r.choice([-50, -50, 10])
    plain, traced = (checked(fixing | {"loads": [{"N": N, "Mx": Mx}]}) for Mx in (0, 1e-8))
    used = (utilisations(each).get("steel_tension", 0) for each in (plain, traced))
    assert next(used) == approx(next(used), rel=1e-4, abs=1e-6)


@pytest.mark.parametrize("seed", seeds(40))
def test_a_check_is_the_worst_of_its_cases(seed):
    fixing = random_fixing(seed)
    fixing["loads"] = fixing["loads"] or [{"N": 1}]
    alone = [worked(fixing | {"loads": [load]}) for load in fixing["loads"]]
    for name, utilisation in worked(fixing).items():
        assert utilisation == approx(max(each[name] for each in alone), rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("seed", seeds(150))
def test_naming_the_chosen_part_keeps_a_pass(seed):
    fixing = random_fixing(seed, ["zinc", "zinc", "stainless", "masonry"])
    for _ in range(20):  # Until it only just passes.
        if 0.99 < (used := (found := checked(fixing)).utilisation) <= 1 or not used:
            break
        fixing = with_loads(
            fixing, lambda load, u=used: {k: v * 0.999 / u for k, v in load.items()}
        )
    named = checked(fixing | {"anchor": fixing["anchor"] | {"part": found.part}})
    assert (named.verdict, named.part) == (found.verdict, found.part) == ("pass", found.part)


def pasted(fixing, note):
    """The fixing as a mend's words would have it."""
    if note.id == "mend-anchor" and "file" in fixing["anchor"]:
        size, h_ef = re.search(r" (M\d+|\S+ in) at h_ef = ([\d.]+) mm", note.text).groups()
        anchor = fixing["anchor"] | {"size": size, "h_ef": h_ef}
        return fixing | {"anchor": anchor, "departures": {}}
    if note.id == "mend-anchor":
        words = r"Use (\S+)(?: dynamic)? (\w+) (\S+)( flanged)? at h_ef = ([\d.]+) mm \((.+?)\)"
        product, material, size, flanged, h_ef, part = re.match(words, note.text).groups()
        anchor = {"product": product, "material": material, "size": size, "h_ef": h_ef}
        anchor |= {"flanged": True} if flanged else {"part": part} if "DP" in part else {}
        return fixing | {"anchor": anchor, "departures": {}}
    if note.id == "mend-fixture":
        thickness = re.search(r"fixture (.+?) thick", note.text)[1]
        return fixing | {"fixture": fixing["fixture"] | {"thickness": thickness}}
    least = float(re.search(r"at least (\d+) mm", note.text)[1])
    if note.id == "mend-edge":
        return fixing | {"edges": {side: max(c, least) for side, c in fixing["edges"].items()}}
    if note.id == "mend-thickness":
        return fixing | {"base": fixing["base"] | {"thickness": least}}
    layout, fixture = dict(fixing["layout"]), dict(fixing["fixture"])
    if "points" in layout and not (grid := load_fixing(fixing).layout.as_grid()):
        ratio = least / min(math.dist(*pair) for pair in combinations(layout["points"], 2))
        fixture |= {side: ratio * fixture[side] for side in ("width", "length")}
        points = [[ratio * x, ratio * y] for x, y in layout["points"]]
        return fixing | {"layout": {"points": points}, "fixture": fixture}
    layout = grid.model_dump(exclude={"points"}) if "points" in layout else layout
    for count, spacing, side in (("nx", "sx", "width"), ("ny", "sy", "length")):
        fixture[side] += (layout[count] - 1) * max(least - layout[spacing], 0)
        layout[spacing] = max(layout[spacing], least)
    return fixing | {"layout": layout, "fixture": fixture}


@pytest.mark.parametrize("seed", varied(80))
def test_every_mend_and_every_selected_anchor_passes_when_pasted_in(seed):
    fixing = random_fixing(seed, in_scope=not isinstance(seed, int) or seed % 2)
    (found,) = anchorcalcs.check(project(fixing)).fixings
    mends = [note for note in found.notes if note.kind == "mend"]
    assert bool(mends) == (found.verdict != "pass")
    for note in (note for note in mends if note.id != "mend-none"):
        assert checked(pasted(fixing, note)).verdict == "pass", note.text
    unnamed = fixing | {"anchor": {k: v for k, v in fixing["anchor"].items() if k == "file"}}
    for option in anchorcalcs.select(project(unnamed)).fixings[0].passing:
        chosen = checked(fixing | {"anchor": option.anchor, "departures": {}})
        assert (chosen.verdict, chosen.utilisation) == ("pass", option.utilisation), option.label
        if option.least_thickness:
            plate = fixing["fixture"] | {"thickness": option.least_thickness}
            thin = fixing | {"anchor": option.anchor, "departures": {}, "fixture": plate}
            assert checked(thin).verdict == "pass", option.label


@pytest.mark.parametrize("seed", varied(120))
def test_any_page_can_be_redone_and_agrees_with_the_check(seed):
    in_fatigue = (seed if isinstance(seed, int) else seed[1]) % 3 == 0
    cycle = {"families": ["vmz"], "cycle": ("lower", "upper")}
    fixing = random_fixing(seed, **(cycle if in_fatigue else {}))
    calc = anchorcalcs.Calculation(fixing)
    sections = [calc.inputs(), calc.catalogue(), calc.forces(), calc.cycle(), calc.result()]
    html = Html("f1").body(
        [b for section in (*sections, calc.installation()) for b in section.blocks]
    )
    assert readback.faults(html)[0] == []
    cited = set(re.findall(r"<strong>(?:Ours|Ruling): ([\w-]+)", html))
    assert cited <= {note["id"] for note in sections[-1].result["notes"]}
    printed = {name: check["utilisation"] for name, check in sections[-1].result["checks"].items()}
    assert finite(printed) == approx(worked(fixing), rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("seed", seeds(120))
def test_a_grid_with_one_anchor_a_hair_out_of_place_is_no_stronger(seed):
    """So the unions, rows and shares of free layouts are held to those of grids."""
    fixing, r = random_fixing(seed, ["vmz", "mechanical", "bonded"], points=False), Random(seed)
    points = points_of(fixing["layout"])
    moved, axis = r.sample(points, min(len(points), 2)), r.choice([0, 1])
    for point, by in zip(moved, (1e-3, -1e-3), strict=True) if len(moved) > 1 else ():
        point[axis] += by  # The centre stays, so that no torsion comes of it.
    before = worked(fixing)
    for name, after in finite(
        utilisations(checked(fixing | {"layout": {"points": points}}))
    ).items():
        # Under torsion a long or wide row of a grid has an eccentricity that is on the safe side.
        least = 0.95 if name in ("edge", "interaction") else 0.995
        assert after >= min(before[name], 3) * least, name


def test_the_cc_methods_arrays_are_freed_without_the_collector():
    """The commands collect seldom, so a circle of references would keep every fixing's cases."""
    gc.disable()
    try:
        for fixing in anchorcalcs.load_project(EXAMPLES / "plant-room.yaml").fixings:
            screening = screened(fixing)
            outcome(screening)
            forces, screening = weakref.ref(screening.design.forces), None
            assert forces() is None, fixing.id
    finally:
        gc.enable()
