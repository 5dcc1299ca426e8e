"""A project file that is edited in place, keeping its comments, its order and all its keys."""

import io
from collections import Counter
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError
from ruamel.yaml.util import load_yaml_guess_indent

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.project.files import decode, read_bytes
from anchorcalcs.project.yaml_reader import key_form, read_yaml

Keys = tuple[str | int, ...]
"""The way to a value. None as a value is a key that is left out."""


def _key(node: Any, step: str | int) -> Any:
    if isinstance(node, Mapping):
        return next((key for key in node if key_form(str(key)) == key_form(str(step))), step)
    return step


def get(node: Any, keys: Keys) -> Any:
    for step in keys:
        if isinstance(node, Mapping):
            node = node.get(_key(node, step))
        else:
            has_it = isinstance(node, list) and isinstance(step, int) and step < len(node)
            node = node[step] if has_it else None
    return node


def detached(node: Any) -> Any:
    """A copy that shares nothing by an alias. What is new stands on one line if it is flat."""
    if not isinstance(node, Mapping | list):
        return node
    copy: Any
    if isinstance(node, list):
        copy, parts = CommentedSeq(map(detached, node)), node
    else:
        copy, parts = CommentedMap((k, detached(v)) for k, v in node.items()), [*node.values()]
    is_flow = not any(isinstance(part, Mapping) for part in parts)
    if isinstance(node, CommentedMap | CommentedSeq):
        is_flow, copy.ca.comment = bool(node.fa.flow_style()), node.ca.comment
        copy.ca.items.update(node.ca.items)
    copy.fa.set_flow_style() if is_flow else copy.fa.set_block_style()
    return copy


def _is_shared(node: Any) -> bool:
    if not isinstance(node, CommentedMap | CommentedSeq):
        return False
    parts = node.values() if isinstance(node, Mapping) else node
    return bool(node.anchor.value or getattr(node, "merge", None)) or any(map(_is_shared, parts))


def put(node: Any, keys: Keys, value: Any) -> None:
    """A section that this empties is left out."""
    key, inner = _key(node, keys[0]), get(node, keys[:1])
    if len(keys) > 1 and isinstance(inner, Mapping | list):
        put(inner, keys[1:], value)
        if inner or isinstance(node, list):
            return
        value = None
    elif value is not None:
        for step in reversed(keys[1:]):
            value = {step: value}
    elif len(keys) > 1:
        return
    if value is not None:
        node[key] = detached(value)
    elif inner is not None or (isinstance(node, Mapping) and key in node):
        del node[key]


def changes(old: Any, new: Any, keys: Keys = ()) -> Iterator[tuple[Keys, Any, Any]]:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        for key in {**old, **new}:
            yield from changes(old.get(key), new.get(key), (*keys, key))
    elif old != new:
        yield keys, old, new


def _with_comments_of(old: str, new: str) -> str:
    """ruamel.yaml ties a line of comment to the value before it, and drops the two together."""
    before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    lost = Counter(map(str.strip, before)) - Counter(map(str.strip, after))
    lines = []
    for kind, start, end, first, last in SequenceMatcher(None, before, after).get_opcodes():
        lines += after[first:last]
        for line in before[start:end] if kind != "equal" else ():
            if line.lstrip().startswith("#") and lost[line.strip()] > 0:
                lost[line.strip()] -= 1
                lines.append(line.rstrip("\n") + "\n")
    kept = "".join(lines)
    return kept if kept == new or read_yaml(kept, "")[0] == read_yaml(new, "")[0] else new


class Document:
    def __init__(self, content: bytes, name: str = "") -> None:
        self.content, self.name = content, name
        text = decode(content, name).replace("\r\n", "\n")
        meant, problems = read_yaml(text, name)
        self._original = text
        self._yaml = YAML()
        self._yaml.preserve_quotes, self._yaml.width = True, 10_000
        try:
            _, indent, offset = load_yaml_guess_indent(text)
            self._yaml.indent(
                mapping=2, sequence=max(indent or 4, (offset or 0) + 2), offset=offset or 0
            )
            self.data = self._yaml.load(text)
        except YAMLError as error:
            problems = problems or [Problem(f"cannot be edited here: {error}", name)]
        if not problems and not (
            isinstance(self.fixings, list) and all(isinstance(f, Mapping) for f in self.fixings)
        ):
            problems = [Problem("has no list of `fixings`; `anchorcalcs new` writes one", name)]
        if not problems and read_yaml(self.text(), name)[0] != meant:
            problems = [Problem("would not be written back as it is, so edit it as text", name)]
        if problems:
            raise InputError(problems)

    @property
    def fixings(self) -> Any:
        return get(self.data, ("fixings",))

    def text(self, node: Any = None) -> str:
        self._yaml.dump(self.data if node is None else node, written := io.StringIO())
        return written.getvalue()

    def read(self, position: int) -> Any:
        """A fixing just as the project's reader will take it."""
        return read_yaml(self.text(detached(self.fixings[position])), self.name)[0]

    def set(self, position: int | None, keys: Keys, value: Any) -> None:
        """In a fixing, or with no position in the project as a whole."""
        if position is not None and _is_shared(self.fixings[position]):
            self.fixings[position] = detached(self.fixings[position])
        put(self.data if position is None else self.fixings[position], keys, value)

    def ids(self) -> list[str]:
        return [str(get(fixing, ("id",))) for fixing in self.fixings]

    def _by_id(self) -> dict[str, Any]:
        return {
            **self.data,
            _key(self.data, "fixings"): dict(zip(self.ids(), self.fixings, strict=True)),
        }

    def onto(self, theirs: "Document") -> list[str]:
        """Make this one's unsaved changes in `theirs`, and name those that clash with its own."""
        clashes, now = [], theirs._by_id()
        for keys, old, new in changes(Document(self.content)._by_id(), self._by_id()):
            in_fixings, ids = key_form(str(keys[0])) == "fixings", theirs.ids()
            if (found := get(now, keys)) == new:
                continue
            if found != old or (in_fixings and len(keys) > 2 and keys[1] not in ids):
                clashes.append(".".join(map(str, keys)))
            elif not in_fixings:
                theirs.set(None, keys, new)
            elif len(keys) > 2:
                theirs.set(ids.index(str(keys[1])), keys[2:], new)
            elif new is None:
                del theirs.fixings[ids.index(str(keys[1]))]
            else:
                theirs.fixings.insert(self.ids().index(str(keys[1])), detached(new))
        return clashes

    def encoded(self) -> bytes:
        text = _with_comments_of(self._original, self.text())
        return text.replace("\n", "\r\n" if b"\r\n" in self.content else "\n").encode()

    def saved(self, path: Path) -> "Document":
        """Write the file, with what was changed in it meanwhile, and keep the version before."""
        from anchorcalcs.report.outputs import replace_file

        if len(set(self.ids())) < len(self.fixings):
            raise InputError("two fixings have the same id; give each its own")
        on_disk, merged = read_bytes(path), self
        if on_disk != self.content:
            try:
                clashes = self.onto(merged := Document(on_disk, self.name))
            except InputError:
                clashes = ["its form"]
            if clashes:
                replace_file(spare := path.with_name(f"{path.name}.unsaved"), self.encoded())
                words = (
                    f"was changed meanwhile, also in {', '.join(clashes[:5])}, and is left as it is"
                )
                raise InputError(Problem(f"{words}. Your version is in {spare.name}", path.name))
        if (content := merged.encoded()) != on_disk:
            replace_file(path.with_name(f"{path.name}.bak"), on_disk)
            replace_file(path, content, expected=on_disk)
        return Document(content, self.name)
