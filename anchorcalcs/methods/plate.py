"""The plate's own checks under a profile, and what can be said of a plate without one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.sources import STATICS
from anchorcalcs.basics.ties import first_of_worst
from anchorcalcs.basics.units import FORCE, STRESS, at_least, at_most
from anchorcalcs.catalogue.rulings import particular
from anchorcalcs.equations import flexible_plate as flexible
from anchorcalcs.equations import plate
from anchorcalcs.methods.design import Design, Found
from anchorcalcs.methods.modes import Mode, Outcome
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Floats
from anchorcalcs.statics.rectangles import of_rectangles
from anchorcalcs.working.working import Value, Working, given


def add_plate_checks(design: Design) -> None:
    fixing, forces = design.fixing, design.forces
    if fixing.fixture.profile:
        design.checks.modes |= plate_modes(forces)
        design.remarks.rulings += ["plate-strips", "rigid-plate", "confirm-profile"]
        design.remarks.rulings += ["confirm-plate-fatigue"] * bool(fixing.fatigue)
        if forces.seating.bears:
            design.remarks.rulings.append("plate-bearing")
        else:
            design.checks.omitted["bearing"] = "Over an open gap nothing bears."
    elif not fixing.base.is_masonry:
        rigid = _RigidPlate(forces, has_thickness=bool(fixing.fixture.thickness))
        design.remarks.cautions += [rigid.thinness, rigid.pressure]
        if rigid.bears and rigid.is_hopeless:
            design.checks.modes["bearing"] = Mode(rigid.crushing, rigid.pressed)
            design.remarks.rulings.append("no-plate-could-bear")


def plate_modes(forces: Forces) -> dict[str, Mode]:
    """There are none without a profile."""
    if not (strips := forces.plate.strips):
        return {}

    def pulled(cases: Cases) -> Iterator[tuple[int, Cases]]:
        anchors = np.flatnonzero(forces.in_tension(cases).any(axis=0)).tolist()
        return ((anchor, cases) for anchor in anchors if cases.situation != "fire")

    def bending(w: Working, cases: Cases, anchor: int) -> Outcome:
        M, t = strip_moment(w, forces, cases, anchor), forces.geometry.clamped[0]
        arguments = strips.of(w, anchor).l, t, forces.plate.bearing.f_y
        M_Rd = w.solve(flexible.strip_resistance, *arguments)
        return Outcome(w.solve(flexible.ratio, M, M_Rd, name="β_plate"))

    def pressed(cases: Cases) -> list[tuple[None, Cases]]:
        return [(None, cases)] if forces.is_bent(cases) and cases.situation != "fire" else []

    def bearing(w: Working, cases: Cases, _place: None) -> Outcome:
        sigma, f_jd = forces.plate.peak_pressure(w, cases), forces.plate.bearing.f_jd(w)
        return Outcome(w.solve(flexible.ratio, sigma, f_jd, name="β_j"))

    modes = {"plate_bending": Mode(bending, pulled)}
    return modes | ({"bearing": Mode(bearing, pressed)} if forces.plate.rectangles else {})


def strip_moment(w: Working, forces: Forces, cases: Cases, anchor: int) -> Value:
    assert forces.plate.strips, "only a plate under a profile has strips"
    F, m = forces.plate.pull(w, cases, anchor), forces.plate.strips.of(w, anchor).m
    return w.solve(flexible.strip_moment, F, m, name=f"M_plate,{anchor + 1}")


def total_tension(w: Working, forces: Forces, cases: Cases) -> Value:
    if not forces.is_bent(cases):
        return w.solve(plate.pulling, cases.load(w, "N"))
    if pulled := np.flatnonzero(forces.in_tension(cases).any(axis=0)).tolist():
        return forces.tension_together(w, cases, pulled).F
    return given("N_t", 0, FORCE, "no anchor is in tension", STATICS)


@dataclass(frozen=True)
class _RigidPlate:
    forces: Forces
    has_thickness: bool

    @cached_property
    def bears(self) -> bool:
        forces = self.forces
        is_pressed = forces.bent.any() or (forces.cases.design_values("N") < 0).any()
        return bool(forces.geometry.outline and forces.seating.bears and is_pressed)

    @cached_property
    def f_jd(self) -> Value:
        return self.forces.plate.bearing.f_jd(Working())

    @cached_property
    def _mean_pressures(self) -> Floats:
        ((left, bottom, right, top),), forces = self.forces.plate.rectangles, self.forces
        N_t = np.maximum(forces.table_of_tensions, 0).sum(axis=1)
        C: Floats = plate.compression(N_t, forces.cases.design_values("N"))
        if in_fire := forces.cases.by_situation().get("fire"):
            C[in_fire.index] = 0
        return C / ((right - left) * (top - bottom))

    @property
    def is_hopeless(self) -> bool:
        return not at_most(self._mean_pressures.max(), self.f_jd.number)

    def pressed(self, cases: Cases) -> list[tuple[None, Cases]]:
        return [] if cases.situation == "fire" else [(None, cases)]

    def crushing(self, w: Working, cases: Cases, _place: None) -> Outcome:
        w.say("Even spread over the whole plate, the compression is more than the concrete bears.")
        C = w.solve(plate.compression, total_tension(w, self.forces, cases), cases.load(w, "N"))
        caption = "The plate, as far as it lies on the concrete"
        A = of_rectangles(w, self.forces.plate.rectangles, caption, "A_plate")
        sigma, f_jd = w.solve(flexible.mean_pressure, C, A), self.forces.plate.bearing.f_jd(w)
        return Outcome(w.solve(flexible.ratio, sigma, f_jd, name="β_j"))

    def thinness(self, _found: Found) -> Iterator[Note]:
        forces = self.forces
        is_pulled = forces.tilted.any() or (forces.cases.design_values("N") > 0).any()
        if is_pulled and self.has_thickness:
            t, d = forces.geometry.clamped[0], forces.plate.d
            if not at_least(t.number, d.number):
                yield particular("confirm-thin-plate", "Here {}, and {}.", t, d)

    def pressure(self, _found: Found) -> Iterator[Note]:
        if not self.bears:
            return
        forces, ((left, bottom, right, top),) = self.forces, self.forces.plate.rectangles
        # A plate that is only pressed, within its kern, is not solved: σ = C/A ± M/W.
        kern = 3 * abs(left + right) / (right - left) + 3 * abs(bottom + top) / (top - bottom)
        peaks = self._mean_pressures * (1 + kern)
        if forces.bent.any():
            solved = forces.plate.corner_pressures(forces.cases).max(axis=1)
            peaks = np.where(forces.bent & (peaks > 0), solved, peaks)
        if not at_most(peaks[case := int(first_of_worst(peaks))], self.f_jd.number):
            figures = Value("σ_max", peaks[case], STRESS), forces.cases.names[case], self.f_jd
            yield particular("confirm-plate-pressure", "Here {} in case {}, and {}.", *figures)
