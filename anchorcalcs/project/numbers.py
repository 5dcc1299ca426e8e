"""Numbers and units as people type them."""

import math
import re
import unicodedata
from functools import cache

from anchorcalcs.basics.units import INCH, POUND
from anchorcalcs.project import limits

_POUND = POUND / 1000
_LENGTHS = {"mm": 1, "cm": 10, "dm": 100, "m": 1000, "in": 25.4, "inch": 25.4, "ft": 304.8}
_FORCES = {"n": 1e-3, "dan": 1e-2, "kn": 1, "mn": 1e3, "kgf": 9.80665e-3, "tf": 9.80665}
_FORCES |= dict.fromkeys(("tonf", "mton", "tonne", "tonnes"), 9.80665)
_FORCES |= {"shortton": 2000 * _POUND, "longton": 2240 * _POUND}
_FORCES |= {"lb": _POUND, "lbs": _POUND, "lbf": _POUND}
_FORCES |= {"kip": 1e3 * _POUND, "kips": 1e3 * _POUND}
_UNITS: dict[str, dict[str, float]] = {
    "length": _LENGTHS | {'"': 25.4, "inches": 25.4},
    "force": _FORCES,
    "moment": {
        name: force * length / 1e3
        for f, force in _FORCES.items()
        for l, length in _LENGTHS.items()
        for name in ([f + l, l + f] if l in ("in", "ft") else [f + l])
    },
    "stress": {
        "mpa": 1,
        "gpa": 1e3,
        **dict.fromkeys(("kpa", "kn/m2", "kn/m^2"), 1e-3),
        "n/mm^2": 1,
        "n/mm2": 1,
        "psi": _POUND / 0.64516,
        "ksi": _POUND / 6.4516e-4,
    },
    "area": {"mm^2": 1, "mm2": 1, "cm^2": 100, "cm2": 100, "in^2": 645.16, "in2": 645.16},
    "section modulus": {f"{u}{p}": n**3 for u, n in _LENGTHS.items() for p in ("3", "^3")},
    "second moment": {f"{u}{p}": n**4 for u, n in _LENGTHS.items() for p in ("4", "^4")},
    "line load": {"n/mm": 1, "kn/m": 1, "kn/mm": 1000, "n/m": 1e-3},
    "angle": {"°": 1, "deg": 1, "rad": 180 / math.pi},
    "temperature": {"°c": 1, "c": 1, "degc": 1},
    "number": {},
}
DEFAULT_UNIT = {"length": "mm", "force": "kN", "moment": "kN·m", "temperature": "°C", "number": ""}
DEFAULT_UNIT |= {"stress": "MPa", "area": "mm²", "section modulus": "mm³"}
DEFAULT_UNIT |= {"second moment": "mm⁴", "line load": "N/mm", "angle": "°"}

_PUNCTUATION = str.maketrans(dict.fromkeys("−–‒‐‑—", "-") | dict.fromkeys("″”“", '"') | {"’": "'"})
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴-⁹⁻]+")
_QUANTITY = re.compile(
    r"(?P<sign>[+-]?) ?"
    r"(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)"
    r"|10\^(?P<power>-?\d+)"
    r"|(?P<digits>\d(?:[\d.,'_ ]*[\d.])?|[.,]\d+)(?:(?:e| ?[x×·*] ?10\^)(?P<exponent>[+-]?\d+))?)"
    r" ?(?P<unit>[^\d+-]\D*(?:(?<=[mn^])[234])?)?",
    re.IGNORECASE,
)
_FEET = re.compile(
    r"(?P<sign>[+-]?)(?P<feet>\d+(?:\.\d+)?) ?(?:'|′|ft)"
    r"(?:(?: ?- ?| |(?=.*\"))(?P<inches>(?:\d|1[01])(?:\.\d+|[ -]\d+/\d+)?|\d+/\d+) ?(?:\"|in)?)?"
)
MILLI = re.compile(r"(?<=[\d ])m(?=N|Pa)")
"""Elsewhere a unit's letter case means nothing, and KN or kn is kN."""
NOT_MEGA = "has the prefix milli, not mega"
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'_ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")


def tidy(text: str) -> str:
    """One spelling for the many dashes, quotes, spaces and digit forms."""
    if text.isascii():
        return " ".join(text.replace("''", '"').split())
    text = _SUPERSCRIPTS.sub(lambda found: "^" + found[0], text.translate(_PUNCTUATION))
    text = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text).replace("º", "°")
    text = unicodedata.normalize("NFKC", text).translate(_PUNCTUATION).replace("⁄", "/")
    return " ".join(re.sub("[\u200b-\u200f\ufeff]", "", text).replace("''", '"').split())


@cache
def unit_factor(unit: str, dimension: str) -> float:
    """How many mm, kN or kN·m the unit is."""
    spelt = re.sub(r"[\s·⋅*.×-]", "", tidy(unit))
    if MILLI.search(f" {spelt}"):
        raise ValueError(f"{unit!r} {NOT_MEGA}; write MN, kN, N or MPa, whichever is meant")
    name = spelt.casefold()
    if name in _UNITS[dimension]:
        return _UNITS[dimension][name]
    wanted = f"a {dimension}, such as {DEFAULT_UNIT[dimension]}".removesuffix(", such as ")
    for other, known in _UNITS.items():
        if name in known:
            raise ValueError(f"{unit!r} is a unit of {other}, but this is {wanted}")
    raise ValueError(f"{unit!r} is not a known unit; this is {wanted}")


def _decimal(digits: str, decimal_mark: str | None) -> str:
    """`digits` without grouping and with a decimal point."""
    grouped = _GROUPED.fullmatch(digits)
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        if not grouped or grouped[2] == (decimal_mark or "."):
            return digits.replace(",", ".")
        raise ValueError(
            f"{digits!r} is ambiguous; write {re.sub('[.,]', '', digits)} or "
            f"{float(digits.replace(',', '.')):g}"
        )
    if not grouped:
        raise ValueError(f"{digits!r} is not a number; write it like 1250.5")
    return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"


def parse_quantity(
    value: object, dimension: str, bare_factor: float = 1.0, decimal_mark: str | None = None
) -> float:
    """A number in the dimension's default unit. One without a unit is times `bare_factor`.

    `1,200` is refused unless the comma is known to be the `decimal_mark`.
    """
    if value is None or (isinstance(value, str) and not value.strip()):
        raise ValueError("has no value; give one, or remove the key")
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = value * bare_factor if abs(value) < 1e300 else math.inf
        number = number if bare_factor == 1 else float(f"{number:.15g}")
    elif dimension == "length" and (feet := _FEET.fullmatch(tidy(str(value))[:100])):
        inches = parse_quantity(feet["inches"] or 0, dimension, INCH)
        number = float(f"{feet['sign']}{12 * INCH * float(feet['feet']) + inches:.15g}")
    elif (
        isinstance(value, str) and len(value) < 100 and (found := _QUANTITY.fullmatch(tidy(value)))
    ):
        if found["over"]:
            number = int(found["whole"] or 0) + int(found["over"]) / int(found["under"])
        else:
            mantissa = _decimal(found["digits"] or "1", decimal_mark)
            number = float(f"{mantissa}e{found['power'] or found['exponent'] or 0}")
        number *= unit_factor(found["unit"], dimension) if found["unit"] else bare_factor
        number = float(f"{found['sign']}{number:.15g}")
    else:
        shown = repr(value[:40]) if isinstance(value, str) else "this"
        example = f"120 {DEFAULT_UNIT[dimension]}".strip()
        raise ValueError(f"{shown} is not a number; write it like {example}")
    most = 1e15 if dimension == "number" else limits.MAGNITUDE
    if not abs(number) <= most:
        raise ValueError(f"must be a finite number, at most {most:g}")
    return number if abs(number) >= limits.NOISE else 0.0
