"""What each fixing comes to, with the files that it names as they are now."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.basics.units import printing_in, utilisation_text
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.lab.designer.document import Document
from anchorcalcs.lab.designer.fields import Folder
from anchorcalcs.lab.designer.tree import get, plain
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.loading import fixing_reader
from anchorcalcs.project.models import Fixing
from anchorcalcs.project.portable import FILE_KEYS, path_of
from anchorcalcs.project.validation import units_of


@dataclass(frozen=True)
class Verdict:
    status: str
    words: str


def _stamp(path: Path) -> object:
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino


def _files_of(fixing: Any) -> Iterator[str]:
    return (name for keys in FILE_KEYS if isinstance(name := get(fixing, keys), str))


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder, self._read = Folder(folder), fixing_reader(folder)
        self.units = "si"
        self._stamps: dict[str, object] = {}
        self._verdicts: dict[str, Verdict] = {}
        self._latest: tuple[str, Screening | InputError] = "", InputError("")

    def follow(self, document: Document) -> list[str]:
        """Gives the files that have changed. Each is stamped before it is read."""
        place = self.folder.path
        named = {name for fixing in document.fixings for name in _files_of(fixing)}
        stamps = {n: _stamp(place / path_of(n)) for n in {*named, *self._stamps}}
        changed = sorted(name for name, stamp in self._stamps.items() if stamps[name] != stamp)
        self._stamps, folder = stamps, Folder(place)
        if changed:
            self._read = fixing_reader(place, self.units)
        if changed or folder.names != self.folder.names:
            self.folder = folder
        return changed

    def _follow_units(self, document: Document) -> None:
        if (units := units_of(document.data)) != self.units:
            self.units, self._read = units, fixing_reader(self.folder.path, units)

    def _key(self, data: Any) -> str:
        return repr((self.units, plain(data), [self._stamps.get(name) for name in _files_of(data)]))

    def fixing(self, document: Document, position: int, partial_anchor: bool = False) -> Fixing:
        self._follow_units(document)
        return self._read(document.read(position), partial_anchor)

    def of(self, document: Document, position: int) -> Screening | InputError:
        self._follow_units(document)
        if (key := self._key(document.fixings[position])) != self._latest[0]:
            self._latest = key, self._worked(document, position)
            self._verdicts[key] = _verdict(self._latest[1])
        return self._latest[1]

    def _worked(self, document: Document, position: int) -> Screening | InputError:
        try:
            with printing_in(self.units):
                return screened(self.fixing(document, position))
        except InputError as error:
            return error
        except Exception as error:  # The form must stay open, so that the edit can be undone.
            return InputError(Problem(f"This is a fault of ours; please report it: {error!r}"))

    def verdicts(self, document: Document) -> list[Verdict]:
        self._follow_units(document)
        keys = [*map(self._key, document.fixings)]
        known = {
            key: self._verdicts.get(key) or _verdict(self._worked(document, position))
            for position, key in enumerate(keys)
        }
        self._verdicts = known
        return [known[key] for key in keys]


def _verdict(found: Screening | InputError) -> Verdict:
    if isinstance(found, InputError):
        return Verdict("incomplete", "incomplete")
    result = outcome(found)
    words = result.verdict.upper().replace("-", " ")
    words += f" {utilisation_text(result.utilisation)}" * bool(result.governing)
    if any(note.id == "not-for-design" for note in result.notes):
        words += ", not for design"
    return Verdict(result.verdict, words)
