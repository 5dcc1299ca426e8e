"""What a report's PDF carries. It is read as data: nothing in it is run, and no path is opened."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from pypdf import PdfReader

from anchorcalcs.errors import AnchorcalcsError, InputError, Problem
from anchorcalcs.project.files import read_bytes
from anchorcalcs.project.inputs import Inputs
from anchorcalcs.project.loading import read_project
from anchorcalcs.project.models import Project
from anchorcalcs.report.attachments import MANIFEST, PROJECT, RESULTS, Manifest
from anchorcalcs.review.stored import StoredFixing, StoredResults

_LARGEST_REPORT = 1_000_000_000


@dataclass(frozen=True)
class Carried:
    manifest: Manifest
    project: Project
    results: list[StoredFixing]


def read_report(path: Path) -> bytes:
    content = read_bytes(path, _LARGEST_REPORT)
    if b"%PDF-" not in content[:1024]:
        raise InputError(Problem("is not a PDF", str(path)))
    return content


@contextmanager
def reading(name: str) -> Iterator[None]:
    """A damaged PDF can make its readers raise anything, and log much."""
    for library in ("pypdf", "pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(library).setLevel(logging.CRITICAL + 1)
    try:
        yield
    except AnchorcalcsError:
        raise
    except Exception as error:
        reason = " ".join(str(error).split())[:200]
        raise InputError(Problem(f"cannot be read as a report ({reason})", name)) from error


def carried_by(content: bytes, name: str) -> Carried:
    with reading(name):
        attached = PdfReader(io.BytesIO(content)).attachments
        if MANIFEST not in attached:
            raise InputError(
                Problem("carries no inputs; it is not from `anchorcalcs report`", name)
            )

        def file(attachment: str) -> bytes:
            (only,) = attached[attachment]
            return only

        manifest = Manifest.model_validate_json(file(MANIFEST))
        inputs = Inputs.sealed(
            {named: file(attachment) for named, attachment in manifest.files.items()}
        )
        source, results = file(PROJECT), StoredResults.model_validate_json(file(RESULTS)).fixings
    return Carried(manifest, read_project(source, f"{name} ({PROJECT})", inputs), results)
