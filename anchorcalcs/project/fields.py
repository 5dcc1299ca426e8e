"""The types of the project file's fields: each accepts what people type, or says how to mend it."""

import difflib
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from fnmatch import translate
from functools import cache
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    SerializationInfo,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from anchorcalcs.basics.units import (
    CELSIUS,
    FORCE,
    LENGTH,
    MOMENT,
    STRESS,
    SYSTEMS,
    measure,
    settled,
)
from anchorcalcs.project import limits
from anchorcalcs.project.numbers import parse_quantity, tidy
from anchorcalcs.project.yaml_reader import key_form

FORMAT = 1
_KINDS = {"length": LENGTH, "force": FORCE, "moment": MOMENT, "stress": STRESS}
_KINDS |= {"temperature": CELSIUS}
_STEELS = 50, 1300

Finding = tuple[tuple[str | int, ...], str]
"""The path of a field, and what is wrong with it."""


class Section(BaseModel):
    """A mapping in the project file. Its keys may be typed in any letter case."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _respell_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return {} if data is None else data
        names = _names_by_form(cls)
        respelt: dict[str, Any] = {}
        for key, value in data.items():
            name = key if key in cls.model_fields else names.get(key_form(str(key)), str(key))
            if name in respelt:
                raise ValueError(f"{name} is given twice; keep one")
            respelt[name] = value
        return respelt


@cache
def _names_by_form(model: type[BaseModel]) -> dict[str, str]:
    names = (field.alias or name for name, field in model.model_fields.items())
    return {key_form(name): name for name in names}


def name_pattern(pattern: str) -> re.Pattern[str]:
    """For names in lower case. Only `*` is special."""
    return re.compile(translate(re.sub(r"[?\[]", r"[\g<0>]", pattern.casefold())))


def suggestion(word: str, known: Iterable[str]) -> str:
    """The nearest known word as a question, or else all of them."""
    by_form = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(word.casefold()[:60], by_form, n=1, cutoff=0.7)
    listed = f"use one of: {', '.join(list(by_form.values())[:60])}"
    return f"did you mean {by_form[near[0]]}? Otherwise {listed}" if near else listed


def _bare(word: str) -> str:
    return re.sub(r"[\s_-]", "", tidy(word)).casefold()


def one_of(*names: str, **synonyms: tuple[str, ...]) -> BeforeValidator:
    """A choice among `names`, whatever its case, spaces and hyphens."""
    known = {_bare(name): name for name in names}
    known |= {_bare(word): known[_bare(name)] for name in synonyms for word in synonyms[name]}

    def choose(value: object) -> str:
        word = parse_text(value, limits.NAME_LENGTH)
        if _bare(word) not in known:
            raise ValueError(f"{word!r} is not known; {suggestion(word, names)}")
        return known[_bare(word)]

    return BeforeValidator(choose)


def parse_text(value: object, longest: int = limits.TEXT_LENGTH) -> str:
    if isinstance(value, Mapping | list | tuple):
        raise ValueError("must be text; quote it if it has : or brackets in it")
    text = "" if value is None else unicodedata.normalize("NFC", str(value)).strip()
    if len(text) > longest:
        raise ValueError(f"is longer than {longest} characters; shorten it")
    if found := re.search(r"[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text):
        raise ValueError(f"has the control character U+{ord(found[0]):04X}; delete it")
    return " ".join(text.replace("\ufeff", "").split())


def required_text(longest: int) -> Callable[[object], str]:
    def parse(value: object) -> str:
        if text := parse_text(value, longest):
            return text
        raise ValueError("is empty; give it some text")

    return parse


def known_format(value: object) -> int:
    if str(value).strip() not in ("1", "1.0"):
        raise ValueError(f"this program reads format {FORMAT}; a later format needs an upgrade")
    return FORMAT


def parse_flag(value: object) -> bool:
    word = str(value).strip().casefold()
    if word in ("true", "yes", "on", "false", "no", "off"):
        return word in ("true", "yes", "on")
    raise ValueError("must be true or false")


def _count(value: object) -> int:
    number = parse_quantity(value, "number", decimal_mark="either")
    if number < 1 or number != int(number):
        raise ValueError("must be a whole number, 1 or more")
    return int(number)


def _system_of(info: ValidationInfo | SerializationInfo) -> str:
    return str((info.context or {}).get("units", "si"))


def as_typed(section: BaseModel, units: str, **options: Any) -> dict[str, Any]:
    """As plain data that a project in these units reads back."""
    return section.model_dump(context={"units": units}, **options)


def _quantity(
    dimension: str, least: float | None = None, doubtful: tuple[float, float] = (0, math.inf)
) -> tuple[Any, ...]:
    """A bare number is `doubtful` below the first of these in mm, or from the second in inches."""
    kind = _KINDS[dimension]

    def is_doubtful(bare: float, system: str) -> bool:
        return bare >= doubtful[1] if system == "us" else 0 < bare < doubtful[0]

    def parse(value: object, info: ValidationInfo) -> float:
        unit = kind.within(system := _system_of(info))
        number = parse_quantity(value, dimension, unit.scale / kind.scale)
        if least is not None and number < least:
            raise ValueError("must be greater than zero" if least else "cannot be negative")
        bare = settled(number * kind.scale / unit.scale)
        asks = (info.context or {}).get("asks") and is_doubtful(bare, system)
        if asks and not parse_quantity(value, dimension, 0):
            other = next(each for each in SYSTEMS if each != system)
            raise ValueError(
                f"would be {bare:g} {unit.unit}. Did you mean {bare:g} {kind.within(other).unit}? "
                f"Write it with its unit; or if all bare numbers are so, set project.units: {other}"
            )
        return number

    def write(number: float | None, info: SerializationInfo) -> float | str | None:
        if number is None:
            return None
        number = float(number)  # A mend's length may be an int.
        if not info.context:
            return number
        unit = kind.within(system := _system_of(info))
        bare = number if unit is kind else settled(number * kind.scale / unit.scale, 14)
        return f"{bare!r} {unit.unit}" if is_doubtful(bare, system) else bare

    units = " or ".join(dict.fromkeys(kind.within(system).unit for system in SYSTEMS))
    description = f"A {dimension}: a number in the project's units ({units}), or text with a unit"
    schema = {"type": ["number", "string"], "description": description}
    return BeforeValidator(parse), PlainSerializer(write), WithJsonSchema(schema)


def _yield_strength(number: float) -> float:
    if not _STEELS[0] <= number <= _STEELS[1]:
        usual = " to ".join(measure(each, STRESS) for each in _STEELS)
        raise ValueError(f"is {measure(number, STRESS)}, outside {usual}; check it and its unit")
    return number


def within(least: float, most: float) -> tuple[Any, ...]:
    """A plain number."""

    def parse(value: object) -> float:
        if not least <= (number := parse_quantity(value, "number", decimal_mark=".")) <= most:
            raise ValueError(f"must lie between {least:g} and {most:g}")
        return number

    schema = {"type": ["number", "string"], "minimum": least, "maximum": most}
    return BeforeValidator(parse), WithJsonSchema(schema)


ANY_TEXT = WithJsonSchema({"type": ["string", "number"]})
_SIZE = _quantity("length", least=1e-3)
_DISTANCE = _quantity("length", least=0)
_COUNT = (BeforeValidator(_count), WithJsonSchema({"type": ["number", "string"], "minimum": 1}))

# A key that is present needs a value: an empty edge distance must never read as "no edge".
Words = Annotated[str, BeforeValidator(parse_text), ANY_TEXT]
Label = Annotated[str, BeforeValidator(lambda v: parse_text(v, limits.NAME_LENGTH)), ANY_TEXT]
Name = Annotated[str, BeforeValidator(required_text(limits.NAME_LENGTH)), ANY_TEXT]
Statement = Annotated[str, BeforeValidator(required_text(limits.TEXT_LENGTH)), ANY_TEXT]
Flag = Annotated[bool, BeforeValidator(parse_flag)]
MaybeFlag = Annotated[bool | None, BeforeValidator(parse_flag)]
Count = Annotated[int, *_COUNT]
MaybeCount = Annotated[int | None, *_COUNT]
Coordinate = Annotated[float, *_quantity("length")]
Distance = Annotated[float, *_DISTANCE]
Size = Annotated[float, *_SIZE]
MaybeSize = Annotated[float | None, *_SIZE]
Force = Annotated[float, *_quantity("force")]
MaybeResistance = Annotated[float | None, *_quantity("force", least=1e-6)]
Moment = Annotated[float, *_quantity("moment")]
MaybeTemperature = Annotated[float | None, *_quantity("temperature")]
MaybeYield = Annotated[float | None, *_quantity("stress"), AfterValidator(_yield_strength)]
MaybeMember = Annotated[float | None, *_quantity("length", 1e-3, doubtful=(30, 100))]
MaybeDepth = Annotated[float | None, *_quantity("length", 1e-3, doubtful=(15, 40))]
MaybePlate = Annotated[float | None, *_quantity("length", 1e-3, doubtful=(0, 6))]
MaybeEdge = Annotated[float | None, *_quantity("length", 0, doubtful=(0, 150))]
