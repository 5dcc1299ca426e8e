"""A table's column words, read."""

import re
from typing import NamedTuple


class Column(NamedTuple):
    align: str
    share: int
    """Of the width that is left; 0 fits the content."""
    is_source: bool


def columns(words: str) -> list[Column]:
    names = {"l": "left", "r": "right", "c": "center"}
    found = re.findall(r"([lrc])(\d*)(s?)", words)
    return [Column(names[align], int(share or 0), bool(source)) for align, share, source in found]
