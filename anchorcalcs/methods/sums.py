"""Sums over anchors, worked in parts where one line would be too long to follow."""

from collections.abc import Sequence

from anchorcalcs.equations.common import sum_up
from anchorcalcs.equations.plate import first_moment
from anchorcalcs.methods.working import Value, Working, subscripted

_TERMS = 12


def _parts(w: Working, count: int) -> list[slice]:
    size = _TERMS if w.prints else count
    return [slice(start, start + size) for start in range(0, count, size)]


def sum_of(w: Working, terms: Sequence[Value], name: str, title: str) -> Value:
    if len(terms) == 1:
        return terms[0]
    if len(parts := _parts(w, len(terms))) == 1:
        return w.solve(sum_up, terms, name=name, title=title)
    subtotals = [
        sum_of(w, terms[part], subscripted(name, f"{part.start + 1}+"), "Subtotal")
        for part in parts
    ]
    return w.solve(sum_up, subtotals, name=name, title=title)


def moment_of(
    w: Working, forces: Sequence[Value], arms: Sequence[Value], name: str, title: str
) -> Value:
    if len(parts := _parts(w, len(forces))) == 1:
        return w.solve(first_moment, forces, arms, name=name, title=title)
    subtotals = [
        moment_of(w, forces[part], arms[part], subscripted(name, f"{part.start + 1}+"), "Subtotal")
        for part in parts
    ]
    return w.solve(sum_up, subtotals, name=name, title=title)
