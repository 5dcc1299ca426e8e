"""Between what stands in a field and what stands in the file."""

import re
from collections.abc import Mapping
from typing import Any

from anchorcalcs.basics.errors import InputError
from anchorcalcs.project.load_models import COMPONENTS, LoadTable
from anchorcalcs.project.tables.reader import TableReader


def shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    if isinstance(value, Mapping):
        return "; ".join(f"{key}: {shown(each)}" for key, each in value.items())
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def words(text: str) -> str | None:
    return text.strip() or None


def names(text: str) -> list[str] | str | None:
    return list(filter(None, map(words, text.split(",")))) or None if "," in text else words(text)


def pairs(text: str) -> dict[str, Any] | str | None:
    """Such as `Story: Base; Step: Max`. Other text is left to the project's reader."""
    split = [pair.partition(":") for pair in text.split(";") if pair.strip()]
    if not split or not all(key.strip() and names(value) for key, _, value in split):
        return words(text)
    return {key.strip(): names(value) for key, _, value in split}


def stored(text: str) -> Any:
    """A plain number or flag as such. Anything else stays text, for the project's reader."""
    text = text.strip()
    if re.fullmatch(r"-?(0|[1-9]\d{0,14})", text, re.ASCII):
        return int(text)
    if re.fullmatch(r"-?(0|[1-9]\d{0,8})\.\d*[1-9]", text, re.ASCII):
        return float(text)
    return {"true": True, "false": False, "": None}.get(text, text)


def points_from(text: str) -> list[list[Any]]:
    """A line for each. Beside tabs or semicolons, a comma is left to be a decimal one."""
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    cells = (
        re.split("[\t;]" if re.search("[\t;]", line) else "," if "," in line else " +", line)
        for line in lines
    )
    return [[stored(cell) or 0 if cell.strip() else "" for cell in row] for row in cells]


def pasted_cases(text: str) -> list[dict[str, Any]]:
    """From a spreadsheet's cells: with our headings, or all six components in our order."""
    first = text.strip("\r\n").splitlines()[0].split("\t")
    if any(re.fullmatch(r"[-−+]?[\d.,]+", cell.strip()) for cell in first):
        if len(first) not in (len(COMPONENTS), len(COMPONENTS) + 1):
            raise InputError(f"copy the headings too, or a name and all of {', '.join(COMPONENTS)}")
        text = "\t".join(["Name", *COMPONENTS][-len(first) :]) + "\n" + text
    read = TableReader(lambda _: text.encode()).cases(LoadTable(file="what was pasted"), True)
    if left_out := read.skipped + read.ignored:
        raise InputError(f"this would leave out {', '.join(left_out)}; paste only names and loads")
    return [
        {
            "name": name,
            **{key: stored(shown(v)) for key, v in zip(COMPONENTS, row, strict=True) if v},
        }
        for name, row in zip(read.names, read.rows, strict=True)
    ]
