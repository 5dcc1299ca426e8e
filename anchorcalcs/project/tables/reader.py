"""One fixing's load cases from a table."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.project import limits
from anchorcalcs.project.fields import parse_text
from anchorcalcs.project.load_models import ColumnRead, LoadTable, TableReading
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables import row_kinds
from anchorcalcs.project.tables.advice import Adviser
from anchorcalcs.project.tables.case_kinds import chosen_cases, judge_kinds, without_modes
from anchorcalcs.project.tables.choice import chosen_tables
from anchorcalcs.project.tables.columns import LoadColumn, load_columns, named_by
from anchorcalcs.project.tables.doubts import doubts
from anchorcalcs.project.tables.grid import Grid, read_grid
from anchorcalcs.project.tables.leftovers import Leftovers, Source, unread_point
from anchorcalcs.project.tables.lines import printable, some
from anchorcalcs.project.tables.nodes import (
    chosen_rows,
    label_form,
    refuse_without_nodes,
    spellings,
    takes_all,
)
from anchorcalcs.project.tables.roles import roles_of
from anchorcalcs.project.tables.segments import Segment, segments
from anchorcalcs.project.tables.sheets import Sheet, TableFile, choose_sheet, open_file
from anchorcalcs.project.tables.summaries import refuse_halves, summary_words
from anchorcalcs.project.tables.supports import Case, Entry, Evidence
from anchorcalcs.project.tables.totals import totals
from anchorcalcs.project.tables.values import Numbers

_MOST_PROBLEMS = 50
_ROW_KEYS = {"node", "cases", "table", *row_kinds.KEYS}
"""Fixings whose keys differ only in these read a table's columns alike."""
_TURNS_TEXT = re.compile("[\u202a-\u202e\u2066-\u2069]")


@dataclass
class _Columns:
    """One table as one set of keys reads its columns."""

    leftovers: Leftovers
    evidence: Evidence

    @cached_property
    def summary(self) -> str:
        return summary_words(self.leftovers.grid)


@dataclass
class _Found:
    """What the chosen tables have given so far."""

    supports: dict[tuple[str, ...], list[Entry]] = field(default_factory=dict)
    """By the prefix of the cases' names, and the place."""
    nodes: list[str] = field(default_factory=list)
    columns: list[LoadColumn] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    points: dict[str, str] = field(default_factory=dict)
    lost: list[tuple[Grid, h.Heading]] = field(default_factory=list)
    rows: int = 0
    other_rows: int = 0


@dataclass
class TableReader:
    """Reads and splits each file once, however many fixings use it."""

    read: Callable[[str], bytes]
    units: str = "si"
    """The system of numbers that have no unit."""
    _files: dict[object, tuple[str, TableFile]] = field(default_factory=dict)
    _sources: dict[object, Source] = field(default_factory=dict)
    _columns: dict[object, _Columns] = field(default_factory=dict)

    def cases(self, spec: LoadTable, as_design: bool, has_sides: bool = False) -> TableReading:
        """`has_sides` says that the direction of a shear or a moment matters to the fixing."""

        def keeps_every_load(tried: LoadTable) -> bool:
            lost = self._cases(tried, as_design, has_sides)[1].lost
            return all(heading in named_by(grid, spec.ignore) for grid, heading in lost)

        try:
            return self._cases(spec, as_design, has_sides)[0]
        except InputError as error:
            found = [
                Problem(printable(p.message), p.file or spec.file, p.line, printable(p.field))
                for p in Adviser(keeps_every_load).advised(spec, error.problems)
            ]
            if (more := len(found) - _MOST_PROBLEMS) > 0:
                found[_MOST_PROBLEMS:] = [Problem(f"has {more} more problems", spec.file)]
            raise InputError(found) from error

    def _open(self, spec: LoadTable) -> tuple[str, Source]:
        name = spec.file, spec.encoding
        if name not in self._files:
            content = self.read(spec.file)
            checksum = hashlib.sha256(content).hexdigest()
            self._files[name] = checksum, open_file(content, spec.encoding)
        checksum, file = self._files[name]
        mapped = frozenset(map(h.mapped_name, spec.columns.values())) - {""}
        key = name, spec.sheet, mapped, spec.node_column, spec.case_column
        if key not in self._sources:
            sheet = choose_sheet(file, spec, mapped)
            lines = sheet.lines(mapped)
            grids = [_grid(table, sheet, spec, mapped) for table in segments(lines, mapped)]
            self._sources[key] = Source(file, sheet, lines, grids)
        return checksum, self._sources[key]

    def _cases(
        self, spec: LoadTable, as_design: bool, has_sides: bool
    ) -> tuple[TableReading, _Found]:
        checksum, source = self._open(spec)
        chosen, found = chosen_tables(source.grids, spec), _Found()
        for grid, share in zip(chosen, _shares(spec, chosen), strict=True):
            self._take(found, source, grid, share, as_design)
        if found.rows > limits.LOAD_CASES:
            raise InputError(f"has more than {limits.LOAD_CASES} load cases for one fixing")
        kinds = row_kinds.RowKinds(spec, has_sides)
        cases = kinds.cases((key[0], entries) for key, entries in found.supports.items())
        found.points |= kinds.points | unread_point(found.unread + source.unread(spec, chosen))
        for table in (g.table for g in source.grids if not any(g is each for each in chosen)):
            found.skipped.append((table.header.number, f"another table, of {len(table.body)} rows"))
            found.points["table-other-tables"] = ""
        if not source.file.shows_errors:
            found.points["confirm-table-errors"] = ""
        return _reading(spec, checksum, source.sheet, found, cases), found

    def _read_columns(self, source: Source, grid: Grid, spec: LoadTable) -> _Columns:
        key = id(grid), spec.model_dump_json(exclude={*_ROW_KEYS, "situations"})
        if key not in self._columns:
            columns = load_columns(grid, spec, source.mentions, self.units)
            numbers = Numbers(grid, columns, source.sheet.delimiter, spec.decimal)
            self._columns[key] = _Columns(Leftovers(source, spec, numbers), Evidence(numbers))
        return self._columns[key]

    def _take(
        self, found: _Found, source: Source, grid: Grid, spec: LoadTable, as_design: bool
    ) -> None:
        if grid.problems:
            raise InputError(grid.problems)
        refuse_without_nodes(grid, spec)
        read, skipped = self._read_columns(source, grid, spec), [*grid.skipped]
        numbers, points = read.evidence.numbers, found.points

        listed = chosen_rows(grid, spec, skipped)
        nodes = list(dict.fromkeys(node for node, _ in listed))
        sums = totals(numbers, nodes)
        skipped += [(row.number, row.name) for row in sums]
        left_out = {row.number for row in sums}
        listed = [(node, row) for node, row in listed if row.number not in left_out]
        if not listed:
            raise InputError(grid.problem("has no load case under its header"))
        offered = without_modes(grid, spec, listed, points)
        listed = chosen_cases(grid, spec, offered, len(offered) < len(listed))
        if spec.cases:
            refuse_halves(grid, spec, offered, listed)
        judge_kinds(grid, spec, listed, as_design, points)

        rows = [row for _, row in listed]
        table = numbers.read(rows)
        points |= dict(doubts(grid, spec, numbers.columns, rows, table)) | read.leftovers.points
        if read.summary:
            points["confirm-table-summary"] = f"It says {read.summary}."
        if parted := some(str(row.number) for row in rows if row.was_parted):
            points["table-parted-numbers"] = f"Rows: {parted}."
        has_several, places = len(nodes) > 1 or len(spec.node) > 1, grid.roles.places
        for position, (node, row), loads in zip(count(found.rows), listed, table.tolist()):
            support = (f"{node}: " if has_several else "", *[row.cells[e.index] for e in places])
            found.supports.setdefault(support, []).append(
                Entry(position, row, loads, read.evidence)
            )
        used = [*(column.heading for column in numbers.columns), grid.roles.node, grid.roles.case]
        found.ignored += [
            each.text or str(each)
            for each in grid.headings
            if each not in used and (each.text or each.index in grid.first_numbers)
        ]
        found.nodes += nodes
        found.columns += numbers.columns
        found.skipped += skipped
        found.unread += read.leftovers.unread
        found.lost += [(grid, heading) for heading in read.leftovers.lost]
        found.rows += len(rows)
        found.other_rows += len(grid.rows) - len(rows) - len(sums)


def _grid(table: Segment, sheet: Sheet, spec: LoadTable, mapped: frozenset[str]) -> Grid:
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
    grid = read_grid(table, roles, loads, sheet.formats) if loads else Grid(table, roles, loads)
    grid.problems[:] = problems or grid.problems
    return grid


def _shares(spec: LoadTable, chosen: list[Grid]) -> list[LoadTable]:
    """For each table, the nodes that it has. One that none has is asked of the first."""
    if len(chosen) == 1 or takes_all(spec) or not spec.node:
        return [spec] * len(chosen)
    held = [[n for n in spec.node if label_form(n) in spellings(grid)] for grid in chosen]
    held[0] += [node for node in spec.node if not any(node in nodes for nodes in held)]
    return [spec.model_copy(update={"node": nodes or spec.node}) for nodes in held]


def _reading(
    spec: LoadTable, checksum: str, sheet: Sheet, found: _Found, cases: list[Case]
) -> TableReading:
    keys = spec.model_dump(include=_ROW_KEYS - {"node"} | {"where"}, exclude_defaults=True)
    keys |= keys.pop("where", {})
    columns = (
        ColumnRead(
            component=c.component,
            heading=printable(c.heading.text),
            unit=printable(c.unit),
            sign=c.sign,
        )
        for c in found.columns
    )
    return TableReading.model_construct(
        file=spec.file,
        sha256=checksum,
        read_as=printable(sheet.description),
        nodes=list(dict.fromkeys(map(printable, filter(None, found.nodes)))),
        columns=list(dict.fromkeys(columns)),
        ignored=list(dict.fromkeys(map(printable, found.ignored))),
        other_rows=found.other_rows,
        skipped=[f"row {n} ({printable(why[:60])})" for n, why in sorted(found.skipped)],
        names=_names(cases),
        rows=[components for _, _, components in cases],
        chosen_by=[f"{key}: {', '.join(entries)}" for key, entries in keys.items()],
        points={name: printable(particulars) for name, particulars in found.points.items()},
    )


def _names(cases: list[Case]) -> list[str]:
    names = []
    for name, row, _ in cases:
        try:
            is_plain = name.isprintable() and len(name) < 100
            names.append(
                name if is_plain else parse_text(_TURNS_TEXT.sub("", name), limits.NAME_LENGTH)
            )
        except ValueError as error:
            raise InputError(Problem(f"the case's name {error}", line=row.number)) from error
    counts = Counter(names)
    return [
        name if counts[name] == 1 else f"{name} (row {row.number})"
        for name, (_, row, _) in zip(names, cases, strict=True)
    ]
