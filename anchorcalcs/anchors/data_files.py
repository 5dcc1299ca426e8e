"""What the anchors from data files share, whichever code they are for."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from anchorcalcs.anchors import file_scope, scope
from anchorcalcs.anchors.family import Family
from anchorcalcs.anchors.file_figures import Size
from anchorcalcs.basics.sources import INPUT
from anchorcalcs.basics.text import text
from anchorcalcs.basics.units import measure
from anchorcalcs.equations import headed
from anchorcalcs.methods.design import Design, Instruction
from anchorcalcs.project.anchor_file import AnchorFile
from anchorcalcs.project.models import Factors, Fixing
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.plate import Seating
from anchorcalcs.working.working import Value

_FOR_THE_SITE = ("h_ef", "d_0", "h_1", "d_h", "t_h", "A_brg", "d_f", "T_inst")


def begin(design: Design, action: str) -> Size:
    """If the design is still in scope after this, every figure of the size has a value."""
    fixing = design.fixing
    size = Size(fixing, design.geometry.h)
    design.h_ef, design.installation.part = size["h_ef"], size.given.get("part", "")
    if size.depths[0] < size.depths[1]:
        design.installation.order_suffix = f" for a depth of {measure(design.h_ef.number)}"
    design.figures.derived = size.derived
    design.remarks.always += ["not-for-design"] * size.data.illustrative
    seating = Seating(size["A_s"], size["d"], bears=not fixing.fixture.open_gap)
    design.forces = Forces(fixing, design.geometry, design.cases, seating, action)
    design.scope += file_scope.of_the_base(design, size)
    return size


def as_worked(fixing: Fixing, situation: str) -> Fixing:
    """With the concrete that this situation assumes."""
    changes: dict[str, object] = {} if situation == "static" else {"cracked": True}
    changes |= {"material": "C20/25", "edge_reinforcement": "none"} if situation == "fire" else {}
    return fixing.model_copy(update={"base": fixing.base.model_copy(update=changes)})


def sizes_in_situations(design: Design, size: Size) -> dict[str, Size]:
    """An earthquake or a fire cracks the concrete, which may add limits to the scope."""
    found = {}
    for name in design.situations if design.in_scope else ():
        if name == "static":
            found[name] = size
            continue
        found[name] = own = Size(as_worked(design.fixing, name), design.geometry.h, name)
        if not size.data.covers_cracked(size.name):
            requirement = "In an earthquake or a fire, figures for cracked concrete"
            design.scope.append(scope.condition("cracked", requirement, "none", False, size.source))
        elif not design.fixing.base.cracked:
            limits = list(file_scope.of_the_base(design, own))
            limits += file_scope.of_the_size(design, own) if all(e.met for e in limits) else ()
            design.scope += [limit for limit in limits if not limit.met]
    return found


def finish(design: Design, sizes: list[Size]) -> None:
    """List each figure once, although several situations use it. The first size is the static."""

    def distinct(values: Iterable[Value]) -> list[Value]:
        return list({(value.symbol, value.number): value for value in values}.values())

    figures = design.figures
    figures.inputs = distinct(figures.inputs)
    figures.stated = distinct([*(v for size in sizes for v in size.stated), *figures.stated])
    figures.provenance = list(_provenance(design.fixing, sizes[0]))
    _install(design, sizes[0])
    derived = [each for size in sizes for each in size.derived]
    figures.derived = list({(d.value.symbol, d.value.number): d for d in derived}.values())
    design.remarks.rulings += filter(None, (each.equation.source.ruling for each in derived))
    design.remarks.rulings += [*scope.general_rulings(design), *_to_confirm(design, sizes[0])]


def _provenance(fixing: Fixing, size: Size) -> Iterator[tuple[str, str]]:
    data, source = size.data, size.data.source
    yield "Data file", f"{fixing.anchor.file}: {data.name}, {data.kind}, {data.material}"
    yield "Its source", ", ".join(filter(None, [source.document, source.date, source.tables]))
    if source.conditions:
        yield "Conditions", source.conditions


def _install(design: Design, size: Size) -> None:
    setting, d_0, h_1 = design.installation, size.get("d_0"), size.get("h_1")
    setting.hole = (d_0.number, h_1.number) if d_0 and h_1 else None
    setting.bill_remark = "Illustrative: not a product" * size.data.illustrative
    setting.data = [Instruction(text("Anchor"), text(design.anchor), INPUT)]
    values, h = list(map(size.get, _FOR_THE_SITE)), design.geometry.h
    if t_h := size.get("t_h"):
        values.append(size.worked(headed.behind_head, h, size["h_ef"], t_h))
    elif size.data.kind == "headed":
        values.append(size.worked(headed.behind_bearing_face, h, size["h_ef"]))
    for value in filter(None, values):
        item = text(value.meaning.capitalize())
        setting.data.append(Instruction(item, value.as_text(), value.source or INPUT))


def _to_confirm(design: Design, size: Size) -> list[str]:
    fixing, kind = design.fixing, size.data.kind
    asked = {
        "confirm-fire": fixing.environment.fire_rating is None and "fire" not in design.situations,
        "confirm-no-earthquake": "seismic" not in design.situations,
        "confirm-bond-conditions": kind == "bonded",
        "confirm-concrete-factor": fixing.factors.gamma_c != Factors().gamma_c,
        "confirm-sustained": kind == "bonded" and fixing.sustained < 1,
        "confirm-cast-in": kind == "headed",
        "confirm-no-other-fixing": True,
        "confirm-fixture-thickness": size.get("t_fix_max") and not fixing.fixture.thickness,
    }
    return [name for name, applies in asked.items() if applies]


def _file(fixing: Fixing) -> AnchorFile:
    assert fixing.anchor_file, "this family's anchors have one"
    return fixing.anchor_file


def _data(fixing: Fixing) -> list[Any]:
    """Of the fixing's own size, so that a change to another does not count."""
    data = _file(fixing)
    size = data.size_named(fixing.anchor.size) or ""
    states = (data.figures(size, cracked) for cracked in (True, False))
    return [data.model_dump(exclude={"sizes", "all_sizes"}), *states]


def family(code: str, template: Callable[[str], str], design: Callable[[Design], None]) -> Family:
    """`template` is of the kind of anchor."""
    return Family(
        lambda fixing: bool(fixing.anchor.file) and _file(fixing).code == code,
        lambda fixing: template(_file(fixing).kind),
        design,
        _data,
        lambda fixing: f"{_file(fixing).name} {_file(fixing).size_named(fixing.anchor.size)}",
    )
