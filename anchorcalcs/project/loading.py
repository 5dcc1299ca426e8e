"""From a file, or a notebook's parameters, to a validated project."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.basics.units import printing_in
from anchorcalcs.project import consistency, limits
from anchorcalcs.project.aci_file import AciFile
from anchorcalcs.project.anchor_file import AnchorFile, file_findings
from anchorcalcs.project.fields import Finding, as_typed
from anchorcalcs.project.files import decode, read_bytes
from anchorcalcs.project.inputs import Inputs
from anchorcalcs.project.load_models import LoadTable, TableReading
from anchorcalcs.project.logo import logo_type
from anchorcalcs.project.models import Fixing, Project
from anchorcalcs.project.numbers import MILLI, NOT_MEGA
from anchorcalcs.project.own_checks import ambiguity
from anchorcalcs.project.validation import located, units_of, validate, validate_fixing
from anchorcalcs.project.yaml_reader import key_form, line_of, read_yaml

if TYPE_CHECKING:
    from anchorcalcs.project.tables.reader import TableReader

ProjectSource = str | os.PathLike[str] | Mapping[str, Any] | Project
Ready = Callable[[Fixing, bytes], None]
"""Is given each fixing, with its own template, while the rest of a file is still being read."""


class Refusal(NamedTuple):
    """Why this version does not read a fixing that an earlier one may have read."""

    correction: str
    reason: str


def load_project(source: ProjectSource, *, partial_anchors: bool = False) -> Project:
    """Read a project file, or the same data as a mapping. Bad input raises `InputError`.

    `partial_anchors` admits anchors that are only a filter for `select`.
    """
    if isinstance(source, Project):
        if not partial_anchors and (findings := list(_incomplete_anchors(source))):
            raise InputError(located(findings, None, ""))
        return source
    if isinstance(source, Mapping):
        project = _Loader(Inputs(Path()), "", partial_anchors).project(source)
        plain = as_typed(project, project.project.units, exclude_unset=True)
        project.inputs.project_file = json.dumps(plain, ensure_ascii=False, indent=1).encode()
        return project
    return load_file(Path(source), partial_anchors)


def load_file(path: Path, partial_anchors: bool = False, ready: Ready | None = None) -> Project:
    inputs = Inputs(path.parent, paths=[path.absolute()])
    return read_project(read_bytes(path), str(path), inputs, partial_anchors, ready=ready)


def read_project(
    content: bytes,
    name: str,
    inputs: Inputs,
    partial_anchors: bool = False,
    refused: dict[str, Refusal] | None = None,
    ready: Ready | None = None,
) -> Project:
    """With `refused`, a fixing whose table or own check is not read is only noted there."""
    data, problems = read_yaml(decode(content, name), name)
    inputs.project_file = content
    return _Loader(inputs, name, partial_anchors, problems, refused).project(data, ready)


def read_anchor_file(content: bytes | str, name: str) -> AnchorFile:
    if len(content) > limits.ANCHOR_FILE_BYTES:
        raise InputError(Problem("is too large for an anchor's data file; split it", name))
    text = content if isinstance(content, str) else decode(content, name)
    data, problems = read_yaml(text, name)
    code = (
        next((v for k, v in data.items() if key_form(str(k)) == "code"), "")
        if isinstance(data, Mapping)
        else ""
    )
    model = AciFile if str(code).casefold().startswith("aci") else AnchorFile
    with printing_in(model.system):
        found, findings = validate(model, data)
        findings += dict.fromkeys(file_findings(found)) if found else ()
    if (problems := problems + located(findings, data, name)) or not found:
        raise InputError(sorted(problems, key=lambda problem: problem.line or 0))
    return found.with_text(text)


def load_fixing(
    data: Mapping[str, Any],
    table: Mapping[str, Any] | None = None,
    anchor_files: Mapping[str, str] | None = None,
    units: str = "si",
) -> Fixing:
    """One fixing from plain data, as a notebook has it, with any files that are already read."""
    loader = _Loader(Inputs(Path()), "", False, anchor_texts=dict(anchor_files or {}), units=units)
    reading, findings = validate(TableReading, table) if table else (None, [])
    fixing, found = loader.fixing(data, reading)
    if findings or found or loader.problems or not fixing:
        raise InputError(loader.problems + located(findings + found, data, ""))
    return fixing


def fixing_reader(folder: Path, units: str = "si") -> Callable[[Mapping[str, Any], bool], Fixing]:
    """Reads a fixing, whose anchor may be partial, and each of the folder's files only once."""
    loader = _Loader(Inputs(folder), "", False, units=units)

    def read(data: Mapping[str, Any], partial_anchor: bool) -> Fixing:
        loader.problems, loader.partial_anchors = [], partial_anchor
        fixing, findings = loader.fixing(data)
        if findings or loader.problems or not fixing:
            raise InputError(loader.problems + located(findings, data, ""))
        return fixing

    return read


def project_problems(data: Mapping[str, Any], ids: list[str], folder: Path) -> list[Problem]:
    """Of a project without its fixings, whose `ids` these are."""
    fixings = [Fixing.model_construct(id=name) for name in ids or [""]]
    project, findings = validate(Project, {**data, "fixings": fixings[:1]})
    if project:
        findings += _Loader(Inputs(folder), "", False).logo_findings(project)
        findings += consistency.review_findings(project.model_copy(update={"fixings": fixings}))
    return located(findings, data, "")


@dataclass
class _Loader:
    inputs: Inputs
    file: str
    partial_anchors: bool
    problems: list[Problem] = field(default_factory=list)
    refused: dict[str, Refusal] | None = None
    anchor_texts: dict[str, str] = field(default_factory=dict)
    units: str = "si"

    def __post_init__(self) -> None:
        self._anchor_file = cache(self._read_anchor_file)

    @cached_property
    def _tables(self) -> "TableReader":
        # Imported here, since most projects have no table.
        from anchorcalcs.project.tables.reader import TableReader

        return TableReader(self.inputs.read, self.units)

    def _read_anchor_file(self, name: str) -> AnchorFile | InputError:
        try:
            return read_anchor_file(self.anchor_texts.get(name) or self.inputs.read(name), name)
        except InputError as error:
            return error

    def _validated(self, data: Any) -> tuple[Fixing | None, list[Finding]]:
        """What a report carries was taken once, so nothing is asked about it."""
        context = {"units": self.units, "asks": self.refused is None}
        fixing, findings = validate_fixing(data, self.partial_anchors, context)
        return fixing and fixing.in_units(self.units), findings

    def fixing(
        self, data: Any, reading: TableReading | None = None
    ) -> tuple[Fixing | None, list[Finding]]:
        with printing_in(self.units):
            return self._fixing(data, reading)

    def _fixing(
        self, data: Any, reading: TableReading | None
    ) -> tuple[Fixing | None, list[Finding]]:
        fixing, findings = self._validated(data)
        if not fixing:
            return self._as_once_read(data, findings)
        if fixing.anchor.file:
            if isinstance(read := self._anchor_file(fixing.anchor.file), InputError):
                self.problems += [each for each in read.problems if each not in self.problems]
            else:
                fixing = fixing.with_anchor_file(read)
        try:
            if isinstance(fixing.loads, LoadTable):
                as_design = fixing.load_basis == "design"
                reading = reading or self._tables.cases(fixing.loads, as_design, fixing.has_sides)
                fixing = fixing.with_table(reading)
            if fixing.template:
                self.inputs.read(fixing.template)
        except InputError as error:
            if (
                self.refused is not None
                and isinstance(fixing.loads, LoadTable)
                and not fixing.table
            ):
                self.refused[fixing.id] = Refusal("table-refused", str(error.problems[0]))
                return fixing, findings
            self.problems += [problem for problem in error.problems if problem not in self.problems]
            return fixing, findings
        if self.refused is not None and (reason := ambiguity(fixing.own_checks)):
            self.refused[fixing.id] = Refusal("own-check-readings", reason)
            return fixing, findings
        return fixing, findings + list(consistency.fixing_findings(fixing, self.partial_anchors))

    def _as_once_read(
        self, data: Any, findings: list[Finding]
    ) -> tuple[Fixing | None, list[Finding]]:
        """Reports exist in which mN was taken for MN, and they must still open."""
        reason = next((message for _, message in findings if NOT_MEGA in message), "")
        if self.refused is None or not reason:
            return None, findings
        respelt = json.loads(MILLI.sub("M", json.dumps(data, ensure_ascii=False)))
        fixing, findings = self._validated(respelt)
        if fixing:
            self.refused[fixing.id] = Refusal("unit-case", reason)
        return fixing, findings

    def project(self, data: Any, ready: Ready | None = None) -> Project:
        if not isinstance(data, Mapping):
            mend = "it needs `project:` and `fixings:`; `anchorcalcs new DIR` writes a starter"
            raise InputError(Problem(f"is not a project file: {mend}", self.file, 1))
        key = next((key for key in data if key_form(str(key)) == "fixings"), "fixings")
        entries = list(data[key]) if isinstance(data.get(key), list | tuple) else []
        if len(entries) > limits.FIXINGS:
            message = f"has more than {limits.FIXINGS} items; split the project"
            raise InputError(Problem(message, self.file, line_of(data, ("fixings",)), "fixings"))

        self.units = units_of(data)
        findings, fixings = list(_repeated_ids(entries)), []
        for index, entry in enumerate(entries):
            fixing, found = self.fixing(entry)
            findings += [(("fixings", index, *path), message) for path, message in found]
            fixings += [fixing] if fixing else []
            if ready and fixing and not (findings or self.problems):
                ready(fixing, self.inputs.read_if_named(fixing.template))
        project, found = validate(Project, {**data, key: fixings} if entries else data)
        findings += [
            (path, message) for path, message in found if not entries or path != ("fixings",)
        ]
        if project:
            findings += self.logo_findings(project)
            findings += consistency.review_findings(project) if len(fixings) == len(entries) else ()
        problems = self.problems + located(findings, data, self.file)
        if problems or not project:
            raise InputError(
                sorted(problems, key=lambda p: (p.file != self.file, p.file, p.line or 0))
            )
        return project.with_inputs(self.inputs)

    def logo_findings(self, project: Project) -> Iterator[Finding]:
        try:
            if project.project.logo:
                logo_type(self.inputs.read(project.project.logo))
        except (InputError, ValueError) as error:
            yield ("project", "logo"), str(error)


def _incomplete_anchors(project: Project) -> Iterator[Finding]:
    for index, fixing in enumerate(project.fixings):
        found = [
            (("anchor", *path), m) for path, m in consistency.anchor_findings(fixing.anchor, False)
        ]
        for path, message in (
            *found,
            *consistency.splitting_findings(fixing),
            *consistency.anchor_file_findings(fixing, False),
        ):
            yield ("fixings", index, *path), message


def _repeated_ids(entries: list[Any]) -> Iterator[Finding]:
    seen: set[str] = set()
    for index, entry in enumerate(entries):
        items = entry.items() if isinstance(entry, Mapping) else ()
        for name in (" ".join(str(v).split()) for k, v in items if key_form(str(k)) == "id"):
            if name in seen:
                yield ("fixings", index, "id"), f"{name!r} is used twice; give each its own id"
            seen.add(name)
