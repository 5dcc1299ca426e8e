"""A fixing's changed inputs, in an engineer's words and units."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from anchorcalcs.basics import units
from anchorcalcs.basics.text import Text, markup, symbol, text
from anchorcalcs.basics.units import CELSIUS, FACTOR, FORCE, LENGTH, STRESS, Kind
from anchorcalcs.catalogue.products import NAMES
from anchorcalcs.methods.modes import title_of
from anchorcalcs.project.aci_file import AciFile
from anchorcalcs.project.anchor_figures import STATES
from anchorcalcs.project.anchor_file import AnchorFile
from anchorcalcs.project.models import SIDES, Fixing
from anchorcalcs.project.own_checks import PREFIX, symbol_of
from anchorcalcs.project.profile import SIZES
from anchorcalcs.report.changes.difference import Change
from anchorcalcs.report.changes.rows import ABSENT, Row, amount
from anchorcalcs.statics.cases import KINDS, SYMBOLS

_MEASURES: dict[Kind, dict[str, str]] = {
    LENGTH: {
        "anchor.h_ef": "Effective depth $h_ef$",
        "base.thickness": "Thickness of the member $h$",
        "base.c_cr_sp": "Critical edge distance for splitting $c_cr,sp$",
        "seismic.displacement": "Displacement allowed in an earthquake",
        "layout.points": "The anchors' points",
        "base.cover": "Cover of the edge reinforcement",
        **{f"layout.s{a}": f"Spacing along ${a}$" for a in "xy"},
        **{f"layout.offset.{a}": f"Offset of the group along ${a}$" for a in "xy"},
        **{f"edges.{side}": f"Distance to the {side} edge" for side in SIDES},
        "fixture.thickness": "Thickness of the fixture $t_fix$",
        "fixture.width": "Width of the fixture $b_x$",
        "fixture.length": "Length of the fixture $b_y$",
        "fixture.stand_off": "Stand-off of the fixture",
        **{f"fixture.profile.{key}": f"Profile: {word}" for key, word in SIZES.items()},
    },
    STRESS: {"fixture.f_y": "Yield strength of the plate $f_y$"},
    FORCE: {
        "base.N0_Rk_sp": "Basic splitting resistance $N^0_Rk,sp$",
        "base.N_Rk_p": "Pull-out resistance $N_Rk,p$",
    },
    CELSIUS: {
        "environment.temperature": "Long-term temperature",
        "environment.short_term_temperature": "Short-term temperature",
        "installation.temperature": "Temperature when set",
    },
    FACTOR: {
        "quantity": "Number of such fixings",
        "anchor.file": "Data file of the anchor",
        "base.cracked": "Cracked concrete",
        "base.crack_control": "Cracks held by reinforcement",
        **{f"layout.n{a}": f"Anchors along ${a}$" for a in "xy"},
        "fixture.grout": "Stand-off filled with grout",
        "fixture.restrained": "Fixture cannot rotate",
        "fixture.filled_holes": "Holes have no clearance",
        "fixture.profile.shape": "Profile",
        "fixture.profile.turned": "Profile's depth lies along $x$",
        "sustained": "Sustained share of the tension",
        "factors.gamma_c": "Partial factor for concrete $γ_c$",
        "factors.gamma_F": "Partial factor on service loads $γ_F$",
        "fatigue.cycles": "Number of load cycles",
        "template": "Own template",
        "anchor file.concrete.lowest": "Data file: lowest class of concrete",
        "anchor file.concrete.to": "Data file: highest class of concrete",
    },
}
_WORDS = {item: (words, kind) for kind in _MEASURES for item, words in _MEASURES[kind].items()}
"""Any other input has no unit, and is named by its keys."""
_FILES = AciFile, AnchorFile
_FIGURES = {name: spec for each in _FILES for name, spec in each.specs.items()}
_SECTIONS = {"anchor file": "Data file", "table": "Load table", "departures": "Departure"}


def _named(item: str) -> tuple[Text, Kind]:
    if item in _WORDS:
        return markup(_WORDS[item][0]), _WORDS[item][1]
    match item.split("."):
        case ["situation", *name]:
            return text(f"Situation of the case {'.'.join(name)}"), FACTOR
        case ["anchor file", _, "seismic" | "fire" as situation, *keys]:
            specs = {n: s for each in _FILES for n, s in each.situations.get(situation, {}).items()}
            name = next(key for key in keys if key in specs)
            details = ", ".join(key for key in (situation, *keys) if key != name)
            return markup("Data file: {}, {}", markup(specs[name].meaning), details), specs[
                name
            ].kind
        case ["fatigue", state, name]:
            return markup("Fatigue, {} {}", state, symbol(SYMBOLS[name])), KINDS[name]
        case ["anchor file", state, name, *rest] if state in (*STATES, "") and name in _FIGURES:
            spec, details = _FIGURES[name], "".join(f", {e}" for e in (*rest, state) if e)
            words = markup("Data file: {} {}{}", markup(spec.meaning), symbol(spec.symbol), details)
            return words, spec.kind
        case ["own_checks", check, "given", name]:
            return markup("{}: {}", title_of(PREFIX + check), symbol(symbol_of(name))), FACTOR
        case ["own_checks", check, key]:
            return text(f"{title_of(PREFIX + check)}: {key}"), FACTOR
    section, *keys = item.split(".")
    within = " ".join(filter(None, keys)).replace("_", " ")
    section = _SECTIONS.get(section) or section.replace("_", " ").capitalize()
    return text(f"{section}: {within}" if within else section), FACTOR


def with_its_unit(item: str, value: object) -> str:
    """Of any changed input, in the units that are printed now, with all the digits typed."""
    if item == "layout.points" and isinstance(value, tuple | list):
        return f"({', '.join(with_its_unit(item, each) for each in value)})"
    if not isinstance(value, float):
        return str(value)
    kind = KINDS[item.rpartition(".")[2]] if item.startswith("loads[") else _named(item)[1]
    return units.measure(value * kind.scale, kind, 7).strip()


def _shown(item: str, value: Any, kind: Kind) -> str:
    if value is None:
        return "not given"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return amount(value, kind)
    if isinstance(value, int):
        return f"{value:,}".replace(",", "\N{NARROW NO-BREAK SPACE}")
    return NAMES[value] if item == "anchor.product" else str(value)


def _in_either_state(changes: Sequence[Change]) -> Iterator[Change]:
    """A figure of a data file that changes alike in cracked and uncracked concrete is one."""
    cracked, uncracked = (f"anchor file.{state}." for state in STATES)
    for each in changes:
        name = each.item.removeprefix(cracked).removeprefix(uncracked)
        if not all(Change(s + name, each.old, each.new) in changes for s in (cracked, uncracked)):
            yield each
        elif each.item.startswith(cracked):
            yield Change(f"anchor file..{name}", each.old, each.new)


def _points(old: Fixing, new: Fixing) -> Iterator[Row]:
    for number, pair in enumerate(zip_longest(old.layout.points, new.layout.points), start=1):
        if pair[0] != pair[1]:
            was, now = (", ".join(amount(v, units.LENGTH) for v in at or ()) for at in pair)
            yield Row(markup("Anchor {} at $x$, $y$", number), was or ABSENT, now or ABSENT)


def _steps(old: Fixing, new: Fixing) -> Iterator[Row]:
    """Lines are paired by their text, so that a new one does not change all that follow it."""
    before, after = ({c.name: c.steps.splitlines() for c in f.own_checks} for f in (old, new))
    for name in after | before:
        was, now = before.get(name, []), after.get(name, [])
        for kind, a, b, c, d in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
            for one, other in zip_longest(was[a:b], now[c:d]) if kind != "equal" else ():
                if one or other:
                    yield Row(f"{title_of(PREFIX + name)}: step", one or ABSENT, other or ABSENT)


def input_rows(changes: Sequence[Change], old: Fixing, new: Fixing) -> Iterator[Row]:
    """All but the load cases. The two sides of a row may print alike."""
    apart = ("loads[", "fingerprint", "layout.points")
    for each in _in_either_state([c for c in changes if not c.item.startswith(apart)]):
        if each.item.startswith("own_checks.") and each.item.split(".")[2] in ("steps", "name"):
            continue
        words, kind = _named(each.item)
        yield Row(words, *(_shown(each.item, value, kind) for value in (each.old, each.new)))
    yield from _points(old, new)
    yield from _steps(old, new)
