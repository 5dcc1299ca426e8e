"""An anchor's data file: the figures of its assessment, as the engineer has copied them."""

from collections.abc import Iterator, Mapping
from functools import partial
from math import pi
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, PrivateAttr, WithJsonSchema, create_model

from anchorcalcs.project import fields as f
from anchorcalcs.project.anchor_figures import (
    FIGURES,
    FIRE_FIGURES,
    KINDS,
    SEISMIC_FIGURES,
    STATES,
    Spec,
    formula,
    has_states,
    in_state,
    is_formula,
    parse_figure,
)
from anchorcalcs.project.fields import Finding, Section, one_of
from anchorcalcs.project.names import anchor_material, concrete_class, cylinder_strength, parse_size
from anchorcalcs.project.situations import CATEGORIES, RATINGS

MOST_SIZES = 200
STRONGEST_STEEL = 1300
_ILLUSTRATIVE_LEEWAY = 3
"""Published test cases fill in steel that cannot govern. A slip of unit is still far beyond."""
_CRACKED_CONE_FACTOR = 8.9
_ABOVE_STATIC = 1.5
"""A figure for an earthquake or a fire that is more times the static one is a slip."""
_SITUATIONS = {"seismic": SEISMIC_FIGURES, "fire": FIRE_FIGURES}

known_code = one_of("en1992", "aci318", en1992=("EN 1992-4",), aci318=("ACI 318-19", "aci"))


def _field(spec: Spec) -> Any:
    about = spec.meaning.replace("$", "") + f" ({spec.bare.unit})" * bool(spec.kind.unit)
    schema = WithJsonSchema({"type": ["number", "string", "object"], "description": about})
    return Annotated[Any, BeforeValidator(partial(parse_figure, spec)), schema], None


def model_of(name: str, specs: Mapping[str, Spec], **more: Any) -> Any:
    fields = {key: _field(spec) for key, spec in specs.items()} | more
    return create_model(name, __base__=Section, __module__=__name__, **fields)


def _by(levels: tuple[str, ...], name: str, specs: Mapping[str, Spec]) -> Any:
    each = model_of(f"{name}Figures", specs)
    return model_of(f"{name}Levels", {}, **dict.fromkeys(levels, (each, None))), None


Figures = model_of(
    "Figures",
    FIGURES,
    part=(f.Label, ""),
    seismic=_by(CATEGORIES, "Seismic", SEISMIC_FIGURES),
    fire=_by(RATINGS, "Fire", FIRE_FIGURES),
)


class Origin(Section):
    """Where the figures were copied from, and the conditions that they hold for."""

    document: f.Name
    date: f.Label = ""
    tables: f.Label = ""
    conditions: f.Words = ""


class Covered(Section):
    """The concrete that the assessment covers."""

    lowest: Annotated[str, concrete_class] = Field(alias="from")
    to: Annotated[str, concrete_class]
    cracked: f.Flag


class AnchorFile(Section):
    """An anchor's data file. Bare numbers are in mm, kN and MPa."""

    format: Annotated[Literal[1], BeforeValidator(f.known_format)] = 1
    code: Annotated[Literal["en1992"], known_code] = "en1992"
    name: f.Name
    kind: Annotated[Literal["mechanical", "bonded", "headed"], one_of(*KINDS, headed=("cast-in",))]
    material: Annotated[Literal["zinc", "stainless", "hcr"], anchor_material]
    illustrative: f.Flag = False
    source: Origin
    concrete: Covered
    all_sizes: Figures = Field(default_factory=Figures)  # type: ignore[valid-type]
    sizes: dict[f.Name, Figures] = Field(min_length=1, max_length=MOST_SIZES)  # type: ignore[valid-type]

    system: ClassVar[str] = "si"
    has_categories: ClassVar[bool] = True
    """Whether the code has seismic categories."""
    has_load_factor: ClassVar[bool] = True
    """Whether there is a usual factor on service loads."""
    specs: ClassVar[Mapping[str, Spec]] = FIGURES
    situations: ClassVar[Mapping[str, Mapping[str, Spec]]] = _SITUATIONS
    _text: str = PrivateAttr("")

    @property
    def text(self) -> str:
        """The file as it was typed."""
        return self._text

    def with_text(self, text: str) -> "AnchorFile":
        self._text = text
        return self

    def size_named(self, typed: str | None) -> str | None:
        return next((name for name in self.sizes if parse_size(name) == typed), None)

    def as_given(self, size: str) -> dict[str, Any]:
        return _merged(self.all_sizes, self.sizes[size])

    def levels(self, size: str, situation: str) -> dict[str, dict[str, Any]]:
        """A situation's figures, by category or rating."""
        found: dict[str, dict[str, Any]] = self.as_given(size).get(situation, {})
        return found

    def lacking_cracked(self, size: str) -> list[str]:
        """The figures that keep a size out of cracked concrete, which the file otherwise covers."""
        given = self.as_given(size).items()
        return [name for name, figure in given if in_state(figure, "cracked") is None]

    def covers_cracked(self, size: str) -> bool:
        return self.concrete.cracked and not self.lacking_cracked(size)

    def figures(self, size: str, cracked: bool) -> dict[str, Any]:
        """Those that the file gives. If it lacks cracked concrete, they are the uncracked ones."""
        state = STATES[not (cracked and self.covers_cracked(size))]
        return {name: in_state(figure, state) for name, figure in self.as_given(size).items()}

    @property
    def leeway(self) -> int:
        return _ILLUSTRATIVE_LEEWAY if self.illustrative else 1

    def takes(self, material: str) -> bool:
        """Whether the code can work with concrete that is named so."""
        return material.startswith("C")

    def own_faults(self, size: str) -> Iterator[tuple[str, str]]:
        """What only this code asks of a size."""
        if self.covers_cracked(size) and self.figures(size, True)["k_1"] > _CRACKED_CONE_FACTOR:
            yield "k_1", "is too high for cracked concrete; give {cracked: ..., uncracked: ...}"

    def slips(self, stated: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
        """A formula is judged once a fixing has given it a value."""
        figures = {name: figure for name, figure in stated.items() if not is_formula(figure)}
        d_nom, mend = figures["d_nom"], "check the figures and their units"
        gross = pi * d_nom**2 / 4
        if not 0.15 * pi * figures["d"] ** 2 / 4 <= figures["A_s"] <= 1.02 * gross:
            yield "A_s", f"does not suit a diameter of {d_nom:g} mm; {mend}"
        if not figures["d"] / 2 <= d_nom <= 3 * figures["d"]:
            yield "d_nom", f"does not suit d; {mend}"
        if figures.get("d_h", 2 * d_nom) <= figures["d"]:
            yield "d_h", f"is no wider than the shank; {mend}"
        stresses = {
            "N_Rk_s": 1e3 * figures.get("N_Rk_s", 0) / figures["A_s"],
            "V0_Rk_s": 1e3 * figures.get("V0_Rk_s", 0) / gross,
            "M0_Rk_s": 1e3 * figures.get("M0_Rk_s", 0) / (d_nom**3 / 6) / self.leeway,
        }
        for name, stress in stresses.items():
            if stress > STRONGEST_STEEL * self.leeway:
                yield name, f"needs a steel stronger than {STRONGEST_STEEL} MPa; {mend}"
        yield from pair_faults(figures)


def _given(figures: Any) -> dict[str, Any]:
    return {name: getattr(figures, name) for name in sorted(figures.model_fields_set)}


def _merged(*models: Any) -> dict[str, Any]:
    """As plain data. A later figure replaces an earlier, within a category or a rating too."""
    given = [_given(each) for each in models]
    found = {name: value for each in given for name, value in each.items()}
    for name in (name for name in found if isinstance(found[name], Section)):
        found[name] = _merged(*(each[name] for each in given if name in each))
    return found


def file_findings(data: AnchorFile) -> Iterator[Finding]:
    if cylinder_strength(data.concrete.lowest) > cylinder_strength(data.concrete.to):
        yield ("concrete", "to"), "is below `from`; swap them"
    for size, own in data.sizes.items():
        try:
            if data.size_named(parse_size(size)) != size:
                yield ("sizes", size), "is spelt like an earlier size; give it a name of its own"
        except ValueError as error:
            yield ("sizes", size), str(error)
            return
        for name, message in dict.fromkeys(_size_findings(data, size)):
            keys = name.split(".")
            is_shared = keys[0] in _given(data.all_sizes) and keys[0] not in _given(own)
            yield (("all_sizes", *keys) if is_shared else ("sizes", size, *keys)), message


def _size_findings(data: AnchorFile, size: str) -> Iterator[tuple[str, str]]:
    cracked, uncracked = (data.figures(size, state) for state in (True, False))
    if faults := [
        fault for each in (cracked, uncracked) for fault in key_faults(data.kind, each, data.specs)
    ]:
        yield from faults
        return
    yield from _situation_faults(data, size)
    for name in ("k_1", "N_Rk_p", "tau_Rk", "N0_Rk_sp", "k_c", "N_p", "tau"):
        low, high = cracked.get(name), uncracked.get(name)
        if isinstance(low, float) and isinstance(high, float) and low > high:
            yield name, "is higher cracked than uncracked; swap them"
    yield from data.own_faults(size)
    for figures in (cracked, uncracked):
        yield from data.slips(figures)


def key_faults(
    kind: str, figures: Mapping[str, Any], specs: Mapping[str, Spec]
) -> Iterator[tuple[str, str]]:
    for name, spec in specs.items():
        if name not in figures:
            if spec.needed == "always" or kind in spec.needed.split():
                yield name, f"is missing; add the {spec.meaning}, here or under all_sizes"
        elif not spec.is_for(kind):
            kinds = " or ".join((spec.only_for or spec.needed).split())
            yield name, f"is for a {kinds} anchor; remove it, or change `kind`"
        elif is_formula(figures[name]):
            used = formula(spec, figures[name]).parameters.keys() - {"h", *figures}
            yield from ((each, f"is missing, although {name} uses it; add it") for each in used)
    pair = "c_for_s_min", "s_for_c_min"
    for name, other in (pair, pair[::-1]):
        if other in figures and name not in figures:
            yield name, f"is missing; give it together with {other}"


def _situation_faults(data: AnchorFile, size: str) -> Iterator[tuple[str, str]]:
    static = data.figures(size, cracked=False)
    for situation, specs in data.situations.items():
        for level, own in data.levels(size, situation).items():
            faults = list(key_faults(data.kind, own, specs))
            if level == "C2":
                lacking = (name for name in ("delta_N", "delta_V") if name not in own)
                faults += [(name, "is missing; C2 needs both displacements") for name in lacking]
            faults += _level_faults(own, static)
            yield from (
                (".".join(filter(None, [situation, level, name])), message)
                for name, message in faults
            )


def _level_faults(own: Mapping[str, Any], static: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Of the figures that a situation has in place of the static ones."""
    for name, figure in own.items():
        usual: Any = static.get(name.replace("V_Rk", "V0_Rk"))
        numbers = list(figure.values()) if isinstance(figure, dict) else [figure]
        if has_states(figure) or is_formula(figure):
            yield name, "must be one number, for cracked concrete"
        elif (
            all(type(e) is float for e in (usual, *numbers))
            and max(numbers) > _ABOVE_STATIC * usual
        ):
            yield name, "is far above the static figure; check it and its unit"


def pair_faults(figures: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for least, other in (("c_min", "c_for_s_min"), ("s_min", "s_for_c_min")):
        pair: Any = figures.get(least), figures.get(other)
        if all(isinstance(each, float) for each in pair) and pair[1] < pair[0]:
            yield other, f"is below {least}; check the figures and their units"
