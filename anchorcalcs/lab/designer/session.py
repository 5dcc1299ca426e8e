"""A project that is being designed: its document, the chosen fixing, and what that comes to."""

from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.units import utilisation_text
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.lab.designer.document import Document, Keys, changes, detached, get
from anchorcalcs.lab.designer.fields import Folder, Situation
from anchorcalcs.lab.designer.typed import shown, stored
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.loading import fixing_reader
from anchorcalcs.project.models import Fixing

_NEW = {
    "anchor": {},
    "base": {"material": "C30/37", "thickness": 200},
    "loads": [{"name": "ULS1", "N": 5}],
}


class Session:
    def __init__(self, document: Document, folder: Path) -> None:
        self.position = 0
        self._aside: dict[tuple[int, str], Any] = {}
        """What a change of kind has replaced, in case it is changed back."""
        self._removed: list[tuple[int, Any]] = []
        self._folder = folder
        self.take(document)

    def take(self, document: Document) -> None:
        """Its files are read afresh too."""
        self.document, self.folder = document, Folder(self._folder)
        self._read = fixing_reader(self._folder)
        self.position = min(self.position, len(document.fixings) - 1)
        self._verdicts: dict[str, str] = {}

    @property
    def now(self) -> Situation:
        return Situation(self.document.fixings[self.position], self.folder)

    def fixing(self, partial_anchor: bool = False) -> Fixing:
        return self._read(self.document.read(self.position), partial_anchor)

    def screening(self) -> Screening:
        found = screened(self.fixing())
        self._verdicts[repr(self.now.data)] = _verdict(found)
        return found

    def labels(self) -> list[str]:
        found = []
        for position, data in enumerate(self.document.fixings):
            if repr(data) not in self._verdicts:
                try:
                    verdict = _verdict(screened(self._read(self.document.read(position), False)))
                except InputError:
                    verdict = "incomplete"
                self._verdicts[repr(data)] = verdict
            name = " ".join(shown(get(data, (key,))) for key in ("id", "title")).strip()
            found.append(f"{name}: {self._verdicts[repr(data)]}")
        return found

    def edit(self, keys: Keys, value: Any) -> bool:
        """Says whether more changed than that one value."""
        if keys[0] == "project":
            self.document.set(None, keys, value)
            return False
        whole = self._whole_section(keys, value)
        self.document.set(self.position, *(whole or (keys, value)))
        if keys in (("layout", "nx"), ("layout", "ny")) and value in (None, 1):
            self.document.set(self.position, ("layout", f"s{str(keys[1])[1]}"), None)
        return bool(whole) and keys[0] not in ("layout", "environment")

    def _whole_section(self, keys: Keys, value: Any) -> tuple[Keys, Any] | None:
        """A choice between kinds replaces the keys of the other kind."""
        now, section = self.now, str(keys[0])
        before = now.has(section)
        if keys in (("anchor", "product"), ("anchor", "file")) and value:
            sizes = Situation({"anchor": {keys[1]: value}}, self.folder).sizes()
            size = {"size": now.anchor.size} if now.anchor.size in sizes else {}
            return keys[:1], {keys[1]: value} | size
        if keys in (("layout", "points"), ("loads", "file")):
            if not value:
                return keys[:1], self._aside.pop((id(now.data), section), None)
            if not get(before, keys[1:]):
                self._aside[id(now.data), section] = detached(before)
                return keys[:1], {keys[1]: value}
        if section == "environment" and isinstance(before, str):
            kept = {"exposure": before, keys[1]: value}
            return keys[:1], {key: each for key, each in kept.items() if each is not None} or None
        return None

    def become(self, changed: Fixing) -> None:
        """Write only what differs, so that the rest stays as it was typed."""
        old, new = (
            each.model_dump(exclude={"loads"}, exclude_defaults=True)
            for each in (self.fixing(partial_anchor=True), changed)
        )
        if old.get("anchor") != new.get("anchor"):
            old["anchor"] = None
        for keys, _, value in changes(old, new):
            self.document.set(self.position, keys, _plain(value))

    def add(self, is_copy: bool) -> None:
        fixings, ids = self.document.fixings, self.document.ids()
        new = detached(_plain(self.now.data if is_copy else {"id": "", **_NEW}))
        self.position += 1
        fixings.insert(self.position, new)
        self.edit(("id",), next(f"F{n}" for n in count(len(ids) + 1) if f"F{n}" not in ids))

    def remove(self) -> None:
        if len(self.document.fixings) == 1:
            raise InputError("a project needs one fixing at least")
        self._removed.append((self.position, self.document.fixings.pop(self.position)))
        self.position = min(self.position, len(self.document.fixings) - 1)

    def restore(self) -> None:
        if self._removed:
            position, data = self._removed.pop()
            self.position = min(position, len(self.document.fixings))
            self.document.fixings.insert(self.position, data)


def _plain(value: Any) -> Any:
    """Without comments, and with whole numbers as such."""
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return stored(shown(value)) if type(value) is float else value


def _verdict(screening: Screening) -> str:
    result = outcome(screening)
    used = f" {utilisation_text(result.utilisation)}" * bool(result.governing)
    return result.verdict.upper().replace("-", " ") + used
