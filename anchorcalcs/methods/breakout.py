"""The wedge of concrete in front of a row, shared by the CC-method and Annex C."""

import numpy as np

from anchorcalcs.basics.units import TOLERANCE
from anchorcalcs.equations import breakout, notation
from anchorcalcs.equations.common import largest, smallest
from anchorcalcs.working.working import Value, Working


def effective_edge_distance(
    w: Working, c: Value, flanks: list[Value], h: Value, s: Value | None
) -> Value:
    """The edge distance, reduced if the member is narrow and thin."""
    if len(flanks) < 2:
        return c
    widest = notation.max([each.number for each in (*flanks, h)])
    if np.all(widest >= breakout.reach(c.number) * (1 - TOLERANCE)):
        return c
    limit = w.solve(breakout.reach, c, name="c_lim", title="Limit for a narrow, thin member")
    w.say("{}, {} and {} are all below {}: the member is narrow and thin.", *flanks, h, limit)
    c_2_max = w.solve(largest, flanks, name="c_2,max", title="The larger side distance")
    if s:
        return w.solve(breakout.narrow_row, c, c_2_max, h, s)
    return w.solve(breakout.narrow_single, c, c_2_max, h)


def nearer_flank(w: Working, flanks: list[Value]) -> Value:
    if len(flanks) == 1:
        return flanks[0]
    return w.solve(smallest, flanks, name="c_2", title="The smaller side distance")


def wedge_width(w: Working, flanks: list[Value], length: Value | None, reach: Value) -> Value:
    sides = [
        w.solve(smallest, [flank, reach], name=f"w_{label}", title="Width to one side")
        for label, flank in zip("ab", flanks, strict=False)
    ]
    first, second = [*sides, reach, reach][:2]
    return w.solve(breakout.width, [first, *filter(None, [length]), second])
