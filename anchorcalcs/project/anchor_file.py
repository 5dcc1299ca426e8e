"""An anchor's data file: the figures of its assessment, as the engineer has copied them."""

from collections.abc import Iterator, Mapping
from functools import partial
from math import pi
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PrivateAttr, WithJsonSchema, create_model

from anchorcalcs.project import fields as f
from anchorcalcs.project.anchor_figures import (
    FIGURES,
    STATES,
    formula,
    in_state,
    is_formula,
    parse_figure,
)
from anchorcalcs.project.fields import Finding, Section, one_of
from anchorcalcs.project.names import anchor_material, concrete_class, cylinder_strength, parse_size

_MOST_SIZES = 200
_STRONGEST_STEEL = 1300
_ILLUSTRATIVE_LEEWAY = 3
"""Published test cases fill in steel that cannot govern. A slip of unit is still far beyond."""
_CRACKED_CONE_FACTOR = 8.9
_ONLY_FOR = {"N_Rk_p": "mechanical", "tau_Rk": "bonded", "psi0_sus": "bonded"}


def _field(name: str) -> Any:
    spec = FIGURES[name]
    about = spec.meaning.replace("$", "") + f" ({spec.kind.unit})" * bool(spec.kind.unit)
    schema = WithJsonSchema({"type": ["number", "string", "object"], "description": about})
    return Annotated[Any, BeforeValidator(partial(parse_figure, name)), schema], None


_FIELDS: dict[str, Any] = {name: _field(name) for name in FIGURES} | {"part": (f.Label, "")}
Figures = create_model("Figures", __base__=Section, __module__=__name__, **_FIELDS)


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
    name: f.Name
    kind: Annotated[Literal["mechanical", "bonded"], one_of("mechanical", "bonded")]
    material: Annotated[Literal["zinc", "stainless", "hcr"], anchor_material]
    illustrative: f.Flag = False
    source: Origin
    concrete: Covered
    all_sizes: Figures = Field(default_factory=Figures)  # type: ignore[valid-type]
    sizes: dict[f.Name, Figures] = Field(min_length=1, max_length=_MOST_SIZES)  # type: ignore[valid-type]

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
        return _given(self.all_sizes) | _given(self.sizes[size])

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


def _given(figures: Any) -> dict[str, Any]:
    return {name: getattr(figures, name) for name in _FIELDS if name in figures.model_fields_set}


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
            is_shared = name in _given(data.all_sizes) and name not in _given(own)
            yield (("all_sizes", name) if is_shared else ("sizes", size, name)), message


def _size_findings(data: AnchorFile, size: str) -> Iterator[tuple[str, str]]:
    cracked, uncracked = (data.figures(size, state) for state in (True, False))
    if missing := [*_missing(data.kind, cracked), *_missing(data.kind, uncracked)]:
        yield from missing
        return
    for name in (name for name in cracked if _ONLY_FOR.get(name, data.kind) != data.kind):
        yield name, f"is for a {_ONLY_FOR[name]} anchor; remove it, or change `kind`"
    for name in ("k_1", "N_Rk_p", "tau_Rk", "N0_Rk_sp"):
        low, high = cracked.get(name), uncracked.get(name)
        if isinstance(low, float) and isinstance(high, float) and low > high:
            yield name, "is higher cracked than uncracked; swap them"
    if data.covers_cracked(size) and cracked["k_1"] > _CRACKED_CONE_FACTOR:
        yield "k_1", "is too high for cracked concrete; give {cracked: ..., uncracked: ...}"
    for figures in (cracked, uncracked):
        yield from slips(data, figures)


def _missing(kind: str, figures: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for name, spec in FIGURES.items():
        if name not in figures and spec.needed in ("always", kind):
            yield name, f"is missing; add the {spec.meaning}, here or under all_sizes"
        elif is_formula(figures.get(name)):
            used = formula(name, figures[name]).parameters.keys() - {"h", *figures}
            yield from ((each, f"is missing, although {name} uses it; add it") for each in used)
    pair = "c_for_s_min", "s_for_c_min"
    for name, other in (pair, pair[::-1]):
        if other in figures and name not in figures:
            yield name, f"is missing; give it together with {other}"


def slips(data: AnchorFile, stated: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """A formula is judged once a fixing has given it a value."""
    figures = {name: figure for name, figure in stated.items() if not is_formula(figure)}
    leeway = _ILLUSTRATIVE_LEEWAY if data.illustrative else 1
    d_nom, mend = figures["d_nom"], "check the figures and their units"
    gross = pi * d_nom**2 / 4
    if not 0.15 * pi * figures["d"] ** 2 / 4 <= figures["A_s"] <= 1.02 * gross:
        yield "A_s", f"does not suit a diameter of {d_nom:g} mm; {mend}"
    if not figures["d"] / 2 <= d_nom <= 3 * figures["d"]:
        yield "d_nom", f"does not suit d; {mend}"
    stresses = {
        "N_Rk_s": 1e3 * figures.get("N_Rk_s", 0) / figures["A_s"],
        "V0_Rk_s": 1e3 * figures.get("V0_Rk_s", 0) / gross,
        "M0_Rk_s": 1e3 * figures.get("M0_Rk_s", 0) / (d_nom**3 / 6) / leeway,
    }
    for name, stress in stresses.items():
        if stress > _STRONGEST_STEEL * leeway:
            yield name, f"needs a steel stronger than {_STRONGEST_STEEL} MPa; {mend}"
    for least, other in (("c_min", "c_for_s_min"), ("s_min", "s_for_c_min")):
        pair: Any = figures.get(least), figures.get(other)
        if all(isinstance(each, float) for each in pair) and pair[1] < pair[0]:
            yield other, f"is below {least}; {mend}"
