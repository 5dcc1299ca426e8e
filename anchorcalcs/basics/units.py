"""Kinds of quantity and how their numbers are printed.

Calculations run in newtons, millimetres and radians. Each kind prints in one fixed unit of the
system that is in force, as a decimal is rounded by the context that is in force.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import cache, lru_cache

TOLERANCE = 1e-9
"""A limit met to within this fraction is met."""

FIGURES = 4
"""Significant figures of a computed number on the page."""
_SURE_FIGURES, _MOST_FIGURES = 9, 12


@dataclass(frozen=True)
class Kind:
    """A printed unit, its size in working units, and its powers of force and length."""

    unit: str
    scale: float = 1.0
    force: int = 0
    length: int = 0
    limit: float | None = None
    least: float = 0.0
    """A smaller result is zero on the page: no calculator could redo it, and it changes nothing."""
    is_fine: bool = False
    """Whether US practice gives it in pounds, and not in kips."""

    @property
    def shown(self) -> "Kind":
        """As it is printed now."""
        return self.within(_SYSTEM.get())

    def within(self, system: str) -> "Kind":
        return _in_us_units(self) if system == "us" and (self.force or self.length) else self


SYSTEMS = ("si", "us")
INCH, POUND = 25.4, 4.4482216152605
_SYSTEM = ContextVar("system", default="si")


@contextmanager
def printing_in(system: str) -> Iterator[None]:
    """For what is worded within this block. No result depends on it."""
    before = _SYSTEM.set(system)
    try:
        yield
    finally:
        _SYSTEM.reset(before)


@cache
def _in_us_units(kind: Kind) -> Kind:
    force, pounds = ("lbf", 1) if kind.is_fine else ("kip", 1000)
    length, inches = ("ft", 12) if (kind.force, kind.length) == (1, 1) else ("in", 1)
    unit = _spelt({force: kind.force, length: kind.length})
    scale = (pounds * POUND) ** kind.force * (inches * INCH) ** kind.length
    unit = {"lbf·in⁻²": "psi", "kip·in⁻²": "ksi"}.get(unit, unit)
    return Kind(unit, scale, kind.force, kind.length)


def superscript(number: str) -> str:
    return number.translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _spelt(powers: dict[str, int]) -> str:
    return "·".join(name + superscript(str(n)) * (n != 1) for name, n in powers.items() if n)


FACTOR = Kind("")
UTILISATION = Kind("", limit=1.0)
DEGREES = Kind("°", math.pi / 180, least=math.radians(0.02))
RADIANS = Kind("rad")
LENGTH = Kind("mm", length=1)
AREA = Kind("mm²", length=2)
VOLUME = Kind("mm³", length=3)
PER_LENGTH = Kind("mm⁻¹", length=-1)
FORCE = Kind("kN", 1e3, force=1)
MOMENT = Kind("kN·m", 1e6, force=1, length=1)
TORQUE = Kind("N·m", 1e3, force=1, length=1, is_fine=True)
STRESS = Kind("MPa", force=1, length=-2)
STRENGTH = Kind("MPa", force=1, length=-2, is_fine=True)
"""Of concrete, or of a bond."""

MINUTES = Kind("min")
CELSIUS = Kind("°C")

BY_UNIT = {
    kind.unit: kind
    for kind in (FACTOR, LENGTH, AREA, VOLUME, FORCE, TORQUE, STRESS, MINUTES, CELSIUS)
}


UNIT_NAMES = {"mm": LENGTH, "newton": Kind("N", force=1), "kN": FORCE, "kNm": MOMENT, "MPa": STRESS}
UNIT_NAMES |= {"cm": Kind("cm", 10, length=1), "m": Kind("m", 1e3, length=1)}
UNIT_NAMES |= {"kPa": Kind("kPa", 1e-3, 1, -2), "GPa": Kind("GPa", 1e3, 1, -2)}
US_UNIT_NAMES = {"inch": LENGTH.within("us"), "ft": Kind("ft", 12 * INCH, length=1)}
US_UNIT_NAMES |= {"lbf": Kind("lbf", POUND, force=1), "kip": FORCE.within("us")}
US_UNIT_NAMES |= {"psi": STRENGTH.within("us"), "ksi": STRESS.within("us")}
UNIT_NAMES |= US_UNIT_NAMES
"""As a formula spells them."""


def kind_with(force: int, length: int) -> Kind:
    """The usual one for these powers, or else in newtons and millimetres."""
    for kind in (FACTOR, LENGTH, AREA, VOLUME, PER_LENGTH, FORCE, MOMENT, STRESS):
        if (kind.force, kind.length) == (force, length):
            return kind
    return Kind(_spelt({"N": force, "mm": length}), force=force, length=length)


def at_most(value: float, limit: float) -> bool:
    return value <= limit + TOLERANCE * abs(limit)


def at_least(value: float, limit: float) -> bool:
    return at_most(limit, value)


def settled(number: float, figures: int = _SURE_FIGURES) -> float:
    """Without the last figures, which depend on the processor, and without the sign of a zero.

    Round this, so that 0.4375 goes the same way whichever side of it the noise has left it.
    """
    return float(f"{number:.{figures}g}") + 0.0


@lru_cache(maxsize=4096)
def significant(number: float, figures: int = FIGURES, limit: float | None = None) -> str:
    """`number` to so many figures, and more if it would otherwise hide a broken `limit`.

    Whole digits are never rounded away, and an exact number carries no trailing zeros.
    """
    if number == 0 or math.isinf(number):
        return "0" if number == 0 else "∞"
    kept = max(figures + 2, len(f"{abs(number):.0f}") + 2, _SURE_FIGURES)
    exact = Decimal(str(settled(number, min(kept, _MOST_FIGURES)))).normalize()
    places = max(figures - 1 - exact.adjusted(), 0)
    rounded = exact
    if -int(exact.as_tuple().exponent) > places:
        rounded = exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    if limit is not None and not at_most(number, limit) and rounded <= limit:
        return significant(number, figures + 1, limit)
    return f"{rounded:e}" if rounded.adjusted() < -3 else f"{rounded:f}"


def decimals(number: float, places: int) -> str:
    """Rounded as by hand, with a half away from zero."""
    with localcontext(rounding=ROUND_HALF_UP):
        digits = f"{Decimal(str(settled(number))):.{places}f}"
    return digits if float(digits) else digits.removeprefix("-")


def typed(number: float) -> str:
    """An input or catalogue figure, with all the digits that a person would have typed."""
    return significant(number, 7)


def figures_typed(number: float, kind: Kind) -> int:
    """All that a person would have typed; or few, if it was typed in the other system."""
    shown = number / kind.shown.scale
    return 7 if kind.shown is kind or settled(shown, 6) == settled(shown, 11) else FIGURES


def figure(number: float, kind: Kind, figures: int = 0) -> str:
    """Of a number in working units, in the unit that is printed. By default as it was typed."""
    return significant(
        number / kind.shown.scale, figures or figures_typed(number, kind), kind.limit
    )


def unit_of_length() -> str:
    """For a sentence that says what lengths are in."""
    return "mm" if LENGTH.shown is LENGTH else "inches"


def measure(number: float, kind: Kind = LENGTH, figures: int = 0) -> str:
    """The same with its unit, for a sentence."""
    return f"{figure(number, kind, figures)} {kind.shown.unit}"


def with_unit(digits: str, kind: Kind) -> str:
    """The digits are those of the unit that is printed."""
    gap = "\N{NO-BREAK SPACE}" if kind.unit not in ("", "°") else ""
    mantissa, _, power = digits.partition("e")
    if power:
        mantissa += "\xa0×\xa010" + superscript(power)
    return mantissa.replace("-", "−") + gap + kind.shown.unit


def utilisation_text(utilisation: float | None) -> str:
    """Three decimals, or as many as it takes to show that a failing value exceeds 1."""
    if utilisation is None or math.isinf(utilisation):
        return "∞"
    if not at_most(utilisation, 1) and utilisation < 1.001:
        return significant(utilisation, 5, limit=1)
    return decimals(utilisation, 3)
