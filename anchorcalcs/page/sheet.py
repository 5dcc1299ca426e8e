"""Repeated arithmetic as a table, whose every cell can be redone from numbers that are printed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from anchorcalcs.basics import units
from anchorcalcs.basics.text import Text, markup, symbol, text
from anchorcalcs.equations.common import sum_up
from anchorcalcs.equations.definition import Equation
from anchorcalcs.equations.typeset import typeset
from anchorcalcs.page.blocks import Cell, Table
from anchorcalcs.page.evident import remainder
from anchorcalcs.page.substitution import can_be_redone, operand, shape_of
from anchorcalcs.working.working import Argument, SheetRow, Value, flatten

_MOST_FIGURES = 7
_ROWS_IN_ONE_PART = 7

Key = tuple[str, float]


def key_of(value: Value) -> Key:
    """A value is shown once, however its last bits differ from one case to the next."""
    return value.symbol, units.settled(float(value))


@dataclass(frozen=True)
class Solved:
    equation: Equation
    arguments: Sequence[Argument]
    result: Value
    title: str

    @property
    def formula(self) -> object:
        """An equation prints differently where it leaves a factor out."""
        return self.equation, shape_of(self.arguments)

    @property
    def is_nil(self) -> bool:
        """Whether it is zero because its operands are."""
        left = remainder(self.equation, self.arguments, self.result)
        return bool(left and not left.form)

    def substitution(self, figures: Callable[[Value], int]) -> str:
        operands = [operand(value, figures(value)) for value in flatten(self.arguments)]
        if self.equation is sum_up:
            return " + ".join(operands)
        return typeset(self.equation, shape_of(self.arguments), operands)


class Sheet:
    """`elsewhere` has the figures of the values that are printed outside this table."""

    def __init__(
        self, rows: Sequence[SheetRow], solved: Sequence[Solved], elsewhere: dict[Key, int]
    ) -> None:
        self.rows, self._elsewhere = rows, elsewhere
        self.columns = {
            key_of(value): column
            for _, values in rows
            for column, value in enumerate(values)
            if value is not None
        }
        self._figures = [units.FIGURES] * len(rows[0][1]) if rows else []
        for each in reversed(solved):
            self._widen(each)

    def figures(self, value: Value) -> int:
        if (column := self.columns.get(key_of(value))) is not None:
            return self._figures[column]
        return self._elsewhere.get(key_of(value), units.FIGURES)

    def suffices(self, each: Solved) -> bool:
        return can_be_redone(each.equation, each.arguments, each.result, self.figures)

    def _widen(self, each: Solved) -> None:
        """Give the operands' columns the figures that this cell needs, if that is enough."""
        before = list(self._figures)
        used = {self.columns.get(key_of(value)) for value in flatten(each.arguments)}
        for count in range(units.FIGURES, _MOST_FIGURES + 1):
            self._figures = [max(n, count) if i in used else n for i, n in enumerate(before)]
            if self.suffices(each):
                return
        self._figures = before

    def values(self) -> Iterator[tuple[int, int, Value]]:
        """With their rows and columns. The first column has the rows' labels."""
        for row, (_, values) in enumerate(self.rows):
            yield from ((row, i, v) for i, v in enumerate(values, start=1) if v is not None)

    def table(
        self, number: int, caption: Text, names: Sequence[str], cells: Sequence[tuple[Cell, int]]
    ) -> Table:
        """Each of `cells` has the number of its formula, or 0."""
        head = [
            self._head(i, name, sorted({n for cell, n in cells if n and cell.column == i + 1}))
            for i, name in enumerate(names[1:])
        ]
        is_short = all(len(label) < 4 for label, _ in self.rows)
        is_long = len(self.rows) > _ROWS_IN_ONE_PART - 2 * (len(head) < 4)
        return Table(
            " ".join(["l", *["r1"] * len(head)]),
            (text(names[0]), *head),
            tuple((text(label), *map(self._cell, values)) for label, values in self.rows),
            caption,
            anchor=f"eq-{number}",
            abreast=1 + (is_short and is_long),
            number=number,
            values=tuple(cell for cell, _ in cells),
        )

    def _head(self, column: int, name: str, formulas: Sequence[int]) -> Text:
        unit = next(
            v.kind.shown.unit for _, values in self.rows if (v := values[column]) is not None
        )
        by = f", as {', '.join(f'({number})' for number in formulas)}" * bool(formulas)
        return markup("{}{}{}", symbol(name), f" ({unit})" * bool(unit), by)

    def _cell(self, value: Value | None) -> Text:
        if value is None:
            return ()
        return text(units.with_unit(value.digits(self.figures(value)), units.FACTOR))
