"""Lay separately typeset fixings onto the pages of a frame.

The frame is a whole PDF/A file with the page numbers, bookmarks, links and attachments, so joining
adds page contents, their resources and their links, and nothing else.
"""

import io
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import pikepdf

from anchorcalcs.basics.errors import InternalError


@dataclass(frozen=True)
class Layout:
    """How a fixing fell on its pages: each section's page within it, height, and title."""

    pages: int
    sections: list[tuple[int, float, str]]


def _bookmarks(pdf: pikepdf.Pdf) -> list[list[tuple[int, float, str]]]:
    """For each chapter, its own bookmark and then those of its sections."""
    numbers = {page.objgen: number for number, page in enumerate(pdf.pages)}
    height = float(pdf.pages[0].mediabox[3])

    def mark(item: Any) -> tuple[int, float, str]:
        page, _, _, top, *_ = item.destination
        return numbers[page.objgen], round(height - float(top), 1), item.title

    return [[mark(item), *map(mark, item.children)] for item in pdf.open_outline().root]


def _copied(pdf: pikepdf.Pdf, link: Any) -> pikepdf.Object:
    """Without its tie to the page of the part."""
    return pdf.make_indirect(
        pikepdf.Dictionary(
            Type=pikepdf.Name.Annot,
            Subtype=pikepdf.Name.Link,
            Rect=[*link.Rect],
            Border=[0, 0, 0],
            F=4,
            A=pikepdf.Dictionary(S=pikepdf.Name.URI, URI=str(link.A.URI)),
        )
    )


def _join_links(pdf: pikepdf.Pdf) -> None:
    """No run of Typst sees both ends of a link, so each end was written as an address."""

    def address(link: Any) -> list[str]:
        return str(link.A.URI).split(":", 1) if "/URI" in link.get("/A", ()) else ["", ""]

    places = {
        name: [page.obj, pikepdf.Name.XYZ, 0, float(link.Rect[3]) + 12, None]
        for page in pdf.pages
        for link in page.obj.get("/Annots", ())
        for end, name in [address(link)]
        if end == "target"
    }
    for page in (page.obj for page in pdf.pages if "/Annots" in page.obj):
        page.Annots = pikepdf.Array([e for e in page.Annots if address(e)[0] != "target"])
        for link in (link for link in page.Annots if address(link)[0] == "goto"):
            link.Dest = pikepdf.Array(places[address(link)[1]])
            del link.A


class Parts(ExitStack):
    def __init__(self) -> None:
        super().__init__()
        self.layouts: list[Layout] = []
        self._parts: list[pikepdf.Pdf] = []

    def add(self, part: bytes) -> None:
        pdf = self.enter_context(pikepdf.open(io.BytesIO(part)))
        self._parts.append(pdf)
        chapters = _bookmarks(pdf)
        starts = [marks[0][0] for marks in chapters]
        for marks, start, end in zip(chapters, starts, [*starts[1:], len(pdf.pages)], strict=True):
            self.layouts.append(
                Layout(end - start, [(page - start, y, title) for page, y, title in marks[1:]])
            )

    def joined(self, frame: bytes, first: int) -> bytes:
        """`first` is the position of the first fixing among the frame's chapters."""
        pdf = self.enter_context(pikepdf.open(io.BytesIO(frame)))
        starts = [marks[0][0] for marks in _bookmarks(pdf)[first : first + len(self.layouts) + 1]]
        if [end - start for start, end in pairwise(starts)] != [
            each.pages for each in self.layouts
        ]:
            raise InternalError("the frame's pages do not match those of the fixings")
        targets = iter(list(pdf.pages)[starts[0] :])
        draw_body = pdf.make_stream(b"q /Body Do Q\n")
        for part in self._parts:
            for page in part.pages:
                body = page.obj.Contents
                body.Type, body.Subtype = pikepdf.Name.XObject, pikepdf.Name.Form
                body.BBox, body.Resources = page.mediabox, page.obj.Resources
                target = next(targets).obj
                if links := [_copied(pdf, each) for each in page.obj.get("/Annots", ())]:
                    target.Annots = pikepdf.Array(links)
                resources = pikepdf.Dictionary(dict(target.Resources.items()))
                resources.XObject = pikepdf.Dictionary(Body=pdf.copy_foreign(body))
                target.Resources, target.Contents = (
                    resources,
                    pikepdf.Array([draw_body, target.Contents]),
                )
        _join_links(pdf)
        joined = io.BytesIO()
        # The metadata must stay as Typst wrote it, uncompressed, for the file to remain PDF/A.
        pdf.save(
            joined,
            deterministic_id=True,
            fix_metadata_version=False,
            compress_streams=False,
            stream_decode_level=pikepdf.StreamDecodeLevel.none,
        )
        return joined.getvalue()
