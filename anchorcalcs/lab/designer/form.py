"""The form's controls, each with its address, its text and what is wrong with it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from anchorcalcs.basics.errors import Problem
from anchorcalcs.catalogue.products import NAMES
from anchorcalcs.lab.designer import fields, typed
from anchorcalcs.lab.designer.addresses import Address, pattern
from anchorcalcs.lab.designer.fields import Field, Situation
from anchorcalcs.lab.designer.session import SHORTHANDS, Session
from anchorcalcs.lab.designer.tree import Keys, key_in, plain
from anchorcalcs.project.yaml_reader import key_form

MOST_ROWS = 40
OF_A_FIXING = {
    "Anchor": fields.ANCHOR,
    "Geometry": fields.GEOMETRY,
    "Loads": fields.LOADS,
    "Fatigue": fields.FATIGUE,
    "Other": fields.CONDITIONS,
}
FIELDS = {
    f"{within}{each.path}": each
    for within, listed in (
        *(("fixings.#.", listed) for listed in OF_A_FIXING.values()),
        ("fixings.#.loads.#.", fields.CASE),
        ("fixings.#.own_checks.#.", fields.OWN_CHECK),
        ("review.#.", fields.COMMENT),
        ("", fields.PROJECT),
    )
    for each in listed
}
_WORDS = {"true": "yes", "false": "no", **NAMES}


@dataclass
class Control:
    address: Address
    field: Field
    tab: str
    text: str
    choices: dict[str, str]
    applies: bool
    faults: list[str]

    @property
    def is_shown(self) -> bool:
        return bool(self.applies or self.text or self.faults)


@dataclass
class Row:
    """An item of a list."""

    address: Address
    controls: list[Control]
    data: Any


@dataclass(frozen=True)
class Slip:
    words: str
    control: Control | None = None
    stray: Address = ()
    """Of a value that no field could mend, and that can only be removed."""


def text_of(session: Session, address: Address) -> str:
    value = session.get(address)
    if address[-1] in SHORTHANDS.values() and isinstance(alone := session.get(address[:-1]), str):
        value = alone
    return (typed.shown_as_lines if FIELDS[pattern(address)].rows > 1 else typed.shown)(value)


class Form:
    """`typing` has the text of the fields that were typed in, which may be untidy."""

    def __init__(
        self,
        session: Session,
        typing: Mapping[Address, str],
        problems: Sequence[tuple[Keys, Problem]],
    ) -> None:
        self._session, self._typing, self._all = session, typing, list[Control]()
        self.fixing = fixing = session.chosen
        self.now: Situation = session.situation(fixing)
        self.tabs = {
            tab: self._controls(fixing, listed if fixing else (), tab)
            for tab, listed in OF_A_FIXING.items()
        }
        faulty = {keys[3] for keys, _ in problems if keys[2:3] == ("loads",) and keys[3:]}
        cases = session.items((*fixing, "loads")) if fixing else []
        shown = [each for row, each in enumerate(cases) if row < MOST_ROWS or row in faulty]
        self.cases, self.hidden_cases = (
            self._rows(shown, fields.CASE, "Loads"),
            len(cases) - len(shown),
        )
        checks = session.items((*fixing, "own_checks")) if fixing else []
        self.own_checks = self._rows(checks, fields.OWN_CHECK, "Checks")
        self.comments = self._rows(session.items(("review",)), fields.COMMENT, "Comments")
        self.project = self._controls((), fields.PROJECT, "Project")
        self.slips = [self._place(keys, problem) for keys, problem in problems]
        self.faulty_tabs = {control.tab for control in self._all if control.faults}

    def _rows(self, items: Iterable[Address], listed: Sequence[Field], tab: str) -> list[Row]:
        return [Row(at, self._controls(at, listed, tab), self._session.get(at)) for at in items]

    def _controls(self, within: Address, listed: Sequence[Field], tab: str) -> list[Control]:
        made = [self._control((*within, *each.path.split(".")), each, tab) for each in listed]
        self._all += made
        return made

    def _control(self, address: Address, asked: Field, tab: str) -> Control:
        asked = asked.in_units(self._session.units)
        text, untidy = text_of(self._session, address), self._typing.get(address)
        is_typed_in = untidy is not None and asked.read(untidy) == plain(self._session.get(address))
        listed = ["", *asked.choices(self.now), text] if asked.choices else []
        choices = {c: _WORDS.get(c, c) or f"({asked.if_empty or 'choose'})" for c in listed}
        # A field that is being emptied must not vanish under the cursor.
        applies = bool(asked.applies(self.now)) or [*self._typing][-1:] == [address]
        text = untidy if is_typed_in and untidy is not None else text
        return Control(
            address, asked, tab, text, choices, applies, [*filter(None, [asked.remark(text)])]
        )

    def _place(self, keys: Keys, problem: Problem) -> Slip:
        """At the field that has the value; or else at the first of its section."""
        wanted = _spelt(keys)
        spelt = {_spelt(self._session.keys(each.address)): each for each in self._all}
        holding = [each for at, each in spelt.items() if wanted[: len(at)] == at]
        within = [each for at, each in spelt.items() if keys and at[: len(wanted)] == wanted]
        within.sort(key=lambda each: not each.is_shown)
        if not (control := next(iter(holding + within), None)):
            return Slip(str(problem), stray=self._address(keys))
        words = problem.message if wanted in spelt and not problem.file else str(problem)
        control.faults.append(words)
        return Slip(f"{control.field.label}: {words}" if holding else words, control)

    def _address(self, keys: Keys) -> Address:
        """Empty where there is no such key."""
        address: Address = ()
        for step in keys:
            node = self._session.get(address)
            if isinstance(node, list) and isinstance(step, int):
                address = self._session.items(address)[step]
            elif isinstance(node, Mapping) and key_in(node, step) in node:
                address += (str(step),)
            else:
                return ()
        return address


def _spelt(keys: Keys) -> Keys:
    return tuple(key_form(step) if isinstance(step, str) else step for step in keys)
