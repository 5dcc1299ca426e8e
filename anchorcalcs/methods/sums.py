"""Sums over anchors, worked in parts where one line would be too long to follow."""

from collections.abc import Sequence
from dataclasses import replace

from anchorcalcs.equations.common import sum_up
from anchorcalcs.equations.plate import first_moment
from anchorcalcs.methods.working import Value, Working, flatten, subscripted

_TERMS = 12

Terms = Sequence[Value] | Value
"""For screening they may be stacked in one value, with a row for each term."""


def _parts(count: int) -> list[slice]:
    return [slice(start, start + _TERMS) for start in range(0, count, _TERMS)]


def sum_of(w: Working, terms: Terms, name: str, title: str) -> Value:
    if isinstance(terms, Value):
        return replace(terms, symbol=name, number=terms.number.sum(axis=0))
    if len(terms) == 1:
        return terms[0]
    if len(parts := _parts(len(terms))) == 1:
        return w.solve(sum_up, terms, name=name, title=title)
    subtotals = [
        sum_of(w, terms[part], subscripted(name, f"{part.start + 1}+"), "Subtotal")
        for part in parts
    ]
    return w.solve(sum_up, subtotals, name=name, title=title)


def moment_of(w: Working, forces: Terms, arms: Terms, name: str, title: str) -> Value:
    if isinstance(forces, Value) or isinstance(arms, Value):
        return sum_of(
            w, w.solve(first_moment, *([each] for each in flatten([forces, arms]))), name, title
        )
    if len(parts := _parts(len(forces))) == 1:
        return w.solve(first_moment, forces, arms, name=name, title=title)
    subtotals = [
        moment_of(w, forces[part], arms[part], subscripted(name, f"{part.start + 1}+"), "Subtotal")
        for part in parts
    ]
    return w.solve(sum_up, subtotals, name=name, title=title)
