"""Check a fixing as it stands, or with something changed."""

from anchorcalcs.methods.dispatch import design_for
from anchorcalcs.methods.dynabolt import at_minimum_depth
from anchorcalcs.methods.screening import Screening, screen
from anchorcalcs.methods.verdict import fixing_result, remarks, screened_checks
from anchorcalcs.project.models import Fixing
from anchorcalcs.results import FixingResult
from anchorcalcs.units import at_most


def outcome(screening: Screening) -> FixingResult:
    return fixing_result(screening, screened_checks(screening), remarks(screening))


def passes(screening: Screening) -> bool:
    envelopes = screening.envelopes.values()
    return bool(envelopes) and all(at_most(each.utilisation.max(), 1) for each in envelopes)


def screened(fixing: Fixing) -> Screening:
    found = screen(design_for(fixing))
    if not passes(found) and (unnamed := at_minimum_depth(found.design.fixing)):
        shallow = design_for(unnamed)
        if shallow.part == fixing.anchor.part and passes(other := screen(shallow)):
            shallow.fixing = found.design.fixing
            shallow.rulings.append("named-part-depth")
            return other
    return found
