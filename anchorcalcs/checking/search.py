"""Search for the least change that makes a fixing pass."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from anchorcalcs.anchors.families import design_for
from anchorcalcs.basics.ties import first_of_worst
from anchorcalcs.basics.units import INCH, at_most, settled
from anchorcalcs.checking.trial import passes, screened
from anchorcalcs.methods.modes import SHEAR_CHECKS, TENSION_CHECKS
from anchorcalcs.methods.screening import Screening, may_pass
from anchorcalcs.project.models import Fixing

_STEPS = {"si": 5, "us": INCH / 4}
"""Suggested lengths are multiples of these, in mm."""
FURTHEST = 1500
_COSTLY = ("interaction", "fatigue_concrete", "fatigue_edge")

Change = Callable[[Fixing, float], Fixing]


@dataclass
class Trials:
    """Tries a change on the few cases, checks and anchors that have failed, and then on all."""

    fixing: Fixing
    cases: set[int] = field(default_factory=set)
    checks: dict[str, set[int]] = field(default_factory=dict)
    """Each with the anchors that have governed it, if it is a check of single anchors."""
    is_rough: bool = True

    def learn(self, screening: Screening) -> None:
        envelopes, count = screening.envelopes, len(self.fixing.case_names)
        failed = [name for name, e in envelopes.items() if not at_most(e.utilisation.max(), 1)]
        telling = [(name, envelopes[name].governing) for name in failed]
        if "interaction" in failed:
            case = envelopes["interaction"].governing
            for kind in (TENSION_CHECKS, SHEAR_CHECKS):
                modes = [name for name in screening.interacting(case) if name in kind]
                used = np.array([envelopes[name].utilisation[case] for name in modes])
                telling.append((modes[first_of_worst(used)], case))
        order = sorted([*dict(telling), *self.checks], key=_COSTLY.__contains__)
        self.checks = {name: self.checks.get(name, set()) for name in order}
        for name, case in telling:
            if envelope := screening.static.get(name):
                self.cases |= {case} if case < count else set()
                if envelope.places and isinstance(place := envelope.place(case), int):
                    self.checks[name].add(place)

    @property
    def knowledge(self) -> int:
        return len(self.cases) + sum(1 + len(anchors) for anchors in self.checks.values())

    def may_pass(self, changed: Fixing) -> bool:
        # Whether a cycle's states are factored depends on all of the load cases.
        if self.is_rough or not changed.fatigue:
            changed = changed.with_cases(sorted(self.cases) or [0])
        return may_pass(design_for(changed, self.is_rough), self.checks)

    def verified(self, changed: Fixing) -> Screening | None:
        screening = screened(changed)
        self.learn(screening)
        return screening if passes(screening) else None

    def least(self, change: Change, start: float) -> tuple[float, Screening] | None:
        """The least length above `start` that passes, by halving."""
        step = _STEPS[self.fixing.units]
        low, top = math.floor(settled(start / step)), int(FURTHEST // step)
        self.is_rough = True
        while low < top and self.may_pass(change(self.fixing, top * step)):
            high, middle = top, low + 1 if not self.is_rough else 0
            while high - low > 1:
                middle = min(max(middle or math.isqrt(max(low, 1) * high), low + 1), high - 1)
                if self.may_pass(change(self.fixing, middle * step)):
                    high = middle
                else:
                    low = middle
                middle = 0
            known = self.knowledge
            if screening := self.verified(change(self.fixing, high * step)):
                return high * step, screening
            if known == self.knowledge:
                if not (self.is_rough and self.fixing.fatigue):
                    break
                self.is_rough = False
            low = high
        return None

    def lengths(self, above: float, most: float) -> list[float]:
        step = _STEPS[self.fixing.units]
        return [
            n * step for n in range(math.floor(settled(above / step)) + 1, int(most / step) + 1)
        ]

    def first(self, change: Change, lengths: Iterable[float]) -> tuple[float, Screening] | None:
        """The first of these that passes, for a change of which more may be worse."""
        for length in lengths:
            changed = change(self.fixing, length)
            if self.may_pass(changed) and (screening := self.verified(changed)):
                return length, screening
        return None
