"""Between what stands in a field and what stands in the file."""

import re
from collections.abc import Mapping
from typing import Any

from anchorcalcs.basics.errors import InputError
from anchorcalcs.project.fields import as_typed
from anchorcalcs.project.load_models import COMPONENTS, Load, LoadTable
from anchorcalcs.project.tables.reader import TableReader


def shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    if isinstance(value, Mapping):
        return "; ".join(f"{key}: {shown(each)}" for key, each in value.items())
    return "" if value is None else str(value)


def shown_as_lines(value: Any) -> str:
    if isinstance(value, Mapping):
        return "\n".join(shown({key: each}) for key, each in value.items())
    return "\n".join(map(shown, value)) if isinstance(value, list) else shown(value).rstrip("\n")


def sentence(text: str) -> str | None:
    return " ".join(text.split()) or None


def lines(text: str) -> str | None:
    return "".join(f"{line.strip()}\n" for line in text.strip().splitlines()) or None


def named_values(text: str) -> dict[str, str] | str | None:
    """A line for each, such as `a = 35 mm`. Other text is left to the project's reader."""
    split = [re.split("[:=]", line, maxsplit=1) for line in text.splitlines() if line.strip()]
    values = {pair[0].strip(): pair[-1].strip() for pair in split if len(pair) == 2}
    return (values or None) if len(values) == len(split) else lines(text)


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


def points_from(text: str) -> list[list[str]] | None:
    """A line for each. Beside tabs or semicolons, a comma is left to be a decimal one."""
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    cells = (
        re.split("[\t;]" if re.search("[\t;]", line) else "," if "," in line else " +", line)
        for line in lines
    )
    return [[cell.strip() for cell in row] for row in cells] or None


def pasted_cases(text: str, units: str = "si") -> list[dict[str, Any]]:
    """From a spreadsheet's cells: with our headings, or all six components in our order."""
    first = text.strip("\r\n").splitlines()[0].split("\t")
    if any(re.fullmatch(r"[-−+]?[\d.,]+", cell.strip()) for cell in first):
        if len(first) not in (len(COMPONENTS), len(COMPONENTS) + 1):
            raise InputError(f"copy the headings too, or a name and all of {', '.join(COMPONENTS)}")
        text = "\t".join(["Name", *COMPONENTS][-len(first) :]) + "\n" + text
    read = TableReader(lambda _: text.encode(), units).cases(
        LoadTable(file="what was pasted"), True
    )
    if left_out := read.skipped + read.ignored:
        raise InputError(f"this would leave out {', '.join(left_out)}; paste only names and loads")
    loads = (Load(**{k: v for k, v in zip(COMPONENTS, row, strict=True) if v}) for row in read.rows)
    return [
        {"name": name, **as_typed(load, units, exclude_unset=True)}
        for name, load in zip(read.names, loads, strict=True)
    ]
