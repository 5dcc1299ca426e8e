"""The wedge of concrete in front of a row, shared by the CC-method and Annex C."""

from dataclasses import dataclass
from itertools import pairwise

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import FACTOR, at_least, at_most
from anchorcalcs.equations import breakout
from anchorcalcs.equations.annex_c import psi_s_V
from anchorcalcs.equations.common import largest, smallest
from anchorcalcs.statics.geometry import ACROSS, AXIS, Geometry, Row
from anchorcalcs.working.working import Value, Working, given


def effective_edge_distance(w: Working, geometry: Geometry, row: Row) -> Value:
    """The edge distance, reduced if the member is narrow and thin."""
    reach, h = breakout.reach(row.c.number), geometry.h
    flanks = geometry.flanks(Working(), row.side, row.anchors)
    if len(flanks) < 2 or any(at_least(v.number, reach) for v in (*flanks, h)):
        return row.c
    flanks = geometry.flanks(w, row.side, row.anchors)
    limit = w.solve(breakout.reach, row.c, name="c_lim", title="Limit for a narrow, thin member")
    w.say("{}, {} and {} are all below {}: the member is narrow and thin.", *flanks, h, limit)
    c_2_max = w.solve(largest, flanks, name="c_2,max", title="The larger side distance")
    if row.s:
        return w.solve(breakout.narrow_row, row.c, c_2_max, h, row.s)
    return w.solve(breakout.narrow_single, row.c, c_2_max, h)


def nearer_flank(w: Working, flanks: list[Value]) -> Value:
    if len(flanks) == 1:
        return flanks[0]
    return w.solve(smallest, flanks, name="c_2", title="The smaller side distance")


@dataclass(frozen=True)
class Wedge:
    """A wedge's width, and the parts that it would have with no corner."""

    w: Value
    uncut: list[Value]
    count: Value | None
    """How many such wedges would carry the row's load, if the row falls into parts."""
    flanks: list[Value]


def wedge(w: Working, geometry: Geometry, row: Row, c: Value) -> Wedge:
    reach = w.solve(breakout.reach, c)
    alone = row.s is not None and not at_most(row.s.number, 2 * reach.number)
    if row.s and alone:
        w.say("{} exceeds twice {}: the row falls into parts, and the worst governs.", row.s, reach)
    part = _weakest_part(geometry, row, reach.number) if alone else row.anchors
    flanks, between, count = geometry.flanks(w, row.side, part), [], row.n if alone else None
    if alone:  # The far side edge lies beyond the next part.
        flanks = [flank for flank in flanks if flank.number <= 2 * reach.number]
    if len(part) > 1 and row.s and geometry.is_grid:
        between = [w.solve(breakout.row_length, row.n, row.s)]
    elif len(part) > 1:
        ends = (geometry.coordinate(i, ACROSS[AXIS[row.side]]) for i in (part[-1], part[0]))
        between = [w.solve(breakout.uneven_row_length, *ends)]
        if alone:
            n_part = given("n_part", len(part), FACTOR, "anchors in this part", GEOMETRY)
            count = w.solve(breakout.parts_like_this, row.n, n_part)
    sides = [
        w.solve(smallest, [flank, reach], name=f"w_{label}", title="Width to one side")
        for label, flank in zip("ab", flanks, strict=False)
    ]
    first, second = [*sides, reach, reach][:2]
    width = w.solve(breakout.width, [first, *between, second])
    return Wedge(width, [reach, *between, reach], count, flanks)


def _weakest_part(geometry: Geometry, row: Row, reach: float) -> list[int]:
    """By the width for each anchor, and the side edge's factor: nothing else differs."""
    along = geometry.coordinates[ACROSS[AXIS[row.side]]]
    parts = [[row.anchors[0]]]
    for before, anchor in pairwise(row.anchors):
        if not at_most(along[anchor] - along[before], 2 * reach):
            parts.append([])
        parts[-1].append(anchor)

    def strength(part: list[int]) -> float:
        flanks = [min(each.number, reach) for each in geometry.flanks(Working(), row.side, part)]
        width = along[part[-1]] - along[part[0]] + sum([*flanks, reach, reach][:2])
        return float(width * psi_s_V(min([*flanks, reach]), reach / 1.5) / len(part))

    return min(parts, key=strength)
