"""Law 2: a trace changes little, and nothing jumps as a layout spreads or a load turns."""

import cmath
import math
from itertools import combinations, pairwise

import pytest
import steps
from random_fixings import anchors_of, is_taken, random_fixing, rng, varied, with_loads, with_points

from anchorcalcs.checking.trial import screened
from anchorcalcs.project.loading import load_fixing

FLOOR, WORST = 0.01, 1.5
"""Utilisations count from the first, and a fatigue failure may be any size above the second."""


class Point:
    def __init__(self, fixing):
        screening = is_taken(fixing) and screened(load_fixing(fixing))
        envelopes = screening.envelopes if screening else {}
        self.used = {n: min(e.utilisation.max(), WORST) for n, e in envelopes.items()}
        if "bearing" in self.used and steps.only_touches(screening):
            del self.used["bearing"]
        self.state = self.used and steps.state(fixing, screening)

    def ratios(self, other):
        """Of each check that no step of the sources parts. Beyond the scope there is no number."""
        if not (self.used and other.used):
            return {}
        names = (self.used.keys() & other.used.keys()) - steps.crossed(self.state, other.state)
        return {name: self.ratio(other, name) for name in sorted(names)}

    def ratio(self, other, name):
        low, high = sorted(each.used.get(name, 0) + FLOOR for each in (self, other))
        return high / low if self.used and other.used else 1


def assert_no_jump(path, parts=6):
    """Follow the steepest part of the path, for its steepest checks, to a millionth of it."""
    along = [(k / parts, Point(path(k / parts))) for k in range(parts + 1)]
    names = sorted(set().union(*(point.used for _, point in along)))
    brackets = [(name, *ends) for name in names for ends in pairwise(along)]
    brackets.sort(key=lambda each: -each[1][1].ratio(each[2][1], each[0]))
    for name, a, b in list({each[0]: each for each in reversed(brackets)}.values()):
        while a[1].ratio(b[1], name) > 1.03 and b[0] - a[0] > 1e-6:
            middle = (t := (a[0] + b[0]) / 2), Point(path(t))
            a, b = max(
                (a, middle), (middle, b), key=lambda ends: ends[0][1].ratio(ends[1][1], name)
            )
        assert a[1].ratios(b[1]).get(name, 1) <= 1.03, (name, a[0], b[0])


@pytest.mark.parametrize("seed", varied(120))
def test_a_trace_of_load(seed):
    fixing, r = random_fixing(seed), rng(seed)
    before = Point(fixing)
    for name in ("N", "Vx", "Vy", "Mx", "My", "T"):

        def traced(load, name=name):
            trace = r.choice([-1, 0, 1]) * (1e-3 if name[0] in "NV" else 1e-4)
            return load | {name: load.get(name, 0) + trace}

        for check, ratio in before.ratios(Point(with_loads(fixing, traced))).items():
            assert ratio <= 1.05, (name, check)


@pytest.mark.parametrize("seed", varied(150))
def test_half_a_millimetre_on_one_anchor(seed):
    fixing, r = random_fixing(seed, ["vmz", "mechanical", "bonded"]), rng(seed)
    before, anchors = Point(fixing), anchors_of(fixing)
    # The mean over a staggered row is continuous, but steep where the row is long.
    spacings = [math.dist(*pair) for pair in combinations(anchors, 2)]
    fade = 4 * 0.5 / min([*spacings, *fixing["edges"].values(), math.inf])
    steepest = max((1 + fade * (len(anchors) - 1)) ** 1.5, 1.05)
    for _ in range(3):
        points = [list(point) for point in anchors_of(fixing)]
        r.choice(points)[r.randrange(2)] += r.choice([-0.5, 0.5])
        for check, ratio in before.ratios(Point(with_points(fixing, points))).items():
            at_edge = check in ("edge", "fatigue_edge", "interaction")
            assert ratio <= (steepest if at_edge else 1.05), check


@pytest.mark.parametrize("seed", varied(40))
def test_a_layout_spreads(seed):
    fixing = random_fixing(seed)

    def spread(t):
        points = [[(1 + t) * along for along in point] for point in anchors_of(fixing)]
        fixture = fixing["fixture"] | {
            s: (1 + t) * fixing["fixture"][s] for s in ("width", "length")
        }
        return fixing | {"layout": {"points": points}, "fixture": fixture}

    assert_no_jump(spread)


@pytest.mark.parametrize("seed", varied(40))
def test_one_anchor_moves(seed):
    fixing, r = random_fixing(seed, ["vmz", "mechanical", "bonded"]), rng(seed)
    fixing["fixture"] |= {s: fixing["fixture"][s] + 200 for s in ("width", "length")}
    points = anchors_of(fixing)
    moved, way = r.randrange(len(points)), cmath.rect(40, r.choice([0, math.pi / 2, r.random()]))

    def path(t):
        x, y = points[moved]
        here = [x + (2 * t - 1) * way.real, y + (2 * t - 1) * way.imag]
        return with_points(fixing, [*points[:moved], here, *points[moved + 1 :]])

    assert_no_jump(path)


@pytest.mark.parametrize("seed", varied(40))
def test_a_load_turns(seed):
    fixing, r = random_fixing(seed), rng(seed)
    x, y = r.choice([("Vx", "Vy"), ("Vx", "Vy"), ("Mx", "My")])

    def path(t):
        def turned(load):
            z = complex(load.get(x, 0), load.get(y, 0)) * cmath.rect(1, math.tau * t)
            return load | {x: z.real, y: z.imag}

        cycle = fixing.get("fatigue", {})
        steady = {"fatigue": cycle | {"upper": turned(cycle["upper"])}} if "lower" in cycle else {}
        return with_loads(fixing, turned) | steady

    assert_no_jump(path, 8)


@pytest.mark.parametrize("seed", varied(30))
def test_torsion_grows_from_nothing(seed):
    fixing = random_fixing(seed)
    assert_no_jump(lambda t: with_loads(fixing, lambda load: load | {"T": 2 * t**3}))
