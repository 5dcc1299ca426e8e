"""A thing's old state beside its new one."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from anchorcalcs.basics import units
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block, cells, heads
from anchorcalcs.working.working import Content

ABSENT = "–"


class Row(NamedTuple):
    item: Content
    old: Content
    new: Content


def amount(number: float, kind: units.Kind) -> str:
    """An input, rounded as the report rounds it, and spelt so that 400.0000 is 400."""
    return units.with_unit(units.typed(float(units.figure(number * kind.scale, kind))), kind)


def differing_rows(old: Mapping[str, Content], new: Mapping[str, Content]) -> Iterator[Row]:
    for item in {**new, **old}:
        if (was := old.get(item) or ABSENT) != (now := new.get(item) or ABSENT):
            yield Row(item, was, now)


def side_by_side(subject: str, rows: Iterable[Row]) -> Iterator[Block]:
    """If there is any row."""
    if listed := cells(list(rows)):
        yield blocks.Table("l1 l1 l1", heads(subject, "Old", "New"), listed)
