"""How a VMZ dynamic anchor is set: its data, its times, the steps, and what the site records."""

from collections.abc import Iterator

from anchorcalcs.anchors import scope
from anchorcalcs.basics.sources import INPUT, approval
from anchorcalcs.basics.text import markup, text
from anchorcalcs.basics.units import at_least, at_most, measure, typed
from anchorcalcs.catalogue.products import VMZ_SHEET
from anchorcalcs.catalogue.tables import Figure, Row, Table, table
from anchorcalcs.equations import installation as lengths
from anchorcalcs.methods.design import Design, Instruction, Limit, instruction
from anchorcalcs.project.models import Installation
from anchorcalcs.working.working import Value, Working, from_catalogue

_SETTINGS = {
    "through": ("through the fixture", "Annex 6"),
    "pre": ("before the fixture is mounted", "Annex 7"),
    "gap": ("through the fixture, with a gap under it", "Annex 8"),
}
_RECORD = (
    "Date, and place on the site",
    "Supervisor present",
    "Strength class of the concrete, and its proof",
    "Temperature of the concrete, and of the anchor's parts",
    "Mortar, batch, use-by date and storage",
    "Rod's marking, and delivery note",
    "Holes: diameter, depth, dry or wet, cleaned",
    "Abandoned holes, filled",
    "Time of setting, and of first loading",
    "Mortar seen at the surface; torque applied",
    "Signature",
)


def _bands(installation: Installation) -> Table:
    return table(VMZ_SHEET, f"curing_{installation.mortar}")


def temperature_limits(installation: Installation) -> Iterator[Limit]:
    if (degrees := installation.temperature) is not None:
        bands = list(_bands(installation).rows.values())
        least, most = bands[0]["θ_from"].number, bands[-1]["θ_to"].number
        requirement = f"Hole at −{typed(-least)} to {typed(most)} °C when the anchor is set"
        actual, met = f"{typed(degrees)} °C", least <= degrees <= most
        yield scope.condition(
            "setting-temperature", requirement, actual, met, _bands(installation).source
        )


def _times(design: Design) -> list[Figure]:
    """The working time and the curing times. Between two bands each comes from the safe one."""
    installation = design.fixing.installation
    if (degrees := installation.temperature) is None:
        return []
    bands = list(_bands(installation).rows.values())
    warmer = next(band for band in bands if degrees <= band["θ_to"].number)
    colder = next(band for band in reversed(bands) if degrees >= band["θ_from"].number)
    design.remarks.rulings += ["curing-between-bands"] * (warmer is not colder)
    holes = [installation.hole] if installation.hole else ["dry", "wet"]
    return [warmer["t_work"], *(colder[f"t_{hole}"] for hole in holes)]


def add_installation(design: Design, row: Row) -> None:
    fixing, h_ef = design.fixing, design.h_ef
    assert h_ef, "the depth is set before the scope is checked"
    installation = fixing.installation
    setting = installation.setting or ("gap" if fixing.fixture.open_gap else "through")
    version = {"stainless": " A4", "hcr": " HCR"}.get(fixing.anchor.material or "", "")
    design.installation.part = f"{typed(h_ef.number)} {fixing.anchor.size}{version}"
    if fixing.fixture.thickness:
        design.installation.order_suffix = (
            f" for {measure(fixing.fixture.thickness + fixing.fixture.stand_off)}"
        )
    hole = _hole(Working(), design, row)
    design.installation.hole, depth = (row["d_o"].number, hole.number), instruction(row["h_o"])
    if not at_most(hole.number, row["h_o"].number):
        depth = Instruction(depth.item, hole.as_text(), lengths.hole_for_rod.source)
    mortar = "VMZ Express" if installation.mortar == "express" else "VMZ"
    at = (
        ""
        if installation.temperature is None
        else f", hole at {typed(installation.temperature)} °C"
    )
    design.installation.data = [
        Instruction(text("Anchor"), text(f"VMZ dynamic {design.installation.part}"), INPUT),
        Instruction(
            text("It is set"), text(_SETTINGS[setting][0]), approval(_SETTINGS[setting][1])
        ),
        Instruction(text("Mortar"), text(mortar + at), INPUT),
        instruction(row["d_o"]),
        depth,
        *(instruction(row[name]) for name in ("D", "d_f", "T_inst")),
        *map(instruction, _times(design)),
    ]
    design.installation.procedure, design.installation.record = (
        list(map(markup, _steps(design, setting))),
        list(_RECORD),
    )
    design.remarks.rulings.append("vmz-length")

    def rod_and_times(w: Working) -> None:
        _marking(w, design, row)
        if installation.temperature is None:
            bands = _bands(installation)
            head = ["Hole (°C)", "Working time", "Curing, dry hole", "Curing, wet hole"]
            rows = [
                [key, *(from_catalogue(band[name]).amount for name in ("t_work", "t_dry", "t_wet"))]
                for key, band in bands.rows.items()
            ]
            caption = "Between two bands take the shorter working time and the longer curing time"
            w.tabulate(f"Times of {mortar} mortar", caption, [head, *rows], bands.source)

    design.installation.working = rod_and_times


def _rod(w: Working, design: Design, row: Row) -> tuple[Value, Value]:
    """Its overstand and its length."""
    clamped = design.geometry.clamped
    if design.fixing.fixture.thickness is None:
        clamped = [from_catalogue(row["t_fix,min"]), *clamped]
    h_p = w.solve(lengths.overstand, from_catalogue(row["h_p,0"]), clamped)
    L_min = from_catalogue(table(VMZ_SHEET, "dimensions")[design.fixing.anchor.size or ""]["L_min"])
    return h_p, w.solve(lengths.rod_length, design.h_ef, h_p, L_min)


def _hole(w: Working, design: Design, row: Row) -> Value:
    (h_p, L), h_ef = _rod(w, design, row), design.h_ef
    assert h_ef, "the depth is set before the scope is checked"
    if at_most(L.number, h_ef.number + h_p.number):
        return from_catalogue(row["h_o"])
    return w.solve(lengths.hole_for_rod, from_catalogue(row["h_o"], "h_o,0"), L, h_ef, h_p)


def _marking(w: Working, design: Design, row: Row) -> None:
    _, length = _rod(w, design, row)
    _hole(w, design, row)
    markings = table(VMZ_SHEET, "length_marking").rows
    letter = [
        key for key, band in markings.items() if at_least(float(length), band["L_from"].number)
    ][-1]
    w.say(
        "A rod of this length has the marking {} and d on its head (Annex 2: from {}). A rod "
        "made for a thicker fixture has a later letter, and needs a hole deeper by the difference.",
        letter,
        measure(markings[letter]["L_from"].number),
    )


def _steps(design: Design, setting: str) -> Iterator[str]:
    degrees = design.fixing.installation.temperature
    large = design.fixing.anchor.size == "M20"
    air = "oil-free compressed air at 6 bar or more" if large else "the blow-out pump"
    yield "Store the cartridges dry, out of the sun, and between +5 and +25 °C."
    if design.fixing.fixture.grout and setting != "gap":
        yield "Lay a full mortar bed, and let it harden before the anchors are tightened."
    yield (
        "Find the reinforcement, then hammer-drill square to the surface. Fill an abandoned hole "
        "with mortar, and keep the new one twice its depth away."
    )
    if design.fixing.base.far_face_inspected:
        yield (
            "Look at the far face. If the drill broke through, seal the bottom of the hole with "
            "high-strength mortar. The whole of $h_ef$ must be bonded, so make up any mortar lost."
        )
    yield (
        f"Just before setting, clean the whole depth: twice with {air}, twice with the brush in a "
        "drill, then twice more with air. A brush that slides in freely is worn out."
    )
    if degrees is None or degrees < 0:
        yield "Below 0 °C, drill and clean just before setting, and let no ice form in the hole."
    yield (
        "Use a cartridge that is in date, with a new mixer, and see that the mixer has its helix "
        "inside. Waste the first two strokes or 10 cm, until the mortar is an even grey."
    )
    yield (
        "If the mixer is too short for the bottom of the hole, add the extension VM-XE. Fill the "
        "hole from its bottom, leaving no air."
    )
    insert, proof = {
        "through": (
            "assembled anchor through the fixture until its washer seats",
            "fill the gap around the rod in the fixture",
        ),
        "pre": ("rod to a depth mark made beforehand", "well out of the hole"),
        "gap": (
            "assembled anchor through the fixture until its washer seats",
            "well out of the hole",
        ),
    }[setting]
    yield (
        f"Within the working time, turn in the {insert}. Mortar must {proof}. If it does not, draw "
        "the rod, let the mortar harden, drill it out and begin again with the cleaning."
    )
    yield "Keep rod and fixture still and unloaded for the curing time, then remove spare mortar."
    if setting == "gap":
        yield "Fill the gap under the fixture. With no shear, that around the rod may stay open."
    if setting == "pre":
        yield "Mount the fixture, the washer with a bore and the nut, without the centring ring."
    yield (
        "With the locknut off, tighten the nut to $T_inst$. Run the locknut on by hand and add a "
        "quarter to a half turn."
    )
    if setting == "pre":
        yield "Inject mortar through the washer's bore until the gap around the rod overflows."
    yield "Load the anchor only if it took the torque and is fully mortared. Exchange no parts."
