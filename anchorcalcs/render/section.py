"""Blocks as the output of a notebook cell."""

from dataclasses import dataclass
from typing import Any

from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.render.html import notebook_html

RESULT_MIME_TYPE = "application/vnd.anchorcalcs.result.v1+json"


@dataclass(frozen=True, repr=False)
class Section:
    """Shown as HTML in Jupyter, and read back as blocks by our exporters."""

    blocks: list[Block]
    result: dict[str, Any] | None = None

    def __repr__(self) -> str:
        return "<a section of the calculation; open the notebook in Jupyter to read it>"

    def _repr_mimebundle_(self, **_options: object) -> dict[str, Any]:
        bundle: dict[str, Any] = {
            "text/plain": repr(self),
            "text/html": notebook_html(self.blocks),
            blocks.MIME_TYPE: blocks.to_json(self.blocks),
        }
        return bundle | ({RESULT_MIME_TYPE: self.result} if self.result else {})
