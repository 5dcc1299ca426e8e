"""Law 4: more load or less concrete never helps, and no part of a cycle is worse than it."""

import math

import pytest
from helpers import utilisations
from random_fixings import (
    FATIGUE,
    GRADES,
    checked,
    finite,
    points_of,
    random_fixing,
    rng,
    varied,
    with_loads,
    worked,
)

from anchorcalcs.anchors.families import design_for
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.working.working import Working


@pytest.mark.parametrize("seed", varied(60))
def test_more_load_never_helps(seed):
    fixing, factor = random_fixing(seed), rng(seed).uniform(1, 3)
    after = worked(with_loads(fixing, lambda load: {k: v * factor for k, v in load.items()}))
    for name, utilisation in worked(fixing).items():
        assert after[name] >= utilisation * (1 - 1e-6)


@pytest.mark.parametrize("seed", varied(150, in_fatigue=True))
def test_no_part_of_a_cycle_is_worse_than_the_whole(seed):
    fixing, r = random_fixing(seed, ["vmz"], ("lower", "upper")), rng(seed)
    cycle, whole = fixing["fatigue"], worked(fixing)

    def state(t):
        lower, upper = cycle["lower"], cycle["upper"]
        return {k: (1 - t) * lower.get(k, 0) + t * upper.get(k, 0) for k in lower | upper}

    for ends in ((0, r.random()), (r.random(), 1), (r.random(), r.random()), (1, 0)):
        part = worked(
            fixing | {"fatigue": cycle | {"lower": state(ends[0]), "upper": state(ends[1])}}
        )
        # Each is found to 0.1 %, and then raised to a power. A failure may be any size.
        for name in (name for name in whole if name != "interaction" and whole[name] <= 1):
            assert part[name] <= whole[name] * 1.002 + 1e-6, (name, ends)
        assert max(part.values()) <= 1.002 or max(whole.values()) > 1


def weaker(fixing, r):
    """The fixing with one thing made worse, each in turn."""
    base, edges, share = fixing["base"], fixing["edges"], r.choice([0.99, 0.9, 0.7])
    for side in edges:
        yield side, fixing | {"edges": edges | {side: edges[side] * share}}
    yield "thickness", fixing | {"base": base | {"thickness": base["thickness"] * share}}
    if base["material"] in GRADES[1:]:
        grade = GRADES[GRADES.index(base["material"]) - 1]
        yield "grade", fixing | {"base": base | {"material": grade}}


def exempt(fixing, side):
    """The checks that the sources' own formulas let improve as this edge comes nearer."""
    edges, layout, fixture = fixing["edges"], fixing["layout"], fixing["fixture"]
    axis, length = ("x", "width") if side in ("left", "right") else ("y", "length")
    places = [point["xy".index(axis)] for point in layout.get("points") or points_of(layout)]
    beyond = fixture[length] / 2 - (-min(places) if side in ("left", "bottom") else max(places))
    names = set()
    if 0.7 * edges[side] < beyond:  # An overhanging plate bears elsewhere.
        names |= {"pullout", "cone", "splitting", "steel_tension", *FATIGUE}
        names |= {"bond", "steel_shear", "interaction_steel", "blowout", "sustained"}
    flanks = ("bottom", "top") if axis == "x" else ("left", "right")
    if any(edges.get(flank, math.inf) < 1.5 * edges[side] for flank in flanks):  # A corner.
        names |= {"edge", "fatigue_edge"}
    if any(edges.get(flank, math.inf) < 2 * edges[side] for flank in flanks):
        names |= {"blowout"}  # Its corner.
    pair = [c for name, c in edges.items() if name not in flanks]
    if len(pair) == 2 and any(max(pair) * 0.7 < 1.5 * edges.get(flank, 0) for flank in flanks):
        names |= {"edge", "fatigue_edge"}  # The distance c' in a narrow member.
    if (
        fixing["anchor"].get("product", "vmz")[:3] == "vmz"
        and sum(c < 520 for c in edges.values()) > 2
    ):
        names |= {"cone", "pryout", "fatigue_concrete", "fatigue_edge"}  # The depth h'_ef.
    return names and names | {"interaction"}


def bears_wider(fixing, changed):
    """The method's own exception: under a profile, a lower f_jd widens the area that bears."""
    if "profile" not in fixing["fixture"]:
        return False
    plates = (design_for(load_fixing(each)).forces.plate for each in (fixing, changed))
    return float(next(plates).bearing.width(Working())) < float(
        next(plates).bearing.width(Working())
    )


@pytest.mark.parametrize("seed", varied(150))
def test_less_concrete_never_helps(seed):
    fixing = random_fixing(seed)
    before = worked(fixing)
    for name, changed in weaker(fixing, rng(seed)):
        found = checked(changed)
        spared = exempt(fixing, name) if name in fixing["edges"] else ()
        for check, after in finite(utilisations(found)).items():
            least = min(before.get(check, 0), 3) * (0.8 if check in spared else 1 - 1e-6)
            assert after >= least * (0.7 if bears_wider(fixing, changed) else 1), (name, check)
