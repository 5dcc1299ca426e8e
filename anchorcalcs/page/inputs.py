"""The sections before the checks: inputs, scope and catalogue values."""

from collections.abc import Iterator, Sequence

import numpy as np

from anchorcalcs import units
from anchorcalcs.methods.cases import KINDS, SYMBOLS
from anchorcalcs.methods.design import Design
from anchorcalcs.methods.screening import Screening
from anchorcalcs.methods.working import Content, Value, given
from anchorcalcs.page import blocks, figures
from anchorcalcs.page.blocks import cells, cited, heads
from anchorcalcs.page.page import Page
from anchorcalcs.project.load_models import TableReading
from anchorcalcs.table_notes import understood
from anchorcalcs.text import Text, joined, markup, strong, symbol

CASES_LISTED = 20
_LOAD_COLUMNS = "l2" + " r1" * 6


def write_inputs(page: Page, screening: Screening) -> None:
    design = screening.design
    page.add(blocks.Table("l l1", (), cells(list(_description(design)))))
    page.add(figures.general_arrangement(screening))
    page.list_values(_dimensions(design))
    if table := design.fixing.table:
        page.add(
            blocks.Table(
                "l l1", (), cells(list(_provenance(table))), markup("The load table, as read")
            )
        )
    page.add(_loads(screening))
    if (cycle := design.fixing.fatigue) and design.states:
        rows: list[Sequence[Content]] = [
            (markup("{} ({})", state.name, state.mark), *load_cells(state.design_table()[0]))
            for state in design.states
        ]
        count = (
            f"{cycle.cycles:,} cycles".replace(",", "\u202f")
            if cycle.cycles
            else "number of cycles unknown"
        )
        caption = markup(
            "The fatigue cycle, in design values: {}, {} collective", count, cycle.collective
        )
        head = heads("State", *load_heads())
        page.add(blocks.Table(_LOAD_COLUMNS, head, cells(rows), caption, anchor="states"))


def _description(design: Design) -> Iterator[tuple[Content, Content]]:
    fixing, counts = design.fixing, design.geometry.counts
    base = fixing.base
    yield strong("Anchor"), design.anchor + (f", part {design.part}" if design.part else "")
    state = "cracked" if base.cracked else "non-cracked"
    concrete = f"{base.material} concrete, {state}"
    yield strong("Base"), base.material.replace("-", " ") if base.is_masonry else concrete
    grid = f"{counts['x']} × {counts['y']} anchors, numbered along x from the bottom left"
    yield strong("Layout"), grid if design.geometry.size > 1 else "one anchor"
    sides = ", ".join(design.geometry.edges)
    rest = "; the others are far away" if len(design.geometry.edges) < 4 else ""
    yield strong("Edges"), f"{sides}{rest}" if sides else "none given: all are far away"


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
    yield from design.inputs
    yield from [geometry.h] if geometry.h.number else []
    yield geometry.n
    yield from geometry.n_along.values() if geometry.size > 1 else []
    yield from geometry.spacings.values()
    yield from geometry.offset.values() if geometry.is_offset else []
    yield from geometry.edges.values()
    yield from geometry.clamped
    for name, number, meaning in (
        ("b_x", fixture.width, "width of the fixture, along $x$"),
        ("b_y", fixture.length, "length of the fixture, along $y$"),
    ):
        if number:
            yield given(name, number, units.LENGTH, meaning)


def listed_cases(screening: Screening) -> list[int]:
    """All the cases, or of a long list those that govern and then the most utilised."""
    cases = screening.design.cases
    if len(cases) <= CASES_LISTED or not screening.envelopes:
        return list(range(min(len(cases), CASES_LISTED)))
    governing = [e.governing for e in screening.static.values()]
    worst = np.argsort(-screening.by_case(), kind="stable")[:CASES_LISTED].tolist()
    return sorted(list(dict.fromkeys(governing + worst))[:CASES_LISTED])


def load_heads() -> list[Text]:
    return [markup("{} ({})", symbol(SYMBOLS[name]), kind.unit) for name, kind in KINDS.items()]


def load_cells(components: np.ndarray) -> list[str]:
    pairs = zip(components, KINDS.values(), strict=True)
    return [units.with_unit(units.typed(v / kind.scale), units.FACTOR) for v, kind in pairs]


def _loads(screening: Screening) -> blocks.Table:
    design, listed = screening.design, listed_cases(screening)
    cases = design.cases
    basis = design.fixing.load_basis if design.fixing.case_names else "service"
    caption = f"{basis.capitalize()} loads at the centre of the fixture"
    if len(listed) < len(cases):
        which = "those that govern or are most utilised" if design.in_scope else "the first"
        caption += f": {len(listed)} of the {len(cases)} cases, {which}"
    if not design.fixing.case_names:
        caption += ": with no static case given, the fatigue states, which $γ_F$ multiplies"
    elif design.fixing.fatigue and design.fixing.fatigue.upper:
        caption += ". The fatigue states are checked as static cases too, as they stand"
    if "fatigue-static-on-the-way" in design.rulings:
        caption += ". A state at $t$ is the lower one plus $t$ times its difference from the upper"
    caption += (
        ". $N$ > 0 is tension, $M_x$ > 0 pulls the +$y$ side, $M_y$ > 0 pulls the −$x$ side, "
        "and $T$ > 0 turns counter-clockwise."
    )
    rows = [(cases.names[i], *load_cells(cases.table[i])) for i in listed]
    head = heads("Case", *load_heads())
    return blocks.Table(_LOAD_COLUMNS, head, cells(rows), markup(caption), anchor="loads")


def write_scope(page: Page, design: Design) -> None:
    rows = [
        (
            limit.requirement,
            limit.actual,
            strong("Departure") if limit.departure else "met" if limit.met else strong("NOT MET"),
            cited(limit.source),
        )
        for limit in design.limits
    ]
    head = heads("Requirement", "This fixing", "Status", "Source")
    page.add(blocks.Table("l6 l4 l l6s", head, cells(rows)))


def write_catalogue(page: Page, design: Design) -> None:
    page.list_values(design.figures)
    for table, column, values in design.look_ups:
        page.look_up(table, column, *values)
    if loads := design.look_up_loads:
        head = [markup("{} ({})", symbol(each.symbol), each.kind.unit) for each in loads]
        row = [f"{figure.value}" for figure in loads]
        caption = "For look-up only: one anchor in C25/30, far from edges."
        source = markup("{}, 2/4", loads[0].source.document)
        columns = " ".join(["c1"] * len(row))
        page.add(blocks.Table(columns, tuple(head), cells([row]), markup(caption), source))
