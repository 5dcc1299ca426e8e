"""One fixing's whole result, in whichever process."""

from collections.abc import Sequence
from dataclasses import replace

from anchorcalcs.basics.results import FixingResult, Note
from anchorcalcs.basics.units import printing_in
from anchorcalcs.checking.fingerprint import fingerprint
from anchorcalcs.checking.mends import mends
from anchorcalcs.checking.table_notes import table_notes
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.models import Fixing


def assessed(screening: Screening, found_mends: Sequence[Note] | None = None) -> FixingResult:
    """The result, with what would mend a failure and how its table was read.

    Mends take long to find, so a caller that has them already passes them in.
    """
    table, result = screening.design.fixing.table, outcome(screening)
    notes = mends(screening) if found_mends is None else found_mends
    return replace(result, notes=(*result.notes, *notes, *(table_notes(table) if table else ())))


def check_fixing(fixing: Fixing, own_template: bytes) -> FixingResult:
    with printing_in(fixing.units):
        result = assessed(screened(fixing))
    return replace(result, fingerprint=fingerprint(fixing, own_template))
