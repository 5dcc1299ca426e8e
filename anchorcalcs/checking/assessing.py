"""One fixing's whole result, in whichever process."""

from dataclasses import replace

from anchorcalcs.basics.results import FixingResult, Note
from anchorcalcs.checking.fingerprint import fingerprint
from anchorcalcs.checking.mends import mends
from anchorcalcs.checking.table_notes import table_notes
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.models import Fixing

_last_mends: dict[str, list[Note]] = {}


def _mends_once(screening: Screening) -> list[Note]:
    """A report asks twice in a row, once to check and once in the notebook."""
    key = fingerprint(screening.design.fixing)
    if key not in _last_mends:
        _last_mends.clear()
        _last_mends[key] = mends(screening)
    return list(_last_mends[key])


def assessed(screening: Screening) -> FixingResult:
    """The result, with what would mend a failure and how its table was read."""
    fixing, result = screening.design.fixing, outcome(screening)
    notes = _mends_once(screening) if result.verdict != "pass" else []
    notes += table_notes(fixing.table) if fixing.table else ()
    return replace(result, notes=(*result.notes, *notes))


def check_fixing(fixing: Fixing, own_template: bytes) -> FixingResult:
    return replace(assessed(screened(fixing)), fingerprint=fingerprint(fixing, own_template))
