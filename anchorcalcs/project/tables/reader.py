"""One fixing's load cases from a table."""

import hashlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.project import limits
from anchorcalcs.project.fields import parse_text
from anchorcalcs.project.load_models import ColumnRead, LoadTable, TableReading
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.case_kinds import chosen_cases, judge_kinds
from anchorcalcs.project.tables.choice import chosen_tables
from anchorcalcs.project.tables.columns import LoadColumn, load_columns
from anchorcalcs.project.tables.doubts import doubts
from anchorcalcs.project.tables.envelopes import Case, expanded
from anchorcalcs.project.tables.grid import Grid, read_grid
from anchorcalcs.project.tables.nodes import chosen_rows, label_form, spellings, takes_all
from anchorcalcs.project.tables.roles import roles_of
from anchorcalcs.project.tables.segments import Segment, segments
from anchorcalcs.project.tables.sheets import Sheet, choose_sheet, open_sheets
from anchorcalcs.project.tables.totals import totals
from anchorcalcs.project.tables.values import decimal_mark, values

_MOST_PROBLEMS = 50


@dataclass
class _Found:
    """What the chosen tables have given so far."""

    cases: list[Case] = field(default_factory=list)
    nodes: list[str] = field(default_factory=list)
    columns: list[LoadColumn] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    points: dict[str, str] = field(default_factory=dict)
    other_rows: int = 0


@dataclass
class TableReader:
    """Reads and splits each file once, however many fixings use it."""

    read: Callable[[str], bytes]
    _sheets: dict[object, tuple[str, list[Sheet]]] = field(default_factory=dict)
    _grids: dict[object, tuple[Sheet, list[Grid]]] = field(default_factory=dict)
    _marks: dict[object, str | None] = field(default_factory=dict)

    def cases(self, spec: LoadTable, as_design: bool) -> TableReading:
        try:
            return self._cases(spec, as_design)
        except InputError as error:
            found = [replace(p, file=p.file or spec.file) for p in error.problems]
            if (more := len(found) - _MOST_PROBLEMS) > 0:
                found[_MOST_PROBLEMS:] = [Problem(f"has {more} more problems", spec.file)]
            raise InputError(found) from error

    def _open(self, spec: LoadTable) -> tuple[str, Sheet, list[Grid]]:
        file = spec.file, spec.encoding
        if file not in self._sheets:
            content = self.read(spec.file)
            checksum = hashlib.sha256(content).hexdigest()
            self._sheets[file] = checksum, open_sheets(content, spec.encoding)
        checksum, sheets = self._sheets[file]
        mapped = frozenset(map(h.mapped_name, spec.columns.values())) - {""}
        key = file, spec.sheet, mapped, spec.node_column, spec.case_column
        if key not in self._grids:
            sheet = choose_sheet(sheets, spec.sheet, mapped)
            tables = segments(sheet.rows(mapped), sheet.first_row, mapped)
            self._grids[key] = sheet, [_grid(table, spec, mapped) for table in tables]
        return checksum, *self._grids[key]

    def _cases(self, spec: LoadTable, as_design: bool) -> TableReading:
        checksum, sheet, grids = self._open(spec)
        chosen, found = chosen_tables(grids, spec), _Found()
        for grid, share in zip(chosen, _shares(spec, chosen), strict=True):
            self._take(found, grid, share, as_design, sheet.delimiter)
        if len(found.cases) > limits.LOAD_CASES:
            raise InputError(f"has more than {limits.LOAD_CASES} load cases for one fixing")
        for table in (grid.table for grid in grids if not any(grid is each for each in chosen)):
            found.skipped.append((table.header.number, f"another table, of {len(table.body)} rows"))
            found.points["table-other-tables"] = ""
        if not sheet.shows_errors:
            found.points["confirm-table-errors"] = ""
        keys = spec.model_dump(include={"table", "where", "cases"}, exclude_defaults=True)
        keys |= keys.pop("where", {})
        return TableReading.model_construct(
            file=spec.file,
            sha256=checksum,
            read_as=sheet.description,
            nodes=list(dict.fromkeys(filter(None, found.nodes))),
            columns=[
                *dict.fromkeys(
                    ColumnRead(
                        component=c.component, heading=c.heading.text, unit=c.unit, sign=c.sign
                    )
                    for c in found.columns
                )
            ],
            ignored=list(dict.fromkeys(found.ignored)),
            other_rows=found.other_rows,
            skipped=[f"row {n} ({_printable(why[:60])})" for n, why in sorted(found.skipped)],
            names=_names(found.cases),
            rows=[components for _, _, components in found.cases],
            chosen_by=[f"{key}: {', '.join(entries)}" for key, entries in keys.items()],
            points=found.points,
        )

    def _take(
        self, found: _Found, grid: Grid, spec: LoadTable, as_design: bool, delimiter: str
    ) -> None:
        if grid.problems:
            raise InputError(grid.problems)
        columns, skipped = load_columns(grid, spec), [*grid.skipped]
        key = id(grid), tuple(column.heading.index for column in columns)
        if key not in self._marks:
            self._marks[key] = decimal_mark(grid, columns, delimiter)
        mark = {"comma": ",", "point": "."}.get(spec.decimal or "", self._marks[key])

        listed = chosen_rows(grid, spec, skipped)
        nodes = list(dict.fromkeys(node for node, _ in listed))
        sums = totals(grid, nodes, columns, lambda rows: values(rows, columns, mark, strict=False))
        skipped += [(row.number, row.name) for row in sums]
        left_out = {row.number for row in sums}
        listed = [(node, row) for node, row in listed if row.number not in left_out]
        if not listed:
            raise InputError(grid.problem("has no load case under its header"))
        listed = chosen_cases(grid, spec, listed, found.points)
        judge_kinds(grid, spec, listed, as_design, found.points)

        rows = [row for _, row in listed]
        table = values(rows, columns, mark)
        found.points |= doubts(grid, spec, columns, rows, table)
        has_several = len(nodes) > 1 or len(spec.node) > 1
        prefixes = [f"{node}: " if has_several else "" for node, _ in listed]
        cases = [
            (prefix + (row.name or f"row {row.number}"), row, components)
            for prefix, row, components in zip(prefixes, rows, table.tolist(), strict=True)
        ]
        found.cases += expanded(grid, prefixes, cases, columns, found.points)
        used = [*(column.heading for column in columns), grid.roles.node, grid.roles.case]
        found.ignored += [
            each.text or str(each)
            for each in grid.headings
            if each not in used and (each.text or each.index in grid.first_numbers)
        ]
        found.nodes += nodes
        found.columns += columns
        found.skipped += skipped
        found.other_rows += len(grid.rows) - len(rows) - len(sums)


def _grid(table: Segment, spec: LoadTable, mapped: frozenset[str]) -> Grid:
    """What is wrong with a table matters only if it is chosen."""
    by_position = [
        e for entry in spec.columns.values() for e in h.referred_to(table.headings, entry)
    ]
    loads = list(dict.fromkeys(table.loads(mapped) + by_position * bool(table.loads(mapped))))
    try:
        roles, problems = roles_of(table, spec, mapped), []
    except InputError as error:
        plain = spec.model_copy(update={"node_column": None, "case_column": None})
        roles, problems = roles_of(table, plain, mapped), list(error.problems)
    grid = read_grid(table, roles, loads) if loads else Grid(table, roles, loads)
    grid.problems[:] = problems or grid.problems
    return grid


def _shares(spec: LoadTable, chosen: list[Grid]) -> list[LoadTable]:
    """For each table, the nodes that it has. One that none has is asked of the first."""
    if len(chosen) == 1 or takes_all(spec) or not spec.node:
        return [spec] * len(chosen)
    held = [[n for n in spec.node if label_form(n) in spellings(grid)] for grid in chosen]
    held[0] += [node for node in spec.node if not any(node in nodes for nodes in held)]
    return [spec.model_copy(update={"node": nodes or spec.node}) for nodes in held]


def _printable(words: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in words).split())


def _names(cases: list[Case]) -> list[str]:
    names = []
    for name, row, _ in cases:
        try:
            is_plain = name.isprintable() and len(name) < 100
            names.append(name if is_plain else parse_text(name, limits.NAME_LENGTH))
        except ValueError as error:
            raise InputError(Problem(f"the case's name {error}", line=row.number)) from error
    counts = Counter(names)
    return [
        name if counts[name] == 1 else f"{name} (row {row.number})"
        for name, (_, row, _) in zip(names, cases, strict=True)
    ]
