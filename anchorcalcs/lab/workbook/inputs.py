"""Which of a transcript's values are the project's own numbers, and which only depend on them.

Each number is nudged and the fixing is worked again, so no list says what a family's inputs are.
"""

import math
from dataclasses import dataclass, field

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import settled
from anchorcalcs.lab.transcript import Transcript, transcribed
from anchorcalcs.lab.workbook.changes import Entry, entries, rechecked
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page.sheet import key_of
from anchorcalcs.working.working import Value

_NUDGE = 1.234e-4


@dataclass(eq=False)
class Input:
    """One cell. The page shows equal values once, so it may stand for several entries."""

    amount: float
    signs: dict[str, float]
    """The values that it gives, by name. The first is the cell itself."""
    entries: list[Entry]
    moves: set[str] = field(default_factory=set)
    """The frozen figures that depend on it."""

    @property
    def name(self) -> str:
        return next(iter(self.signs))


def printed(value: Value) -> float:
    return settled(float(value) / value.kind.shown.scale, 15)


def inputs_of(screening: Screening, page: Transcript) -> list[Input]:
    found: list[Input] = []
    for entry in entries(screening):
        if new := _traced(screening, page, entry):
            for other in [each for each in found if each.signs.keys() & new.signs.keys()]:
                found.remove(other)
                if other.amount == new.amount:
                    new.signs, new.entries = other.signs | new.signs, other.entries + new.entries
                    new.moves |= other.moves
            found.append(new)
    live = {name for each in found for name in each.signs}
    for each in found:
        each.moves -= live
    return found


def _traced(screening: Screening, page: Transcript, entry: Entry) -> Input | None:
    def sign(value: Value, amount: float) -> float:
        return next(
            (s for s in (1, -1) if math.isclose(s * float(value) / value.kind.scale, amount)), 0
        )

    alike = {n: v for n, v in page.givens.items() if v.source != GEOMETRY and sign(v, entry.amount)}
    for direction in (1, -1) if alike else ():
        amount = entry.amount + direction * _NUDGE * (entry.amount or 1)
        try:
            after = transcribed(rechecked(screening.design.fixing, {entry: amount})).givens.values()
        except InputError:
            continue
        before, now = ({*map(key_of, values)} for values in (page.givens.values(), after))
        new = [value for value in after if key_of(value) not in before]
        signs = {
            name: sign(old, entry.amount) if entry.amount else sign(value, amount)
            for name, old in alike.items()
            for value in new
            if value.symbol == old.symbol and sign(value, amount)
        }
        if 1 in signs.values():
            symbols = {value.symbol for value in new}
            moves = {
                n for n, v in page.givens.items() if v.symbol in symbols and key_of(v) not in now
            }
            ordered = dict(sorted(signs.items(), key=lambda item: -item[1]))
            return Input(printed(page.givens[next(iter(ordered))]), ordered, [entry], moves)
    return None
