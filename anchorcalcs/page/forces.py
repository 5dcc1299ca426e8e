"""The anchor forces, worked on the page for the cases that govern."""

from anchorcalcs.methods.design import Design
from anchorcalcs.methods.modes import PLATE_CHECKS, SHEAR_CHECKS, TENSION_CHECKS
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page.checks import omission
from anchorcalcs.page.page import Page
from anchorcalcs.page.plate import write_plate, write_rigid_force
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.plate_proof import prove_plate


def write_forces(page: Page, screening: Screening) -> None:
    design = screening.design
    governed: dict[int, list[str]] = {}
    for name in screening.static:
        for index in () if omission(screening, name) else screening.governing_cases(name):
            governed.setdefault(index, []).append(name)
    write_plate(page, screening)
    if not governed:
        page.say("No case loads the anchors.")
    # With nothing in tension the plate still has a peak pressure to show.
    if not governed and design.forces.bent.any():
        governed[int(design.forces.bent.argmax())] = ["interaction"]
    for index, names in sorted(governed.items()):
        case = design.cases.only(index)
        page.step("Case {}", case.name)
        if set(names) - set(SHEAR_CHECKS) or (
            design.installation.drawn and design.installation.drawn.lever_arm
        ):
            _tensions(page, design.forces, case)
        if set(names) - {*TENSION_CHECKS, *PLATE_CHECKS}:
            _shears(page, design.forces, case)


def write_cycle(page: Page, design: Design) -> None:
    cycle, given = design.cycle, design.fixing.fatigue
    assert cycle and cycle.working and given, "only a design for fatigue has this section"
    cycle.working(page)
    forces = cycle.forces
    # A range is worked only with the signs that govern, in the checks.
    for state in () if given.range else cycle.states:
        if forces.is_bent(state) or forces.is_twisted(state):
            page.step("State: {}", state.name.lower())
            _tensions(page, forces, state)
            _shears(page, forces, state)


def _tensions(page: Page, forces: Forces, case: Cases) -> None:
    if forces.is_bent(case):
        prove_plate(page, forces, case)
        write_rigid_force(page, forces, case)
    elif forces.in_tension(case).any():
        forces.tension(page, case, 0)


def _shears(page: Page, forces: Forces, case: Cases) -> None:
    if not forces.is_twisted(case):
        if forces.is_sheared(case):
            forces.shear(page, case, 0)
        return
    forces.polar_sum(page)
    caption = "The shear on each anchor, with its place from the centre of the group"
    with page.sheet(caption, "Anchor", "r_x", "r_y", "V_x", "V_y", f"V_{forces.action}") as rows:
        for anchor in range(forces.geometry.size):
            radii = (forces.geometry.radius(anchor, axis) for axis in "xy")
            parts = forces.shear_components(page, case, anchor)
            rows.append((str(anchor + 1), [*radii, *parts, forces.shear(page, case, anchor)]))
