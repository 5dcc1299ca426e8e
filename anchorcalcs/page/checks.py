"""Each failure mode, worked on the page for the case that governs."""

import math

from anchorcalcs.basics import units
from anchorcalcs.basics.errors import InternalError
from anchorcalcs.basics.results import CheckResult
from anchorcalcs.basics.text import markup, strong
from anchorcalcs.basics.ties import greatest
from anchorcalcs.checking.verdict import result_of
from anchorcalcs.equations import common
from anchorcalcs.equations.situations import worst_situation
from anchorcalcs.methods.modes import PLATE_CHECKS, SHEAR_CHECKS, TENSION_CHECKS, Outcome
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page import blocks, figures
from anchorcalcs.page.page import Page
from anchorcalcs.project.situations import MARKS
from anchorcalcs.working.working import Value


def omission(screening: Screening, name: str) -> str:
    """Why a check is not worked, or nothing if it is."""
    design = screening.design
    if not design.in_scope:
        return "The fixing is out of scope, so nothing is calculated."
    if name not in screening.envelopes:
        why = "No profile is given." if name in PLATE_CHECKS else "This method has no such check."
        return design.checks.omitted.get(name, why)
    if not screening.envelopes[name].utilisation.any():
        load = "tension" if name in TENSION_CHECKS else "shear" if name in SHEAR_CHECKS else "load"
        return design.checks.idle.get(name, f"No case puts {load} on it.")
    return ""


def _where(screening: Screening, place: object) -> str:
    if isinstance(place, int):
        return f", anchor {place + 1}" if screening.design.geometry.size > 1 else ""
    return f", {place} edge" if isinstance(place, str) else f", {place}" if place else ""


def _verify(page: Page, screening: Screening, name: str, index: int) -> Outcome:
    envelope = screening.envelopes[name]
    return screening.design.checks.modes[name].verify(
        page, envelope.cases.only(index), envelope.place(index)
    )


def write_check(page: Page, screening: Screening, name: str) -> CheckResult:
    """Work one check, and give its result as the page computed it."""
    envelope = screening.envelopes[name]
    index = envelope.governing
    case = envelope.cases.names[index]
    where = _where(screening, envelope.place(index))
    page.add(blocks.Governing(name, markup("Governing case: {}{}.", strong(case), where)))
    if remark := screening.design.checks.remarks.get(name):
        page.say(remark)
    page.fatigue_points.clear()
    indices = screening.governing_cases(name)
    found = [_in_case(page, screening, name, each) for each in indices]
    outcome = found[indices.index(index)]
    worst = outcome.utilisation
    if len(found) > 1 and math.isfinite(float(worst)):
        worst = page.solve(worst_situation, [each.utilisation for each in found])
    if not page.conclude(worst, units.at_most(float(worst), 1)):
        page.add(_banner(worst))
    if page.fatigue_points and name == _governing_in_fatigue(screening):
        page.add(figures.fatigue(greatest(page.fatigue_points, lambda point: point.utilisation)))
    if name == "interaction":
        page.add(figures.interaction(envelope, screening.design))
    return result_of(outcome, case)


def _in_case(page: Page, screening: Screening, name: str, index: int) -> Outcome:
    """A step that an earlier situation has worked is not printed again."""
    envelope = screening.envelopes[name]
    case, where = envelope.cases.only(index), _where(screening, envelope.place(index))
    if len(screening.design.situations) > 1:
        page.step("{}: case {}{}", case.situation.capitalize(), case.name, where)
    page.mark = MARKS.get(case.situation, "")
    if name == "interaction":
        outcome = _interaction(page, screening, index)
    else:
        outcome = _verify(page, screening, name, index)
    page.mark = ""
    utilisation, screened = float(outcome.utilisation), envelope.utilisation[index]
    if not math.isclose(utilisation, screened, rel_tol=1e-7, abs_tol=1e-7):
        raise InternalError(f"{name}: the page has {utilisation}, but screening {screened}")
    return outcome


def _governing_in_fatigue(screening: Screening) -> str:
    names = [name for name in screening.envelopes if name not in screening.static]
    return greatest(names, lambda n: screening.envelopes[n].utilisation.max()) if names else ""


def _interaction(page: Page, screening: Screening, index: int) -> Outcome:
    """Every mode is needed in this one case; those that it does not govern are worked here."""
    utilisations, caption = {}, "Every mode in this case, at its worst place"
    with page.sheet(caption, "Mode", "F_Sd", "F_Rd", "β", only=common.utilisation) as rows:
        for name, envelope in screening.interacting(index).items():
            if envelope.utilisation[index]:
                before, where = page.take(), _where(screening, envelope.place(index))
                found = _verify(page, screening, name, index)
                added = [block for block in page.take() if not isinstance(block, blocks.Figure)]
                page.add(*before)
                if any(map(blocks.is_working, added)):
                    page.step("{} in this case{}", screening.design.checks.title(name), where)
                    page.add(*added)
                utilisations[name] = found.utilisation
                values = found.action, found.resistance, found.utilisation
                rows.append((screening.design.checks.title(name) + where, values))
    design = screening.design
    if not (interaction := design.checks.of(design.cases.only(index)).interaction):
        raise InternalError("a design in scope has no interaction")
    return interaction(page, utilisations)


def _banner(utilisation: Value) -> blocks.Banner:
    if math.isinf(float(utilisation)):
        return blocks.Banner("fail", markup("The resistance is exhausted: {}", strong("FAIL")))
    if units.at_most(float(utilisation), 1):
        words = markup("{} ≤ 1: {}", utilisation, strong("PASS"))
        return blocks.Banner("pass", words)
    return blocks.Banner("fail", markup("{} > 1: {}", utilisation, strong("FAIL")))
