"""From rows to load cases: each is a combination, an envelope's extreme, or sizes alone."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from anchorcalcs.basics.errors import InputError
from anchorcalcs.project import limits
from anchorcalcs.project.fields import suggestion
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.situations import looks_seismic
from anchorcalcs.project.tables import unsigned
from anchorcalcs.project.tables.advice import Mend, Question
from anchorcalcs.project.tables.case_kinds import matching
from anchorcalcs.project.tables.envelopes import IN_STEP, alike_rows, marked_envelopes
from anchorcalcs.project.tables.lines import quoted, some
from anchorcalcs.project.tables.supports import Case, Entry, as_written, mixes

KEYS = ("combinations", "unsigned", "envelope")
"""A row that several of them name is of the last kind."""


@dataclass
class RowKinds:
    spec: LoadTable
    has_sides: bool
    """Whether the direction of a shear or a moment matters to the fixing."""
    _instead: dict[int, list[Case]] = field(default_factory=dict)
    _added: dict[int, list[Case]] = field(default_factory=dict)
    _said: dict[int, str] = field(default_factory=dict)
    """The key that names a row. These three are by the row's position."""
    _named: dict[str, list[str]] = field(default_factory=dict)
    _count: int = 0

    @property
    def points(self) -> dict[str, str]:
        return {name: f"Here: {some(rows)}." for name, rows in self._named.items()}

    def cases(self, supports: Iterable[tuple[str, list[Entry]]]) -> list[Case]:
        """Each support comes with the prefix of its cases' names."""
        listed = list(supports)
        every = [entry for _, entries in listed for entry in entries]
        self._said, self._count = self._keys_of(every), len(every)
        for _, entries in listed:
            self._sort(entries)
        taken = sorted((entry.position, prefix, entry) for prefix, rows in listed for entry in rows)
        found: list[Case] = []
        for position, prefix, entry in taken:
            if position not in self._instead:
                found.append((prefix + entry.name, entry.row, entry.loads))
            if position in self._instead or position in self._added:
                made = [*self._instead.get(position, ()), *self._added.get(position, ())]
                found += [(prefix + name, row, loads) for name, row, loads in made]
        return found

    def _keys_of(self, entries: list[Entry]) -> dict[int, str]:
        said, by_name = dict[int, str](), dict[str, list[int]]()
        for entry in entries if any(getattr(self.spec, key) for key in KEYS) else ():
            for name in (entry.row.case, entry.label, entry.name):
                by_name.setdefault(name, []).append(entry.position)
        for key in KEYS:
            for pattern in getattr(self.spec, key):
                if not (names := matching(pattern, by_name)):
                    mend = suggestion(pattern, filter(None, by_name))
                    raise InputError(f"has no case {pattern!r} for `{key}`; {mend}")
                said |= {position: key for name in names for position in by_name[name]}
        return said

    def _sort(self, entries: list[Entry]) -> None:
        said = self._said.get
        if rows := [each for each in entries if said(each.position) == "envelope"]:
            if len(rows) == 1:
                raise self._half(rows[0], "is the only row of its `envelope`")
            self._replace(rows[0].row.case if _one_case(rows) else "", rows)
        # What a program marks stands, whatever `combinations` says.
        for name, rows in marked_envelopes(self._left(entries)):
            self._replace(name, rows)
        if not (left := self._left(entries)):
            return
        paired = self._pair([each for each in left if said(each.position) != "combinations"])
        sizes_only = (as_written(left).min(axis=1) >= 0).ravel().tolist()
        for entry, has_no_minus in zip(left, sizes_only, strict=True):
            marks = entry.evidence.marks_of_sizes or entry.evidence.marks_of_extremes
            if has_no_minus or entry.row.step or marks or self._said:  # Most rows have none.
                self._judge(entry, has_no_minus, entry.position in paired)

    def _left(self, entries: list[Entry]) -> list[Entry]:
        return [e for e in entries if e.position not in self._instead] if self._instead else entries

    def _judge(self, entry: Entry, has_no_minus: bool, is_paired: bool) -> None:
        """One row, by itself."""
        said, evidence = self._said.get(entry.position), entry.evidence
        is_called = not said and entry.has(evidence.marks_of_sizes)
        if said == "unsigned" or unsigned.is_typed_unsigned(entry) or (is_called and has_no_minus):
            return self._both_ways(entry)
        if IN_STEP.fullmatch(entry.row.step) and not is_paired:
            raise self._half(entry, "is the Max or Min of an envelope, without its other half")
        is_open = not (said or is_paired)
        if is_called or (
            is_open and has_no_minus and unsigned.may_lack_signs(entry, self.has_sides)
        ):
            self._note("confirm-table-unsigned", _quote([entry]))
        if is_open and entry.has(evidence.marks_of_extremes):
            self._note("confirm-table-half", _quote([entry]))

    def _mixes(self, name: str, rows: list[Entry]) -> Iterator[Case]:
        """One row has only its signs to mix."""
        written = as_written(rows)
        if len(rows) == 1 or any(self._said.get(each.position) == "unsigned" for each in rows):
            written = np.vstack([written, -written])
        return mixes(name, rows[0], written)

    def _pair(self, entries: list[Entry]) -> set[int]:
        """Rows that are taken for an envelope stay as cases too, since they may be none."""
        paired: set[int] = set()
        has_nodes = bool(entries and entries[0].grid.roles.node)
        found = list(alike_rows(entries, has_nodes))
        for rows in (alike.entries for alike in found if alike.is_envelope):
            name = " / ".join(list(dict.fromkeys((e.label or e.name)[:60] for e in rows))[:2])
            own = [each.loads for each in rows]
            mixed = [e for e in self._mixes(name, rows) if e[2] not in own]
            if self.has_sides or not _one_is_worst(rows):
                self._added.setdefault(rows[-1].position, []).extend(self._counted(mixed, 0))
                self._note("confirm-table-extremes", _quote(rows))
            else:
                self._note("confirm-table-alike", _quote(rows))
            paired |= {each.position for each in rows}
        for rows in (alike.entries for alike in found):
            if not paired.issuperset(each.position for each in rows):
                self._note("confirm-table-alike", _quote(rows))
        return paired

    def _replace(self, name: str, rows: list[Entry]) -> None:
        self._instead |= {each.position: [] for each in rows}
        mixed = self._mixes(name or "Envelope", rows)
        self._instead[rows[0].position] = self._counted(mixed, len(rows))
        self._note("confirm-table-envelope", name or f"row {rows[0].row.number}")
        # Without a name of its own, the envelope hides those of its rows.
        shaken = [each for each in rows if not name and looks_seismic(each.label)]
        if shaken and not self.spec.situations:
            self._note("confirm-seismic-names", f"the envelope of {_quote(shaken)}")

    def _both_ways(self, entry: Entry) -> None:
        name = entry.row.case if IN_STEP.fullmatch(entry.row.step) else entry.name
        mixed = self._mixes(name or entry.name, [entry])
        self._instead[entry.position] = self._counted(mixed, 1)
        self._note("confirm-table-both-signs", _quote([entry]))

    def _counted(self, cases: Iterable[Case], replaced: int) -> list[Case]:
        listed = list(cases)
        self._count += len(listed) - replaced
        if self._count > limits.LOAD_CASES:
            raise InputError(
                Question(
                    f"has envelopes that make over {limits.LOAD_CASES} cases",
                    mends=[Mend({"combinations": "all"}, "only if every row acts as it stands")],
                    otherwise="export the combinations themselves",
                )
            )
        return listed

    def _note(self, point: str, rows: str) -> None:
        self._named.setdefault(point, []).append(rows)

    def _half(self, entry: Entry, message: str) -> InputError:
        mends = _as_sizes(self.spec, entry)
        otherwise = "export both halves, or the combinations themselves"
        return InputError(entry.grid.question(message, mends, None, entry.row.number, otherwise))


def _as_sizes(spec: LoadTable, entry: Entry) -> Iterator[Mend]:
    case = entry.row.case
    if unsigned.has_no_minus(entry):
        envelope = [each for each in spec.envelope if not matching(each, [case, entry.name])]
        keys = {"unsigned": [*spec.unsigned, entry.name], "envelope": envelope or None}
        yield Mend(keys, "if its values are the greatest sizes, which may act either way")


def _one_is_worst(rows: list[Entry]) -> bool:
    """Whether one has the most tension and the largest of every load, so that no mix is worse."""
    loads = np.array([each.loads for each in rows])
    sizes = np.column_stack([loads[:, 0], np.abs(loads)])
    return bool((sizes == sizes.max(axis=0)).all(axis=1).any())


def _one_case(rows: list[Entry]) -> bool:
    return len({each.row.case for each in rows}) == 1


def _quote(rows: list[Entry]) -> str:
    names = some((quoted(each.label, 40) for each in rows if each.label), 3, " and ")
    numbers = some((str(each.row.number) for each in rows), 3, " and ")
    return f"{names} (row{'s' * (len(rows) > 1)} {numbers})".strip()
