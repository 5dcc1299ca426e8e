"""Sums over anchors, worked in parts where one line would be too long to follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from anchorcalcs.equations.common import sum_up
from anchorcalcs.equations.plate import first_moment
from anchorcalcs.working.working import Value, Working, subscripted

_TERMS = 12

Terms = Sequence[Value] | Value
"""For screening they may be stacked in one value, with a row for each term."""


def sum_of(w: Working, terms: Terms, name: str, title: str) -> Value:
    if isinstance(terms, Value):
        return Value(name, terms.number.sum(axis=0), terms.kind, state=terms.state)
    if len(terms) == 1:
        return terms[0]
    if len(terms) <= _TERMS:
        return w.solve(sum_up, terms, name=name, title=title)
    subtotals = [
        sum_of(w, terms[start : start + _TERMS], subscripted(name, f"{start + 1}+"), "Subtotal")
        for start in range(0, len(terms), _TERMS)
    ]
    return w.solve(sum_up, subtotals, name=name, title=title)


@dataclass(frozen=True)
class Resultant:
    """A force, and its first moment along each axis."""

    F: Value
    S: dict[str, Value]


def placed(w: Working, F: Value, at: Mapping[str, Value], label: str) -> Resultant:
    S = {axis: w.solve(first_moment, F, at[axis], name=f"S_{axis},{label}") for axis in at}
    return Resultant(F, S)


def total_of(w: Working, parts: Sequence[Resultant], name: str, label: str) -> Resultant:
    """For the last row of a sheet."""
    if len(parts) == 1:
        return parts[0]
    S = {
        axis: w.solve(sum_up, [part.S[axis] for part in parts], name=f"S_{axis},{label}")
        for axis in parts[0].S
    }
    return Resultant(w.solve(sum_up, [part.F for part in parts], name=name), S)
