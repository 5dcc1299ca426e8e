"""Read the catalogue's data files."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.units import BY_UNIT, Kind

EMPTY = "-"


@cache
def data_file(name: str) -> dict[str, Any]:
    path = Path(__file__).parent / "data" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


@dataclass(frozen=True, eq=False)
class Figure:
    """One cell: what is printed, and the value to use, both in the unit of `kind`."""

    symbol: str
    printed: float | str
    value: float | str
    kind: Kind
    meaning: str
    source: Source

    @property
    def number(self) -> float:
        return float(self.value)


Row = Mapping[str, Figure]


@dataclass(frozen=True)
class Table:
    document: str
    page: str
    title: str
    rows: Mapping[str, Row]

    def __getitem__(self, key: str) -> Row:
        return self.rows[key]

    @property
    def source(self) -> Source:
        return Source(self.document, f"{self.page}, {self.title}")


def table_names(sheet: str) -> list[str]:
    return list(data_file(sheet)["tables"])


@cache
def table(sheet: str, name: str) -> Table:
    data = data_file(sheet)["tables"][name]
    document = data.get("document", data_file(sheet)["document"])
    corrections = {(fix["row"], fix["symbol"]): fix for fix in data.get("corrections", ())}

    def figure(key: str, symbol: str, printed: float | str) -> Figure:
        unit, meaning = data_file("symbols")[symbol]
        fix = corrections.get((key, symbol), {})
        place = f"{data['page']}, {data['title']}" + ("" if key == "all" else f", {key}")
        source = Source(document, place, fix.get("ruling", data.get("ruling", "")))
        meaning = data.get("meanings", {}).get(symbol, meaning)
        return Figure(symbol, printed, fix.get("value", printed), BY_UNIT[unit], meaning, source)

    rows = {
        key: {s: figure(key, s, cell) for s, cell in zip(data["symbols"], cells, strict=True)}
        for key, cells in data["rows"].items()
    }
    return Table(document, data["page"], data["title"], rows)
