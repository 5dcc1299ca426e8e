"""The sources' own steps, as the manual lists them. Two fixings may differ only across one."""

import numpy as np
from random_fixings import FATIGUE, OUTWARDS, anchors_of

from anchorcalcs.methods.concrete.groups import separate
from anchorcalcs.methods.fatigue.walk import turns

CONES = {"cone", "bond", "splitting", "pryout", "fatigue_concrete", "fatigue_edge"}
STATIC = {"steel_tension", "pullout", "steel_shear", "edge", "interaction_steel", *CONES} - {
    *FATIGUE
}


def _spacings(design):
    """Every critical spacing that a mode of this anchor could have."""
    h_ef, fixing = design.h_ef.number, design.fixing
    stated = [
        *design.figures.stated,
        *design.figures.inputs,
        *(d.value for d in design.figures.derived),
    ]
    found = {
        3 * h_ef,
        4 * h_ef,
        *(2 * each.number for each in stated if each.symbol.endswith("_cr,sp")),
    }
    found -= set() if "fire" in design.situations else {4 * h_ef}
    if "adhesive" in (fixing.anchor.file or ""):
        psi = 145.0377 * int(fixing.base.material[1:3])
        found.add(20 * 15.875 * (1900 * (psi / 2500) ** 0.1 / 1100) ** 0.5)
    elif fixing.anchor_file and fixing.anchor_file.kind == "bonded":
        psi0 = fixing.anchor_file.figures(fixing.anchor.size, False)["psi0_sus"]
        d, sustained = float(fixing.anchor.size[1:]), min(1, 1 + psi0 - fixing.sustained)
        tau = fixing.anchor_file.figures(fixing.anchor.size, False)["tau_Rk"]
        found.add(min(7.3 * d * (tau * sustained) ** 0.5, 3 * h_ef))
    return sorted(found)


def _parts_of_the_rows(fixing):
    """Beside a corner, which neighbours along each edge are more than 3 c apart."""
    points, found = np.array(anchors_of(fixing)), []
    for side, c in fixing["edges"].items():
        axis, _ = OUTWARDS[side]
        if any(OUTWARDS[other][0] != axis for other in fixing["edges"]):
            along = points[:, 1 - axis]
            found.append(np.sort((np.abs(along[:, None] - along) > 3 * c).sum(axis=1)).tolist())
    return found


def _heads(fixing, design):
    """For each anchor that is near enough to an edge, its neighbours within a run's gap."""
    points, found = np.array(anchors_of(fixing)), []
    for side, c in fixing["edges"].items():
        axis, sign = OUTWARDS[side]
        own, along = c + max(sign * points[:, axis]) - sign * points[:, axis], points[:, 1 - axis]
        reach, gap = (0.4, 6) if design.template == "aci318" else (0.5, 4)
        near = own[own <= reach * design.h_ef.number]
        found.append(sorted(int((np.abs(along[:, None] - along) <= gap * e).sum()) for e in near))
    return found


def state(fixing, screening):
    """For each step, the checks that it reaches and the side of it that this fixing is on."""
    design, envelopes = screening.design, screening.envelopes
    forces, geometry = design.forces, design.geometry
    pulled = (forces.table_of_tensions > 0).tolist()
    in_cycle = design.cycle.forces.table_of_tensions if design.cycle else np.zeros((1, 1))
    on_the_way = {tuple(row) for row in (in_cycle > 0).tolist()}
    sets = {tuple(np.flatnonzero(row)) for row in [*pulled, *on_the_way]} | {
        tuple(range(geometry.size))
    }
    groups = {
        (s_cr, group.anchors)
        for s_cr in _spacings(design) * bool(geometry.edges)
        for anchors in sets
        for group in separate(geometry, anchors, s_cr)
    }
    cone, exponent = envelopes.get("cone"), envelopes["interaction"].parts[2:]
    cases, points = range(len(design.cases)), np.array(anchors_of(fixing))
    is_cc = not design.template.startswith(("vmz", "en1992", "aci"))
    angles = np.degrees(np.arctan2(*(design.cases.design_values(f"V{a}") for a in "yx"))).round(7)
    notes = [*design.remarks.rulings, *design.checks.modes, *design.checks.remarks.values()]
    return {
        "a group parts beside an edge": (CONES, groups),
        "a row parts beside a corner": ({"edge", "fatigue_edge"}, _parts_of_the_rows(fixing)),
        "an anchor comes into tension": (CONES - {"pryout"} | {"blowout"}, [pulled, on_the_way]),
        "blow-out sets in, or its run parts": ({"blowout"}, _heads(fixing, design)),
        "ψ_M,N": (
            {"cone"},
            cone
            and [getattr(cone.place(i), "is_pressed", 0) for i in cases if cone.utilisation[i]],
        ),
        "splitting is omitted": ({"splitting"}, "splitting" in notes),
        "a far edge": ({"edge"}, design.checks.remarks.get("edge")),
        "the rows of f_β,V": (
            {"edge"},
            is_cc
            and [np.ceil(angles / 5).tolist(), (angles // 5).tolist(), forces.sheared.tolist()],
        ),
        "the interaction's exponent": (set(), [each.tolist() for each in exponent]),
        "a force turns": (set(FATIGUE), [turns(f) for f in (*in_cycle.T, in_cycle.sum(axis=1))]),
        "the states are factored": (STATIC, "fatigue-static-token" in notes),
        "a row over an open gap is straight": (
            STATIC,
            forces.seating.bears or np.linalg.matrix_rank(points - points[0]),
        ),
    }


def only_touches(screening):
    """The peak pressure on a sliver grows as a root of its force, so it starts steeply."""
    forces, case = screening.design.forces, screening.envelopes["bearing"].governing
    N_t = (forces.table_of_tensions[case] / forces.plate.model.prying).sum()
    return N_t - forces.cases.design_values("N")[case] < 0.3 * N_t


def crossed(one, other):
    """The checks that a step between two states reaches."""
    steps = [checks for name, (checks, side) in one.items() if side != other[name][1]]
    return set().union(*steps, ["interaction"] * bool(steps))
