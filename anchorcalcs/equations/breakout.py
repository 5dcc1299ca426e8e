"""The width of the concrete wedge that a row of anchors breaks out of an edge."""

from anchorcalcs.basics.sources import GEOMETRY, ours
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.notation import Factor, Length, max, min, total

_WIDTH = ours("breakout-width")


@equation("c_cr,V", _WIDTH)
def reach(c: Length) -> Length:
    """Reach of the wedge to each side, and into the member."""
    return 1.5 * c


@equation("c'", ours("narrow-member"))
def narrow_single(c: Length, c_2_max: Length, h: Length) -> Length:
    """Edge distance to use in a narrow, thin member."""
    return min(c, max(c_2_max / 1.5, h / 1.5))


@equation("c'", ours("narrow-member"))
def narrow_row(c: Length, c_2_max: Length, h: Length, s: Length) -> Length:
    """Edge distance to use in a narrow, thin member."""
    return min(c, max(c_2_max / 1.5, h / 1.5, s / 3))


@equation("Σs", GEOMETRY)
def row_length(n: Factor, s: Length) -> Length:
    """Length of the row."""
    return (n - 1) * s


@equation("w", _WIDTH)
def width(parts: list[Length]) -> Length:
    """Width of the wedge along the edge."""
    return total(parts)


@equation("Σs", GEOMETRY)
def uneven_row_length(last: Length, first: Length) -> Length:
    """Length of the row."""
    return last - first


@equation("n_w", _WIDTH)
def parts_like_this(n_row: Factor, n_part: Factor) -> Factor:
    """The row's load over this part's share."""
    return n_row / n_part
