"""The sections before the checks: inputs, scope and catalogue values."""

from collections.abc import Iterator, Sequence

import numpy as np

from anchorcalcs.basics import units
from anchorcalcs.basics.text import Text, joined, markup, strong, symbol
from anchorcalcs.basics.ties import greatest
from anchorcalcs.basics.units import LENGTH
from anchorcalcs.checking.table_notes import understood
from anchorcalcs.methods.design import Design, Limit
from anchorcalcs.methods.modes import SHEAR_CHECKS, TENSION_CHECKS
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page import blocks, figures
from anchorcalcs.page.blocks import cells, cited, heads
from anchorcalcs.page.page import Page
from anchorcalcs.project.load_models import TableReading
from anchorcalcs.statics.cases import GAMMA_F, KINDS, SYMBOLS
from anchorcalcs.working.working import Content, Value

CASES_LISTED = 20
_CASES_ON_THE_FIRST_PAGE = 5
_CONVERSIONS = {
    "si": "A millimetre is 0.03937 in, a newton 0.22481 lbf, and a megapascal 145.04 psi.",
    "us": "An inch is 25.4 mm, a pound (lbf) 4.4482 N, and a psi 0.0068948 MPa.",
}
_POINTS_ON_THE_FIRST_PAGE = 16
_MOST_UTILISED = 5
_LOAD_COLUMNS = "l2" + " r1" * 6


def write_inputs(page: Page, screening: Screening) -> None:
    design = screening.design
    page.add(blocks.Paragraph(_description(design)))
    page.add(figures.general_arrangement(screening))
    page.list_inputs(_dimensions(design))
    system = design.fixing.anchor_file.system if design.fixing.anchor_file else "si"
    if system != design.fixing.units:
        page.say("The method's formulas are in {} units. {}", system.upper(), _CONVERSIONS[system])
    if not design.geometry.is_grid and design.geometry.size <= _POINTS_ON_THE_FIRST_PAGE:
        page.add(_points(design))
    page.add(_loads(screening, _first_cases(screening), is_first=True))
    if (cycle := design.fixing.fatigue) and design.cycle:
        rows: list[Sequence[Content]] = [
            (markup("{} ({})", state.name, state.mark), *load_cells(state.design_table()[0]))
            for state in design.cycle.states
        ]
        count = (
            f"{cycle.cycles:,} cycles".replace(",", "\u202f")
            if cycle.cycles
            else "number of cycles unknown"
        )
        caption = markup(
            "The fatigue cycle, in design values: {}, {} collective", count, cycle.collective
        )
        page.add(blocks.Table(_LOAD_COLUMNS, (), cells(rows), caption, anchor="states"))


def write_load_cases(page: Page, screening: Screening) -> None:
    """What the first page has no room for."""
    if table := screening.design.fixing.table:
        rows = cells(list(_provenance(table)))
        page.add(blocks.Table("l l1", (), rows, markup("The load table, as read")))
    geometry = screening.design.geometry
    if not geometry.is_grid and geometry.size > _POINTS_ON_THE_FIRST_PAGE:
        page.add(_points(screening.design))
    first = _first_cases(screening)
    if others := [index for index in listed_cases(screening) if index not in first]:
        page.add(_loads(screening, others, is_first=False))
    if len(screening.design.cases) > 2 and screening.envelopes:
        page.add(_most_utilised(screening))


def write_table_preview(page: Page, screening: Screening) -> None:
    assert screening.design.fixing.table, "only a table has a preview"
    read = [
        row for row in _provenance(screening.design.fixing.table) if row[0] != strong("SHA-256")
    ]
    page.add(blocks.Table("l l1", (), cells(read), markup("The load table, as read")))
    page.add(_loads(screening, _first_cases(screening), is_first=True))


def _points(design: Design) -> blocks.Paragraph:
    places = zip(*design.geometry.coordinates.values(), strict=True)
    listed = "; ".join(
        f"{number}: ({units.figure(x, LENGTH)}, {units.figure(y, LENGTH)})".replace(
            "-", "−"
        ).replace(" ", "\xa0")
        for number, (x, y) in enumerate(places, start=1)
    )
    return blocks.Paragraph(
        markup("{} ($x$, $y$) in {}: {}.", strong("Anchors at"), units.unit_of_length(), listed)
    )


def _most_utilised(screening: Screening) -> blocks.Table:
    cases, by_case = screening.design.cases, screening.by_case()
    static = {name: e.utilisation for name, e in screening.static.items()}

    def worst(names: Sequence[str], index: int) -> str:
        name = greatest(
            (n for n in screening.interacting(index) if n in names),
            key=lambda n: static[n][index],
        )
        title = screening.design.checks.title(name)
        return f"{title}, {units.significant(static[name][index], limit=1)}"

    rows = [
        (
            cases.names[index],
            *(worst(names, index) for names in (TENSION_CHECKS, SHEAR_CHECKS)),
            units.utilisation_text(static["interaction"][index]),
            units.utilisation_text(by_case[index]),
        )
        for index in np.argsort(-by_case, kind="stable")[:_MOST_UTILISED]
    ]
    caption = markup(
        "The most utilised of the {} {}cases, by the equations that are worked below for "
        "those that govern. To see another worked, make it the notebook's only load",
        len(cases),
        "static " * (cases.situations is None),
    )
    head = heads("Case", "Combined in tension", "and in shear", "Interaction", "Worst check")
    return blocks.Table("l1 l1 l1 r r", head, cells(rows), caption)


def _description(design: Design) -> Text:
    base, counts = design.fixing.base, design.geometry.counts
    concrete = f"{base.material} concrete, {'cracked' if base.cracked else 'non-cracked'}"
    size = f"{counts['x']} × {counts['y']}" if design.geometry.is_grid else design.geometry.size
    grid = f"{size} anchors, numbered along x from the bottom left"
    sides = ", ".join(design.geometry.edges)
    far = f"taken to be more than {units.measure(design.far_away)} from the anchors"
    rest = f"; any other is {far}" if len(design.geometry.edges) < 4 else ""
    facts = {
        "Anchor": design.anchor
        + (f", part {design.installation.part}" if design.installation.part else ""),
        "Base": base.material.replace("-", " ") if base.is_masonry else concrete,
        "Layout": grid if design.geometry.size > 1 else "one anchor",
        "Edges": f"{sides}{rest}" if sides else f"none given, so any is {far}",
    }
    if profile := design.fixing.fixture.profile:
        facts["Profile"] = str(profile)
    return joined(" ", [markup("{} {}.", strong(f"{k}:"), fact) for k, fact in facts.items()])


def _provenance(table: TableReading) -> Iterator[tuple[Content, Content]]:
    yield strong("File"), f"{table.file} ({table.read_as})"
    yield strong("SHA-256"), table.sha256
    if table.nodes:
        yield strong("Nodes"), ", ".join(table.nodes)
    columns = [
        markup(
            "{} = {}",
            symbol(SYMBOLS[c.component]),
            f"{'+' if c.sign > 0 else '−'}{c.heading}, in {c.unit}",
        )
        for c in table.columns
    ]
    absent = [
        symbol(s) for name, s in SYMBOLS.items() if all(c.component != name for c in table.columns)
    ]
    yield strong("Columns"), joined("; ", columns + [markup("{} = 0", each) for each in absent])
    if table.ignored:
        yield strong("Not loads"), ", ".join(table.ignored)
    others = f"; {table.other_rows} other rows are not this fixing's" * bool(table.other_rows)
    if table.chosen_by:
        yield strong("Chosen by"), "; ".join(table.chosen_by)
    yield strong("Cases"), f"{len(table.names)}, all checked{others}"
    yield strong("Understood"), understood(table)
    if table.skipped:
        yield strong("Skipped"), ", ".join(table.skipped)


def _dimensions(design: Design) -> Iterator[Value]:
    geometry, fixture = design.geometry, design.fixing.fixture
    yield from design.figures.inputs
    if design.cases.is_service.any() and design.cases.gamma_F is not GAMMA_F:
        yield design.cases.gamma_F
    yield from [geometry.h] if geometry.h.number else []
    yield geometry.n
    yield from geometry.n_along.values() if geometry.size > 1 else []
    yield from geometry.spacings.values()
    yield from geometry.offset.values() if geometry.is_offset else []
    yield from geometry.edges.values()
    yield from geometry.clamped
    yield from geometry.outline.values()
    yield from [design.forces.plate.bearing.f_y] if fixture.profile else []


def listed_cases(screening: Screening) -> list[int]:
    """All the cases, or of a long list those that govern and then the most utilised."""
    cases = screening.design.cases
    if len(cases) <= CASES_LISTED or not screening.envelopes:
        return list(range(min(len(cases), CASES_LISTED)))
    governing = screening.worked_cases
    worst = np.argsort(-screening.by_case(), kind="stable")[:CASES_LISTED].tolist()
    return sorted(list(dict.fromkeys(governing + worst))[:CASES_LISTED])


def _first_cases(screening: Screening) -> list[int]:
    """A short list whole, and of a longer one the cases that govern."""
    listed = listed_cases(screening)
    if len(listed) <= _CASES_ON_THE_FIRST_PAGE or not screening.envelopes:
        return listed[:_CASES_ON_THE_FIRST_PAGE]
    return screening.worked_cases


def load_heads() -> list[Text]:
    return [
        markup("{} ({})", symbol(SYMBOLS[name]), kind.shown.unit) for name, kind in KINDS.items()
    ]


def load_cells(components: np.ndarray) -> list[str]:
    pairs = zip(components, KINDS.values(), strict=True)
    return [units.with_unit(units.figure(v, kind), units.FACTOR) for v, kind in pairs]


def _loads(screening: Screening, listed: list[int], is_first: bool) -> blocks.Table:
    design = screening.design
    cases, head = design.cases, heads("Case", *load_heads())
    named = "{}" if cases.situations is None else "{} ({})"
    rows = cells(
        [
            (named.format(cases.names[i], cases.only(i).situation), *load_cells(cases.table[i]))
            for i in listed
        ]
    )
    if not is_first:
        which = "most utilised" if design.in_scope else "next"
        caption = (
            f"The {which} of the other cases" if len(cases) > CASES_LISTED else "The other cases"
        )
        return blocks.Table(_LOAD_COLUMNS, head, rows, markup(caption))
    basis = design.fixing.load_basis if design.fixing.case_names else "service"
    caption = f"{basis.capitalize()} loads at the centre of the fixture"
    if len(listed) < len(cases):
        which = "those that govern" if design.in_scope else "the first"
        caption += f": {len(listed)} of the {len(cases)} cases, {which}"
    if not design.fixing.case_names:
        caption += ": with no static case given, the fatigue states, which $γ_F$ multiplies"
    elif design.fixing.fatigue and design.fixing.fatigue.upper:
        how = "times $γ_F$" if cases.is_service[-1] else "as they stand"
        caption += f". The fatigue states are checked as static cases too, {how}"
    if "fatigue-static-on-the-way" in design.remarks.rulings:
        caption += ". A state at $t$ is the lower one plus $t$ times its difference from the upper"
    caption += (
        ". $N$ > 0 is tension, $M_x$ > 0 pulls the $+y$ side, $M_y$ > 0 pulls the $-x$ side, "
        "and $T$ > 0 turns counter-clockwise."
    )
    return blocks.Table(_LOAD_COLUMNS, head, rows, markup(caption), anchor="loads")


def write_scope(page: Page, design: Design) -> None:
    def status(limit: Limit) -> Content:
        return strong("Departure") if limit.departure else "met" if limit.met else strong("NOT MET")

    limits = sorted(design.scope, key=lambda limit: limit.met and not limit.departure)
    rows = [(each.requirement, each.actual, status(each), cited(each.source)) for each in limits]
    head = heads("Requirement", "This fixing", "Status", "Source")
    page.add(blocks.Table("l7 l4 l l7s", head, cells(rows)))


def write_catalogue(page: Page, design: Design) -> None:
    if rows := [(strong(name), words) for name, words in design.figures.provenance]:
        page.add(blocks.Table("l l1", (), cells(rows)))
    page.list_values(design.figures.stated)
    for each in design.figures.derived:
        page.derive(each.value, each.equation, each.arguments)
    for table, column, values in design.figures.look_ups:
        page.look_up(table, column, *values)
    if loads := design.figures.look_up_loads:
        head = [markup("{} ({})", symbol(each.symbol), each.kind.unit) for each in loads]
        row = [f"{figure.value}" for figure in loads]
        caption = "For look-up only: one anchor in C25/30, far from edges."
        source = markup("{}, 2/4", loads[0].source.document)
        columns = " ".join(["c1"] * len(row))
        page.add(blocks.Table(columns, tuple(head), cells([row]), markup(caption), source))
