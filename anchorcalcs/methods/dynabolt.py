"""Which rows of the DynaBolt datasheets apply to an anchor in concrete."""

from dataclasses import replace

from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.products import Part
from anchorcalcs.catalogue.tables import Figure, table
from anchorcalcs.methods import cc, ramset, scope
from anchorcalcs.methods.design import Design, Limit
from anchorcalcs.methods.working import Value, from_catalogue, given
from anchorcalcs.sources import Source, ours
from anchorcalcs.text import markup, text
from anchorcalcs.units import LENGTH, at_least, at_most, typed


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
    depths = " to ".join(dict.fromkeys(typed(figure.number) for figure in (shallow, deep)))
    _limit_depth(design, depths, met, Source("DynaBolt zinc", f"3/4, CC-method, {size}"))

    values = "_maximum" if at_maximum else "_minimum"
    bounds = "_minimum" if at_minimum else "_maximum"
    figures = _figures(sheet, values, size, h_ef)
    if deep_row and between:
        c_min = replace(figures.c_min, symbol="c_min,0", meaning="edge distance of $V^0_Rd,c$")
        most = {s: from_catalogue(deep_row[s], f"{s},max") for s in ("N^0_Rd,p", "N^0_Rd,c")}
        h_ef_min = from_catalogue(shallow, "h_ef,min")
        figures = replace(figures, h_ef_table=h_ef_min, c_min=c_min, deep_row=most)
    design.rulings += ["maximum-depth"] * at_maximum + ["intermediate-depth"] * between
    design.look_up_loads = ramset.look_up_loads(sheet, f"tension{values}", size)
    ramset.in_concrete(design, figures, _minima(design, sheet, values, bounds))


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
        design.rulings.append("stainless-short-part")
    design.look_up_loads = ramset.look_up_loads(sheet, "tension", size)
    ramset.in_concrete(design, figures, _minima(design, sheet, "", ""))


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
        design.inputs.append(design.h_ef)
    return design.h_ef


def _limit_depth(design: Design, depths: str, met: bool, source: Source) -> None:
    actual = design.h_ef.as_text() if design.h_ef else ""
    design.limits.append(scope.condition("depth", f"Depth {depths} mm", actual, met, source))


def _figures(sheet: str, depth: str, size: str, h_ef: Value) -> cc.Figures:
    row = {
        symbol: from_catalogue(figure)
        for name in (f"concrete{depth}", f"edge{depth}", "steel")
        for symbol, figure in table(sheet, name)[size].items()
    }
    symbols = ("N^0_Rd,p", "N^0_Rd,c", "N_Rd,s", "V^0_Rd,c", "V^0_Rd,cp", "V_Rd,s", "c_min")
    N0_p, N0_c, N_s, V0_c, V0_cp, V_s, c_min = (row[symbol] for symbol in symbols)
    return cc.Figures(h_ef, N0_p, N0_c, N_s, V0_c, V0_cp, V_s, c_min)


def _minima(design: Design, sheet: str, values: str, bounds: str) -> ramset.Minima:
    size, depth = design.fixing.anchor.size or "", design.h_ef.number if design.h_ef else 0
    listings: dict[str, Part] = {}
    for listing in sorted(_parts(design), key=lambda each: each.row["h_ef"].number):
        if at_least(listing.row["h_ef"].number, depth):
            listings.setdefault(listing.name, listing)
    part = choose_part(design, [(p, p.row["t_fix,max"].number) for p in listings.values()])

    h_min = table(sheet, f"thickness{bounds}")[size]["h_min"]
    if part and design.fixing.anchor.part:
        h_min = part.row["h_min"]
    design.rulings.append("merged-thickness")
    edge = table(sheet, f"edge{bounds}")[size]
    tabulated = [table(sheet, f"tabulated{each}")[size] for each in (bounds, values)]
    s_tab, c_tab = (
        max((row[symbol] for row in tabulated), key=lambda figure: figure.number)
        for symbol in ("s_tab", "c_tab")
    )
    return ramset.Minima(*map(from_catalogue, (h_min, edge["s_min"], edge["c_min"], s_tab, c_tab)))


def choose_part(design: Design, listed: list[tuple[Part, float]]) -> Part | None:
    """The shortest of the parts listed at the depth that takes the fixture, with its limit."""
    fixture, named = design.fixing.fixture, design.fixing.anchor.part
    needed = (fixture.thickness or 0) + fixture.stand_off
    # A part number ends in its length, so the first by name is the shortest.
    ordered = sorted(listed, key=lambda entry: entry[0].name)
    fitting = [(part, takes) for part, takes in ordered if takes > 0 and at_most(needed, takes)]
    if fitting:
        part, takes = fitting[0]
        actual = f"{part.name} takes {typed(takes)} mm"
        ramset.install(design, part)
    elif ordered:
        part, takes = max(ordered, key=lambda entry: entry[1])
        actual = f"{part.name} takes only {typed(max(takes, 0))} mm"
    else:
        actual = f"{named or 'no part'} is {'not ' * bool(named)}listed for this depth and base"
    subject = f"{typed(needed)} mm of fixture{' and gap' * bool(fixture.stand_off)}"
    requirement = markup("A part for this depth takes {}", subject if needed else "a fixture")
    source = ours("part-choice")
    design.limits.append(Limit("no-part-fits", requirement, text(actual), bool(fitting), source))
    if fitting and fixture.thickness is None:
        design.rulings.append("confirm-fixture-thickness")
    return fitting[0][0] if fitting else None
