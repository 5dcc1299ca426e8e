"""Compare a PDF's pages with those made anew from its inputs."""

import hashlib
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import pikepdf
from pypdf import PageObject, PdfReader
from pypdf.generic import IndirectObject, StreamObject

from anchorcalcs.report.attachments import Manifest

_NOT_DRAWN = ("/Parent", "/Annots", "/Length", "/Filter", "/DecodeParms")
_PAPER = {"a4": (595, 842), "letter": (612, 792)}


@dataclass
class PageDifferences:
    other_text: list[int] = field(default_factory=list)
    other_graphics: list[int] = field(default_factory=list)


def some(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers[:20])) + " and more" * (len(numbers) > 20)


class _Digests:
    """Of all that draws a page. Pages that are equal in this need not be read, which is slow."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, int], bytes] = {}

    def of(self, item: Any) -> bytes:
        if isinstance(item, IndirectObject):
            if (key := (item.idnum, item.generation)) not in self._known:
                self._known[key] = self.of(item.get_object())
            return self._known[key]
        digest = hashlib.sha256(item.get_data() if isinstance(item, StreamObject) else b"")
        if isinstance(item, dict):
            for name, value in sorted(dict.items(item)):
                if name not in _NOT_DRAWN:
                    digest.update(self.of(name) + self.of(value))
        elif isinstance(item, list):
            digest.update(b"".join(map(self.of, item)))
        else:
            digest.update(repr(item).encode())
        return digest.digest()


def _is_annotated(page: PageObject, fields: list[Any]) -> bool:
    """Our links cannot be seen, and the form's fields are checked with the signatures."""
    notes = [each.get_object() for each in page.annotations or () if each not in fields]
    return any(
        note.get("/Subtype") != "/Link"
        or {"/AP", "/BS"} & note.keys()
        or list(note.get("/Border", ())) != [0, 0, 0]
        for note in notes
    )


def _is_cut(page: PageObject, paper: str) -> bool:
    boxes = ([round(number) for number in box] for box in (page.mediabox, page.cropbox))
    return any(box != [0, 0, *_PAPER[paper]] for box in boxes) or page.user_unit != 1


def plain_faults(content: bytes, manifest: Manifest) -> Iterator[str]:
    """Those that show without the pages being made again, so in a report of any version."""
    pdf = PdfReader(io.BytesIO(content))
    form: Any = pdf.root_object.get("/AcroForm")
    fields = list(form.get_object().get("/Fields", ())) if form else []
    pages = dict(enumerate(pdf.pages, start=1))
    if annotated := [number for number, page in pages.items() if _is_annotated(page, fields)]:
        yield f"Something has been laid over page {some(annotated)}."
    if cut := [number for number, page in pages.items() if _is_cut(page, manifest.paper)]:
        yield f"Page {some(cut)} has been cropped or resized."
    # Reading is slow, so of a long report only some title blocks are read.
    for number in sorted({*range(1, len(pages), 1 + len(pages) // 12), len(pages)}):
        words = " ".join(pages[number].extract_text().split())
        if not re.search(rf"{number} of {len(pages)}(?!\d)", words):
            yield f"Pages have been removed, added or moved: page {number} is not numbered so."
            return
        if not re.search(rf"anchorcalcs {re.escape(manifest.program)}(?![.\w])", words):
            yield f"Page {number} names another version than the one that the report records."
            return


def fonts(content: bytes) -> set[str]:
    with pikepdf.open(io.BytesIO(content)) as pdf:
        found = (o for o in pdf.objects if isinstance(o, pikepdf.Dictionary) and "/BaseFont" in o)
        return {str(font.BaseFont).rpartition("+")[2] for font in found}


def compare_pages(content: bytes, fresh: bytes) -> PageDifferences:
    found, ours, theirs = PageDifferences(), _Digests(), _Digests()
    pages = (PdfReader(io.BytesIO(each)).pages for each in (content, fresh))
    for number, (old, new) in enumerate(zip_longest(*pages), start=1):
        if old is None or new is None:
            found.other_text.append(number)
        elif theirs.of(old) != ours.of(new):
            same = old.extract_text().split() == new.extract_text().split()
            (found.other_graphics if same else found.other_text).append(number)
    return found
