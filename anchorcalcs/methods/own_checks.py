"""The engineer's own checks, as failure modes like ours."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.sources import STATICS
from anchorcalcs.basics.text import markup
from anchorcalcs.basics.ties import worst_first
from anchorcalcs.basics.units import FORCE, MOMENT, STRESS, UTILISATION
from anchorcalcs.equations import plate
from anchorcalcs.equations.common import largest
from anchorcalcs.methods.design import Design, Found
from anchorcalcs.methods.modes import Mode, Outcome
from anchorcalcs.methods.own_dimensions import dimension
from anchorcalcs.methods.plate import strip_moment, total_tension
from anchorcalcs.project.load_models import COMPONENTS
from anchorcalcs.project.names import cylinder_strength
from anchorcalcs.project.own_checks import OF_LAYOUT, PREFIX, OwnCheck, parsed, symbol_of
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.plate_proof import prove_plate
from anchorcalcs.working.working import Value, Working, given

_MOST_COMPARED = 4
"""Of the anchors, on the page."""
_NOISE = 1e-7


def add_own_checks(design: Design) -> None:
    for check in design.fixing.own_checks:
        name, own = PREFIX + check.name, _OwnCheck(design, check)
        design.checks.modes[name] = Mode(own.verify, own.places)
        design.checks.titles[name] = check.title and f"{check.title} (the engineer's)"
        design.remarks.cautions.append(own.faults)
    design.remarks.rulings += ["confirm-own-checks"] * bool(design.fixing.own_checks)


@dataclass(frozen=True)
class Undefined:
    """The place of cases in which a check has no answer."""

    reason: str

    def __str__(self) -> str:
        return f"in which {self.reason}"


class _OwnCheck:
    def __init__(self, design: Design, check: OwnCheck) -> None:
        self.design, self.check, self.parsed = design, check, parsed(check)
        fixing, cases, ours = design.fixing, design.cases, design.forces
        if fixing.base.is_masonry and fixing.load_basis == "service":
            # Masonry is checked with service loads, but an own check expects design loads.
            cases = replace(cases, is_service=np.ones_like(cases.is_service))
            fixing = fixing.model_copy(update={"load_basis": "design"})
        seating = replace(ours.seating, solves_compression="sigma_max" in self.parsed.provided)
        action = "Sd" if ours.action == "Sk" else ours.action
        self.forces = Forces(fixing, design.geometry, cases, seating, action)

    def places(self, batch: Cases) -> Iterator[tuple[Undefined | None, Cases]]:
        cases = self.forces.cases.only(batch.index)
        for left in cases.grouped(self.forces.bent[cases.index]):
            values = self._worked(Working(), left)
            resistance = self.check.resistance
            sound = {f"{n} has no value": np.isfinite(values[n].number) for n in self.parsed.steps}
            sound[f"{resistance} is not positive"] = values[resistance].number > 0
            if self.forces.is_bent(left):
                sound["the plate is not solved"] = self.forces.plate.solution.converged[left.index]
            fine = np.ones(len(left), dtype=bool)
            for reason, holds in sound.items():
                if (broken := fine & ~np.asarray(holds)).any():
                    yield Undefined(reason), left.where(broken)
                fine &= holds
            if fine.any():
                yield None, left.where(fine)

    def faults(self, _found: Found) -> Iterator[Note]:
        for batch in self.design.forces.batches():
            for place, cases in self.places(batch):
                if place:
                    words = "The check {} fails in case {}, {}. Look for a division by zero or "
                    words += "the root of a negative number."
                    yield Note(
                        "own-check", "limit", markup(words, self.check.name, cases.name, str(place))
                    )
                    return

    def verify(self, w: Working, batch: Cases, place: Undefined | None) -> Outcome:
        if place:
            nothing = Value("F", math.nan, FORCE)
            return Outcome(Value("β", math.inf, UTILISATION), nothing, nothing)
        values = self._worked(w, self.forces.cases.only(batch.index))
        ratio = self.parsed.ratio
        found = w.solve(ratio, *(values[name] for name in ratio.parameters), name="β_own")
        action, resistance = values[self.check.action], values[self.check.resistance]
        if action.kind != FORCE:  # The results have forces only.
            return Outcome(found)
        return Outcome(found, replace(action, number=abs(action.number)), resistance)

    def _worked(self, w: Working, cases: Cases) -> dict[str, Value]:
        if w.prints and self.forces.is_bent(cases) and not self.design.forces.is_bent(cases):
            prove_plate(w, self.forces, cases)
        values = {name: self._provided(w, cases, name) for name in self.parsed.provided}
        for name, (amount, kind) in self.parsed.given.items():
            values[name] = given(symbol_of(name), amount, kind, "given", self.parsed.source)
        for name, equation in self.parsed.steps.items():
            values[name] = w.solve(equation, *(values[each] for each in equation.parameters))
        return values

    def _provided(self, w: Working, cases: Cases, name: str) -> Value:
        forces, fixing = self.forces, self.design.fixing
        geometry = forces.geometry
        if name in COMPONENTS:
            return cases.load(w, name)
        if name in ("b_x", "b_y", *OF_LAYOUT):
            return dimension(w, geometry, name)
        match name:
            case "N_max":
                return self._worst(w, partial(forces.tension, cases=cases), name, "tension")
            case "V_max":
                return self._worst(w, partial(forces.shear, cases=cases), name, "shear")
            case "N_t":
                return total_tension(w, forces, cases)
            case "M_plate":
                if not forces.is_bent(cases):
                    return given(name, 0, MOMENT, "no anchor is in tension", STATICS)
                moment = partial(strip_moment, forces=forces, cases=cases)
                return self._worst(w, moment, name, "moment in the plate")
            case "C":
                N_t = total_tension(w, forces, cases)
                C = w.solve(plate.compression, N_t, cases.load(w, "N"))
                return (
                    C
                    if w.prints
                    else replace(C, number=C.number * (C.number > _NOISE * N_t.number))
                )
            case "sigma_max":
                none = given("σ_0", 0, STRESS, "where the plate lifts", STATICS)
                bears = forces.is_bent(cases) and forces.seating.bears
                pressures = forces.plate.pressures(w, cases) if bears else []
                return w.solve(largest, [*pressures, none], name="σ_max", title="Peak pressure")
            case "f_ck":
                strength = cylinder_strength(fixing.base.material)
                return given(name, strength, STRESS, f"cylinder strength of {fixing.base.material}")
        assert self.design.h_ef, "a design in scope has a depth"
        stated = {"n": geometry.n, "h": geometry.h, "h_ef": self.design.h_ef}
        return stated.get(name) or geometry.clamped[0]

    def _worst(self, w: Working, force: Callable[..., Value], name: str, what: str) -> Value:
        anchors = self.forces.geometry.near_corners(1)
        if w.prints:
            # Measured from the greatest, which tells the noise on a slack anchor from a force.
            found = np.array([float(force(Working(), anchor=anchor)) for anchor in anchors])
            order = worst_first(found + np.abs(found).max())
            anchors = sorted(anchors[i] for i in order[:_MOST_COMPARED])
        distinct = {each.symbol: each for each in (force(w, anchor=i) for i in anchors)}
        return w.solve(largest, [*distinct.values()], name=name, title=f"The worst anchor's {what}")
