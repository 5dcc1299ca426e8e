"""The unit of each load column: from the table, from `units`, or else the project's."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.units import FORCE, MOMENT
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.numbers import DEFAULT_UNIT, unit_factor
from anchorcalcs.project.tables import headings as h
from anchorcalcs.project.tables.advice import Mend
from anchorcalcs.project.tables.grid import Grid
from anchorcalcs.project.tables.lines import quoted
from anchorcalcs.project.tables.units import (
    Mention,
    abbreviated,
    is_unit,
    may_be_unit,
    meanings,
    mentions,
    sizes,
)

_KINDS = {"force": FORCE, "moment": MOMENT}
_DIMENSIONS = tuple(_KINDS)


@dataclass
class ColumnUnits:
    grid: Grid
    spec: LoadTable
    used: dict[str, h.Heading]
    """By component."""
    far: list[Mention]
    system: str

    def _usual(self, dimension: str) -> str:
        return _KINDS[dimension].within(self.system).unit

    def _unusual(self, mention: Mention) -> str:
        """The first unit that it names and that is not the project's."""
        for dimension, words in (("force", mention.force), ("moment", mention.moment)):
            if words and not self._is_usual(meanings(words, dimension)[0], dimension):
                return words
        return ""

    def _is_usual(self, unit: str, dimension: str) -> bool:
        return unit_factor(unit, dimension) == unit_factor(self._usual(dimension), dimension)

    def of_all(self) -> list[str]:
        units = []
        for component, heading in self.used.items():
            try:
                units.append(self._unit(component, heading))
            except ValueError as error:
                raise InputError(self.grid.problem(str(error), heading)) from error
        return units

    def _ask(self, message: str, heading: h.Heading, mends: Iterable[Mend]) -> InputError:
        otherwise = "write the unit of its numbers in its heading, as in FZ [kN], and no other"
        return InputError(self.grid.question(message, mends, heading, otherwise=otherwise))

    def _setting(self, when: str = "", **units: str | None) -> Mend:
        changed = {key: unit for key, unit in (self.spec.units | units).items() if unit}
        return Mend({"units": changed or None}, when)

    def _unit(self, component: str, heading: h.Heading) -> str:
        dimension, units = h.DIMENSIONS[component], self.spec.units
        key = component if component in units else dimension
        asked = units.get(key)
        if stated := self._shown(component, heading, asked) or heading.unit:
            return self._stated(stated, heading, dimension, key)
        if not asked:
            return self._unstated(heading, dimension)
        unit_factor(asked, dimension)  # Raises, and says what is wrong with it.
        titles = self.grid.table.titles
        above = [cell for line in titles[-1:] for cell in line.cells[heading.index :][:1]]
        statements = (m.force for m in self.grid.unit_mentions[:1] if m.is_statement)
        for words in (*(cell.strip("[]() ") for cell in above), *statements):
            if may_be_unit(words, dimension):
                self._stated(words, heading, dimension, key)
        return asked

    def _shown(self, component: str, heading: h.Heading, asked: str | None) -> str:
        """The unit in its number format, if that holds. A format may be stale, so `units` wins."""
        dimension, formats = h.DIMENSIONS[component], self.grid.formats.get(heading.index, set())
        if not (shown := sorted(each for each in formats if sizes(each, dimension))):
            return ""
        size = sizes(shown[0], dimension)
        if any(sizes(each, dimension) != size for each in shown):
            raise ValueError(f"has number formats in {' and '.join(shown)}; give it one unit")
        if asked:
            return shown[0] if size & sizes(asked, dimension) else ""
        if heading.unit and not size & sizes(heading.unit, dimension):
            message = f"is in {heading.unit}, but its number format shows {shown[0]}"
            both = (unit for e in (shown[0], heading.unit) for unit in meanings(e, dimension)[:1])
            raise self._ask(message, heading, (self._setting(**{component: e}) for e in both))
        return "" if heading.unit or "" in formats else shown[0]

    def _stated(self, words: str, heading: h.Heading, dimension: str, key: str) -> str:
        """`units` may repeat what the table states, or settle what its abbreviation means."""
        (forces, length), asked = abbreviated(words), self.spec.units.get(key)
        if not (possible := meanings(words, dimension)):
            return _meant_by(words, dimension, asked)
        if forces and not asked:
            if not (length and (force := self.spec.units.get("force"))):
                mends = (self._setting(force=each) for each in forces)
                raise self._ask(f"is in {words}, which is not plain", heading, mends)
            asked, key = f"{force}·{length}", "force"
        if asked and unit_factor(asked, dimension) not in sizes(words, dimension):
            right = possible if key != "force" or dimension == "force" else forces
            mends = (self._setting("if the table is right", **{key: unit}) for unit in right)
            removed = self._setting("if the table is right", **{key: None})
            message = f"is in {words}, but `units` says {asked}, so keep one"
            raise self._ask(message, heading, (*mends, removed))
        return asked if forces and asked else words

    def _unstated(self, heading: h.Heading, dimension: str) -> str:
        """A unit that is named anywhere counts, unless the table itself names its own."""
        if self.grid.is_idle(heading):
            return self._usual(dimension)
        formats = self.grid.formats.get(heading.index, set())
        if unknown := sorted(words for words in formats if words and not may_be_unit(words)):
            raise self._ask(f"has no unit, and its format shows {quoted(unknown[0])}", heading, ())
        stated = [[e.unit] for e in self.used.values()] + [[u] for u in self.spec.units.values()]
        nearby = [*mentions(stated), *self.grid.unit_mentions]
        if not any(each.likely(dimension) for each in nearby):
            nearby += self.far
        for each in nearby:
            likely, unusual = each.likely(dimension), self._unusual(each)
            if unusual or (likely and not self._is_usual(likely, dimension)):
                message = f"has no unit, while {unusual or each.length} is named"
                if each.words != unusual:
                    message += f" in {quoted(each.words)}"
                raise self._ask(message, heading, self._likeliest([each, *nearby]))
        return self._usual(dimension)

    def _likeliest(self, nearby: list[Mention]) -> Iterator[Mend]:
        """For each dimension that lacks a unit, so that one mend is enough."""
        lacking = {
            h.DIMENSIONS[component]
            for component, heading in self.used.items()
            if not heading.unit and not {component, h.DIMENSIONS[component]} & {*self.spec.units}
        }
        force, moment = (
            next(filter(None, (each.likely(name) for each in nearby)), "") for name in _DIMENSIONS
        )
        # A unit of force with no length leaves the moments open, and the other way round.
        lengths = ("ft", "in") if force.lower().startswith(("kip", "lb")) else ("m", "mm")
        forces = [force] if force else ["N", "kN", "kip"]
        for each in forces if "force" in lacking else [force]:
            for other in [moment] if moment else [f"{each}·{length}" for length in lengths]:
                units = {"force": each, "moment": other}
                when = "or whichever holds"
                yield self._setting(when, **{k: units[k] for k in _DIMENSIONS if k in lacking})
                if "moment" not in lacking:
                    break


def _meant_by(words: str, dimension: str, asked: str | None) -> str:
    """`units` may say what a unit is that we do not know."""
    is_known = is_unit(words, *DEFAULT_UNIT) or may_be_unit(words)
    meant = asked if asked and not is_known else words
    try:
        unit_factor(meant, dimension)
    except ValueError as error:
        mend = f". If it is another word for one of ours, give that as the {dimension} in `units`"
        raise ValueError(f"{error}{mend * (not is_known and not asked)}") from None
    return meant
