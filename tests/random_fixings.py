"""Seeded random fixings of every product. ANCHORCALCS_SEEDS=START:STOP chooses the seeds."""

import cmath
import math
import os
from random import Random

from helpers import DATA, utilisations
from pytest import approx

from anchorcalcs.anchors.families import design_for
from anchorcalcs.basics.errors import InputError
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.project.loading import load_fixing

SIDES = ["left", "right", "bottom", "top"]
OUTWARDS = dict(zip(SIDES, [(0, -1), (0, 1), (1, -1), (1, 1)], strict=True))
GRADES = ["C20/25", "C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60"]
ZINC_DEPTHS = {"M4.5": (25, 25), "M6": (26, 30), "M8": (28, 34), "M10": (35, 44)}
ZINC_DEPTHS |= {"M12": (39, 46), "M16": (50, 50)}
FAMILIES = ["zinc", "stainless", "drop-in", "masonry", "vmz", "vmz", "mechanical", "bonded"]
FATIGUE = ("fatigue_steel", "fatigue_concrete", "fatigue_edge")
FILES = {"mechanical": "wedge.yaml", "bonded": "bonded.yaml"}


def seeds(count):
    start, _, stop = os.environ.get("ANCHORCALCS_SEEDS", f"0:{count}").partition(":")
    return range(int(start), int(stop))


def varied(count, in_fatigue=False):
    """Those seeds, and a fifth as many of each variation."""
    plain, names = seeds(count), [n for n in VARIATIONS if not (in_fatigue and n in OF_FILES)]
    return [*plain, *((name, seed) for name in names for seed in plain[::5])]


def rng(seed):
    return Random(seed if isinstance(seed, int) else str(seed))


def _under_a_profile(r, fixing):
    """Between the anchors, with room for them to move."""
    sizes = {"depth": length(r, 40, 300), "width": length(r, 40, 200)}
    profile = r.choice(
        [
            {"shape": "I", "t_f": 10, "t_w": 6} | sizes,
            {"shape": "box", "t": 5} | sizes,
            {"shape": "flat", "depth": sizes["depth"], "width": 12},
            {"shape": "tube", "diameter": sizes["width"], "t": 4},
        ]
    ) | {"turned": r.random() < 0.5}
    fixing["fixture"] |= {"f_y": r.choice([235, 355]), "profile": profile}
    return fixing


def _with_file(r, fixing, name, size, depths=None):
    anchor = {"file": str(DATA / "cases" / "anchors" / name), "size": size}
    fixing.pop("fatigue", None)
    return fixing | {"anchor": anchor | ({"h_ef": length(r, *depths)} if depths else {})}


def _cast_in(r, fixing):
    edges = {side: max(c / 2, 50) for side, c in fixing["edges"].items()}
    return _with_file(r, fixing, "headed.yaml", "M16", (150, 400)) | {"edges": edges}


def _in_situations(r, fixing):
    situations = ["seismic", "fire", "static"]
    if r.random() < 0.3:
        fixing, situations[1] = (
            _with_file(r, fixing, "qualified-bonded.yaml", "M16", (80, 240)),
            "seismic",
        )
    else:
        fixing = _with_file(r, fixing, "qualified-wedge.yaml", r.choice(["M12", "M16"]))
    fixing["fixture"]["filled_holes"] = r.random() < 0.5
    return fixing | {
        "loads": [load | {"situation": r.choice(situations)} for load in fixing["loads"]],
        "seismic": {"category": r.choice(["C1", "C2"]), "option": "elastic"},
        "fire": {"rating": r.choice(["R30", "R60", "R120"])},
    }


def _by_aci(r, fixing):
    name, size, depths = r.choice(
        [
            ("bolt", "3/4 in", (105, 500)),
            ("wedge", "1/2 in", None),
            ("adhesive", "5/8 in", (80, 300)),
        ]
    )
    fixing = _with_file(r, fixing, f"us-{name}.yaml", size, depths)
    fixing["base"]["edge_reinforcement"] = r.choice(["none", "bar"])
    if r.random() < 0.3:
        fixing["loads"][0]["situation"], fixing["seismic"] = "seismic", {"option": "overstrength"}
    return fixing | {"factors": {"gamma_F": 1.6}}


VARIATIONS = {"profile": _under_a_profile, "headed": _cast_in, "situations": _in_situations}
VARIATIONS["aci"] = _by_aci
OF_FILES = {"headed", "situations", "aci"}


def checked(fixing):
    """The result, without the time that its mends would take."""
    return outcome(screened(load_fixing(fixing)))


def _anchor(r, family):
    if family in FILES:
        file = str(DATA / "cases" / "anchors" / FILES[family])
        depth = {"h_ef": length(r, 80, 240)} if family == "bonded" else {}
        return {"file": file, "size": r.choice(["M12", "M16"])} | depth
    if family == "vmz":
        size, material = r.choice([("M12", "zinc"), ("M12", "hcr"), ("M16", "A4"), ("M20", "zinc")])
        return {"product": "vmz-dynamic", "size": size, "material": material}
    if family == "drop-in":
        size, material = r.choice(["M6", "M8", "M10", "M12", "M16"]), r.choice(["zinc", "A4"])
        return {"product": "drop-in", "size": size, "material": material}
    if family == "zinc":
        size = r.choice(list(ZINC_DEPTHS))
        depth = r.choice([None, *ZINC_DEPTHS[size], round(r.uniform(*ZINC_DEPTHS[size]), 1)])
        return {"product": "dynabolt", "size": size} | ({"h_ef": depth} if depth else {})
    material = "A4" if family == "stainless" else "zinc"
    return {"product": "dynabolt", "size": r.choice(["M6", "M8", "M10"]), "material": material}


def _base(r, family):
    if family == "masonry":
        return {"material": r.choice(["solid-brick", "10-hole-brick"]), "thickness": 110}
    base = {"material": r.choice(GRADES), "cracked": False, "thickness": length(r, 70, 600)}
    if family == "vmz":
        base |= {"cracked": r.random() < 0.7, "crack_control": r.random() < 0.6}
        base |= {"c_cr_sp": length(r, 150, 400), "thickness": length(r, 150, 700)}
    if family in FILES:
        base |= {key: r.random() < 0.5 for key in ("cracked", "crack_control")}
        base |= {"dense_reinforcement": r.random() < 0.5, "thickness": length(r, 150, 700)}
    return base


def length(r, least, most):
    return round(math.exp(r.uniform(math.log(least), math.log(most))))


def _load(r, force, arm, bent, twisted):
    """In kN and kN·m. Each component is left out now and then."""
    most = {"N": force, "Vx": force / 2, "Vy": force / 2}
    most |= dict.fromkeys(["Mx", "My"] * bent + ["T"] * twisted, force * arm / 1000)
    return {
        name: round(r.uniform(-0.5 if name == "N" else -1, 1) * size, 3)
        for name, size in most.items()
        if r.random() < 0.7
    }


def _cycle(r, load, keys):
    cycle = {name: load() for name in keys}
    if "lower" in cycle and r.random() < 0.3:
        ratio = r.choice([-1, -0.5, 0.25])
        cycle["lower"] = {name: ratio * value for name, value in cycle["upper"].items()}
    cycle |= r.choice([{}, {"cycles": 8}, {"cycles": 2000}, {"cycles": 80_000}])
    return cycle | {"collective": r.choice(["peak", "one-level"])}


def _any_fixing(r, family, cycle):
    nx, ny = (r.choice([1, 1, 2, 2, 2, 3, 4]) for _ in "xy")
    sx, sy = length(r, 70, 600), length(r, 70, 600)
    offset = {axis: r.choice([0, 0, 0, r.randint(-40, 40)]) for axis in "xy"}
    offset = offset if nx * ny > 1 and family != "masonry" else {"x": 0, "y": 0}
    fixture = {"thickness": length(r, 10 if family == "vmz" else 3, 40)}
    fixture["width"] = (nx - 1) * sx + 2 * abs(offset["x"]) + length(r, 50, 250)
    fixture["length"] = (ny - 1) * sy + 2 * abs(offset["y"]) + length(r, 50, 250)
    fixture |= {"stand_off": 2, "grout": True} if r.random() < 0.1 else {}
    force = r.uniform(0.2, 1) * (nx * ny) ** 0.6 * (18 if family == "vmz" else 5)
    arm = min(fixture["width"], fixture["length"]) / 3
    kinds = r.random() < 0.6 and family != "masonry", r.random() < 0.5 and nx * ny > 1

    def load(share=1.0):
        return _load(r, share * force, arm, *kinds)

    fixing = {
        "id": "F1",
        "anchor": _anchor(r, family),
        "base": _base(r, family),
        "layout": {"nx": nx, "ny": ny, "sx": sx, "sy": sy, "offset": offset},
        "edges": {side: length(r, 50, 600) for side in SIDES if r.random() < 0.4},
        "fixture": fixture,
        "load_basis": r.choice(["design", "service"]),
        "loads": [load() for _ in range(r.randint(1, 3))],
    }
    keys = cycle or r.choice([(), (), ("upper",), ("range",), ("lower", "upper")])
    if family in FILES:
        fixing |= {"sustained": r.choice([0, 0.8, 1]), "departures": {"lever-arm-near-edge": "r"}}
        if r.random() < 0.3:
            fixture |= {"stand_off": 25, "grout": r.random() < 0.8, "restrained": r.random() < 0.5}
    elif family == "vmz" and keys:
        fixing["fatigue"] = _cycle(r, lambda: load(0.6), keys)
        fixing["loads"] *= "range" in keys or r.random() < 0.8
    elif family != "vmz" and r.random() < 0.2:
        fixing["departures"] = dict.fromkeys(["spacing-below-minimum", "edge-below-minimum"], "r")
    return fixing


def points_of(layout):
    x, y = (
        [layout["offset"][a] + layout[f"s{a}"] * (i - (n - 1) / 2) for i in range(n)]
        for a, n in (("x", layout["nx"]), ("y", layout["ny"]))
    )
    return [[along, up] for up in y for along in x]


def _scattered(r, layout):
    """Some of a grid's anchors, a few of them moved."""
    points = points_of(layout)
    kept = r.sample(points, r.randint(min(len(points), 2), len(points)))
    return {"points": [[v + r.choice([0, 0, r.randint(-20, 20)]) for v in p] for p in kept]}


def _shaped(r):
    """A ring, a staggered row, a cluster among far anchors, or a turned grid."""
    s, n, turn = length(r, 85, 400), r.choice([3, 4, 5, 6, 8, 12]), r.uniform(0, math.tau)
    ring = [cmath.rect(1, turn + math.tau * k / n) for k in range(n)]
    tilt = cmath.rect(1, r.choice([turn, r.uniform(-0.1, 0.1)]))
    found = r.choice(
        [
            [z * s * max(n / 6, 0.6) for z in ring],
            [complex(k * s, r.choice([0, 0, r.uniform(0, s / 3)])) for k in range(min(n, 6))],
            [*(z * r.uniform(2, 4) * s for z in ring[:4]), 0, 85, 85j, 85 + 85j][: r.randint(6, 8)],
            [complex(i * s, j * length(r, 85, 90)) * tilt for i in range(3) for j in range(2)],
        ]
    )
    middle = sum(found) / len(found) + r.choice([0, 0, r.uniform(-30, 30)])
    quarter = r.choice([1, 1j, -1, -1j])
    found = [(z - middle) * quarter for z in found]
    return [[round(z.real, 3), round(z.imag, 3)] for z in found]


def with_points(fixing, points):
    """These anchors in the same member, whose edges stay where they are."""
    before, edges = anchors_of(fixing), {}
    for side, c in fixing["edges"].items():
        axis, sign = OUTWARDS[side]
        old, new = (max(sign * point[axis] for point in each) for each in (before, points))
        edges[side] = c + old - new
    return fixing | {"layout": {"points": points}, "edges": edges}


def anchors_of(fixing):
    layout = fixing["layout"]
    return sorted(layout.get("points") or points_of(layout), key=lambda point: point[::-1])


def random_fixing(seed, families=FAMILIES, cycle=(), in_scope=True, points=None):
    """`cycle` names the fatigue states that it must have. Unless told, some have `points`."""
    r, (variation, seed) = rng(seed), (None, seed) if isinstance(seed, int) else seed
    family = r.choice([each for each in families if each != "masonry" or not variation])
    family = "mechanical" if variation in OF_FILES else family
    while True:
        fixing = _any_fixing(r, family, cycle)
        if (seed % 2 if points is None else points) and family in ("vmz", *FILES):
            fixing["layout"] = _scattered(r, fixing["layout"])
            if r.random() < 0.5:
                fixing["layout"] = {"points": (shaped := _shaped(r))}
                for side, along in zip(("width", "length"), zip(*shaped, strict=True), strict=True):
                    fixing["fixture"][side] = round(2 * max(map(abs, along))) + length(r, 50, 250)
        fixing = VARIATIONS[variation](r, fixing) if variation else fixing
        if is_taken(fixing) and (not in_scope or design_for(load_fixing(fixing)).in_scope):
            return fixing


def is_taken(fixing):
    """Anchors that move may meet the profile, which is bad input."""
    try:
        return bool(load_fixing(fixing))
    except InputError as error:
        if all("fixture.profile" in problem.field for problem in error.problems):
            return False
        raise


def symmetric_fixing(seed):
    """Round figures, equal spacings and edges, and each load with its mirror images: all ties."""
    r = Random(f"symmetric {seed}")
    family = FAMILIES[seed % len(FAMILIES)]
    while True:
        fixing = _any_fixing(r, family, ())
        n, s, c = r.choice([2, 2, 2, 3, 4]), r.choice([100, 150, 200, 400]), r.choice([150, 300])
        nx, ny = r.choice([(n, n), (n, n), (n, 1), (2, n)])
        fixing["layout"] = {"nx": nx, "ny": ny, "sx": s, "sy": s, "offset": {"x": 0, "y": 0}}
        fixing["fixture"] |= {"width": (nx - 1) * s + 100, "length": (ny - 1) * s + 100}
        fixing["edges"] = dict.fromkeys(r.choice([(), SIDES, SIDES[:2], SIDES[::2]]), c)
        if family in ("vmz", *FILES) and r.random() < 0.3:
            count = r.choice([3, 4, 6, 8])
            ring = (cmath.rect(s, math.tau * k / count) for k in range(count))
            fixing["layout"] = {"points": [[round(z.real, 3), round(z.imag, 3)] for z in ring]}
            fixing["fixture"] |= dict.fromkeys(("width", "length"), 2 * s + 100)
        images = _images(r, family)
        fixing["loads"] = r.sample(images, r.randint(2, len(images)))
        if cycle := fixing.get("fatigue"):
            states = (key for key in ("lower", "upper", "range") if key in cycle)
            cycle |= dict(zip(states, r.sample(_images(r, family), 2), strict=False))
        if design_for(load_fixing(fixing)).in_scope:
            return fixing


def _images(r, family):
    N, V, M, T = (r.choice([0, size * r.choice([1, 1.75, 3, 5])]) for size in (2, 1, 0.5, 0.1))
    M, T, across = M * (family != "masonry"), T * (family != "masonry"), r.choice([0, 1, 1])
    return [
        {
            "N": N,
            "Vx": V * x,
            "Vy": V * y * across,
            "My": M * x,
            "Mx": M * y * across,
            "T": T * x * y,
        }
        for x in (1, -1)
        for y in (1, -1)
    ]


def worked(fixing):
    found = checked(fixing)
    assert found.verdict != "out-of-scope"
    return finite(utilisations(found))


def finite(found):
    return {name: math.inf if value is None else value for name, value in found.items()}


def forces_of(load):
    return {key: value for key, value in load.items() if key != "situation"}


def situation_of(load):
    return {key: value for key, value in load.items() if key == "situation"}


def with_loads(fixing, change):
    loads = [change(forces_of(load)) | situation_of(load) for load in fixing["loads"]]
    changed = fixing | {"loads": loads}
    if cycle := fixing.get("fatigue"):
        changed["fatigue"] = {k: change(v) if isinstance(v, dict) else v for k, v in cycle.items()}
    return changed


def assert_same(one, other):
    assert worked(one) == approx(worked(other), rel=1e-6, abs=1e-8)
