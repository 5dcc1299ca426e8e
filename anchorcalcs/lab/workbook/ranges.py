"""How far the inputs can move before the formulas part from a full check of the changed fixing.

That one comparison notices every frozen choice: a case, a place, a branch, a look-up, the scope.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from random import Random

import numpy as np

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.text import plain
from anchorcalcs.basics.units import settled
from anchorcalcs.lab.transcript import Transcript
from anchorcalcs.lab.workbook.changes import rechecked
from anchorcalcs.lab.workbook.inputs import Input
from anchorcalcs.methods.screening import Screening

_OUTWARDS = (0.001, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2, 3)
_INWARDS = (0.001, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
"""The changes that are tried, as shares of an input: away from zero, and towards it."""
_HALVINGS, _CORNERS, _SEED = 4, 32, 0
_TOGETHER = (1, 0.5, 0.25, 0.1, 0.05)
_AGREES_WITHIN = 1e-6


@dataclass(frozen=True)
class End:
    amount: float
    beyond: str
    """Why the range ends here."""


Range = tuple[End, End]


class Trials:
    def __init__(self, screening: Screening, page: Transcript, inputs: Sequence[Input]) -> None:
        self._screening, self._page, self._inputs = screening, page, inputs

    def range_of(self, each: Input) -> Range:
        """With every other input as it was issued."""
        page = self._page
        if symbols := [*dict.fromkeys(v.symbol for n, v in page.givens.items() if n in each.moves)]:
            listed = ", ".join(symbols[:3]) + " and others" * (len(symbols) > 3)
            end = End(each.amount, f"{listed} would not follow")
            return end, end
        return self._end(each, -1), self._end(each, 1)

    def together(self, ranges: Mapping[Input, Range]) -> float:
        """The share of its range that each input can take while others change too.

        A branch may need two changes at once, so it is tried at corners, where all have changed.
        """
        free = {each: ends for each, ends in ranges.items() if ends[0].amount < ends[1].amount}
        random = Random(_SEED)
        if 2 ** len(free) <= _CORNERS:
            corners = list(product((False, True), repeat=len(free)))
        else:
            corners = [tuple(random.random() < 0.5 for _ in free) for _ in range(_CORNERS)]

        def holds(share: float, corner: Sequence[bool]) -> bool:
            amounts = {
                each: each.amount + share * (ends[is_high].amount - each.amount)
                for (each, ends), is_high in zip(free.items(), corner, strict=True)
            }
            return not self._fault(amounts)

        return next((s for s in _TOGETHER if all(holds(s, corner) for corner in corners)), 0)

    def _end(self, each: Input, direction: int) -> End:
        values = self._page.values
        alike = (e.amount for e in self._inputs if values[e.name].kind == values[each.name].kind)
        size, good = abs(each.amount) or max(map(abs, alike)) or 1, each.amount
        for share in _INWARDS if direction * each.amount < 0 else _OUTWARDS:
            tried = settled(each.amount + direction * share * size)
            if fault := self._fault({each: tried}):
                break
            good = tried
        else:
            return End(good, "not tried")
        for _ in range(_HALVINGS * (good != each.amount)):
            middle = _round_between(good, tried)
            if nearer := self._fault({each: middle}):
                tried, fault = middle, nearer
            else:
                good = middle
        return End(good, fault)

    def _fault(self, amounts: Mapping[Input, float]) -> str:
        """Why the formulas are wrong with these inputs, or nothing if they are right."""
        before = self._screening
        changes = {
            entry: amount * (kind.shown.scale / kind.scale)
            for each, amount in amounts.items()
            for kind in [self._page.values[each.name].kind]
            for entry in each.entries
        }
        try:
            after = rechecked(before.design.fixing, changes)
        except InputError:
            return "not a valid input"
        for limit in after.design.scope:
            if not limit.met:
                return f"out of scope: {plain(limit.requirement)}"
        live = self._utilisations(amounts)
        for name in after.envelopes | before.envelopes:
            old, new = before.envelopes.get(name), after.envelopes.get(name)
            found, title = new.utilisation.max() if new else 0, after.design.checks.title(name)
            if math.isclose(live.get(name, 0), found, rel_tol=_AGREES_WITHIN, abs_tol=1e-7):
                continue
            if not (old and new and old.utilisation.any() and found):
                return f"{title}: whether it applies changes"
            if old.governing != new.governing:
                return f"{title}: another case governs"
            if str(old.place(old.governing)) != str(new.place(new.governing)):
                return f"{title}: another anchor, group or edge governs"
            return f"{title}: a branch or a frozen figure changes"
        return ""

    def _utilisations(self, amounts: Mapping[Input, float]) -> dict[str, float]:
        """As the workbook's formulas give them."""
        page = self._page
        known = {name: np.float64(float(value)) for name, value in page.givens.items()}
        for each, amount in amounts.items():
            for name, sign in each.signs.items():
                known[name] = np.float64(sign * amount * page.values[name].kind.shown.scale)
        with np.errstate(all="ignore"):
            for line in page.lines:
                known[line.name] = np.float64(line.compute(known))
        return {
            check: float(known[found] if isinstance(found, str) else found)
            for check, found in page.utilisations.items()
        }


def _round_between(one: float, other: float) -> float:
    """Near the middle. Limits are mostly round numbers, and so are the values that people try."""
    middle, slack = (one + other) / 2, abs(one - other) * 0.3
    rounded = (settled(middle, figures) for figures in range(1, 12))
    return next((each for each in rounded if abs(each - middle) <= slack), middle)
