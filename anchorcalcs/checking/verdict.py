"""From utilisations to a verdict, with the notes that go with it."""

import math
from collections.abc import Iterator, Mapping

from anchorcalcs.basics.results import (
    CheckResult,
    FixingResult,
    Governing,
    Note,
    SituationResult,
    Verdict,
)
from anchorcalcs.basics.text import markup, text
from anchorcalcs.basics.ties import greatest
from anchorcalcs.basics.units import FORCE, at_most
from anchorcalcs.catalogue.rulings import rulings
from anchorcalcs.methods.design import Found
from anchorcalcs.methods.modes import TITLES, Outcome
from anchorcalcs.methods.screening import Screening
from anchorcalcs.working.working import Working


def check_result(utilisation: float, case: str, action: float, resistance: float) -> CheckResult:
    def finite(number: float) -> float | None:
        return float(number) if math.isfinite(number) else None

    forces = (finite(force / FORCE.scale) for force in (action, resistance))
    return CheckResult(finite(utilisation), case, *forces)


def result_of(outcome: Outcome, case: str) -> CheckResult:
    action, resistance = (float(v or math.nan) for v in (outcome.action, outcome.resistance))
    return check_result(float(outcome.utilisation), case, action, resistance)


def screened_checks(screening: Screening) -> dict[str, CheckResult]:
    return {
        name: check_result(e.utilisation[i], e.cases.names[i], e.action[i], e.resistance[i])
        for name, e in screening.envelopes.items()
        for i in [e.governing]
    }


def results_in(screening: Screening, name: str, case: str) -> Iterator[CheckResult]:
    """Of one check in one case: at its worst anchor, group or edge, and then at each."""
    envelope, mode = screening.envelopes[name], screening.design.checks.modes.get(name)
    for i in (i for i, named in enumerate(envelope.cases.names) if named == case):
        yield check_result(
            envelope.utilisation[i], case, envelope.action[i], envelope.resistance[i]
        )
        if mode:
            for place, loaded in mode.places(envelope.cases.only(i)):
                yield result_of(mode.verify(Working(), loaded, place), case)


def remarks(screening: Screening) -> list[Note]:
    design, found = screening.design, []
    for limit in design.scope:
        if not limit.met:
            words = markup("Not met: {}. Here: {}.", limit.requirement, limit.actual)
            words += text(f" {limit.advice}".rstrip())
            found.append(Note(limit.id, "limit", words))
        elif limit.departure:
            template = "Departure: {}. Here: {}. The engineer's reason: {}"
            words = markup(template, limit.requirement, limit.actual, limit.departure)
            found.append(Note(limit.id, "departure", words))
    used = {name: float(e.utilisation.max()) for name, e in screening.envelopes.items()}
    results = Found(used, all(at_most(used[name], 1) for name in screening.static))
    found += [note for caution in design.remarks.cautions for note in caution(results)]
    sources = [limit.source for limit in design.scope if design.in_scope or not limit.met]
    if design.in_scope:
        sources += [value.source for value in design.figures.stated if value.source]
        sources += [figure.source for figure in design.figures.look_up_loads]
        sources += [instruction.source for instruction in design.installation.data]
    names = {source.ruling for source in sources if source.ruling}
    names |= {*design.remarks.rulings, *screening.relied} if design.in_scope else set()
    names |= set(design.remarks.always)
    order = list(rulings())
    listed = (rulings()[name] for name in sorted(names, key=order.index))
    return found + [Note(ruling.id, ruling.kind, ruling.text) for ruling in listed]


def severity(check: CheckResult) -> float:
    return math.inf if check.utilisation is None else check.utilisation


def fixing_result(
    screening: Screening, checks: Mapping[str, CheckResult], notes: list[Note]
) -> FixingResult:
    design = screening.design
    verdict: Verdict = "out-of-scope"
    utilisation = governing = None
    if checks:
        name = greatest(checks, lambda name: severity(checks[name]))
        verdict = "pass" if at_most(max(map(severity, checks.values())), 1) else "fail"
        utilisation, governing = checks[name].utilisation, Governing(name, checks[name].case)
    return FixingResult(
        design.fixing.id,
        design.anchor,
        design.installation.part,
        verdict,
        utilisation,
        governing,
        checks,
        tuple(notes),
        situations=_by_situation(screening) if design.checks.situations else {},
        titles={name: title for name, title in design.checks.titles.items() if name in TITLES},
    )


def _by_situation(screening: Screening) -> dict[str, SituationResult]:
    found = {}
    for situation, cases in screening.design.situations.items():
        used = {name: e.utilisation[cases.index].max() for name, e in screening.static.items()}
        name = greatest(used, used.__getitem__)
        case = cases.names[screening.envelopes[name].governing_among(cases)]
        worst = check_result(used[name], case, math.nan, math.nan).utilisation
        verdict: Verdict = "pass" if at_most(max(used.values()), 1) else "fail"
        found[situation] = SituationResult(verdict, worst, Governing(name, case))
    return found
