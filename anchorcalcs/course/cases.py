"""Small fixings for the course, and their calculations."""

import re
from dataclasses import replace
from typing import Any

from anchorcalcs.basics.results import FixingResult
from anchorcalcs.catalogue.tables import table
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.render.calculation import Calculation

Data = dict[str, Any]


def fixing(
    product: str, size: str, grade: str = "C25/30", anchor: Data | None = None, **sections: Any
) -> Data:
    """In a thick member; cracked for the VMZ, since that is what it is made for."""
    cracked = product == "vmz-dynamic"
    return {
        "id": "Example",
        "anchor": {"product": product, "size": size, **(anchor or {})},
        "base": {"material": grade, "cracked": cracked, "crack_control": cracked, "thickness": 800},
        "loads": [{"name": "A", "N": 2}],
    } | sections


def result(data: Data) -> FixingResult:
    return outcome(screened(load_fixing(data)))


def resistance(data: Data, check: str) -> float:
    return result(data).checks[check].resistance or 0.0


def worked(data: Data, *checks: str) -> list[Block]:
    calculation = Calculation(data)
    found = [block for check in checks for block in calculation.check(check).blocks]
    if found and isinstance(found[0], blocks.Omitted):
        return calculation.result().blocks
    return [block for block in found if not isinstance(block, blocks.Paragraph | blocks.Governing)]


def resistance_steps(data: Data, *checks: str) -> list[Block]:
    """For a question that has no load: without the anchors' shares, utilisations and verdicts."""
    kept: list[Block] = []
    numbers: dict[int | None, int] = {}
    for block in worked(data, *checks):
        if isinstance(block, blocks.Step) and not re.search("_Sd|^β_", block.symbol):
            numbers[block.number] = len(numbers) + 1
            uses = tuple(
                blocks.Use(use.symbol, f"eq-{new}", new)
                if (new := numbers.get(use.equation))
                else use
                for use in block.uses
            )
            kept.append(replace(block, number=numbers[block.number], uses=uses, like=0))
        elif not isinstance(block, blocks.Step | blocks.Banner):
            kept.append(block)
    return kept


def figure(sheet: str, name: str, row: str, symbol: str) -> float:
    return table(sheet, name)[row][symbol].number


def f_B(grade: str) -> float:
    return figure("cc_method", "f_B", grade, "f_B")
