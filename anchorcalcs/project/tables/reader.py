"""One fixing's load cases from a table."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from anchorcalcs.errors import InputError, Problem
from anchorcalcs.project import limits
from anchorcalcs.project.fields import parse_text, suggestion
from anchorcalcs.project.load_models import COMPONENTS, ColumnRead, LoadTable, TableReading
from anchorcalcs.project.numbers import parse_quantity
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.columns import LoadColumn, load_columns
from anchorcalcs.project.tables.grid import TOTAL, Grid, Row, choose_sheet, read_grid
from anchorcalcs.project.tables.sheets import Sheet, open_sheets

_PLAIN = re.compile(r"(?:[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?\n)*", re.ASCII)
_MOST_PROBLEMS = 50
# A last mark is a decimal one unless it could be grouping thousands.
_DECIMAL_PROOFS = {
    mark: re.compile(
        rf"[{mark}](?:\d{{1,2}}|\d{{4,}})(?![\d.,])|(?:(?<![\d.,])0|\d{{4}}|[{other}]\d{{3}})[{mark}]\d{{3}}(?![\d.,])"
    )
    for mark, other in (".,", ",.")
}


@dataclass
class TableReader:
    """Reads and splits each file once, however many fixings use it."""

    read: Callable[[str], bytes]
    _sheets: dict[object, tuple[str, list[Sheet]]] = field(default_factory=dict)
    _grids: dict[object, Grid] = field(default_factory=dict)
    _marks: dict[object, str | None] = field(default_factory=dict)

    def cases(self, spec: LoadTable) -> TableReading:
        try:
            return self._cases(spec)
        except InputError as error:
            found = [replace(p, file=p.file or spec.file) for p in error.problems]
            if (more := len(found) - _MOST_PROBLEMS) > 0:
                found[_MOST_PROBLEMS:] = [Problem(f"has {more} more problems", spec.file)]
            raise InputError(found) from error

    def _grid(self, spec: LoadTable) -> tuple[str, Grid]:
        file = spec.file, spec.encoding
        if file not in self._sheets:
            content = self.read(spec.file)
            self._sheets[file] = (
                hashlib.sha256(content).hexdigest(),
                open_sheets(content, spec.encoding),
            )
        checksum, sheets = self._sheets[file]
        key = file, spec.sheet, frozenset(map(h.mapped_name, spec.columns.values()))
        if key not in self._grids:
            self._grids[key] = read_grid(
                *choose_sheet(sheets, spec.sheet, spec.columns), spec.columns
            )
        return checksum, self._grids[key]

    def _cases(self, spec: LoadTable) -> TableReading:
        checksum, grid = self._grid(spec)
        if grid.problems:
            raise InputError(grid.problems)
        columns, nodes = load_columns(grid, spec), _nodes(grid, spec)
        key = id(grid), tuple(column.heading.index for column in columns)
        if key not in self._marks:
            self._marks[key] = _decimal_mark(grid, columns)
        mark = {"comma": ",", "point": "."}.get(spec.decimal or "", self._marks[key])
        listed = [(node, row) for node in nodes for row in grid.nodes[node]]
        if len(listed) > limits.LOAD_CASES:
            raise InputError(f"has more than {limits.LOAD_CASES} load cases for one fixing")
        totals = {
            row.number: row.case
            for node, row in listed
            if _is_total(grid, node, row, columns, mark)
        }
        listed = [(node, row) for node, row in listed if row.number not in totals]
        used = {column.heading.index for column in columns}
        used |= {each.index for each in (grid.node_column, grid.name_column) if each}
        return TableReading.model_construct(
            file=spec.file,
            sha256=checksum,
            read_as=grid.sheet.description,
            nodes=[node for node in nodes if node],
            columns=[
                ColumnRead(component=c.component, heading=c.heading.text, unit=c.unit, sign=c.sign)
                for c in columns
            ],
            ignored=[each.text for each in grid.headings if each.text and each.index not in used],
            other_rows=sum(map(len, grid.nodes.values())) - len(listed) - len(totals),
            skipped=[
                f"row {n} ({why[:60]})" for n, why in sorted([*grid.skipped, *totals.items()])
            ],
            names=_names(listed, len(nodes) > 1),
            rows=_values([row for _, row in listed], columns, mark).tolist(),
        )


def _nodes(grid: Grid, spec: LoadTable) -> list[str]:
    if not grid.nodes:
        raise InputError(Problem("has no load case under its header", line=grid.header_row))

    def problem(message: str) -> Problem:
        return Problem(message, line=grid.header_row, field=str(grid.node_column or ""))

    if not grid.node_column:
        if spec.node:
            raise InputError(problem("has no Node, Joint or Label column; remove `node`"))
        return [""]
    if not spec.node and len(grid.nodes) > 1:
        some = ", ".join(list(grid.nodes)[:12])
        message = f"has {len(grid.nodes)} nodes ({some}); choose with `node`: one, a list, or all"
        raise InputError(problem(message))
    if not spec.node or ([node.casefold() for node in spec.node] == ["all"]):
        return list(grid.nodes)
    spellings: dict[str, list[str]] = {}
    for name in grid.nodes:
        spellings.setdefault(_node_form(name), []).append(name)
    if missing := [node for node in spec.node if _node_form(node) not in spellings]:
        messages = (f"has no node {node!r}; {suggestion(node, grid.nodes)}" for node in missing)
        raise InputError(problem(message) for message in messages)
    return list(dict.fromkeys(name for node in spec.node for name in spellings[_node_form(node)]))


def _node_form(name: str) -> str:
    """12, 12.0 and 012 are one node, so that no row of it is missed."""
    whole = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", name)
    return whole[1] if whole else " ".join(name.split()).casefold()


def _decimal_mark(grid: Grid, columns: list[LoadColumn]) -> str | None:
    """The mark that some cell proves. 1,200 proves nothing; nor, beside semicolons, does 1.200."""
    if not grid.sheet.delimiter:
        return "."
    text = "\n".join(cell for column in columns for cell in grid.column(column.heading.index))
    proven = [
        mark for mark, proof in _DECIMAL_PROOFS.items() if mark in text and proof.search(text)
    ]
    if len(proven) == 1:
        return proven[0]
    return "either" if proven or grid.sheet.delimiter == ";" else None


def _values(rows: list[Row], columns: list[LoadColumn], mark: str | None) -> np.ndarray:
    table, problems = np.zeros((len(rows), len(COMPONENTS))), []
    for column in columns:
        cells = [row.cells[column.heading.index] for row in rows]
        target = table[:, COMPONENTS.index(column.component)]
        if (plain := _plain_numbers(cells, mark)) is not None and abs(plain * column.factor).max(
            initial=0
        ) <= limits.MAGNITUDE:
            target[:] = (
                plain if column.factor == 1 else [float(f"{v:.15g}") for v in plain * column.factor]
            )
        else:
            for position, (row, cell) in enumerate(zip(rows, cells, strict=True)):
                try:
                    if not cell:
                        raise ValueError("is empty; write 0 for no load")
                    dimension = h.DIMENSIONS[column.component]
                    target[position] = parse_quantity(cell, dimension, column.factor, mark)
                except ValueError as error:
                    mend = ", or add `decimal: comma` or `point`" * ("ambiguous" in str(error))
                    problems.append(
                        Problem(f"{error}{mend}", line=row.number, field=str(column.heading))
                    )
        target *= column.sign
    if problems:
        raise InputError(sorted(problems, key=lambda problem: problem.line or 0))
    table[abs(table) < limits.NOISE] = 0
    return table


def _plain_numbers(cells: list[str], mark: str | None) -> np.ndarray | None:
    """The quick way, for a column of nothing but numbers."""
    text = "\n".join([*cells, ""])
    if mark == "either" or (mark == "," and "." in text):
        return None
    text = text.replace(",", ".") if mark == "," else text
    numbers = text.split() if _PLAIN.fullmatch(text) else []
    return np.array(numbers, dtype=float) if len(numbers) == len(cells) else None


def _is_total(grid: Grid, node: str, row: Row, columns: list[LoadColumn], mark: str | None) -> bool:
    """A case may be called Total, so a row is skipped only if it really is the sum of others."""
    if not TOTAL.fullmatch(row.case):
        return False
    if not any(row.cells[column.heading.index] for column in columns):
        return True
    everything = [each for rows in grid.nodes.values() for each in rows]
    for candidates in (grid.nodes[node], everything):
        above = [r for r in candidates if r.number < row.number and not TOTAL.fullmatch(r.case)]
        filled = [column for column in columns if row.cells[column.heading.index]]
        if len(above) > 1 and not row.has_own_node:
            *parts, total = _values([*above, row], filled, mark)
            if np.allclose(np.sum(parts, axis=0), total, rtol=1e-3, atol=0.006 * len(above) ** 0.5):
                return True
    return False


def _names(listed: list[tuple[str, Row]], with_node: bool) -> list[str]:
    names = []
    for node, row in listed:
        name = f"{node}: " * with_node + (row.case or f"row {row.number}")
        try:
            names.append(
                name
                if name.isprintable() and len(name) < 100
                else parse_text(name, limits.NAME_LENGTH)
            )
        except ValueError as error:
            raise InputError(Problem(f"the case's name {error}", line=row.number)) from error
    counts = Counter(names)
    return [
        name if counts[name] == 1 else f"{name} (row {row.number})"
        for name, (_, row) in zip(names, listed, strict=True)
    ]
