"""Check a fixing as it stands, or with something changed."""

from collections.abc import Iterable

from anchorcalcs.anchors.families import anchor_label, design_for, family_of
from anchorcalcs.basics.results import FixingResult, Note
from anchorcalcs.basics.units import at_most
from anchorcalcs.catalogue.rulings import rulings
from anchorcalcs.checking.verdict import fixing_result, remarks, screened_checks
from anchorcalcs.methods.screening import Screening, screen
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.models import Anchor, Fixing


def outcome(screening: Screening) -> FixingResult:
    return fixing_result(screening, screened_checks(screening), remarks(screening))


def own_points(notes: Iterable[Note]) -> list[Note]:
    """The points to confirm that come with the anchor, and not with any fixing."""
    return [n for n in notes if n.kind == "confirm" and rulings()[n.id].topic != "All fixings"]


def with_anchor(fixing: Fixing, anchor: Anchor) -> Fixing:
    """A departure holds only for the anchor that it was written for."""
    changed = fixing.model_copy(update={"anchor": anchor})
    if not fixing.departures:
        return changed
    own = completed(fixing.anchor)
    if (own.product or own.file) and own.size and anchor_label(fixing) == anchor_label(changed):
        old, new = (each.h_ef for each in (screened(fixing).design, design_for(changed)))
        if anchor == own or (old and new and old.number == new.number):
            return changed
    return changed.model_copy(update={"departures": {}})


def passes(screening: Screening) -> bool:
    envelopes = screening.envelopes.values()
    return bool(envelopes) and all(at_most(each.utilisation.max(), 1) for each in envelopes)


def screened(fixing: Fixing) -> Screening:
    found = screen(design_for(fixing))
    family, fixing = family_of(fixing)
    if not passes(found) and (unnamed := family.fallback(fixing)):
        shallow = design_for(unnamed)
        if shallow.installation.part == fixing.anchor.part and passes(other := screen(shallow)):
            shallow.fixing = found.design.fixing
            shallow.remarks.rulings.append("named-part-depth")
            return other
    return found
