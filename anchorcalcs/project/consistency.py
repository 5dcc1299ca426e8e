"""Problems that lie between the fields of a fixing."""

import math
from collections.abc import Iterator

from anchorcalcs.basics.units import LENGTH, at_most, figure, measure
from anchorcalcs.catalogue import products
from anchorcalcs.project import limits
from anchorcalcs.project.fields import Finding, suggestion
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.models import Anchor, Base, Fixing, Layout, Project
from anchorcalcs.project.names import has_cylinder_strength
from anchorcalcs.project.own_checks import OVERHANGS, CheckFault, parsed
from anchorcalcs.project.profile import profile_findings
from anchorcalcs.project.situations import OPTIONS, pattern_findings

SPLITTING_ADVICE = (
    "look up c_cr,sp (and N⁰_Rk,sp) for this size and thickness in ETA-04/0092; or, in cracked "
    "concrete whose reinforcement holds cracks to 0.3 mm, add crack_control: true"
)


def named_part(anchor: Anchor) -> products.Part | None:
    candidates = [anchor.product] if anchor.product else list(products.NAMES)
    listed = [p for name in candidates for p in products.parts(name) if p.name == anchor.part]
    return next((p for p in listed if p.material == anchor.material), listed[0] if listed else None)


def completed(anchor: Anchor) -> Anchor:
    """The anchor with what its part implies, and the default material."""
    if anchor.file:
        return anchor
    if part := named_part(anchor):
        implied = {key: getattr(part, key) for key in ("product", "material", "size", "flanged")}
        return anchor.model_copy(update=implied)
    return anchor.model_copy(update={"material": anchor.material or "zinc"})


def anchor_findings(anchor: Anchor, partial: bool) -> Iterator[Finding]:
    if anchor.file:
        for key in ("product", "part", "flanged"):
            if getattr(anchor, key) is not None:
                yield (key,), "is for the catalogue's anchors; remove it, or remove `file`"
        if anchor.size is None and not partial:
            yield ("size",), "is missing; name one of the file's sizes"
        return
    candidates = [anchor.product] if anchor.product else list(products.NAMES)
    if anchor.part is not None:
        if not (part := named_part(anchor)):
            known = [p.name for name in candidates for p in products.parts(name)]
            mend = suggestion(anchor.part, known) if known else "this product has no part numbers"
            yield ("part",), f"{anchor.part!r} is not in the catalogue; {mend}"
            return
        for key in ("material", "size", "flanged"):
            if getattr(anchor, key) not in (None, getattr(part, key)):
                yield (key,), f"{part.name} has {key}: {getattr(part, key)}; change one of the two"
        return
    if not anchor.product and not partial:
        yield ("product",), f"is missing; give a `file`, or use one of: {', '.join(products.NAMES)}"
        return
    offered = {name: products.materials(name) for name in candidates}
    material = anchor.material or (None if partial else "zinc")
    if material and not any(material in materials for materials in offered.values()):
        yield ("material",), f"{anchor.product} comes in {' or '.join(offered[candidates[0]])}"
        return
    sizes = [
        size
        for name, materials in offered.items()
        for each in materials
        for size in products.sizes(name, each, bool(anchor.flanged))
        if material in (None, each)
    ]
    if not sizes:
        yield ("flanged",), "only the zinc Drop-In comes flanged; remove this key"
    elif anchor.size not in sizes and not (partial and anchor.size is None):
        fault = f"{anchor.size!r} is not a size of this anchor" if anchor.size else "is missing"
        yield ("size",), f"{fault}; use one of: {', '.join(dict.fromkeys(sizes))}"


def base_findings(base: Base) -> Iterator[Finding]:
    if not base.is_masonry:
        if base.cracked is None:
            yield ("cracked",), "is required in concrete; add cracked: true or false"
        if base.thickness is None:
            yield ("thickness",), "is required in concrete; add the member's thickness"
    if base.N0_Rk_sp is not None and base.c_cr_sp is None:
        yield ("c_cr_sp",), "is required with N0_Rk_sp; look it up in the same table"


def layout_findings(layout: Layout) -> Iterator[Finding]:
    if layout.points and (others := sorted(layout.model_fields_set - {"points"})):
        yield (others[0],), "cannot stand with `points`; give a grid or points, not both"
    for index, point in enumerate(layout.points):
        if point in layout.points[:index]:
            yield ("points", index), "is the place of an earlier anchor; correct or remove it"
    if layout.nx * layout.ny > limits.ANCHORS_IN_GROUP:
        yield (), f"has more than {limits.ANCHORS_IN_GROUP} anchors; split the group"
    for count, spacing in (("nx", "sx"), ("ny", "sy")):
        if getattr(layout, count) > 1 and not getattr(layout, spacing):
            yield (spacing,), f"must be given, and above zero, when {count} is more than 1"
        if getattr(layout, spacing) and count not in layout.model_fields_set:
            yield (count,), f"is missing although {spacing} is given; add the number of anchors"


def review_findings(project: Project) -> Iterator[Finding]:
    """A closed comment may outlive its fixing."""
    ids = [fixing.id for fixing in project.fixings]
    for index, comment in enumerate(project.review):
        if comment.is_open and comment.fixing and comment.fixing not in ids:
            yield (
                ("review", index, "fixing"),
                f"is not a fixing's id; {suggestion(comment.fixing, ids)}",
            )


def fixing_findings(fixing: Fixing, partial_anchor: bool) -> Iterator[Finding]:
    yield from _fixture_findings(fixing)
    yield from _load_findings(fixing)
    yield from _fatigue_findings(fixing)
    yield from own_check_findings(fixing)
    yield from splitting_findings(fixing) if not partial_anchor else ()
    yield from anchor_file_findings(fixing, partial_anchor)
    yield from plate_findings(fixing)
    yield from _situation_findings(fixing)


def _situation_findings(fixing: Fixing) -> Iterator[Finding]:
    """On an anchor of the catalogue any situation is out of scope, so it needs no keys."""
    if isinstance(fixing.loads, LoadTable):
        for path, message in pattern_findings(fixing.loads.situations, fixing.case_names):
            yield ("loads", "situations", *path), message
    if not (data := fixing.anchor_file):
        return
    present, options = set(fixing.case_situations), OPTIONS[data.code]
    has_categories = data.has_categories
    if "fire" in present and "fire" in data.situations and not fixing.fire:
        yield ("fire",), "is needed for a case in fire; add it, such as {rating: R60, sides: 1}"
    if "seismic" in present and not fixing.seismic:
        example = f"{{{'category: C2, ' * has_categories}option: {options[0]}}}"
        yield ("seismic",), f"is needed for a seismic case; add it, such as {example}"
    elif seismic := fixing.seismic:
        if seismic.option not in (*options, "ductile"):
            yield ("seismic", "option"), f"is another code's; use one of: {', '.join(options)}"
        if has_categories and not seismic.category:
            yield ("seismic", "category"), "is missing; use one of: C1, C2"
        for key in (
            () if has_categories else {"category", "displacement"} & seismic.model_fields_set
        ):
            yield ("seismic", key), "is another code's; remove it"


def thread_of(fixing: Fixing) -> float | None:
    """The anchor's diameter d, if it names a size that exists."""
    anchor = completed(fixing.anchor)
    if data := fixing.anchor_file:
        size = data.size_named(anchor.size)
        return float(data.figures(size, cracked=False)["d"]) if size else None
    is_listed = anchor.size and not (anchor.file or any(anchor_findings(fixing.anchor, True)))
    return products.thread_diameter(anchor.size or "") if is_listed else None


def plate_findings(fixing: Fixing) -> Iterator[Finding]:
    fixture, here = fixing.fixture, ("fixture", "profile")
    if not (profile := fixture.profile):
        return
    found: list[Finding] = [((*here, *path), fault) for path, fault in profile_findings(profile)]
    if fixing.base.is_masonry:
        found.append((here, "is for a plate on concrete; remove it, and check the plate apart"))
    for key, example in (
        ("f_y", "36 ksi" if fixing.units == "us" else "235 MPa"),
        ("thickness", ""),
        ("width", ""),
        ("length", ""),
    ):
        if getattr(fixture, key) is None:
            mend = f"add the plate's {key}" + f", such as {example}" * bool(example)
            found.append((("fixture", key), f"is required with a profile; {mend}"))
    yield from found
    if found or fixing.layout.count > limits.ANCHORS_IN_GROUP:
        return
    for key, size in zip(("width", "length"), profile.outline, strict=True):
        if not at_most(size, getattr(fixture, key)):
            fault = f"is larger than the plate: it takes {measure(size)} of fixture.{key}"
            yield here, f"{fault}; enlarge the plate, or check `turned`"
    d = thread_of(fixing)
    for number, (x, y) in enumerate(fixing.layout.places(), start=1):
        if fault := profile.obstruction(x, y, d or 0):
            place = f"anchor {number}, at ({figure(x, LENGTH)}, {figure(y, LENGTH)})"
            yield here, f"{place}, {fault}; move it, or check `turned`"
            return


def anchor_file_findings(fixing: Fixing, partial: bool) -> Iterator[Finding]:
    if not (data := fixing.anchor_file):
        return
    anchor = fixing.anchor
    if anchor.material not in (None, data.material):
        yield ("anchor", "material"), f"the file's anchor is {data.material}; remove this key"
    has_factor = data.has_load_factor or "gamma_F" in fixing.factors.model_fields_set
    if fixing.load_basis == "service" and not has_factor:
        yield ("factors", "gamma_F"), "is needed for service loads with this anchor's code; give it"
    for key in ("c_cr_sp", "N0_Rk_sp", "N_Rk_p"):
        if getattr(fixing.base, key) is not None:
            yield ("base", key), "belongs in the anchor's file; move it there"
    if anchor.size and not (size := data.size_named(anchor.size)):
        yield ("anchor", "size"), f"is not in the file; {suggestion(anchor.size, data.sizes)}"
    elif anchor.size and size and not (partial or anchor.h_ef):
        depth = data.figures(size, bool(fixing.base.cracked))["h_ef"]
        if isinstance(depth, dict):
            yield (
                ("anchor", "h_ef"),
                f"is missing; choose {figure(depth['from'], LENGTH)} to {measure(depth['to'])}",
            )


def _lacking_in(layout: Layout) -> dict[str, str]:
    """By a name of the own checks, what it needs and this layout has not."""
    lacking = {"s_near": "two anchors or more" * (layout.count < 2)}
    grid = layout.as_grid()
    for axis in "xy":
        instead = f"L_{axis}, between the outer anchors, has a value in any layout"
        if not grid:
            lacking[f"s_{axis}"] = f"a full, even grid; {instead}"
            lacking[f"n_{axis}"] = "a full, even grid; n counts the anchors of any layout"
        elif getattr(grid, f"n{axis}") == 1:
            lacking[f"s_{axis}"] = f"two anchors or more along {axis}; {instead}"
    return lacking


def own_check_findings(fixing: Fixing) -> Iterator[Finding]:
    if not fixing.own_checks:
        return
    outline = "fixture.width and length" * (not fixing.fixture.width)
    lacking = {
        "t_fix": "fixture.thickness" * (not fixing.fixture.thickness),
        "h": "base.thickness" * (not fixing.base.thickness),
        "f_ck": "a class of concrete such as C25/30"
        * (not has_cylinder_strength(fixing.base.material)),
        **dict.fromkeys(("b_x", "b_y", "sigma_max", *OVERHANGS), outline),
        **{f"c_{side}": f"edges.{side}" * (c is None) for side, c in fixing.edges},
        "M_plate": "fixture.profile" * (not fixing.fixture.profile),
        **_lacking_in(fixing.layout),
    }
    names = [check.name for check in fixing.own_checks]
    for index, check in enumerate(fixing.own_checks):
        if check.name in names[:index]:
            yield ("own_checks", index, "name"), "is used twice; give each check its own name"
        try:
            for name in filter(lacking.get, parsed(check).provided):
                yield ("own_checks", index), f"uses {name}, which needs {lacking[name]}"
        except CheckFault as fault:
            yield ("own_checks", index, *fault.path), str(fault)


def _acting(fixing: Fixing) -> tuple[bool, bool]:
    """Whether any load has tension, and whether any has a moment."""
    table, rows = fixing.case_table(), []
    if len(table):
        rows.append((table[:, 0].max(), *abs(table[:, 1:]).max(axis=0)))
    if cycle := fixing.fatigue:
        rows += [state.components() for state in cycle.states().values()]
        rows += [tuple(map(abs, cycle.range.components()))] if cycle.range else []
    return any(row[0] > 0 for row in rows), any(row[3] or row[4] for row in rows)


def splitting_findings(fixing: Fixing) -> Iterator[Finding]:
    base = fixing.base
    settled = base.is_masonry or base.cracked is None or base.c_cr_sp or base.splitting_is_held
    if (
        fixing.anchor.product in products.WITHOUT_SPLITTING_VALUES
        and not settled
        and any(_acting(fixing))
    ):
        yield ("base", "c_cr_sp"), f"is needed to check splitting: {SPLITTING_ADVICE}"


def _fatigue_findings(fixing: Fixing) -> Iterator[Finding]:
    if not (cycle := fixing.fatigue):
        if "fatigue" in fixing.model_fields_set:
            yield ("fatigue",), "is empty; give `upper` or `range`, or remove the key"
    elif cycle.range and cycle.states():
        yield ("fatigue", "range"), "cannot stand with `lower` or `upper`; give one or the other"
    elif not (cycle.range or cycle.upper):
        yield ("fatigue", "upper"), "is missing; give the upper state, or `range` alone"
    elif "lower" in cycle.model_fields_set and not cycle.lower:
        yield ("fatigue", "lower"), "is empty; write {N: 0} for no load, or remove the key"


def _fixture_findings(fixing: Fixing) -> Iterator[Finding]:
    layout, fixture = fixing.layout, fixing.fixture
    if (fixture.width is None) != (fixture.length is None):
        yield ("fixture", "length" if fixture.width else "width"), "is missing; give both sides"
    tension, moment = _acting(fixing)
    bent = moment or (tension and any(layout.centre))
    if bent and not (fixture.width or fixture.length or fixture.profile or fixing.base.is_masonry):
        yield ("fixture",), "needs width and length: moments and offset groups bear on its outline"
    setting = fixing.installation.setting
    if fixture.grout and not fixture.stand_off:
        yield ("fixture", "stand_off"), "is needed with grout; give the thickness of the bed"
    elif setting and not fixture.grout and (setting == "gap") != bool(fixture.stand_off):
        yield ("installation", "setting"), "must be gap if, and only if, fixture.stand_off is given"
    for index, point in enumerate(layout.points):
        sides = fixture.width or math.inf, fixture.length or math.inf
        if any(2 * abs(along) >= side for along, side in zip(point, sides, strict=True)):
            mend = "points are measured from its centre"
            yield ("layout", "points", index), f"does not lie within the fixture; {mend}"
    for side, count, spacing, offset in (
        ("width", layout.nx, layout.sx, layout.offset.x),
        ("length", layout.ny, layout.sy, layout.offset.y),
    ):
        needed = (count - 1) * spacing + 2 * abs(offset)
        if (given := getattr(fixture, side)) is not None and given <= needed:
            yield ("fixture", side), f"leaves anchors outside the fixture; exceed {measure(needed)}"


def _load_findings(fixing: Fixing) -> Iterator[Finding]:
    if not fixing.loads and not (fixing.fatigue and fixing.fatigue.upper):
        yield ("loads",), "needs at least one load case, such as: - {name: ULS1, N: 5}"
    seen: set[str] = set()
    for index, name in enumerate(fixing.case_names):
        if name in seen:
            yield ("loads", index, "name"), f"{name!r} is used twice; give each case its own name"
        seen.add(name)
