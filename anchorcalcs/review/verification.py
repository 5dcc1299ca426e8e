"""Is this report what was signed, and is it what its own inputs give?"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from anchorcalcs.checking import Progress, check
from anchorcalcs.errors import InputError
from anchorcalcs.report.outputs import is_signed
from anchorcalcs.results import Results
from anchorcalcs.review.carried import (
    Carried,
    carried_by,
    read_report,
    reading,
)
from anchorcalcs.review.keys import load_certificates
from anchorcalcs.review.pages import compare_pages
from anchorcalcs.review.signatures import (
    Signature,
    read_signatures,
)
from anchorcalcs.review.stored import (
    Recalculated,
    as_stored,
    differing,
    disagreements,
    recalculated,
)
from anchorcalcs.version import __version__


@dataclass
class Verification:
    signatures: list[Signature] = field(default_factory=list)
    confirmed: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """Changes and disagreements. Who is trusted is a separate matter."""
    corrected: list[Recalculated] = field(default_factory=list)
    carried: Carried | None = None
    results: Results | None = None

    @property
    def failing(self) -> list[str]:
        """The ids of the fixings that do not pass when calculated anew."""
        return [f.id for f in self.results.fixings if f.verdict != "pass"] if self.results else []

    @property
    def overturned(self) -> list[str]:
        """The ids of the fixings that the report passes, and a correction does not."""
        return [c.fresh.id for c in self.corrected if c.stated.verdict == "pass" != c.fresh.verdict]

    @property
    def succeeded(self) -> bool:
        return bool(self.signatures) and not self.faults and all(s.trusted for s in self.signatures)


def verify(
    path: Path, trust: Sequence[Path] = (), progress: Progress | None = None
) -> Verification:
    return examine(read_report(path), str(path), trust, progress)


def examine(
    content: bytes, name: str, trust: Sequence[Path], progress: Progress | None
) -> Verification:
    certificates = [certificate for path in trust for certificate in load_certificates(path)]
    found = Verification()
    try:
        with reading(name):
            found.signatures, found.faults = read_signatures(content, certificates)
        for signature in found.signatures:
            if not signature.intact:
                found.faults.append(f"What was signed as {signature.role} has been changed.")
            elif signature.changed_after:
                found.faults.append(
                    f"The file was changed after it was signed as {signature.role}."
                )
        found.carried = carried_by(content, name)
    except InputError as error:
        if not (is_signed(content) and (found.faults or not found.signatures)):
            raise
        found.faults.append(f"The file is damaged or has been changed: {error}")
        return found
    found.results = check(found.carried.project, jobs=None, progress=progress)
    _compare_results(found, found.carried, found.results)
    with reading(name):
        _compare_pages(found, found.carried, content, progress)
    return found


def _compare_results(found: Verification, carried: Carried, results: Results) -> None:
    changed = recalculated(carried.results, as_stored(results), carried.manifest.program)
    found.corrected = [each for each in changed or () if each.corrections]
    if faults := disagreements(changed):
        found.faults += faults
    elif any(differing(each.stated, each.fresh) for each in found.corrected):
        found.confirmed.append(
            "Named corrections explain every difference from a new calculation of its inputs."
        )
    else:
        found.confirmed.append(
            "The results agree with a new calculation from the inputs that it carries."
        )


def _compare_pages(
    found: Verification, carried: Carried, content: bytes, progress: Progress | None
) -> None:
    manifest = carried.manifest
    if manifest.program != __version__:
        version = "".join(filter(str.isprintable, manifest.program[:20]))
        found.not_compared.append(
            f"The pages were not compared: version {version} made them, and this is {__version__}."
        )
        return
    if any(fixing.template for fixing in carried.project.fixings):
        found.not_compared.append(
            "The pages were not compared: that would mean running the engineer's own template."
        )
        return

    from anchorcalcs.report.build import Options, produce

    files: dict[str, bytes] = {}
    try:
        produce(
            carried.project,
            Options(("pdf",), manifest.detail, manifest.paper, None),
            files.__setitem__,
            progress,
        )
    except InputError as error:
        found.faults.append(f"The pages could not be made again: {error}")
        return
    pages = compare_pages(content, files["report.pdf"])
    if pages.other_text:
        found.faults.append(
            f"The text is not what the inputs give, on page {_some(pages.other_text)}."
        )
    else:
        found.confirmed.append("The text of every page is what those inputs give.")
    if pages.annotated:
        found.faults.append(f"Something has been laid over page {_some(pages.annotated)}.")
    if pages.other_graphics:
        numbers = _some(pages.other_graphics)
        found.not_compared.append(
            f"Look at page {numbers}: the text agrees, but is drawn otherwise."
        )


def _some(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers[:20])) + " and more" * (len(numbers) > 20)
