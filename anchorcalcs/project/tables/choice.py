"""Which of a file's tables a fixing's loads are in."""

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.tables.grid import Grid
from anchorcalcs.project.tables.nodes import label_form, spellings, takes_all


def _holds(grid: Grid, spec: LoadTable) -> bool:
    """Whether it may have rows of this fixing."""
    if not spec.node or takes_all(spec) or not (node := grid.roles.node):
        return bool(grid.loads or grid.roles.node)
    known = spellings(grid) if grid.loads else {label_form(c) for c in _cells(grid, node.index)}
    return any(label_form(name) in known for name in spec.node)


def _cells(grid: Grid, index: int) -> set[str]:
    return {line.cells[index] for line in grid.table.body if index < len(line.cells)}


def chosen_tables(grids: list[Grid], spec: LoadTable) -> list[Grid]:
    rivals = [g for g in grids if g.table.has_numbers and not g.table.is_no_load_table]
    of_loads = [grid for grid in rivals if grid.loads] or grids[:1]
    numbers = {str(number): grid for number, grid in enumerate(of_loads, start=1)}
    listed = ", ".join(f"{n} at row {grid.table.header.number}" for n, grid in numbers.items())
    if [entry.casefold() for entry in spec.table] == ["all"]:
        return [grid for grid in of_loads if _holds(grid, spec)] or of_loads[:1]
    if unknown := [entry for entry in spec.table if entry not in numbers]:
        raise InputError(f"has no table {unknown[0]!r}; its tables of loads are {listed}")
    if spec.table:
        return [numbers[entry] for entry in dict.fromkeys(spec.table)]
    holding = [grid for grid in rivals if _holds(grid, spec)]
    if len(holding) > 1:
        if len(of_loads) > 1:
            mend = f"choose with `table`: {listed}; or `table: all`"
        else:
            mend = "if it has loads, give it the first one's headings; if not, add `table: 1`"
        message = f"starts another table, which may have loads of this fixing too; {mend}"
        raise InputError(Problem(message, line=holding[1].table.header.number))
    return [grid for grid in holding if grid.loads] or of_loads[:1]
