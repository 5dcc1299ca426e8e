"""What a method writes its steps on.

A method is written once against `Working`. This class only computes, on arrays of load cases; the
page's subclass computes one case with units and prints every step.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from anchorcalcs.basics import units
from anchorcalcs.basics.sources import INPUT, Source
from anchorcalcs.basics.text import Printable, Text, symbol, text
from anchorcalcs.basics.ties import greatest
from anchorcalcs.basics.units import Kind
from anchorcalcs.catalogue.tables import Figure
from anchorcalcs.equations.definition import Equation


# Never changed once made, but not frozen: screening makes very many, and freezing is slow.
@dataclass(slots=True)
class Value:
    """A named number, or an array with one for each load case, in newtons and millimetres."""

    symbol: str
    number: Any
    kind: Kind
    meaning: str = ""
    source: Source | None = None
    """Where a given value comes from. A computed value has none."""
    origin: str = ""
    """The place on the page that shows it."""
    state: str = ""
    """The state of a load cycle that it belongs to. What is worked from it gets this subscript."""

    alias: "tuple[Value, int] | None" = None
    """The value that this one is under another name, and the sign between them."""
    is_rounded: bool = False
    """A stated value that prints like a computed one, because it is one."""

    def __float__(self) -> float:
        number = self.number
        return float(number.item() if isinstance(number, np.ndarray) else number)

    def named(self, name: str) -> "Value":
        return replace(self, symbol=name)

    def digits(self, figures: int = units.FIGURES) -> str:
        is_typed = self.source and not self.is_rounded
        least = units.figures_typed(float(self), self.kind) if is_typed else 0
        return units.figure(float(self), self.kind, max(figures, least))

    def printed(self, figures: int) -> float:
        """What its digits stand for, in working units."""
        return float(self.digits(figures)) * self.kind.shown.scale

    @property
    def amount(self) -> str:
        return units.with_unit(self.digits(), self.kind)

    def as_text(self) -> Text:
        return (*symbol(self.symbol), *text(f"\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{self.amount}"))


Argument = Value | Sequence[Value] | None
Content = str | int | Text | Printable
SheetRow = tuple[str, Sequence[Value | None]]


def given(name: str, amount: Any, kind: Kind, meaning: str, source: Source = INPUT) -> Value:
    """A value that is not computed, with `amount` in the unit of `kind`."""
    return Value(name, amount * kind.scale, kind, meaning, source)


def from_catalogue(figure: Figure, name: str = "") -> Value:
    meaning = figure.meaning
    if figure.printed != figure.value:
        printed = "none" if isinstance(figure.printed, str) else f"{figure.printed:g}"
        meaning += f" (printed: {printed})"
    return given(name or figure.symbol, figure.number, figure.kind, meaning, figure.source)


@dataclass(frozen=True)
class LookUp:
    """A small table, printed across the page with the column that was used marked."""

    title: str
    heading: Text
    keys: Sequence[str]
    rows: Sequence[tuple[str, Sequence[str]]]
    """Each row's symbol, and its cells."""
    source: Source


def subscripted(name: str, subscript: str) -> str:
    return f"{name}{',' if '_' in name else '_'}{subscript}" if subscript else name


def flatten(arguments: Sequence[Argument]) -> list[Value]:
    values = []
    for argument in arguments:
        if isinstance(argument, Value):
            values.append(argument)
        elif argument:
            values += argument
    return values


def numbers(arguments: Sequence[Argument], read: Any = lambda value: value.number) -> list[Any]:
    """`read` of each value, in the shape of the arguments."""
    return [
        None if a is None else read(a) if isinstance(a, Value) else [read(v) for v in a]
        for a in arguments
    ]


def _number(argument: Argument) -> Any:
    """An optional factor that is left out is 1."""
    if isinstance(argument, Value):
        return argument.number
    return 1 if argument is None else [value.number for value in argument]


_NONE: Mapping[Equation, Source] = {}


class Working:
    """Computes, and keeps the names of the rulings that it relied on."""

    prints = False

    def __init__(self, citations: Mapping[Equation, Source] = _NONE) -> None:
        """`citations` are the sources of equations that a method shares with another code."""
        self.relied: dict[str, None] = {}
        self.citations = citations

    def rely(self, *rulings: str) -> None:
        self.relied.update(dict.fromkeys(filter(None, rulings)))

    def solve(
        self, equation: Equation, *arguments: Argument, name: str = "", title: str = ""
    ) -> Value:
        """Work one equation. `name` and `title` replace its own symbol and title."""
        try:
            # The usual case, at half the cost: every argument is one value.
            values: Any = arguments
            plain = [value.number for value in values]
        except AttributeError:
            values, plain = flatten(arguments), [_number(argument) for argument in arguments]
        result = self._named_result(equation, values, name)
        result.number = equation.function(*plain)
        return result

    def _named_result(self, equation: Equation, values: list[Value], name: str) -> Value:
        """Without its number yet. The rulings behind it are noted."""
        state, relied = "", self.relied
        if ruling := self.citations.get(equation, equation.source).ruling:
            relied[ruling] = None
        for value in values:
            state = state or value.state
            if value.source and value.source.ruling:
                relied[value.source.ruling] = None
        name = subscripted(name or equation.symbol, state) if state else name or equation.symbol
        return Value(name, None, equation.kind or values[0].kind, "", None, "", state)

    def say(self, template: str, *arguments: Content) -> None:
        """A sentence between the equations."""

    def step(self, template: str, *arguments: Content) -> None:
        """A small heading between the equations."""

    def look_up(self, table: LookUp, column: Any, *values: Value) -> None:
        """Show that `values` were read from this column of the table."""
        self.rely(table.source.ruling)

    @contextmanager
    def without_words(self) -> Iterator[None]:
        """For steps that were told before: only an equation that is new is printed."""
        yield

    @contextmanager
    def sheet(self, caption: str, *heads: str) -> Iterator[list[SheetRow]]:
        """Repeated arithmetic: a page works each equation once, and tabulates the rows appended.

        The first of the `heads` is a word, and the others are symbols.
        """
        yield []

    def state(self, *values: Value, figures: int) -> None:
        """Show values now, with the figures that the arithmetic after them will need."""

    def gives_back(self, total: Value, load: Value) -> None:
        """Note that a sum proves an equilibrium only while it equals this load."""

    def introduce(self, family: str, key: object) -> tuple[int, bool]:
        """The number of something among its family on the page, and whether it is new there."""
        return 0, False

    def illustrate(self, subject: object) -> None:
        """Offer something that a page can draw: one of the types in `shapes.py`."""

    def tabulate(
        self, title: str, caption: str, rows: Sequence[Sequence[Content]], source: Source
    ) -> None:
        """A table for the site, which a report prints once for all its fixings. Its first row
        is its head."""


Candidate = TypeVar("Candidate")


def worst(
    candidates: Sequence[Candidate], verify: Callable[[Working, Candidate], Value]
) -> Candidate:
    """The first of those with the largest result."""
    if len(candidates) == 1:
        return candidates[0]
    return greatest(candidates, lambda candidate: float(verify(Working(), candidate)))


def worst_of(
    w: Working, candidates: Sequence[Candidate], verify: Callable[[Working, Candidate], Value]
) -> Value:
    """Try every candidate quietly, then work the one with the largest result on `w`."""
    return verify(w, worst(candidates, verify))
