"""YAML to plain data with line numbers.

Every scalar stays the text that was typed, so `01` is not 1 and `no` is not false until a field
says so. The data is built from the parser's events, which lets the limits act before any
expansion.
"""

import re
from dataclasses import dataclass, field
from typing import Any, cast

import yaml

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.project import limits

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_TOO_DEEP = f"is nested more than {limits.NESTING} levels deep"
_NULLS = ("", "~", "null", "Null", "NULL")
_PROSE = ("comment", "response")
"""The keys in `review` whose text goes on past a #."""
_FROM_A_HASH = re.compile(r"([ \t]+)(#[^\r\n\x85\u2028\u2029]*)")


def key_form(key: str) -> str:
    """What two spellings of one key have in common."""
    return re.sub(r"[\s_-]+", "_", key.strip()).casefold()


class Mapping(dict[str, Any]):
    """A mapping that knows the line of each key."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: dict[str | int, int] = {}


class Sequence(list[Any]):
    """A list that knows the line of each item."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: dict[str | int, int] = {}


def _identity(key: str) -> str:
    """Letter case does not count, except that a file for ACI 318 has both N_p and n_p."""
    return key if key == "N_p" else key_form(key)


def line_of(data: Any, path: tuple[str | int, ...]) -> int:
    """The line of the deepest part of `path` that the file has."""
    line = 1
    for step in path:
        form = _identity(step) if isinstance(step, str) else step
        if form not in getattr(data, "lines", ()):
            break
        line = data.lines[form]
        key = step if isinstance(step, int) else next(k for k in data if _identity(k) == form)
        data = data[key]
    return line


def parser_of(text: str) -> Any:
    # Pasted text often brings no-break spaces, which YAML does not count as white space.
    return _LOADER(_with_plain_spaces(text))


def _with_plain_spaces(text: str) -> str:
    return re.sub("[\xa0\u202f\u2007]", " ", text)


def read_yaml(text: str, name: str) -> tuple[Any, list[Problem]]:
    """The document, and the problems that did not stop the reading."""
    try:
        reader = _Reader(text, name)
        return reader.document(), reader.problems
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        if "nesting depth" in str(error.problem):  # The parser's own limit came first.
            raise InputError(Problem(_TOO_DEEP, name, line)) from error
        start = f" (from line {error.context_mark.line + 1})" if error.context_mark else ""
        mend = "indent with spaces, close each bracket, and quote text that has : # , { or [ in it"
        message = f"is not valid YAML: {error.problem}{start}; {mend}"
        raise InputError(Problem(message, name, line)) from error
    except yaml.YAMLError as error:
        control = re.search(r"[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, control.start()) + 1 if control else None
        raise InputError(Problem("has a control character; delete it", name, line)) from error


@dataclass
class _Reader:
    text: str
    name: str
    problems: list[Problem] = field(default_factory=list)
    _anchors: dict[str, tuple[Any, int]] = field(default_factory=dict)
    _values: int = 0
    _in_review: bool = False

    def __post_init__(self) -> None:
        self.text = _with_plain_spaces(self.text)
        self._parser = parser_of(self.text)

    def document(self) -> Any:
        documents = []
        while not isinstance(event := self._parser.get_event(), yaml.StreamEndEvent):
            if isinstance(event, yaml.NodeEvent) and (node := self._node(event, 0)) is not None:
                documents.append(node)
                if len(documents) > 1:
                    raise self._refusal("holds a second document; remove the `---`", event)
        return documents[0] if documents else None

    def _refusal(self, message: str, event: Any) -> InputError:
        return InputError(Problem(message, self.name, event.start_mark.line + 1))

    def _node(self, event: Any, depth: int, is_prose: bool = False) -> Any:
        before = self._values
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._refusal(f"*{event.anchor} is not defined above; add &name", event)
            node, size = self._anchors[event.anchor]
            self._count(size, event)
            return node
        self._count(1, event)
        if depth > limits.NESTING:
            raise self._refusal(_TOO_DEEP, event)
        if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|bool)", event.tag):
            raise self._refusal("YAML tags are not read; quote text that starts with !", event)
        if isinstance(event, yaml.ScalarEvent):
            node = None if not event.style and event.value in _NULLS else event.value
            if is_prose and not event.style:
                node = self._past_a_hash(event) or node
        elif isinstance(event, yaml.SequenceStartEvent):
            node = self._sequence(depth + 1)
        else:
            node = self._mapping(depth + 1, event.flow_style)
        if event.anchor:
            self._anchors[event.anchor] = (node, self._values - before)
        return node

    def _past_a_hash(self, event: Any) -> str:
        """YAML would end `See drawing #12` at the #. Only one that is set apart starts a remark."""
        if not (found := _FROM_A_HASH.match(self.text, event.end_mark.index)):
            return ""
        gap, rest = found.groups()
        if not rest.lstrip("#")[:1].strip() and (gap != " " or not event.value):
            return ""
        whole = f"{event.value} {rest}".strip()
        # Earlier versions took the file, so the rest of the line must not make the text too long.
        if len(event.value) <= limits.TEXT_LENGTH < len(whole):
            return whole[: limits.TEXT_LENGTH - 1] + "…"
        return whole

    def _count(self, values: int, event: Any) -> None:
        self._values += values
        if self._values > limits.VALUES:
            raise self._refusal(f"has more than {limits.VALUES} values, aliases counted", event)

    def _sequence(self, depth: int) -> Sequence:
        items = Sequence()
        while not isinstance(event := self._parser.get_event(), yaml.SequenceEndEvent):
            items.lines[len(items)] = event.start_mark.line + 1
            items.append(self._node(event, depth))
        return items

    def _mapping(self, depth: int, in_braces: bool) -> Mapping:
        mapping = Mapping()
        inherited: list[Any] = []
        last_key, last_end = "", -2
        while not isinstance(event := self._parser.get_event(), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._refusal("a key must be a plain word", event)
            start, end = cast(Any, (event.start_mark, event.end_mark))
            key, line = event.value, start.line + 1
            value_event = self._parser.get_event()
            if depth == 1:
                self._in_review = key_form(key) == "review"
            value = self._node(value_event, depth, self._in_review and key_form(key) in _PROSE)
            adjoins = in_braces and value is None and start.index == last_end + 1
            if adjoins and key[:1].isdigit() and str(mapping.get(last_key))[-1:].isdigit():
                # In braces, YAML splits `0,3 m` at its decimal comma.
                mapping[last_key] = f"{mapping[last_key]},{key}"
                last_end = end.index
                continue
            last_key, last_end = key, value_event.end_mark.index
            if key == "<<":
                inherited += value if isinstance(value, list) else [value]
            elif (first := mapping.lines.get(_identity(key))) is not None:
                message = f"is given twice, first on line {first}; keep one"
                self.problems.append(Problem(message, self.name, line, key))
            else:
                mapping[key], mapping.lines[_identity(key)] = value, line
        for parent in inherited:
            if not isinstance(parent, Mapping):
                raise self._refusal("`<<` needs a mapping to merge", event)
            for key, value in parent.items():
                if (form := _identity(key)) not in mapping.lines:
                    mapping[key], mapping.lines[form] = value, parent.lines[form]
        return mapping
