"""The files that a project names. Each is read once, and kept so that a report can carry it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.project import limits
from anchorcalcs.project.files import read_bytes


@dataclass
class Inputs:
    """With no `folder`, only the files that are already here exist: the disk is never read."""

    folder: Path | None = field(compare=False)
    files: dict[str, bytes] = field(default_factory=dict)
    """By the name that the project gives them."""
    project_file: bytes = field(default=b"", compare=False)
    paths: list[Path] = field(default_factory=list, compare=False)
    """Of all that was read from the disk."""

    @classmethod
    def sealed(cls, files: Mapping[str, bytes]) -> "Inputs":
        return cls(None, dict(files))

    def read_if_named(self, name: str | None) -> bytes:
        return self.read(name) if name else b""

    def read(self, name: str) -> bytes:
        if name not in self.files:
            if self.folder is None:
                raise InputError(Problem("is not among the files that the report carries", name))
            # A project written on Windows must open elsewhere too.
            path = self.folder / name.replace("\\", "/")
            self.files[name] = read_bytes(path, limits.TABLE_BYTES)
            self.paths.append(path.absolute())
        return self.files[name]
