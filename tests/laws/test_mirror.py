"""Law 3: mirrored and quarter-turned fixings agree, and so do a grid and its points."""

import pytest
from random_fixings import (
    assert_same,
    points_of,
    random_fixing,
    rng,
    varied,
    with_loads,
)


@pytest.mark.parametrize("seed", varied(150))
def test_mirroring_changes_nothing(seed):
    def mirror(load):
        return {k: -v if k in ("Vx", "My", "T") else v for k, v in load.items()}

    fixing, swap = random_fixing(seed), {"left": "right", "right": "left"}
    layout = fixing["layout"]
    if "points" in layout:
        layout = {"points": [[-x, y] for x, y in layout["points"]]}
    else:
        layout = layout | {"offset": layout["offset"] | {"x": -layout["offset"]["x"]}}
    mirrored = with_loads(fixing, mirror) | {
        "edges": {swap.get(side, side): c for side, c in fixing["edges"].items()},
        "layout": layout,
    }
    if "range" in fixing.get("fatigue", ()):  # It has no signs to mirror.
        mirrored["fatigue"] = fixing["fatigue"]
    assert_same(fixing, mirrored)


@pytest.mark.parametrize("seed", varied(100))
def test_a_quarter_turn_changes_nothing(seed):
    def turn(load):
        to = {"Vx": ("Vy", 1), "Vy": ("Vx", -1), "Mx": ("My", 1), "My": ("Mx", -1)}
        return {to.get(k, (k, 1))[0]: v * to.get(k, (k, 1))[1] for k, v in load.items()}

    fixing = random_fixing(seed)
    sides = {"right": "top", "top": "left", "left": "bottom", "bottom": "right"}
    layout, plate = fixing["layout"], fixing["fixture"]
    if "points" in layout:
        layout = {"points": [[-y, x] for x, y in layout["points"]]}
    else:
        grid = {"nx": layout["ny"], "ny": layout["nx"], "sx": layout["sy"], "sy": layout["sx"]}
        layout = grid | {"offset": {"x": -layout["offset"]["y"], "y": layout["offset"]["x"]}}
    if profile := plate.get("profile"):
        plate = plate | {"profile": profile | {"turned": not profile["turned"]}}
    turned = with_loads(fixing, turn) | {
        "edges": {sides[side]: c for side, c in fixing["edges"].items()},
        "layout": layout,
        "fixture": plate | {"width": plate["length"], "length": plate["width"]},
    }
    assert_same(fixing, turned)


@pytest.mark.parametrize("seed", varied(60))
def test_a_grid_typed_as_points_gives_the_grids_results(seed):
    fixing = random_fixing(seed, points=False)
    points = points_of(fixing["layout"])
    rng(seed).shuffle(points)
    assert_same(fixing, fixing | {"layout": {"points": points}})
