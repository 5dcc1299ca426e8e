"""From a file, or a notebook's parameters, to a validated project."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from anchorcalcs.errors import InputError, Problem
from anchorcalcs.project import limits
from anchorcalcs.project.consistency import Finding
from anchorcalcs.project.files import decode, read_bytes
from anchorcalcs.project.models import Fixing, Project
from anchorcalcs.project.validation import located, validate, validate_fixing
from anchorcalcs.project.yaml_reader import key_form, line_of, read_yaml

ProjectSource = str | os.PathLike[str] | Mapping[str, Any] | Project


def load_project(source: ProjectSource, *, partial_anchors: bool = False) -> Project:
    """Read a project file, or the same data as a mapping. Bad input raises `InputError`."""
    if isinstance(source, Project):
        return source
    if isinstance(source, Mapping):
        return _validated(source, "", [], partial_anchors)
    path = Path(source)
    data, problems = read_yaml(decode(read_bytes(path), str(path)), str(path))
    return _validated(data, str(path), problems, partial_anchors)


def load_fixing(data: Mapping[str, Any] | Fixing) -> Fixing:
    """One fixing from plain data, as a notebook has it."""
    if isinstance(data, Fixing):
        return data
    fixing, findings = validate_fixing(data, partial_anchor=False)
    if findings or not fixing:
        raise InputError(located(findings, data, ""))
    return fixing


def _validated(data: Any, file: str, problems: list[Problem], partial_anchors: bool) -> Project:
    if not isinstance(data, Mapping):
        mend = "it needs `project:` and `fixings:`; `anchorcalcs new DIR` writes a starter"
        raise InputError(Problem(f"is not a project file: {mend}", file, 1))
    key = next((key for key in data if key_form(str(key)) == "fixings"), "fixings")
    entries = list(data[key]) if isinstance(data.get(key), list | tuple) else []
    if len(entries) > limits.FIXINGS:
        message = f"has more than {limits.FIXINGS} items; split the project"
        raise InputError(Problem(message, file, line_of(data, ("fixings",)), "fixings"))

    findings = list(_repeated_ids(entries))
    fixings = []
    for index, entry in enumerate(entries):
        fixing, found = validate_fixing(entry, partial_anchors)
        findings += [(("fixings", index, *path), message) for path, message in found]
        fixings += [fixing] if fixing else []
    project, found = validate(Project, {**data, key: fixings} if entries else data)
    findings += [(path, message) for path, message in found if not entries or path != ("fixings",)]
    problems = problems + located(findings, data, file)
    if problems or not project:
        raise InputError(sorted(problems, key=lambda p: (p.file != file, p.file, p.line or 0)))
    return project


def _repeated_ids(entries: list[Any]) -> Iterator[Finding]:
    seen: set[str] = set()
    for index, entry in enumerate(entries):
        items = entry.items() if isinstance(entry, Mapping) else ()
        for name in (" ".join(str(v).split()) for k, v in items if key_form(str(k)) == "id"):
            if name in seen:
                yield ("fixings", index, "id"), f"{name!r} is used twice; give each its own id"
            seen.add(name)
