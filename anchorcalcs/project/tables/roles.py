"""Which columns of a table say where a row belongs: its node, its case, and what kind it is."""

import re
from dataclasses import dataclass
from itertools import islice

from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.segments import Segment

_SAMPLE = 500
_NODE_AND_CASE = ("nodecase", "knotenlastfall", "jointcase", "noeudcas")
_NUMBERED_NODE = re.compile(r"\d+ ?/ ?\S.*")
_TYPE = re.compile(r"(?:lin|non)(?:static|mod|resp|buck)|combination", re.IGNORECASE)


@dataclass(frozen=True)
class Roles:
    node: h.Heading | None
    is_joint: bool
    """Whether the node's column holds the case too, as in `12/ 3 (C)`."""
    case: h.Heading | None
    steps: list[h.Heading]
    type: h.Heading | None
    places: list[h.Heading]
    """What may tell apart two nodes with one label, such as the storey."""

    @property
    def labels(self) -> list[h.Heading]:
        return [each for each in (self.node, self.case, *self.steps, self.type) if each]


def roles_of(table: Segment, spec: LoadTable, mapped: frozenset[str]) -> Roles:
    free = [each for each in table.headings if each.name not in mapped and not each.is_load]
    loads = [each.index for each in table.loads(mapped)]
    numeric = (
        line.cells
        for line in table.body
        if any(h.NUMBER.match(line.cells[i]) for i in loads if i < len(line.cells))
    )
    sample = list(islice(numeric, _SAMPLE))

    def cells(heading: h.Heading) -> list[str]:
        return [
            row[heading.index] for row in sample if row[heading.index : heading.index + 1] > [""]
        ]

    def named(key: str, reference: str | None) -> h.Heading | None:
        return (
            h.the_column(table.headings, key, reference, table.header.number) if reference else None
        )

    node, case = named("node_column", spec.node_column), named("case_column", spec.case_column)
    free = [each for each in free if each not in (node, case)]
    joints = [
        each
        for each in ([node] if node else free)
        if each.name in _NODE_AND_CASE
        or ("/" in each.text and any(map(_NUMBERED_NODE.fullmatch, cells(each)[:1])))
    ]
    node = (
        node or next(iter(joints), None) or h.first_named(free, h.NODES) or _scia_name(table, free)
    )
    free = [each for each in free if each != node]
    steps = [
        each
        for each in free
        if each.name in h.STEPS
        or (each.name not in h.NAMES and {c.lower() for c in cells(each)} == {"max", "min"})
    ]
    free = [each for each in free if each not in steps]
    kind = h.first_named(free, h.TYPES) or next(
        (each for each in free if each.name == "type" and any(map(_TYPE.match, cells(each)))), None
    )
    # RISA's envelopes name a case beside every load.
    if not case and sum(each.name == "lc" for each in free) < 2:
        is_analysis = any(each.axis and each.name not in h.OWN for each in table.headings)
        case = h.first_named(free, h.NAMES) or next(
            (each for each in free if _holds_names(each, cells(each), is_analysis)), None
        )
    places = [each for each in free if each.name in h.STOREYS + h.UNIQUE and each != case]
    return Roles(node, bool(joints), case, steps, kind, places)


def _scia_name(table: Segment, free: list[h.Heading]) -> h.Heading | None:
    """SCIA heads the support Name, and its reactions Rx to Rz."""
    is_scia = h.first_named(table.headings, ("rx", "ry", "rz")) and h.first_named(free, ["case"])
    return h.first_named(free, ["name"]) if is_scia else None


def _holds_names(heading: h.Heading, cells: list[str], is_analysis: bool) -> bool:
    """MIDAS and STAAD head the case Load, and RFEM not at all. Either heading could hide a load."""
    is_text = any(re.search(r"[^\W\d_eE]", c) and not h.amount(c) for c in cells)
    if heading.name == "load" and not heading.unit:
        return is_text or (is_analysis and all(re.match(r"\d+( |$)", cell) for cell in cells))
    if heading.name:
        return False
    # pandas numbers its rows from 0, in a first column without a heading.
    is_index = cells == list(map(str, range(len(cells))))
    is_named = any(re.search(r"[^\W\d_eE]", cell) for cell in cells)
    return is_named or is_index if heading.index == 0 else is_text and is_analysis
