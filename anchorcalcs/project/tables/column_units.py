"""The unit of a load column: from the table, from `units`, or else kN unless in doubt."""

from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.numbers import DEFAULT_UNIT, unit_factor
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.grid import Grid
from anchorcalcs.project.tables.units import Mention, abbreviated, may_be_unit, meanings, mentions


def unit_of(
    grid: Grid, spec: LoadTable, component: str, heading: h.Heading, used: list[h.Heading]
) -> str:
    """Raises ValueError, with the mend, where it is in doubt."""
    dimension = h.DIMENSIONS[component]
    asked = spec.units.get(component) or spec.units.get(dimension)
    if heading.unit:
        return _stated(heading.unit, dimension, asked, spec.units.get("force"))
    if asked:
        above = [line.cells[heading.index : heading.index + 1] for line in grid.table.titles[-1:]]
        statements = (m.force for m in grid.unit_mentions[:1] if m.is_statement)
        for words in (*(cell.strip("[]() ") for row in above for cell in row), *statements):
            if may_be_unit(words, dimension):
                _stated(words, dimension, asked, None)
        unit_factor(asked, dimension)
        return asked
    elsewhere = [[each.unit] for each in used] + [[unit] for unit in spec.units.values()]
    nearby = [*mentions(elsewhere), *grid.unit_mentions]
    for each in nearby:
        likely = each.likely(dimension)
        if each.unusual or (likely and unit_factor(likely, dimension) != 1):
            raise ValueError(
                f"has no unit, while {each.unusual or each.length} is used nearby; state it, such "
                f"as `units: {{{_likeliest(nearby, used, dimension)}}}`"
            )
    return DEFAULT_UNIT[dimension]


def _likeliest(nearby: list[Mention], used: list[h.Heading], dimension: str) -> str:
    """For each dimension that lacks a unit, so that one mend is enough."""
    lacking = {dimension, *(each.axis[0] if each.axis else "" for each in used if not each.unit)}
    lacking |= {
        h.DIMENSIONS[h.OWN[each.name]] for each in used if each.name in h.OWN and not each.unit
    }
    return ", ".join(
        f"{name}: {next((unit for each in nearby if (unit := each.likely(name))), '...')}"
        for name in ("force", "moment")
        if name in lacking
    )


def _stated(words: str, dimension: str, asked: str | None, force: str | None) -> str:
    """`units` may repeat what the table states, or settle what its abbreviation means."""
    forces, length = abbreviated(words)
    if not (possible := meanings(words, dimension)):
        unit_factor(words, dimension)  # Raises, and says what is wrong with it.
    if forces and not asked:
        if not (force and length):
            mend = " or ".join(f"`units: {{force: {each}}}`" for each in forces)
            raise ValueError(f"is in {words}, which is not plain; say what it means with {mend}")
        asked = f"{force}·{length}"
    if asked and unit_factor(asked, dimension) not in [unit_factor(u, dimension) for u in possible]:
        raise ValueError(f"is in {words}, but `units` says {asked}; keep one")
    return asked if forces and asked else words
