"""What a report's PDF carries. It is read as data: nothing in it is run, and no path is opened."""

import io
import logging
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pikepdf

from anchorcalcs.basics.errors import AnchorcalcsError, InputError, Problem
from anchorcalcs.catalogue.corrections import corrections_since
from anchorcalcs.project import limits
from anchorcalcs.project.files import read_bytes
from anchorcalcs.project.inputs import Inputs
from anchorcalcs.project.loading import Refusal, read_project
from anchorcalcs.project.models import Project
from anchorcalcs.report.attachments import MANIFEST, PROJECT, RESULTS, Manifest
from anchorcalcs.review.stored import StoredFixing, StoredResults

_LARGEST_REPORT = 1_000_000_000
_LARGEST_ATTACHMENT = 3 * limits.TABLE_BYTES


@dataclass(frozen=True)
class Carried:
    manifest: Manifest
    project: Project
    results: list[StoredFixing]
    refused: dict[str, Refusal]
    """By the fixing's id."""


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
    with reading(name), pikepdf.open(io.BytesIO(content)) as pdf:
        if MANIFEST not in pdf.attachments:
            raise InputError(
                Problem("carries no inputs; it is not from `anchorcalcs report`", name)
            )

        def file(attachment: str) -> bytes:
            return _unpacked(pdf.attachments[attachment].get_file().obj)

        manifest = Manifest.model_validate_json(file(MANIFEST))
        inputs = Inputs.sealed({named: file(each) for named, each in manifest.files.items()})
        source, results = file(PROJECT), StoredResults.model_validate_json(file(RESULTS)).fixings
    refused, name = dict[str, Refusal](), f"{name} ({PROJECT})"
    project = read_project(source, name, inputs, False, refused)
    excuses = {each.name for each in corrections_since(manifest.program)}
    if any(each.correction not in excuses for each in refused.values()):
        project = read_project(source, name, inputs)
    return Carried(manifest, project, results, refused)


def _unpacked(stream: Any) -> bytes:
    """With a limit, which pikepdf's own decoding lacks. pypdf's is below that of a load table."""
    raw: bytes = stream.read_raw_bytes()
    filters = stream.get("/Filter", pikepdf.Array())
    if not (names := list(filters) if isinstance(filters, pikepdf.Array) else [filters]):
        return raw
    inflater = zlib.decompressobj()
    content = inflater.decompress(raw, _LARGEST_ATTACHMENT) if names == ["/FlateDecode"] else b""
    if not inflater.eof or "/DecodeParms" in stream:
        raise ValueError("an attachment is too large, or is packed in another way")
    return content
