"""The plate under a profile, worked on the page before the anchor forces."""

from anchorcalcs.basics.ties import first_of_worst
from anchorcalcs.basics.units import FORCE, significant
from anchorcalcs.methods.concrete.groups import Group
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page.page import Page
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.rectangles import of_rectangles
from anchorcalcs.statics.strips import Strip
from anchorcalcs.working.working import Value


def write_plate(page: Page, screening: Screening) -> None:
    plate = screening.design.forces.plate
    if not (strips := plate.strips):
        return
    page.step("The plate under its profile")
    page.say(
        "This method is ours. It is assembled from the T-stub and bearing rules of EN 1993-1-8, "
        "and is not in any code for anchors, nor from ACI or AISC."
    )
    if plate.rectangles:
        plate.bearing.width(page)
        caption = (
            "The area that bears: the walls, grown by $c_p$, within the plate and the concrete"
        )
        of_rectangles(page, plate.rectangles, caption, "A_j")
    bending = screening.envelopes["plate_bending"]
    anchor = bending.place(bending.governing) if bending.places else 0
    letter = strips.letters[anchor]
    page.step("Strip {}, of {}", letter, str(Group(tuple(strips.kinds[letter]))))
    heads = [name for name, value in strips.of(page, anchor)._asdict().items() if value]
    if len(strips.kinds) > 1:
        with page.sheet("Each strip, lettered as on the plan", "Strip", *heads) as rows:
            for letter, anchors in strips.kinds.items():
                strip: Strip = strips.of(page, anchors[0])
                rows.append((letter, [value for value in strip if value]))


def write_rigid_force(page: Page, forces: Forces, case: Cases) -> None:
    """For comparison with programs that assume a rigid plate."""
    if not (forces.plate.strips and (tensions := forces.table_of_tensions[case.index[0]]).any()):
        return
    anchor = int(first_of_worst(tensions))
    N = forces.tension(page, case, anchor)
    rigid = Value("N_rigid", max(forces.as_rigid(case).table_of_tensions.max(), 0), FORCE)
    times = f", or {significant(float(N) / float(rigid), 3)} times that" if float(rigid) else ""
    page.say(
        "A rigid plate would put {} on its worst anchor (remove the profile to see that worked). "
        "Here anchor {} has {}{}.",
        rigid,
        anchor + 1,
        N,
        times,
    )
