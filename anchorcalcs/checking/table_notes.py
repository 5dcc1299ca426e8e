"""What was understood of a load table, in words, and what it leaves to confirm."""

from collections.abc import Iterator

import numpy as np

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.text import markup, text
from anchorcalcs.basics.ties import first_of_worst
from anchorcalcs.basics.units import FIGURES, FORCE, MOMENT, measure
from anchorcalcs.catalogue.rulings import rulings
from anchorcalcs.project.load_models import TableReading


def understood(table: TableReading) -> str:
    N, Vx, Vy, Mx, My, T = table.array.T
    sizes = (
        ("uplift", N, FORCE),
        ("compression", -N, FORCE),
        ("shear", np.hypot(Vx, Vy), FORCE),
        ("moment", np.hypot(Mx, My), MOMENT),
        ("torsion", np.abs(T), MOMENT),
    )
    phrases = [
        f"largest {name} {measure(size.max() * kind.scale, kind, FIGURES)}, "
        f"case {table.names[first_of_worst(size)]}"
        if size.max() > 0
        else f"no {name}"
        for name, size, kind in sizes
        if size.max() > 0 or name == "uplift"
    ]
    return "; ".join(phrases)


def table_notes(table: TableReading) -> Iterator[Note]:
    count = f"{len(table.names)} case{'s' * (len(table.names) > 1)}"
    yield Note(
        "table-read", "reading", markup("{} from {}: {}.", count, table.file, understood(table))
    )
    for name, particulars in table.points.items():
        ruling = rulings()[name]
        yield Note(name, ruling.kind, ruling.text + text(f" {particulars}".rstrip()))
    if skipped := table.skipped:
        listed = ", ".join(skipped[:10]) + f" and {len(skipped) - 10} more" * (len(skipped) > 10)
        words = markup("These rows of {} are not load cases: {}.", table.file, listed)
        yield Note("confirm-skipped-rows", "confirm", words)
