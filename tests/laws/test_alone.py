"""Law 1: no anchor or cluster passes in a group, and fails when taken out with its own load.

A group that parts beside an edge or a corner is a step of the sources. So what is taken out is far
from edges, but for the one edge that it is checked against.
"""

import math
from itertools import combinations

import numpy as np
import pytest
from helpers import utilisations
from random_fixings import (
    anchors_of,
    checked,
    finite,
    random_fixing,
    rng,
    situation_of,
    varied,
    with_points,
    worked,
)

from anchorcalcs.anchors.families import design_for
from anchorcalcs.project.loading import load_fixing

FREE = ["vmz", "mechanical", "bonded"]


def shears(points, load):
    """On each anchor, as x + iy in kN."""
    z = np.array([complex(*point) for point in points])
    V, r = complex(load.get("Vx", 0), load.get("Vy", 0)), z - z.mean()
    T = 1000 * load.get("T", 0) - (z.mean().conjugate() * V).imag
    return V / len(z) + 1j * r * T / (np.sum(np.abs(r) ** 2) or 1)


def tensions(fixing, load):
    """The plate is proved elsewhere."""
    alone = {key: value for key, value in fixing.items() if key != "fatigue"} | {"loads": [load]}
    return design_for(load_fixing(alone)).forces.table_of_tensions[0] / 1000


def taken_out(fixing, points, sides):
    moved = with_points(fixing, points)
    middle = np.mean(points, axis=0)
    layout = {"points": (np.array(points) - middle).round(9).tolist()}
    fixture = fixing["fixture"] | {"width": 9000, "length": 9000}
    fixture.pop("profile", None)
    edges = {side: moved["edges"][side] for side in sides}
    return moved | {"layout": layout, "edges": edges, "fixture": fixture}


def own_load(fixing, load, anchor):
    V = shears(anchors_of(fixing), load)[anchor]
    return {"N": float(tensions(fixing, load)[anchor]), "Vx": V.real, "Vy": V.imag} | situation_of(
        load
    )


def has_psi_M(fixing):
    """Compression beside the cone is the standard's own gain, and no anchor has it alone."""
    load = fixing["loads"][0]
    pulled = tensions(fixing, load).sum()
    return "file" in fixing["anchor"] and pulled - load.get("N", 0) >= 0.79 * pulled


def assert_no_worse(part, whole, spared, margin=1e-3):
    for name, used in finite(utilisations(checked(part))).items():
        if name not in spared and name in whole:
            assert min(used, 3) <= whole[name] * (1 + margin) + 1e-6, name


@pytest.mark.parametrize("seed", varied(150))
def test_an_anchor(seed):
    fixing, r = random_fixing(seed), rng(seed)
    fixing.pop("fatigue", None)
    fixing |= {"load_basis": "design", "loads": fixing["loads"][:1] or [{"N": 5, "Vx": 3}]}
    whole, points = finite(utilisations(checked(fixing))), anchors_of(fixing)
    # The exponent of the interaction is a step, and its terms are compared one by one.
    spared = {"interaction"} | ({"cone"} if whole and has_psi_M(fixing) else set())
    for anchor in r.sample(range(len(points)), min(len(points), 4)) if whole else ():
        loads = {"loads": [own_load(fixing, fixing["loads"][0], anchor)]}
        assert_no_worse(taken_out(fixing, [points[anchor]], []) | loads, whole, spared)
        for side in fixing["edges"]:
            part = taken_out(fixing, [points[anchor]], [side]) | loads
            assert_no_worse(part, whole, whole.keys() - {"edge", "blowout"})


@pytest.mark.parametrize("seed", varied(80))
def test_an_anchor_in_a_corner_under_torsion(seed):
    """At a full twist the side edges count too."""
    fixing = random_fixing(seed, FREE)
    fixing.pop("fatigue", None)
    fixing |= {"load_basis": "design", "loads": [{"T": rng(seed).uniform(-3, 3)}]}
    whole, points = finite(utilisations(checked(fixing))), anchors_of(fixing)
    for anchor in range(len(points)) if whole else ():
        loads = {"loads": [own_load(fixing, fixing["loads"][0], anchor)]}
        assert_no_worse(taken_out(fixing, [points[anchor]], fixing["edges"]) | loads, whole, ())


@pytest.mark.parametrize("seed", varied(100))
def test_any_subset_under_equal_forces(seed):
    fixing, r = random_fixing(seed, FREE), rng(seed)
    fixing.pop("fatigue", None)
    points = (np.array(anchors_of(fixing)) - np.mean(anchors_of(fixing), axis=0)).tolist()
    situation = situation_of((fixing["loads"] or [{}])[0])
    each, angle = r.uniform(1, 5), r.uniform(0, math.tau)

    def loaded(count):
        V = {"Vx": each * count * math.cos(angle), "Vy": each * count * math.sin(angle)}
        return {"loads": [{"N": each * count} | V | situation], "load_basis": "design"}

    fixing = taken_out(fixing, anchors_of(fixing), fixing["edges"]) | loaded(len(points))
    whole = finite(utilisations(checked(fixing)))
    for _ in range(4 * bool(whole)):
        start, size = r.choice(points), r.randint(1, len(points))
        nearest = sorted(points, key=lambda point: math.dist(point, start))[:size]
        # A large layout has its subsets grown by nearness, in steps.
        subset = r.choice([nearest, r.sample(points, size)]) if len(points) <= 12 else nearest
        margin = 1e-3 if len(points) <= 12 else 0.03
        part = taken_out(fixing | {"edges": {}}, subset, []) | loaded(size)
        assert_no_worse(part, whole, {"interaction"}, margin)


@pytest.mark.parametrize("seed", varied(80))
def test_the_nearest_pair_under_moments_and_torsion(seed):
    fixing = random_fixing(seed, ["mechanical", "bonded"])
    fixing |= {"load_basis": "design", "loads": fixing["loads"][:1]}
    whole, points, (load,) = (
        finite(utilisations(checked(fixing))),
        anchors_of(fixing),
        fixing["loads"],
    )
    if not whole or len(points) < 2:
        return
    pair = list(
        min(combinations(range(len(points)), 2), key=lambda p: math.dist(*(points[i] for i in p)))
    )
    r = np.array([complex(*points[i]) for i in pair])
    r, N, V = (r - r.mean()) / 1000, tensions(fixing, load)[pair], shears(points, load)[pair]
    part = taken_out(fixing | {"edges": {}}, [points[i] for i in pair], [])
    # Over a gap the pair carries its moment alone, as it does in the group.
    gap = {"fixture": part["fixture"] | {"stand_off": 5, "grout": False}}
    pulled = {"N": N.sum(), "Mx": N @ r.imag, "My": -N @ r.real}
    spared = {"interaction"} | ({"cone"} if has_psi_M(fixing) else set())
    if N.all():
        assert_no_worse(part | gap | {"loads": [pulled | situation_of(load)]}, whole, spared)
    sheared = {"Vx": V.sum().real, "Vy": V.sum().imag, "T": (r.conj() @ V).imag}
    assert_no_worse(part | {"loads": [sheared | situation_of(load)]}, whole, spared, 0.05)


@pytest.mark.parametrize("seed", varied(100, in_fatigue=True))
def test_an_anchor_with_its_own_cycle(seed):
    fixing, r = random_fixing(seed, ["vmz"], ("lower", "upper")), rng(seed)
    fixing["load_basis"] = "design"
    whole, points, cycle = worked(fixing), anchors_of(fixing), fixing["fatigue"]
    for anchor in r.sample(range(len(points)), min(len(points), 3)):
        states = {name: own_load(fixing, cycle[name], anchor) for name in ("lower", "upper")}
        own = {"fatigue": cycle | states, "loads": []}
        for sides in ([], *([side] for side in fixing["edges"])):
            compared = {"fatigue_steel", "fatigue_concrete"}
            if sides:  # Beside an edge the cone has its own step, so only the shear is compared.
                shear = {name: state | {"N": 0} for name, state in states.items()}
                own, compared = own | {"fatigue": cycle | shear}, {"fatigue_edge"}
            # A failure may be any size.
            spared = {name for name in whole if name not in compared or whole[name] > 1}
            assert_no_worse(taken_out(fixing, [points[anchor]], sides) | own, whole, spared, 0.03)
