"""A fixing's working as named values and lines of arithmetic, for a notebook or a workbook."""

import json
import keyword
import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from anchorcalcs.basics import units
from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.resources import shipped
from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.text import plain
from anchorcalcs.checking.trial import outcome
from anchorcalcs.equations.definition import Equation
from anchorcalcs.equations.typeset import expanded
from anchorcalcs.methods.design import Design
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page import blocks, checks, closing, forces, inputs
from anchorcalcs.page.page import Page
from anchorcalcs.page.sheet import Key, key_of
from anchorcalcs.page.substitution import shape_of
from anchorcalcs.project.own_checks import PREFIX
from anchorcalcs.working.working import Argument, Value, flatten, numbers

RESERVED = {*units.UNIT_NAMES, "pi", "si", "math", "deg", "utilisations", "handcalcs", "result"}
RESERVED |= {"PSI"}
RESERVED |= {"min", "max", "abs", "sqrt", "sin", "cos", "atan", "acos"}
_SPELT = {"⊥": "perp", "∥": "par", "∞": "inf", "+": "plus", "−": "minus", "'": "p", "^": ""}
_SPELT |= {"Δ": "D", "Σ": "Sum"}


@dataclass(frozen=True)
class Line:
    name: str
    body: str
    """Its equation's own, over the names of the transcript."""
    operands: list[str]
    compute: Callable[[Mapping[str, float]], Any]
    """From numbers by name, in working units."""
    title: str
    source: Source | None
    is_own: bool = False
    """Whether its title is the user's text."""


@dataclass(frozen=True)
class Section:
    title: str
    case: str
    """The sentence that names the governing case, if this is a check."""
    lines: list[Line]
    headings: dict[int, str]
    """By an equation's number, the small heading that it stands under."""


def _spelt(character: str) -> str:
    if "GREEK" not in (name := unicodedata.name(character, "")) or character in _SPELT:
        return _SPELT.get(character, character)
    letter = name.split()[-1].lower().replace("lamda", "lamb")
    return letter.capitalize() if "CAPITAL" in name else letter


def _computed(equation: Equation, names: list[Any], known: Mapping[str, float]) -> Any:
    def read(name: Any) -> Any:
        return [known[each] for each in name] if isinstance(name, list) else known.get(name)

    return equation(*map(read, names))


class Transcript(Page):
    """Stands in for a page, and keeps each value and equation that the page would show."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self.values: dict[str, Value] = {}
        self.givens: dict[str, Value] = {}
        """Those of the values that no line computes."""
        self.sections: list[Section] = []
        self.utilisations: dict[str, str | float] = {}
        """By check, a value's name; or 0 or infinity, where nothing is worked."""
        self.balances: dict[str, str] = {}
        """The sums that prove an equilibrium, each with the load that it must give back."""
        self._lines: list[Line] = []
        self._names: dict[Key | str, str] = {}
        self._concluded: str | float = 0.0

    @property
    def lines(self) -> list[Line]:
        return [line for section in self.sections for line in section.lines]

    def number(self, name: str) -> int | None:
        """That of the report's equation, or of its table, which works this value."""
        return self._places.get(self.values[name].origin, ("", None))[1]

    def solve(
        self, equation: Equation, *arguments: Argument, name: str = "", title: str = ""
    ) -> Value:
        result = super().solve(equation, *arguments, name=name, title=title)
        if result.origin not in self._names:
            operands = [*map(self._name_of, flatten(arguments))]
            body, slots = expanded(equation, shape_of(arguments))
            names = {slot: operands[position] for slot, position in slots.items()}
            body = re.sub(r"[a-z]\w*", lambda word: names.get(word[0], word[0]), body)
            compute = partial(_computed, equation, numbers(arguments, self._name_of))
            self._names[result.origin] = own = self._new_name(result)
            source = self._source(equation, result.symbol)
            title = title or equation.title
            about = (
                title if equation.walk else self.dialect.worded(title),
                source,
                bool(equation.walk),
            )
            self._lines.append(Line(own, body, operands, compute, *about))
        return result

    def derive(self, value: Value, equation: Equation, arguments: Sequence[Value]) -> None:
        self._names[key_of(value)] = self._names[self.solve(equation, *arguments).origin]

    def gives_back(self, total: Value, load: Value) -> None:
        self.balances[self._name_of(total)] = self._name_of(load)

    def conclude(self, utilisation: Value, passes: bool) -> bool:
        is_infinite = math.isinf(float(utilisation))
        self._concluded = math.inf if is_infinite else self._name_of(utilisation)
        return True

    def work_check(self, screening: Screening, name: str) -> None:
        self._concluded = 0.0
        if not checks.omission(screening, name):
            checks.write_check(self, screening, name)
            self.end_section(screening.design.checks.title(name))
        self.utilisations[name] = self._concluded

    def end_section(self, title: str) -> None:
        case, heading, headings = "", "", {}
        for block in self.take():
            if isinstance(block, blocks.Governing):
                case = case or plain(block.text)
            elif isinstance(block, blocks.Heading):
                heading = plain(block.text)
            elif isinstance(block, blocks.Step | blocks.Table) and block.number:
                headings[block.number] = heading
        if case or self._lines:
            self.sections.append(Section(title, case, self._lines, headings))
        self._lines = []

    def _new_name(self, value: Value) -> str:
        spelt = self.dialect.symbol(value.symbol)
        base = re.sub("[^A-Za-z0-9]+", "_", "".join(map(_spelt, spelt))).strip("_")
        name, count = base, 1
        while name in self.values or name in RESERVED or keyword.iskeyword(name):
            name = f"{base}_v{(count := count + 1)}"
        self.values[name] = value
        return name

    def _name_of(self, value: Value) -> str:
        if known := self._names.get(value.origin) or self._names.get(key_of(value)):
            return known
        self._names[key_of(value)] = name = self._new_name(value)
        if value.alias:
            other, sign = self._name_of(value.alias[0]), value.alias[1]
            body, title = "0 - " * (sign < 0) + other, value.meaning[0].upper() + value.meaning[1:]
            self._lines.append(Line(name, body, [other], lambda n: sign * n[other], title, None))
        else:
            self.givens[name] = value
        return name


@cache
def _template_calls(template: str) -> list[tuple[str, str]]:
    """The report numbers its equations in the order of its template's cells."""
    cells = json.loads((shipped("templates") / f"{template}.ipynb").read_bytes())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    return re.findall(r'\bcalc\.(\w+)\((?:"(\w+)")?\)', code)


def _checks_of(call: str, argument: str, screening: Screening) -> Iterator[str]:
    """`result` works whichever the template has left out."""
    for name in screening.envelopes:
        is_own = call == "own_checks" and name.startswith(PREFIX)
        if is_own or call == "result" or name == argument:
            yield name


def transcribed(screening: Screening) -> Transcript:
    design = screening.design
    if not screening.envelopes:
        reasons = " ".join(note.text for note in outcome(screening).notes if note.kind == "limit")
        raise InputError(f"{design.fixing.id} is out of scope, so it has no working. {reasons}")
    page = Transcript(design)
    passages: dict[str, tuple[str, Callable[[], object]]] = {
        "scope": ("Scope", lambda: inputs.write_scope(page, design)),
        "catalogue": ("Figures", lambda: inputs.write_catalogue(page, design)),
        "forces": ("Anchor forces", lambda: forces.write_forces(page, screening)),
        "cycle": ("The load cycle", lambda: forces.write_cycle(page, design)),
        "installation": ("Installation", lambda: closing.write_installation(page, design)),
    }
    for call, argument in _template_calls(design.template):
        if call in passages and (call != "cycle" or design.cycle):
            title, write = passages[call]
            write()
            page.end_section(title)
        for name in _checks_of(call, argument, screening):
            if name not in page.utilisations:
                page.work_check(screening, name)
    return page
