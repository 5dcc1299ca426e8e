"""The dimensions of a fixing that an own check may name. Validation has seen that each exists."""

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import LENGTH
from anchorcalcs.equations import common
from anchorcalcs.equations.breakout import row_length, uneven_row_length
from anchorcalcs.statics.geometry import AXIS, ENDS, SIGN, Geometry
from anchorcalcs.working.working import Value, Working, given


def dimension(w: Working, geometry: Geometry, name: str) -> Value:
    match name.split("_"):
        case "b", axis:
            return geometry.outline[axis]
        case "n", axis:
            return geometry.n_along[axis]
        case "s", "near":
            return _nearest(w, geometry)
        case "s", axis:
            return geometry.spacings[axis]
        case "L", axis:
            return _extent(w, geometry, axis)
        case "c", side:
            return geometry.edges[side]
        case "o", side:
            return _overhang(w, geometry, side)
    raise KeyError(name)


def _outermost(geometry: Geometry, side: str) -> Value:
    return geometry.coordinate(geometry.outermost(range(geometry.size), side), AXIS[side])


def _nearest(w: Working, geometry: Geometry) -> Value:
    about = {"name": "s_near", "title": "Between the nearest two anchors"}
    if geometry.is_grid:
        return w.solve(common.smallest, [*geometry.spacings.values()], **about)
    places = (geometry.coordinate(i, axis) for axis in "xy" for i in geometry.nearest_two)
    return w.solve(common.distance_apart, *places, **about)


def _extent(w: Working, geometry: Geometry, axis: str) -> Value:
    about = {"name": f"L_{axis}", "title": f"Between the outer anchors, along ${axis}$"}
    if geometry.counts[axis] == 1:
        return given(about["name"], 0, LENGTH, f"the anchors all have the same ${axis}$", GEOMETRY)
    if geometry.is_grid:
        return w.solve(row_length, geometry.n_along[axis], geometry.spacings[axis], **about)
    first, last = (_outermost(geometry, side) for side in ENDS[axis])
    return w.solve(uneven_row_length, last, first, **about)


def _overhang(w: Working, geometry: Geometry, side: str) -> Value:
    """A grid's is worked from its spacing, so that it follows that in an unfolded fixing too."""
    axis, is_after = AXIS[side], SIGN[side] > 0
    if geometry.is_grid:
        equation = common.overhang_after_grid if is_after else common.overhang_before_grid
        place = [_extent(w, geometry, axis), geometry.offset[axis]]
    else:
        equation = common.overhang_after if is_after else common.overhang_before
        place = [_outermost(geometry, side)]
    title = f"From the outermost anchor to the {side} side of the fixture"
    return w.solve(equation, geometry.outline[axis], *place, name=f"o_{side}", title=title)
