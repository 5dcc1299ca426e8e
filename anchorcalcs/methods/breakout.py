"""The wedge of concrete in front of a row, shared by the CC-method and Annex C."""

from dataclasses import dataclass

from anchorcalcs.basics.units import at_least, at_most
from anchorcalcs.equations import breakout
from anchorcalcs.equations.common import largest, smallest
from anchorcalcs.statics.geometry import Row
from anchorcalcs.working.working import Value, Working


def effective_edge_distance(w: Working, row: Row, h: Value) -> Value:
    """The edge distance, reduced if the member is narrow and thin."""
    reach = breakout.reach(row.c.number)
    if len(row.flanks) < 2 or any(at_least(v.number, reach) for v in (*row.flanks, h)):
        return row.c
    limit = w.solve(breakout.reach, row.c, name="c_lim", title="Limit for a narrow, thin member")
    w.say("{}, {} and {} are all below {}: the member is narrow and thin.", *row.flanks, h, limit)
    c_2_max = w.solve(largest, row.flanks, name="c_2,max", title="The larger side distance")
    if row.s:
        return w.solve(breakout.narrow_row, row.c, c_2_max, h, row.s)
    return w.solve(breakout.narrow_single, row.c, c_2_max, h)


def nearer_flank(w: Working, row: Row) -> Value:
    if len(row.flanks) == 1:
        return row.flanks[0]
    return w.solve(smallest, row.flanks, name="c_2", title="The smaller side distance")


@dataclass(frozen=True)
class Wedge:
    """A wedge's width, and the parts that it would have with no corner."""

    w: Value
    uncut: list[Value]
    count: Value | None
    """How many such wedges the row has, if its anchors act alone."""


def wedge(w: Working, row: Row, c: Value) -> Wedge:
    reach = w.solve(breakout.reach, c)
    flanks, between = row.flanks, []
    alone = row.s is not None and not at_most(row.s.number, 2 * reach.number)
    if row.s and alone:
        w.say("{} exceeds twice {}: the anchors act alone, and the worst governs.", row.s, reach)
        flanks = [nearer_flank(w, row)] if flanks else []
    elif row.s:
        between = [w.solve(breakout.row_length, row.n, row.s)]
    sides = [
        w.solve(smallest, [flank, reach], name=f"w_{label}", title="Width to one side")
        for label, flank in zip("ab", flanks, strict=False)
    ]
    first, second = [*sides, reach, reach][:2]
    width = w.solve(breakout.width, [first, *between, second])
    return Wedge(width, [reach, *between, reach], row.n if alone else None)
