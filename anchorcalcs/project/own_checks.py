"""The engineer's own checks: data, whose steps are parsed into equations like ours."""

import ast
import keyword
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated

from pydantic import BeforeValidator, Field, WithJsonSchema

from anchorcalcs.basics import units
from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.units import FACTOR, FORCE, LENGTH, MOMENT, STRESS, Kind
from anchorcalcs.equations import readings
from anchorcalcs.equations.definition import Equation
from anchorcalcs.equations.parsed import parse_equation
from anchorcalcs.project import fields as f
from anchorcalcs.project.fields import Section
from anchorcalcs.project.numbers import parse_quantity

PREFIX = "own_"
MOST_CHECKS, MOST_STEPS = 20, 50

PROVIDED = dict.fromkeys(("N", "Vx", "Vy", "N_max", "V_max", "N_t", "C"), FORCE)
PROVIDED |= dict.fromkeys(("Mx", "My", "T"), MOMENT) | {"sigma_max": STRESS, "f_ck": STRESS}
PROVIDED |= {"n": FACTOR} | dict.fromkeys(("t_fix", "b_x", "b_y", "h", "h_ef"), LENGTH)

SPACINGS = ("s_x", "s_y", "s_near", "L_x", "L_y")
EDGES = ("c_left", "c_right", "c_bottom", "c_top")
OVERHANGS = ("o_left", "o_right", "o_bottom", "o_top")
OF_LAYOUT = {"n_x": FACTOR, "n_y": FACTOR} | dict.fromkeys((*SPACINGS, *EDGES, *OVERHANGS), LENGTH)
"""Provided too, except to a check that assigns the name itself, as earlier versions let it."""
_UNLESS_ASSIGNED = OF_LAYOUT | {"M_plate": MOMENT}

_RESERVED = {"pi", "min", "max", "abs", "sqrt", "sin", "cos", "atan", "acos"}
# Plates often have a distance m, and earlier versions let a check have its own psi or ft.
_RESERVED |= units.UNIT_NAMES.keys() - {"m", *units.US_UNIT_NAMES}
_KINDS = {
    "number": FACTOR,
    "length": LENGTH,
    "force": FORCE,
    "moment": MOMENT,
    "stress": STRESS,
    "area": units.AREA,
    "section modulus": units.VOLUME,
    "second moment": units.kind_with(0, 4),
    "line load": units.kind_with(1, -1),
    "angle": units.DEGREES,
}
_GREEK = dict(
    zip(
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "kappa",
            "lambda",
            "lamb",
            "mu",
            "nu",
            "xi",
            "rho",
            "sigma",
            "tau",
            "phi",
            "chi",
            "psi",
            "omega",
            "Delta",
            "Sigma",
            "Phi",
            "Psi",
        ],
        "αβγδεζηθκλλμνξρστφχψωΔΣΦΨ",
        strict=True,
    )
)


def _lines(value: object) -> str:
    lines = value if isinstance(value, list) else str(value or "").splitlines()
    if (
        isinstance(value, Mapping)
        or not 0 < sum(bool(str(e).strip()) for e in lines) <= 2 * MOST_STEPS
    ):
        raise ValueError(
            f"must be 1 to {MOST_STEPS} lines such as M_Ed = N_max * a, after `steps: |`"
        )
    return "".join(f"{f.parse_text(line, 400)}\n" for line in lines)


def _name(value: object) -> str:
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,39}", name := f.parse_text(value)):
        raise ValueError("must be letters, digits and _, such as plate_bending")
    return name


class OwnCheck(Section):
    """A check of the engineer's, run on every load case: |action| / resistance."""

    name: Annotated[str, BeforeValidator(_name)]
    title: f.Label = ""
    source: f.Label = ""
    given: dict[str, f.Name] = Field(default_factory=dict, max_length=MOST_STEPS)
    steps: Annotated[
        str, BeforeValidator(_lines), WithJsonSchema({"type": ["string", "array"]})
    ] = ""
    action: f.Name
    resistance: f.Name


class CheckFault(ValueError):
    def __init__(self, path: tuple[str | int, ...], message: str) -> None:
        super().__init__(message)
        self.path = path


class AmbiguousStep(CheckFault):
    """Earlier versions took it, in one of its readings."""


@dataclass(frozen=True)
class ParsedCheck:
    given: dict[str, tuple[float, Kind]]
    steps: dict[str, Equation]
    ratio: Equation
    """Its parameters are the names of the action and the resistance."""
    source: Source

    @property
    def provided(self) -> list[str]:
        """The names of ours that it uses."""
        used = {n for equation in (*self.steps.values(), self.ratio) for n in equation.parameters}
        used -= {*self.given, *self.steps}
        return [name for name in (*PROVIDED, *_UNLESS_ASSIGNED) if name in used]


def symbol_of(name: str) -> str:
    base, *subscripts = filter(None, name.split("_"))
    return _GREEK.get(base, base) + f"_{','.join(subscripts)}" * bool(subscripts)


def parsed(check: OwnCheck) -> ParsedCheck:
    """Raises CheckFault for the first thing that is wrong."""
    return _parsed(check.model_dump_json())


def ambiguity(checks: Iterable[OwnCheck]) -> str:
    """The first step that has two readings, if there is one."""
    for check in checks:
        try:
            parsed(check)
        except CheckFault as fault:
            return f"{check.name}, {fault}" * isinstance(fault, AmbiguousStep)
    return ""


@lru_cache(maxsize=200)
def _parsed(stored: str) -> ParsedCheck:
    check = OwnCheck.model_validate_json(stored.replace('"steps":"",', ""))
    source = Source(place="The engineer's" + f": {check.source}" * bool(check.source))
    assigned = {
        *check.given,
        *(c.partition("=")[0].strip() for _, c, _ in _statements(check.steps)),
    }
    known = PROVIDED | {n: kind for n, kind in _UNLESS_ASSIGNED.items() if n not in assigned}
    given, steps = {}, {}
    for name, amount in check.given.items():
        try:
            _refuse_taken(name, known)
            given[name] = _quantity(amount)
        except ValueError as error:
            raise CheckFault(("given", name), str(error)) from None
        known[name] = given[name][1]
    numbers: dict[str, float | None] = {n: a for n, (a, kind) in given.items() if kind is FACTOR}
    numbers |= dict.fromkeys({"n", "n_x", "n_y"} - assigned)
    for number, code, comment in _statements(check.steps):
        name, equals, body = (part.strip() for part in code.partition("="))
        try:
            if not equals or number > MOST_STEPS:
                raise ValueError(f"must be like M_Ed = N_max * a, in at most {MOST_STEPS} steps")
            _refuse_taken(name, known)
            steps[name] = parse_equation(body, symbol_of(name), known, source, comment or name)
            _refuse_two_readings(name, body, known, numbers)
        except ValueError as error:
            fault = AmbiguousStep if isinstance(error, readings.TwoReadings) else CheckFault
            raise fault(("steps",), f"step {number}, {code[:60]}: {error}") from None
        known[name] = steps[name].kind or FACTOR
    for key in ("action", "resistance"):
        if (name := getattr(check, key)) not in known:
            raise CheckFault((key,), f"is not the name of a step; {f.suggestion(name, known)}")
    if check.action == check.resistance:
        raise CheckFault(("resistance",), "is the action too; name the other step")
    ratio = parse_equation(
        f"abs({check.action}) / {check.resistance}", "β", known, source, "Utilisation"
    )
    if ratio.kind != FACTOR:
        F, R = (known[name].unit or "a plain number" for name in (check.action, check.resistance))
        raise CheckFault(
            ("resistance",), f"{check.resistance} is in {R}, but {check.action} in {F}"
        )
    return ParsedCheck(given, steps, replace(ratio, kind=units.UTILISATION), source)


def _refuse_two_readings(
    name: str, body: str, known: Mapping[str, Kind], numbers: dict[str, float | None]
) -> None:
    """`numbers` are the names of bare numbers, with any value that is typed. This one may join."""
    tree = ast.parse(body, mode="eval").body
    readings.refuse_names_as_units(tree, known, numbers)
    readings.refuse_bare_angles(tree, numbers)
    if readings.is_bare(tree, numbers):
        numbers[name] = ast.literal_eval(tree) if isinstance(tree, ast.Constant) else None


def _statements(steps: str) -> Iterator[tuple[int, str, str]]:
    lines = (line.partition("#") for line in steps.splitlines())
    coded = ((code.strip(), comment.strip()) for code, _, comment in lines if code.strip())
    return ((number, *line) for number, line in enumerate(coded, start=1))


def _refuse_taken(name: str, known: Mapping[str, Kind]) -> None:
    if not re.fullmatch("[A-Za-zΑ-Ωα-ω][A-Za-z0-9_]{0,23}", name) or keyword.iskeyword(name):
        raise ValueError(f"{name[:30]!r} cannot be a name; use letters, digits and _, as M_Ed")
    if name in PROVIDED or name in _RESERVED:
        raise ValueError(f"{name} is assigned already, by the program; choose another name")
    if name in known:
        raise ValueError(f"{name} is assigned twice; give the second a name of its own")


def _quantity(amount: str) -> tuple[float, Kind]:
    """In its kind's unit. Here a bare number has none."""
    for dimension, kind in _KINDS.items():
        with suppress(ValueError):
            return parse_quantity(amount, dimension), kind
    parse_quantity(amount, "length")
    raise ValueError("is not a quantity such as 35 mm")
