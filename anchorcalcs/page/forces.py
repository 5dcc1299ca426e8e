"""The anchor forces, worked on the page for the cases that govern."""

import numpy as np

from anchorcalcs.methods.cases import Cases
from anchorcalcs.methods.design import SHEAR_CHECKS, Design
from anchorcalcs.methods.forces import Forces
from anchorcalcs.methods.plate_proof import prove_plate
from anchorcalcs.methods.screening import Screening
from anchorcalcs.methods.working import Value, Working
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import cells, heads
from anchorcalcs.page.checks import omission
from anchorcalcs.page.page import Page
from anchorcalcs.text import markup, symbol


def write_forces(page: Page, screening: Screening) -> None:
    design = screening.design
    governed: dict[int, list[str]] = {}
    for name, envelope in screening.static.items():
        if not omission(screening, name):
            governed.setdefault(envelope.governing, []).append(name)
    if not governed:
        page.say("No case loads the anchors.")
    if any(forces.twisted.any() or forces.bent.any() for forces in design.all_forces):
        geometry = design.geometry
        rows = [
            (str(i + 1), *(geometry.coordinate(i, axis).amount for axis in "xy"))
            for i in range(geometry.size)
        ]
        head = heads("Anchor", symbol("x"), symbol("y"))
        caption = markup("The anchors, from the centre of the fixture")
        page.add(blocks.Table("l r1 r1", head, cells(rows), caption, anchor="anchors"))
    # With nothing in tension the plate still has a peak pressure to show.
    if not governed and design.forces.bent.any():
        governed[int(design.forces.bent.argmax())] = ["interaction"]
    for index, names in sorted(governed.items()):
        case = design.cases.only(index)
        page.step("Case {}", case.name)
        if set(names) - set(SHEAR_CHECKS):
            _tensions(page, design.forces, case)
        if set(names) & {*SHEAR_CHECKS, "interaction"}:
            _shears(page, design.forces, case)


def write_cycle(page: Page, design: Design) -> None:
    design.passages["cycle"](page)
    forces, cycle = design.cycle_forces, design.fixing.fatigue
    # A range is worked only with the signs that govern, in the checks.
    for state in design.states if cycle and not cycle.range else ():
        if forces and (forces.is_bent(state) or forces.is_twisted(state)):
            page.step("State: {}", state.name.lower())
            _tensions(page, forces, state)
            _shears(page, forces, state)


def _tensions(page: Page, forces: Forces, case: Cases) -> None:
    if forces.is_bent(case):
        prove_plate(page, forces, case)
    elif forces.in_tension(case).any():
        forces.tension(page, case, 0)


def _shears(page: Page, forces: Forces, case: Cases) -> None:
    quiet, anchors = Working(), range(forces.geometry.size)
    shears = [forces.shear(quiet, case, i) for i in anchors]
    if any(map(float, shears)):
        forces.shear(page, case, _most_loaded(shears))
    if forces.is_twisted(case):
        rows = [
            (str(i + 1), *(v.amount for v in (*forces.shear_components(quiet, case, i), shears[i])))
            for i in anchors
        ]
        head = heads("Anchor", *map(symbol, ("V_x,i", "V_y,i", f"V_{forces.action},i")))
        caption = markup("Shear on every anchor, by the same equations")
        page.add(blocks.Table("l r1 r1 r1", head, cells(rows), caption))


def _most_loaded(forces: list[Value]) -> int:
    numbers = np.array([float(force) for force in forces])
    return int(np.argmax(numbers >= numbers.max() * (1 - 1e-12)))
