"""The anchor forces and each failure mode, worked on the page for the case that governs."""

import math

import numpy as np

from anchorcalcs import units
from anchorcalcs.errors import InternalError
from anchorcalcs.methods.cases import Cases
from anchorcalcs.methods.design import SHEAR_CHECKS, TENSION_CHECKS, TITLES, Outcome
from anchorcalcs.methods.screening import Screening
from anchorcalcs.methods.verdict import check_result
from anchorcalcs.methods.working import Value, Working
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import cells, heads
from anchorcalcs.page.page import Page
from anchorcalcs.results import CheckResult
from anchorcalcs.text import Text, markup, strong, symbol


def omission(screening: Screening, name: str) -> str:
    """Why a check is not worked, or nothing if it is."""
    design = screening.design
    if not design.in_scope:
        return "The fixing is out of scope, so nothing is calculated."
    if name not in screening.envelopes:
        return design.omitted.get(name, "This method has no such check.")
    if not screening.envelopes[name].utilisation.any():
        load = "tension" if name in TENSION_CHECKS else "shear" if name in SHEAR_CHECKS else "load"
        return f"No case puts {load} on it."
    return ""


def write_forces(page: Page, screening: Screening) -> None:
    design = screening.design
    worked = [e for name, e in screening.envelopes.items() if not omission(screening, name)]
    governing = sorted({e.governing for e in worked if e.cases is design.cases})
    if not governing:
        page.say("No case loads the anchors.")
    if design.forces.twisted.any() or design.forces.bent.any():
        geometry = design.geometry
        rows = [
            (str(i + 1), *(geometry.coordinate(i, axis).amount for axis in "xy"))
            for i in range(geometry.size)
        ]
        head = heads("Anchor", symbol("x"), symbol("y"))
        caption = markup("The anchors, from the centre of the fixture")
        page.add(blocks.Table("l r1 r1", head, cells(rows), caption, anchor="anchors"))
    for index in governing:
        _case_forces(page, screening, design.cases.only(index))


def _case_forces(page: Page, screening: Screening, case: Cases) -> None:
    forces, anchors = screening.design.forces, range(screening.design.geometry.size)
    page.step("Case {}", case.name)
    quiet = Working()
    tensions = [forces.tension(quiet, case, i) for i in anchors]
    shears = [forces.shear(quiet, case, i) for i in anchors]
    if any(map(float, tensions)):
        forces.tension(page, case, _most_loaded(tensions))
    if any(map(float, shears)):
        forces.shear(page, case, _most_loaded(shears))
    if forces.is_twisted(case):
        rows = [
            (str(i + 1), *(v.amount for v in (*forces.shear_components(quiet, case, i), shears[i])))
            for i in anchors
        ]
        head = heads("Anchor", *map(symbol, ("V_x,i", "V_y,i", "V_Sd,i")))
        caption = markup("Shear on every anchor, by the same equations")
        page.add(blocks.Table("l r1 r1 r1", head, cells(rows), caption))


def _most_loaded(forces: list[Value]) -> int:
    numbers = np.array([float(force) for force in forces])
    return int(np.argmax(numbers >= numbers.max() * (1 - 1e-12)))


def _where(screening: Screening, place: object) -> str:
    if isinstance(place, int):
        return f", anchor {place + 1}" if screening.design.geometry.size > 1 else ""
    return f", {place} edge" if isinstance(place, str) else f", {place}" if place else ""


def _verify(page: Page, screening: Screening, name: str, index: int) -> Outcome:
    envelope = screening.envelopes[name]
    return screening.design.modes[name].verify(
        page, envelope.cases.only(index), envelope.place(index)
    )


def write_check(page: Page, screening: Screening, name: str) -> CheckResult:
    """Work one check, and give its result as the page computed it."""
    envelope = screening.envelopes[name]
    index = envelope.governing
    case = envelope.cases.names[index]
    page.say("Governing case: {}{}.", strong(case), _where(screening, envelope.place(index)))
    if name == "interaction":
        outcome = _interaction(page, screening, index)
    else:
        outcome = _verify(page, screening, name, index)
    utilisation = float(outcome.utilisation)
    if not math.isclose(utilisation, envelope.utilisation[index], rel_tol=1e-7, abs_tol=1e-7):
        screened = envelope.utilisation[index]
        raise InternalError(f"{name}: the page has {utilisation}, but screening {screened}")
    page.add(_banner(outcome.utilisation))
    action, resistance = (float(v or math.nan) for v in (outcome.action, outcome.resistance))
    return check_result(utilisation, case, action, resistance)


def _interaction(page: Page, screening: Screening, index: int) -> Outcome:
    """Every mode is needed in this one case; those that it does not govern are worked here."""
    utilisations, reworked = {}, False
    for name, envelope in screening.envelopes.items():
        if name in TENSION_CHECKS + SHEAR_CHECKS and envelope.utilisation[index]:
            before = page.take()
            utilisations[name] = _verify(page, screening, name, index).utilisation
            added = page.take()
            page.add(*before)
            if any(isinstance(block, blocks.Step) for block in added):
                page.step(
                    "{} in this case{}", TITLES[name], _where(screening, envelope.place(index))
                )
                page.add(*added)
                reworked = True
    if reworked:
        page.step("Tension and shear together")
    if not screening.design.interaction:
        raise InternalError("a design in scope has no interaction")
    return screening.design.interaction(page, utilisations)


def _banner(utilisation: Value) -> blocks.Banner:
    words: Text
    if math.isinf(float(utilisation)):
        return blocks.Banner("fail", markup("The resistance is exhausted: {}", strong("FAIL")))
    if units.at_most(float(utilisation), 1):
        words = markup("{} ≤ 1: {}", utilisation, strong("PASS"))
        return blocks.Banner("pass", words)
    return blocks.Banner("fail", markup("{} > 1: {}", utilisation, strong("FAIL")))
