"""A project that is being designed, and the changes that can be made to it."""

from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any, TypeVar, cast

from anchorcalcs.basics.errors import InputError
from anchorcalcs.lab.designer.addresses import Address, Addresses, pattern
from anchorcalcs.lab.designer.document import Document
from anchorcalcs.lab.designer.fields import Situation
from anchorcalcs.lab.designer.project_file import ProjectFile
from anchorcalcs.lab.designer.results import Results
from anchorcalcs.lab.designer.tree import changes, detached, get, plain
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.fields import as_typed
from anchorcalcs.project.models import Fixing
from anchorcalcs.project.validation import units_of

FIXINGS = ("fixings",)
_NEW = {"base": {"material": "C30/37", "thickness": "200"}, "loads": [{"name": "ULS1", "N": "5"}]}
_Done = TypeVar("_Done")

SHORTHANDS = {"environment": "exposure", "profile": "shape"}
"""Sections that may be one word, each with the key that the word stands for."""


class Session:
    def __init__(self, source: Path | Document) -> None:
        self.file = ProjectFile(source) if isinstance(source, Path) else None
        self.document = self.file.document if self.file else cast(Document, source)
        self.results = Results(self.file.path.parent if self.file else Path())
        self._addresses = Addresses()
        self._chosen: Address = ()
        self._aside: dict[Address, Any] = {}
        """What a choice has made needless, in case the choice is changed back."""
        self.removed: list[tuple[Address, int, Any]] = []
        self.results.follow(self.document)

    def with_file(self, act: Callable[[ProjectFile], _Done]) -> _Done | None:
        """For whatever may put another version of the document in place of this one."""
        if not self.file:
            return None
        old = self.document
        try:
            return act(self.file)
        finally:
            if (new := self.file.document) is not old:
                self.document = new
                self._addresses.follow(plain(old.data), plain(new.data), old.ids(), new.ids())

    def follow(self) -> list[str]:
        """Gives the files that have changed on disk."""
        is_newer = self.with_file(ProjectFile.follow)
        return [self.document.name] * bool(is_newer) + self.results.follow(self.document)

    def merge(self, before: Any, after: Any) -> list[str]:
        old, ids = plain(self.document.data), self.document.ids()
        clashes = self.document.merge(before, after, overrules=True)
        self._addresses.follow(old, plain(self.document.data), ids, self.document.ids())
        return clashes

    def items(self, address: Address) -> list[Address]:
        return self._addresses.items(self.document.data, address)

    def keys(self, address: Address) -> tuple[str | int, ...]:
        return self._addresses.keys(address)

    def get(self, address: Address) -> Any:
        return get(self.document.data, self.keys(address))

    @property
    def chosen(self) -> Address:
        """Empty while there is no fixing."""
        fixings = self.items(FIXINGS)
        if self._chosen not in fixings:
            self._chosen = next(iter(fixings), ())
        return self._chosen

    def choose(self, fixing: Address) -> None:
        self._chosen = fixing

    @property
    def units(self) -> str:
        return units_of(self.document.data)

    def situation(self, fixing: Address) -> Situation:
        ids = [str(name) for each in self.document.fixings if (name := get(each, ("id",)))]
        return Situation(self.get(fixing) if fixing else {}, self.results.folder, ids)

    def fixing(self, partial_anchor: bool = False) -> Fixing:
        return self.results.fixing(self.document, self._position(), partial_anchor)

    def _position(self) -> int:
        if not self.chosen:
            raise InputError("There is no fixing yet. Add one.")
        return int(self.keys(self.chosen)[1])

    def screening(self) -> Screening:
        if self.file and not self.file.is_in_step:
            raise InputError("There is no result while the form and the file disagree.")
        if isinstance(found := self.results.of(self.document, self._position()), InputError):
            raise found.with_traceback(None)
        return found

    def set(self, address: Address, value: Any) -> None:
        self.document.set(self.keys(address), plain(value))
        self._addresses.renew(address)

    def edit(self, address: Address, value: Any) -> None:
        """A choice between kinds replaces the keys of the other kind."""
        fixing, section, key = address[:2], address[:3], address[-1]
        match pattern(address).removeprefix("fixings.#."):
            case "anchor.product" | "anchor.file" if value:
                size = self.situation(fixing).anchor.size
                sizes = Situation({"anchor": {key: value}}, self.results.folder).sizes()
                self.set(section, {key: value} | ({"size": size} if size in sizes else {}))
            case "layout.points" | "loads.file" if bool(value) != bool(self.get(address)):
                self._swap(section, value and {key: value})
            case "layout.nx" | "layout.ny":
                self.set(address, value)
                spacing = (*section, f"s{key[1]}")
                if (is_single := value in (None, "1")) == bool(self.get(spacing)):
                    self._swap(spacing, None, is_single)
            case _ if address[-2] in SHORTHANDS and isinstance(
                alone := self.get(address[:-1]), str
            ):
                self.set(address[:-1], {SHORTHANDS[str(address[-2])]: alone})
                self.set(address, value)
            case _:
                self.set(address, value)

    def _swap(self, address: Address, value: Any, puts_aside: bool = False) -> None:
        if value or puts_aside:
            self._aside[address] = detached(self.get(address))
        else:
            value = self._aside.pop(address, None)
        self.document.set(self.keys(address), value)
        self._addresses.renew(address)

    def become(self, changed: Fixing) -> None:
        """Write only what differs, so that the rest stays as it was typed."""
        old, new = (
            as_typed(each, self.units, exclude={"loads"}, exclude_defaults=True)
            for each in (self.fixing(partial_anchor=True), changed)
        )
        if old.get("anchor") != new.get("anchor"):
            old["anchor"] = None
        for keys, _, value in changes(old, new):
            self.set((*self.chosen, *map(str, keys)), value)

    def insert(
        self, listed: Address, item: Any, position: int | None = None, name: str = ""
    ) -> Address:
        length = len(self.items(listed))
        position = length if position is None else min(position, length)
        self.document.insert((*self.keys(listed), position), item)
        return self._addresses.insert(listed, position, name)

    def add_fixing(self, original: Address = ()) -> None:
        ids = self.document.ids()
        name = next(f"F{n}" for n in count(len(ids) + 1) if f"F{n}" not in ids)
        new = plain(self.get(original)) if original else {"id": name, **_NEW}
        after = int(self.keys(original)[1]) + 1 if original else None
        self._chosen = self.insert(FIXINGS, new, after)
        self.set((*self._chosen, "id"), name)

    def remove(self, item: Address) -> None:
        """Of any list; or a key that no field has."""
        if isinstance(position := self.keys(item)[-1], str):
            self.set(item, None)
            return
        self.removed.append((item, position, self.get(item)))
        self.document.set(self.keys(item), None)
        self._addresses.remove(item)
        if item == self._chosen and (left := self.items(FIXINGS)):
            self._chosen = left[min(position, len(left) - 1)]

    def restore(self) -> None:
        if self.removed:
            address, position, item = self.removed.pop()
            self.insert(address[:-1], item, position, address[-1])
            self._chosen = address[:2] if address[:1] == FIXINGS else self._chosen
