"""Which DynaBolt part suits a fixture, and the hole that it needs."""

from collections.abc import Mapping
from dataclasses import replace

from anchorcalcs.anchors import ramset
from anchorcalcs.basics.sources import ours
from anchorcalcs.basics.text import markup, text
from anchorcalcs.basics.units import at_least, at_most, measure
from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.products import Part
from anchorcalcs.catalogue.tables import table
from anchorcalcs.equations.installation import hole_depth
from anchorcalcs.methods.design import Design, Limit
from anchorcalcs.working.working import Value, Working, from_catalogue


def choose_part(design: Design, listed: list[tuple[Part, float]]) -> Part | None:
    """The shortest of the parts that takes the fixture. Each is listed with what it takes."""
    fixture, named = design.fixing.fixture, design.fixing.anchor.part
    needed = sum(length.number for length in design.geometry.clamped)
    # A part number ends in its length, so the first by name is the shortest.
    ordered = sorted(listed, key=lambda entry: entry[0].name)
    fitting = [(part, takes) for part, takes in ordered if takes > 0 and at_most(needed, takes)]
    if fitting:
        part, takes = fitting[0]
        actual = f"{part.name} takes {measure(takes)}"
    elif ordered:
        part, takes = max(ordered, key=lambda entry: entry[1])
        actual = f"{part.name} takes only {measure(max(takes, 0))}"
    else:
        actual = f"{named or 'no part'} is {'not ' * bool(named)}listed for this depth and base"
    below = " and mortar bed" if fixture.grout else " and gap" * bool(fixture.stand_off)
    subject = f"{measure(needed)} of fixture{below}"
    requirement = markup("A part for this depth takes {}", subject if needed else "a fixture")
    source = ours("part-choice")
    design.scope.append(Limit("no-part-fits", requirement, text(actual), bool(fitting), source))
    tried = [each for each, _ in ordered if not fitting or each.name <= part.name]
    design.remarks.always += filter(None, (each.row["t_fix,max"].source.ruling for each in tried))
    if not fitting:
        return None
    design.remarks.rulings += ["confirm-fixture-thickness"] * (fixture.thickness is None)
    ramset.install(design, part, _site_figures(design, part, takes))
    return part


def _site_figures(design: Design, part: Part, takes: float) -> Mapping[str, Value]:
    """Those that differ from the part's row of the datasheet."""
    found = {}
    if takes != (listed := part.row["t_fix,max"]).number:
        meaning, source = (
            f"{listed.meaning}, at this depth",
            ours(listed.source.ruling or "masonry-depth"),
        )
        found["t_fix,max"] = Value(listed.symbol, takes, listed.kind, meaning, source)
    if hole := _deeper_hole(design, part):
        found["h_o"] = hole
    return found


def _behind_the_hole(design: Design, part: Part, hole: Value) -> Limit:
    rows = [part.row]
    if design.fixing.base.is_masonry:  # It is set at least as deep as the zinc sheet's maximum.
        deepest = table("dynabolt_zinc", "parts_maximum").rows.values()
        rows = [row for row in deepest if row["size"].value == part.size]
    left, h = max(row["h_min"].number - row["h_o"].number for row in rows), design.geometry.h
    requirement = markup("{} behind the hole, as the datasheet for concrete leaves", measure(left))
    actual = markup("{} needs {}, and {}", part.name, hole, h)
    if hole.source == hole_depth.source and design.fixing.fixture.thickness is None:
        actual += text("; give fixture.thickness to shorten the hole")
    met = at_least(h.number, hole.number + left)
    design.remarks.always += [hole_depth.source.ruling] * at_least(hole.number, h.number)
    return Limit("hole-through-member", requirement, actual, met, ours("behind-the-hole"))


def _deeper_hole(design: Design, part: Part) -> Value | None:
    # The brick and block sheet lists no lengths, but its parts are the zinc sheet's.
    L = from_catalogue(next(p for p in products.parts("dynabolt") if p.name == part.name).row["L"])
    clamped, h, source = design.geometry.clamped, design.geometry.h, hole_depth.source

    def hole(w: Working) -> Value:
        return w.solve(hole_depth, L, clamped) if clamped else L.named("h_o")

    tabulated = from_catalogue(part.row["h_o"])
    needed = replace(hole(Working()), meaning="depth of the hole, at least", source=source)
    is_deeper = not at_most(needed.number, tabulated.number)
    if h.number and (is_deeper or design.fixing.base.is_masonry):
        design.scope.append(_behind_the_hole(design, part, needed if is_deeper else tabulated))
    if not is_deeper:
        return None

    def explain(w: Working) -> None:
        w.say("The tabulated hole of {} is too short for this part.", tabulated.amount)
        hole(w)

    design.installation.working = explain
    return needed
