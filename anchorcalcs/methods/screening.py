"""Run every check on every load case, and find what governs."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from anchorcalcs.basics.errors import InternalError
from anchorcalcs.basics.ties import NOISE, exceeds, first_of_worst, levelled
from anchorcalcs.basics.units import UTILISATION, at_most
from anchorcalcs.methods.design import Design
from anchorcalcs.methods.modes import SHEAR_CHECKS, TENSION_CHECKS, Mode, Outcome
from anchorcalcs.statics.cases import Cases, Indices
from anchorcalcs.statics.geometry import Floats
from anchorcalcs.working.working import Value, Working


@dataclass
class Envelope:
    """One check's worst place in each load case. A case that loads no place stays at zero."""

    cases: Cases
    utilisation: Floats
    action: Floats
    resistance: Floats
    place_index: Indices
    places: list[Any] = field(default_factory=list)
    parts: list[Floats] = field(default_factory=list)

    @classmethod
    def empty(cls, cases: Cases) -> "Envelope":
        n = len(cases)
        return cls(cases, np.zeros(n), np.full(n, np.nan), np.full(n, np.nan), np.full(n, -1))

    def include(self, place: Any, cases: Cases, outcome: Outcome) -> None:
        index, utilisation = cases.index, outcome.utilisation.number
        if not np.minimum.reduce(utilisation, axis=None) >= 0:
            raise InternalError(f"{outcome.utilisation.symbol} is negative or not a number")
        is_worse = exceeds(utilisation, self.utilisation.take(index))
        if not len(worse := np.flatnonzero(is_worse | (self.place_index.take(index) < 0))):
            return
        taken = index.take(worse)
        self.parts = self.parts or [np.zeros(len(self.cases)) for _ in outcome.parts]
        kept = (self.utilisation, self.action, self.resistance, *self.parts)
        found = (outcome.utilisation, outcome.action, outcome.resistance, *outcome.parts)
        for array, value in zip(kept, found, strict=True):
            if value is not None:
                is_each = isinstance(value.number, np.ndarray) and value.number.size > 1
                array[taken] = value.number.take(worse) if is_each else value.number
        self.place_index[taken] = len(self.places)
        self.places.append(place)

    @property
    def governing(self) -> int:
        return int(first_of_worst(self.utilisation))

    def governing_among(self, cases: Cases) -> int:
        return int(cases.index[first_of_worst(self.utilisation[cases.index])])

    def place(self, case: int) -> Any:
        return self.places[self.place_index[case]]


@dataclass(frozen=True)
class Screening:
    design: Design
    envelopes: dict[str, Envelope]
    relied: list[str]

    @property
    def static(self) -> dict[str, Envelope]:
        """The envelopes over the load cases, without those over the fatigue cycle."""
        return {name: e for name, e in self.envelopes.items() if e.cases is self.design.cases}

    def governing_cases(self, name: str) -> list[int]:
        """A check's worst case in each situation that loads it."""
        envelope = self.envelopes[name]
        found = map(envelope.governing_among, envelope.cases.by_situation().values())
        return [case for case in found if envelope.utilisation[case]] or [envelope.governing]

    @property
    def worked_cases(self) -> list[int]:
        return sorted({case for name in self.static for case in self.governing_cases(name)})

    def interacting(self, case: int) -> dict[str, Envelope]:
        return self.design.checks.of(self.design.cases.only(case)).interacting(self.envelopes)

    def by_case(self) -> Floats:
        """The worst static utilisation of each load case. Cases that tie are exactly equal."""
        return levelled(np.max([e.utilisation for e in self.static.values()], axis=0))


def screen(design: Design) -> Screening:
    w, envelopes = Working(design.checks.citations), {}
    if design.in_scope and design.checks.interaction:
        batches = list(design.forces.batches())
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            for name, mode in design.checks.modes.items():
                envelopes[name] = _envelope(w, mode, mode.cases or design.cases, batches)
            static = {n: e for n, e in envelopes.items() if n in TENSION_CHECKS + SHEAR_CHECKS}
            combined, used = (
                Envelope.empty(design.cases),
                {n: e.utilisation for n, e in static.items()},
            )
            for cases, found in _interactions(w, design, used):
                combined.include(None, cases, found)
        envelopes = static | {"interaction": combined} | envelopes
    return Screening(design, envelopes, list(w.relied))


def _interactions(
    w: Working, design: Design, used: Mapping[str, Floats]
) -> Iterator[tuple[Cases, Outcome]]:
    for cases in design.situations.values():
        checks = design.checks.of(cases)
        assert checks.interaction, "a design in scope has one"
        own = {
            n: Value("β", u[cases.index], UTILISATION) for n, u in checks.interacting(used).items()
        }
        yield cases, checks.interaction(w, own)


def may_pass(design: Design, telling: Mapping[str, Collection[int]]) -> bool:
    """Try only the `telling` checks, in order, and stop at the first that fails.

    A check that lists anchors is tried on those alone. The interaction is that of the modes
    before it, so it can only come out too low.
    """
    if not (design.in_scope and design.checks.interaction):
        return False
    batches, static = list(design.forces.batches()), dict[str, Floats]()
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for name, anchors in telling.items():
            if mode := design.checks.modes.get(name):
                used = _utilisations(mode, design.cases, batches, anchors)
                if used is None:
                    return False
                static |= {} if mode.cases else {name: used}
            elif name == "interaction":
                found = _interactions(Working(), design, static)
                if not all(at_most(np.max(each.utilisation.number), 1) for _, each in found):
                    return False
    return True


def _utilisations(
    mode: Mode, cases: Cases, batches: list[Cases], anchors: Collection[int]
) -> Floats | None:
    """Of each case; or None, as soon as one place fails."""
    used, w = np.zeros(len(mode.cases or cases)), Working()
    for batch in [mode.cases] if mode.cases else batches:
        for place, loaded in mode.places(batch):
            if anchors and isinstance(place, int) and place not in anchors:
                continue
            here = np.maximum(used[loaded.index], mode.verify(w, loaded, place).utilisation.number)
            if not at_most(here.max(initial=0), 1):
                return None
            used[loaded.index] = here
    return used


def _envelope(w: Working, mode: Mode, cases: Cases, batches: list[Cases]) -> Envelope:
    if not mode.screened:
        envelope, own = Envelope.empty(cases), Working(w.citations)
        for batch in [mode.cases] if mode.cases else batches:
            for place, loaded in mode.places(batch):
                envelope.include(place, loaded, mode.verify(own, loaded, place))
        is_loaded = envelope.utilisation > NOISE
        envelope.utilisation *= is_loaded
        envelope.action *= is_loaded
        mode.screened.extend((envelope, own.relied if is_loaded.any() else ()))
    found: Envelope = mode.screened[0]
    w.rely(*mode.screened[1])
    return found
