"""Which rows of the DynaBolt datasheets apply to an anchor in concrete."""

from dataclasses import replace

from anchorcalcs.anchors import ramset, scope
from anchorcalcs.anchors.dynabolt_parts import choose_part
from anchorcalcs.anchors.family import of_sheet
from anchorcalcs.basics import units
from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.units import LENGTH, at_least, at_most, typed
from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.products import Part
from anchorcalcs.catalogue.tables import Figure, Row, table
from anchorcalcs.methods import cc
from anchorcalcs.methods.design import Design
from anchorcalcs.project.models import Fixing
from anchorcalcs.working.working import Value, from_catalogue, given

_DISTANCES = ("s_min", "c_min")


def design_zinc(design: Design) -> None:
    size, sheet = design.fixing.anchor.size or "", "dynabolt_zinc"
    shallow = table(sheet, "concrete_minimum")[size]["h_ef"]
    deep_row = table(sheet, "concrete_maximum").rows.get(size)
    deep = deep_row["h_ef"] if deep_row else shallow
    h_ef = _depth(design, shallow)
    at_minimum = at_most(h_ef.number, shallow.number) or not deep_row
    at_maximum = not at_minimum and at_least(h_ef.number, deep.number)
    between = not (at_minimum or at_maximum)
    met = at_least(h_ef.number, shallow.number) and at_most(h_ef.number, deep.number)
    depths = " to ".join(
        dict.fromkeys(units.figure(each.number, LENGTH) for each in (shallow, deep))
    )
    _limit_depth(design, depths, met, Source("DynaBolt zinc", f"3/4, CC-method, {size}"))

    values = "_maximum" if at_maximum else "_minimum"
    bounds = "_minimum" if at_minimum else "_maximum"
    figures = _figures(sheet, values, size, h_ef)
    if deep_row and between:
        c_min = _of_the_edge_resistance(figures.c_min)
        most = {s: from_catalogue(deep_row[s], f"{s},max") for s in ("N^0_Rd,p", "N^0_Rd,c")}
        h_ef_min = from_catalogue(shallow, "h_ef,min")
        figures = replace(figures, h_ef_table=h_ef_min, c_min=c_min, deep_row=most)
    design.remarks.rulings += ["maximum-depth"] * at_maximum + ["intermediate-depth"] * between
    design.figures.look_up_loads = ramset.look_up_loads(sheet, f"tension{values}", size)
    part = _part(design)
    h_min = _least_thickness(design, table(sheet, f"thickness{bounds}")[size]["h_min"], part)
    s_min, c_min = (from_catalogue(table(sheet, f"edge{bounds}")[size][s]) for s in _DISTANCES)
    if at_minimum and part and part.row["h_ef"].number > shallow.number:
        bounds, deeper = "_maximum", table(sheet, "edge_maximum")[size]
        s_min, c_min = (_as_read_by(deeper[s], "part-distances") for s in _DISTANCES)
        figures = replace(figures, c_min=_of_the_edge_resistance(figures.c_min))
    tabulated = [table(sheet, f"tabulated{each}")[size] for each in (bounds, values)]
    ramset.in_concrete(design, figures, _minima(h_min, s_min, c_min, tabulated))


def design_stainless(design: Design) -> None:
    size, sheet = design.fixing.anchor.size or "", "dynabolt_stainless"
    tabulated = table(sheet, "concrete")[size]["h_ef"]
    h_ef = _depth(design, tabulated)
    listed = sorted({part.row["h_ef"].number for part in _parts(design, named=False)})
    met = any(abs(h_ef.number - depth) < 1e-6 for depth in listed)
    source = Source("DynaBolt stainless", "1/4, technical data", "stainless-depths")
    _limit_depth(design, " or ".join(map(typed, listed)), met, source)

    figures = _figures(sheet, "", size, h_ef)
    reference = replace(from_catalogue(tabulated, "h_ef,0"), meaning="depth of the resistances")
    if not at_most(h_ef.number, tabulated.number):
        figures = replace(figures, h_ef=reference)
    elif not at_least(h_ef.number, tabulated.number):
        figures = replace(figures, h_ef_table=reference)
        design.remarks.rulings.append("stainless-short-part")
    design.figures.look_up_loads = ramset.look_up_loads(sheet, "tension", size)
    part = _part(design)
    h_min = _least_thickness(design, table(sheet, "thickness")[size]["h_min"], part)
    s_min, c_min = (from_catalogue(table(sheet, "edge")[size][s]) for s in _DISTANCES)
    first_rows = [table(sheet, "tabulated")[size]]
    if (part.row["h_ef"].number if part else h_ef.number) > tabulated.number and met:
        zinc = table("dynabolt_zinc", "edge_maximum")[size]
        s_min, c_min = (_as_read_by(zinc[s], "stainless-at-44") for s in _DISTANCES)
        first_rows.append(table("dynabolt_zinc", "tabulated_maximum")[size])
        figures = replace(figures, c_min=_of_the_edge_resistance(figures.c_min))
    ramset.in_concrete(design, figures, _minima(h_min, s_min, c_min, first_rows))


def _of_the_edge_resistance(c_min: Value) -> Value:
    """The edge distance inside Ψ_s-c,V, where the limit is another."""
    return replace(c_min, symbol="c_min,0", meaning="edge distance of $V^0_Rd,c$")


def _parts(design: Design, named: bool = True) -> list[Part]:
    anchor = design.fixing.anchor
    return [
        part
        for part in products.parts("dynabolt")
        if (part.material, part.size) == (anchor.material, anchor.size)
        and (not named or anchor.part in (None, part.name))
    ]


def _depth(design: Design, default: Figure) -> Value:
    """The depth given, else the named part's deepest, else the default."""
    if design.fixing.anchor.part:
        default = max((part.row["h_ef"] for part in _parts(design)), key=lambda f: f.number)
    return set_depth(design, default)


def set_depth(design: Design, default: Figure) -> Value:
    if (depth := design.fixing.anchor.h_ef) is None:
        design.h_ef = from_catalogue(default)
    else:
        design.h_ef = given("h_ef", depth, LENGTH, default.meaning)
        design.figures.inputs.append(design.h_ef)
    return design.h_ef


def _limit_depth(design: Design, depths: str, met: bool, source: Source) -> None:
    actual = design.h_ef.as_text() if design.h_ef else ""
    design.scope.append(
        scope.condition("depth", f"Depth {depths} {LENGTH.shown.unit}", actual, met, source)
    )


def _figures(sheet: str, depth: str, size: str, h_ef: Value) -> cc.Figures:
    row = {
        symbol: from_catalogue(figure)
        for name in (f"concrete{depth}", f"edge{depth}", "steel")
        for symbol, figure in table(sheet, name)[size].items()
    }
    symbols = ("N^0_Rd,p", "N^0_Rd,c", "N_Rd,s", "V^0_Rd,c", "V^0_Rd,cp", "V_Rd,s", "c_min")
    N0_p, N0_c, N_s, V0_c, V0_cp, V_s, c_min = (row[symbol] for symbol in symbols)
    return cc.Figures(h_ef, N0_p, N0_c, N_s, V0_c, V0_cp, V_s, c_min)


def _part(design: Design) -> Part | None:
    depth = design.h_ef.number if design.h_ef else 0
    listings: dict[str, tuple[Part, float]] = {}
    for part in sorted(_parts(design), key=lambda each: each.row["h_ef"].number):
        listed_at, takes = part.row["h_ef"].number, part.row["t_fix,max"]
        if at_least(listed_at, depth):
            # Only the part whose figure is corrected is known to gain what it loses in depth.
            gain = listed_at - depth if takes.source.ruling else 0
            listings.setdefault(part.name, (part, takes.number + gain))
    return choose_part(design, list(listings.values()))


def _least_thickness(design: Design, for_size: Figure, part: Part | None) -> Value:
    design.remarks.rulings.append("merged-thickness")
    if part and design.fixing.anchor.part:
        return from_catalogue(part.row["h_min"])
    if part and part.row["h_min"].number > for_size.number:
        return _as_read_by(part.row["h_min"], "part-thickness")
    return from_catalogue(for_size)


def _as_read_by(figure: Figure, ruling: str) -> Value:
    return replace(from_catalogue(figure), source=replace(figure.source, ruling=ruling))


def _minima(h_min: Value, s_min: Value, c_min: Value, tabulated: list[Row]) -> ramset.Minima:
    """A departure must stay within each of the Ψ tables that begin at the rows `tabulated`."""
    s_tab, c_tab = (
        from_catalogue(max((row[symbol] for row in tabulated), key=lambda figure: figure.number))
        for symbol in ("s_tab", "c_tab")
    )
    return ramset.Minima(h_min, s_min, c_min, s_tab, c_tab)


def at_minimum_depth(fixing: Fixing) -> Fixing | None:
    """A named zinc part without a depth, as the fixing that leaves the choice of part to us."""
    anchor = fixing.anchor
    if not anchor.part or anchor.h_ef:
        return None
    return fixing.model_copy(update={"anchor": anchor.model_copy(update={"part": None})})


FAMILIES = (
    replace(of_sheet("dynabolt_zinc", design_zinc), fallback=at_minimum_depth),
    of_sheet("dynabolt_stainless", design_stainless),
)
