"""The working that prints: one load case, computed with units, each step typeset."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from anchorcalcs.basics import units
from anchorcalcs.basics.sources import INPUT, Source
from anchorcalcs.basics.text import Text, joined, markup, symbol, symbol_latex, text
from anchorcalcs.equations.common import sum_up
from anchorcalcs.equations.definition import Equation
from anchorcalcs.equations.typeset import typeset
from anchorcalcs.methods.design import Design
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block, cells, cited, heads
from anchorcalcs.page.evident import evident_condition, remainder
from anchorcalcs.page.sheet import Key, Sheet, Solved, key_of
from anchorcalcs.page.substitution import as_latex, compute, figures_needed, shape_of
from anchorcalcs.working.dialect import Dialect
from anchorcalcs.working.shapes import FatiguePoint
from anchorcalcs.working.working import (
    Argument,
    Content,
    LookUp,
    SheetRow,
    Value,
    Working,
    flatten,
    subscripted,
)


class Page(Working):
    """Numbers the equations of one fixing. A step that was already printed is not repeated."""

    prints = True

    def __init__(
        self, design: Design | None = None, draw: Callable[[object], Block] | None = None
    ) -> None:
        """It cites and speaks as the code of that design does."""
        super().__init__(design.checks.citations if design else {})
        self._action = f"_{design.forces.action if design else 'Sd'}"
        self.dialect = design.dialect if design else Dialect()
        self._draw, self._drawn = draw, set[object]()
        self.fatigue_points: list[FatiguePoint] = []
        """Offered for drawing; the check that governs chooses among them."""
        self.mark = ""
        """The subscript that the situation in hand gives each utilisation."""
        self._blocks: list[Block] = []
        self._count = 0
        self._solved: dict[object, tuple[Value, list[float]]] = {}
        self._formulas: dict[object, int] = {}
        """The number under which each formula was first worked, and first cited to each source."""
        self._pending: list[Solved] | None = None
        self._only: Equation | None = None
        self._shown: dict[Key, str] = {}
        self._figures: dict[Key, int] = {}
        self._places: dict[str, tuple[str, int | None]] = {}
        """By a value's origin, the anchor and the number of what shows it."""
        self._ones: dict[str, tuple[Content, ...]] = {}
        """By their anchors, the rows of factors that equal 1. They wait for their first use."""
        self._looked_up: set[tuple[str, int]] = set()
        self._introduced: dict[str, dict[object, int]] = {}

    def add(self, *added: Block) -> None:
        self._blocks += map(self.dialect.spoken, added)

    def take(self) -> list[Block]:
        """The blocks added since the last call."""
        self._list_ones()
        taken, self._blocks = self._blocks, []
        return taken

    def solve(
        self, equation: Equation, *arguments: Argument, name: str = "", title: str = ""
    ) -> Value:
        values = flatten(arguments)
        result = self._named_result(equation, values, name)
        result.symbol = result.symbol.replace("_Sd", self._action)
        if result.kind is units.UTILISATION and self.mark not in result.symbol.split(","):
            result.symbol = subscripted(result.symbol, self.mark)
        key = (equation, result.symbol, shape_of(arguments), *map(key_of, values))
        if key in self._solved:
            return self._again(*self._solved[key], equation, arguments)
        self._solved[key] = result, [*map(float, values)]
        result.number = compute(equation, arguments, result.kind)
        solved = Solved(equation, arguments, result, title)
        if self._pending is None or self._only not in (None, equation):
            self._work_pending(values)
            result.origin = self._show(solved)
        else:
            result.origin = f"cell-{len(self._solved)}"
            self._pending.append(solved)
        return result

    def _again(
        self, shown: Value, operands: list[float], equation: Equation, arguments: Sequence[Argument]
    ) -> Value:
        """A step that ties with an earlier one is not printed, but keeps its own last bits."""
        if operands == [*map(float, flatten(arguments))]:
            return shown
        return replace(shown, number=compute(equation, arguments, shown.kind))

    def _work_pending(self, needed: Sequence[Value]) -> None:
        """What an equation outside a table uses cannot wait for that table."""
        pending = self._pending or []
        for each in [e for e in pending if any(e.result.origin == v.origin for v in needed)]:
            pending[:] = [other for other in pending if other is not each]
            self._show(each)

    def _source(self, equation: Equation, name: str) -> Source:
        """A code may give one formula another number for each symbol that it serves."""
        source = self.citations.get(equation, equation.source)
        for start, place in source.places_by_symbol:
            if name.startswith(start):
                return replace(source, place=place)
        return source

    def derive(self, value: Value, equation: Equation, arguments: Sequence[Value]) -> None:
        """Work a value that was found before, so that its later uses point here."""
        self._shown[key_of(value)] = self.solve(equation, *arguments).origin

    def _show(self, each: Solved) -> str:
        """Work a step, or state its result if that is evident. Gives its anchor."""
        equation, result = each.equation, each.result
        if left := remainder(equation, each.arguments, result):
            self._use_all(left.operands)
            anchor = self._give_since(each, left.reason, left.form)
        elif condition := evident_condition(equation, each.arguments, result):
            self._use_all(condition.operands)
            if result.number:
                stated = condition.in_symbols(), condition.in_numbers()
                anchor = self._give_one(result, *stated, self._source(equation, result.symbol))
            else:
                anchor = self._give_since(each, condition.as_text())
        else:
            return self._work(each)
        self._places[result.origin or anchor] = anchor, None
        return anchor

    def _title(self, each: Solved) -> Text:
        return markup(self.dialect.worded(each.title or each.equation.title))

    def _give_since(self, each: Solved, reason: Text, form: Text = ()) -> str:
        source = self._source(each.equation, each.result.symbol)
        title = self._title(each)
        return self._give(each.result, markup(", since {}", reason), source, form, title)

    def _work(self, each: Solved) -> str:
        equation, result, shape = each.equation, each.result, shape_of(each.arguments)
        values, uses = flatten(each.arguments), self._uses(each)
        figures, spelt = figures_needed(equation, each.arguments, result), self.dialect.symbol
        if any(use.anchor in self._ones for use in uses):
            self._list_ones()
        self._count += 1
        # A formula over a list has other symbols each time, so it is always written out.
        source = self._source(equation, result.symbol)
        like = 0 if any(shape) else self._formulas.get((each.formula, source), 0)
        for key in each.formula, (each.formula, source):
            self._formulas.setdefault(key, self._count)
        self.add(
            blocks.Step(
                self._count,
                text(each.title or equation.title) if equation.walk else self._title(each),
                spelt(result.symbol),
                typeset(equation, shape, [symbol_latex(spelt(value.symbol)) for value in values]),
                each.substitution(lambda _: figures),
                as_latex(result, units.FIGURES),
                cited(source),
                uses,
                like,
            )
        )
        anchor = f"eq-{self._count}"
        self._places[result.origin or anchor] = anchor, self._count
        return anchor

    @contextmanager
    def sheet(
        self, caption: str, *heads: str, only: Equation | None = None
    ) -> Iterator[list[SheetRow]]:
        """With `only`, every other equation is worked where it comes, as outside a table."""
        rows, solved, outer = list[SheetRow](), list[Solved](), (self._pending, self._only)
        self._pending, self._only = solved, only
        yield rows
        self._pending, self._only = outer
        if not solved:
            return
        sheet, tabled = Sheet(rows, solved, self._figures), dict[Key, Solved]()
        listed = [value for _, values in rows for value in values if value is not None]
        new = {key_of(v) for v in listed if not v.origin and key_of(v) not in self._shown}
        for value in (value for value in listed if not value.origin):
            self._register(value)
        for each in solved:
            is_known = each.formula in self._formulas or each.equation is sum_up or each.is_nil
            if is_known and key_of(each.result) in sheet.columns and sheet.suffices(each):
                self._uses(each)
                tabled[key_of(each.result)] = each
            else:
                self._show(each)
        self._list_ones()
        self._count += 1
        self._places |= {e.result.origin: (e.result.origin, self._count) for e in tabled.values()}
        self._figures = {key_of(value): sheet.figures(value) for value in listed} | self._figures
        names = [name.replace("_Sd", self._action) for name in heads]
        self.add(
            sheet.table(self._count, markup(caption), names, [*self._cells(sheet, tabled, new)])
        )

    def _cells(
        self, sheet: Sheet, tabled: dict[Key, Solved], new: set[Key]
    ) -> Iterator[tuple[blocks.Cell, int]]:
        """Each value that the table is the first to show, with the number of its formula."""
        for row, column, value in sheet.values():
            each = tabled.get(key_of(value))
            if each and not each.is_nil:
                working = each.substitution(sheet.figures), self._uses(each)
                formula = 0 if each.equation is sum_up else self._formulas[each.formula]
                yield blocks.Cell(row, column, value.origin, *working), formula
            elif each or key_of(value) in new:
                yield blocks.Cell(row, column, value.origin or self._shown[key_of(value)]), 0

    def conclude(self, utilisation: Value, passes: bool) -> bool:
        """Put the verdict on the equation of this utilisation, if that was the last thing."""
        last = self._blocks[-1] if self._blocks else None
        if not isinstance(last, blocks.Step) or utilisation.origin != f"eq-{last.number}":
            return False
        self._blocks[-1] = replace(last, verdict="pass" if passes else "fail")
        return True

    def state(self, *values: Value, figures: int) -> None:
        for value in values:
            if key_of(value) not in self._shown:
                self._figures[key_of(value)] = figures
                self._use(value)

    def list_values(self, values: Iterable[Value]) -> None:
        """A table of given values, which later equations can point back to."""
        listed = list(values)
        rows = [(symbol(v.symbol), v.amount, markup(v.meaning), cited(v.source)) for v in listed]
        anchors = tuple(map(self._register, listed))
        head = heads("Symbol", "Value", "Meaning", "Source")
        self.add(blocks.Table("l r l5 l7s", head, cells(rows), row_anchors=anchors))

    def list_inputs(self, values: Iterable[Value]) -> None:
        """The same, without a column for the source that nearly all of them share."""
        listed = list(values)
        rows = [
            (v, markup(v.meaning) + text(f" ({v.source})" * (v.source != INPUT))) for v in listed
        ]
        anchors = tuple(map(self._register, listed))
        self.add(blocks.Table("l l1", (), cells(rows), row_anchors=anchors, abreast=3))

    def look_up(self, table: LookUp, column: Any, *values: Value) -> None:
        super().look_up(table, column, *values)
        index = int(column if isinstance(column, int) else column.item())
        anchor = f"{re.sub('[^a-z]+', '-', table.title.lower())}-{index}"
        for value in values:
            self._register(value, anchor)
        if (table.title, index) in self._looked_up:
            self.say("{}, from the table above: {}.", table.title, _listed(values))
            return
        self._looked_up.add((table.title, index))
        self.add(
            blocks.Table(
                " ".join(["l", *["c1"] * len(table.keys)]),
                heads(table.heading, *table.keys),
                cells([(symbol(name), *row) for name, row in table.rows]),
                markup("{}: the boxed column gives {}", table.title, _listed(values)),
                cited(table.source),
                anchor,
                marked_column=index + 1,
            )
        )

    def tabulate(
        self, title: str, caption: str, rows: Sequence[Sequence[Content]], source: Source
    ) -> None:
        head, *body = cells(rows)
        columns = " ".join(["l", *["r1"] * (len(head) - 1)])
        table = blocks.Table(columns, head, tuple(body), markup(caption), cited(source))
        self.add(blocks.Standing("installation", title, table))

    def introduce(self, family: str, key: object) -> tuple[int, bool]:
        known = self._introduced.setdefault(family, {})
        is_new = key not in known
        return known.setdefault(key, len(known) + 1), is_new

    def illustrate(self, subject: object) -> None:
        if isinstance(subject, FatiguePoint):
            self.fatigue_points.append(subject)
        elif self._draw and subject not in self._drawn:
            self._drawn.add(subject)
            self.add(self._draw(subject))

    def step(self, template: str, *arguments: Content) -> None:
        self.add(blocks.Heading(3, markup(template, *arguments)))

    @contextmanager
    def without_words(self) -> Iterator[None]:
        before = self.take()
        yield
        self._list_ones()
        self._blocks = [*before, *filter(blocks.is_working, self._blocks)]

    def say(self, template: str, *arguments: Content) -> None:
        self.add(blocks.Paragraph(markup(self.dialect.worded(template), *arguments)))

    def _register(self, value: Value, anchor: str = "") -> str:
        return self._shown.setdefault(key_of(value), anchor or f"value-{len(self._shown) + 1}")

    def _stated_at(self, value: Value) -> str:
        anchor = self._shown[key_of(value)] = f"stated-{len(self._solved)}-{len(self._shown)}"
        return anchor

    def _give(
        self, value: Value, words: Text, source: Source | None, form: Text = (), title: Text = ()
    ) -> str:
        digits = value.digits(self._figures.get(key_of(value), units.FIGURES))
        sides = symbol(value.symbol), form, text(units.with_unit(digits, value.kind))
        line = joined("\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}", [side for side in sides if side])
        anchor = self._stated_at(value)
        self.add(blocks.Given(line + words, cited(source), anchor, title))
        return anchor

    def _give_one(
        self, factor: Value, requirement: Content, actual: Content, source: Source | None
    ) -> str:
        anchor = self._stated_at(factor)
        self._ones[anchor] = (
            markup("{} = 1", symbol(factor.symbol)),
            requirement,
            actual,
            cited(source),
        )
        return anchor

    def _list_ones(self) -> None:
        if ones := self._ones:
            self._ones, head = {}, heads("Factor", "Requirement", "This fixing", "Source")
            rows = cells([*ones.values()])
            self.add(blocks.Table("l3 l5 l7 l7s", head, rows, row_anchors=tuple(ones)))

    def _uses(self, each: Solved) -> tuple[blocks.Use, ...]:
        return self._use_all(flatten(each.arguments))

    def _use_all(self, values: Iterable[Value]) -> tuple[blocks.Use, ...]:
        return tuple(dict.fromkeys(map(self._use, values)))

    def _use(self, value: Value) -> blocks.Use:
        """Where the page shows a value. One that it does not show yet is stated here."""
        anchor = value.origin or self._shown.get(key_of(value))
        if not anchor and value.symbol.startswith(("ψ", "Ψ")) and float(value) == 1:
            anchor = self._give_one(value, "–", markup(value.meaning), value.source)
        anchor = anchor or self._give(value, markup(f": {value.meaning}"), value.source)
        return blocks.Use(
            self.dialect.symbol(value.symbol), *self._places.get(anchor, (anchor, None))
        )


def _listed(values: Sequence[Value]) -> Text:
    return joined(", ", [value.as_text() for value in values])
