"""What the Ramset anchors share: their scope, installation data, and design in concrete."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache

from anchorcalcs.anchors import scope
from anchorcalcs.basics.sources import Source, ours
from anchorcalcs.basics.text import markup, text
from anchorcalcs.basics.units import at_least
from anchorcalcs.catalogue.products import Part
from anchorcalcs.catalogue.tables import EMPTY, Figure, table
from anchorcalcs.equations.cc import interaction
from anchorcalcs.methods import cc
from anchorcalcs.methods.design import Design, Instruction, Limit, instruction
from anchorcalcs.methods.modes import NO_EDGE, Mode, at_each, combined_by
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.plate import Seating
from anchorcalcs.working.working import LookUp, Value, from_catalogue

_INSTALLATION = ("L", "L_2", "d_o", "h_o", "t_fix,max", "T_inst", "bit", "tool", "setting")


@dataclass(frozen=True)
class Minima:
    h_min: Value
    s_min: Value
    c_min: Value
    s_tab: Value | None
    c_tab: Value | None
    """How far a departure may go."""


def general_limits(design: Design, source: Source) -> Iterator[Limit]:
    static = design.fixing.fatigue is None
    actual = "static" if static else "fatigue"
    yield scope.condition("static-loads", "Static loads only", actual, static, source)
    if not design.geometry.is_grid:
        grid = scope.condition("layout", "A full, even grid", "other points", False, source)
        yield replace(grid, advice=scope.OTHER_ROUTE)
    yield from scope.load_limits(design, ours("no-lever-arm"))
    forces = design.forces
    pressing = forces.tilted | (forces.cases.design_values("N") < 0)
    if design.fixing.fixture.open_gap and pressing.any():
        actual = f"compression or a moment {scope.first_case(forces, pressing)}"
        yield scope.condition(
            "bearing", "Only tension across a gap", actual, False, ours("no-bearing")
        )
    yield from scope.environment_limits(design, ours("ramset-environment"))


def install(design: Design, part: Part, changed: Mapping[str, Value] = {}) -> None:
    """`changed` are the values that replace those of the part's row."""
    row = part.row
    depth = changed["h_o"].number if "h_o" in changed else row["h_o"].number
    design.installation.part, design.installation.hole = part.name, (row["d_o"].number, depth)
    design.installation.data.append(Instruction(text("Part"), text(part.name), row["size"].source))
    if h_ef := design.h_ef:
        design.installation.data.append(_stated(h_ef, "effective anchorage depth, at least"))
    design.installation.data += [
        _stated(changed[name]) if name in changed else instruction(row[name])
        for name in _INSTALLATION
        if name in row
    ]


def _stated(value: Value, meaning: str = "") -> Instruction:
    item = text((meaning or value.meaning).capitalize())
    return Instruction(item, value.as_text(), value.source or Source())


def optional(figure: Figure | None) -> Value | None:
    return from_catalogue(figure) if figure and figure.value != EMPTY else None


def look_up_loads(sheet: str, tension_table: str, size: str) -> list[Figure]:
    return [*table(sheet, tension_table)[size].values(), *table(sheet, "shear")[size].values()]


@cache
def grades() -> LookUp:
    printed = table("cc_method", "f_B")
    cells = [("f_B", [f"{row['f_B'].number:.2f}" for row in printed.rows.values()])]
    title = "Influence of the concrete"
    return LookUp(title, text("Grade"), list(printed.rows), cells, printed.source)


def in_concrete(design: Design, figures: cc.Figures, minima: Minima) -> None:
    """Add the CC-method's limits and, if all of the design's limits are met, its modes."""
    seating = Seating(bears=not design.fixing.fixture.open_gap)
    design.forces = Forces(design.fixing, design.geometry, design.cases, seating)
    design.scope = [*_concrete_limits(design, minima), *design.scope]
    design.scope += general_limits(design, ours("cc-scope"))
    design.scope += scope.plate_limits(design)
    if not design.in_scope:
        return
    column = grades().keys.index(design.fixing.base.material)
    f_B = from_catalogue(table("cc_method", "f_B")[design.fixing.base.material]["f_B"])
    design.figures.look_ups.append((grades(), column, [f_B]))
    method, geometry = cc.CcMethod(figures, f_B, design.forces), design.geometry

    names = ["pullout"] if figures.N0_Rd_p else []
    for name in (*names, "cone", "steel_tension", "steel_shear", "pryout"):
        rows = 2 if name in ("cone", "pryout") else 1
        design.checks.modes[name] = Mode(
            getattr(method, name), at_each(geometry.near_corners(rows))
        )
    if not geometry.edges:
        design.checks.omitted["edge"] = NO_EDGE
    elif any(limit.departure for limit in design.scope):
        design.checks.omitted["edge"] = "There is no shear."
    else:
        design.checks.modes["edge"] = Mode(method.edge, at_each(geometry.edges))
    design.checks.interaction = combined_by(interaction)
    design.checks.interaction_limit = interaction

    used = [figures.h_ef, figures.h_ef_table, figures.N0_Rd_p, figures.N0_Rd_c, figures.N_Rd_s]
    used += (figures.deep_row or {}).values()
    used += [figures.V_Rd_s, figures.V0_Rd_cp]
    used += [figures.V0_Rd_c, figures.c_min] if "edge" in design.checks.modes else []
    design.figures.stated = [
        value for value in used if value and value not in design.figures.inputs
    ]
    design.remarks.rulings += ["look-up-loads", *scope.general_rulings(design)]


def _concrete_limits(design: Design, minima: Minima) -> Iterator[Limit]:
    base, source = design.fixing.base, ours("cc-scope")
    listed = base.material in grades().keys
    requirement = "Concrete of a tabulated grade, C16/20 to C50/60"
    yield scope.condition("base-material", requirement, base.material, listed, source)
    if base.is_masonry:
        return
    state = "cracked" if base.cracked else "non-cracked"
    uncracked = scope.condition("cracked", "Non-cracked concrete", state, not base.cracked, source)
    yield replace(uncracked, advice=scope.OTHER_ROUTE)
    yield scope.minimum("thickness-below-minimum", "Thickness", design.geometry.h, minima.h_min)
    distances = [*design.geometry.least_distances, *design.geometry.edges.values()]
    limits = scope.distance_limits(design, minima.s_min, minima.c_min)
    for limit, distance in zip(limits, distances, strict=True):
        floor = minima.s_tab if limit.id == "spacing-below-minimum" else minima.c_tab
        yield _departed(design, limit, distance, floor)


def _departed(design: Design, limit: Limit, distance: Value, floor: Value | None) -> Limit:
    """The limit as it stands after the engineer's departure, if there is one."""
    reason = design.fixing.departures.get(limit.id)
    if limit.met or not reason:
        return limit
    design.remarks.rulings.append("departures")
    if design.geometry.edges and design.forces.has_shear:
        remark = text("; no departure applies with both shear and an edge")
    elif not floor:
        remark = text("; nothing smaller is tabulated, so no departure applies")
    else:
        remark = markup(", or {} with a departure", floor)
        if at_least(distance.number, floor.number):
            limit = replace(limit, met=True, departure=reason)
    return replace(limit, requirement=limit.requirement + remark)
