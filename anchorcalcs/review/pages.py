"""Compare a PDF's pages with those made anew from its inputs."""

import hashlib
import io
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from pypdf import PageObject, PdfReader
from pypdf.generic import IndirectObject, StreamObject


@dataclass
class PageDifferences:
    other_text: list[int] = field(default_factory=list)
    other_graphics: list[int] = field(default_factory=list)
    annotated: list[int] = field(default_factory=list)


class _Digests:
    """Of all that draws a page. Pages that are equal in this need not be read, which is slow."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, int], bytes] = {}

    def of_page(self, page: PageObject) -> bytes:
        return self._of(
            [page.get(key) for key in ("/Contents", "/Resources", "/MediaBox", "/CropBox")]
        )

    def _of(self, item: Any) -> bytes:
        if isinstance(item, IndirectObject):
            if (key := (item.idnum, item.generation)) not in self._known:
                self._known[key] = self._of(item.get_object())
            return self._known[key]
        digest = hashlib.sha256(item.get_data() if isinstance(item, StreamObject) else b"")
        if isinstance(item, dict):
            for name, value in sorted(dict.items(item)):
                digest.update(self._of(name) + self._of(value))
        elif isinstance(item, list):
            digest.update(b"".join(map(self._of, item)))
        else:
            digest.update(repr(item).encode())
        return digest.digest()


def _is_annotated(page: PageObject) -> bool:
    """Our links have no appearance, and signature fields are checked with the signatures."""
    notes = [each.get_object() for each in page.annotations or ()]
    return any(
        note.get("/FT") != "/Sig" and (note.get("/Subtype") != "/Link" or "/AP" in note)
        for note in notes
    )


def compare_pages(content: bytes, fresh: bytes) -> PageDifferences:
    found, ours, theirs = PageDifferences(), _Digests(), _Digests()
    pages = (PdfReader(io.BytesIO(each)).pages for each in (content, fresh))
    for number, (old, new) in enumerate(zip_longest(*pages), start=1):
        if old is None or new is None:
            found.other_text.append(number)
            continue
        if _is_annotated(old):
            found.annotated.append(number)
        if theirs.of_page(old) != ours.of_page(new):
            same = old.extract_text().split() == new.extract_text().split()
            (found.other_graphics if same else found.other_text).append(number)
    return found
