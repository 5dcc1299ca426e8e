"""References to the documents that figures and formulas come from."""

from dataclasses import dataclass

DOCUMENTS = {
    "DynaBolt zinc": "Ramset, DynaBolt, Zinc Coated Steel (datasheet, pages 1/4 to 4/4)",
    "DynaBolt stainless": "Ramset, DynaBolt, Stainless Steel (A4) (datasheet, pages 1/4 to 4/4)",
    "DynaBolt brick and block": "Ramset, DynaBolt, Brick and Block Anchoring (datasheet)",
    "Drop-In zinc": "Ramset, Drop-In Anchor, Zinc Coated Steel (datasheet, pages 1/4 to 4/4)",
    "Drop-In stainless": "Ramset, Drop-In Anchor, Stainless Steel (SUS316) (datasheet)",
    "CC-method": "Ramset's CC-method, on pages 3/4 and 4/4 of each datasheet for concrete",
    "Annex C": "EOTA, ETAG 001, Guideline for European Technical Approval of Metal Anchors for "
    "Use in Concrete, Annex C",
    "EN 1992-4": "EN 1992-4, Design of fastenings for use in concrete. We do not have it: its "
    "formulas and their numbers are from CEN/TS 1992-4 and from secondary sources",
    "ACI 318-19": "ACI 318-19, Building Code Requirements for Structural Concrete, chapter 17. We "
    "do not have its text: its formulas and their numbers are from secondary sources",
    "ETA-04/0092": "European Technical Assessment of the Injection System VMZ (an excerpt)",
    "Z-21.3-1906": "DIBt, national technical approval Z-21.3-1906, Injection System VMZ dynamic, "
    "23 March 2015",
}


@dataclass(frozen=True)
class Source:
    """A place in a document, a ruling of ours, or a place as read by a ruling."""

    document: str = ""
    place: str = ""
    ruling: str = ""
    places_by_symbol: tuple[tuple[str, str], ...] = ()
    """Where the document has the formula again, for the symbols that start so."""

    def __str__(self) -> str:
        return ", ".join(part for part in (self.document, self.place) if part)


def ours(ruling: str) -> Source:
    return Source(ruling=ruling)


INPUT = Source(place="Input")
STATICS = Source(place="Statics")
GEOMETRY = Source(place="Geometry")


def approval(place: str, ruling: str = "") -> Source:
    return Source("Z-21.3-1906", place, ruling)
