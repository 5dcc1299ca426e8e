"""A data file for ACI 318: the figures of an anchor's evaluation report."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import pi
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from anchorcalcs.basics.units import AREA, FACTOR, FORCE, LENGTH, STRENGTH, measure
from anchorcalcs.project import fields as f
from anchorcalcs.project.anchor_figures import (
    DRILLED,
    FIGURES,
    NOT_DECISIVE,
    Spec,
    has_states,
    is_formula,
)
from anchorcalcs.project.anchor_file import (
    MOST_SIZES,
    STRONGEST_STEEL,
    AnchorFile,
    Covered,
    known_code,
    model_of,
    pair_faults,
)
from anchorcalcs.project.names import concrete_strength, has_cylinder_strength

_SHARED = ("h_ef", "h_min", "s_min", "c_min", "c_for_s_min", "s_for_c_min", "d_0", "h_1", "d_f")
_OWN = {
    "d": Spec("d_a", LENGTH, 4, 150, "outside diameter", form="number"),
    "A_s": Spec("A_s", AREA, 5, 15_000, "effective area of the steel"),
    **{name: FIGURES[name] for name in (*_SHARED, "T_inst", "t_fix_max")},
    "l_e": Spec("l_e", LENGTH, 8, 2000, "load-bearing length in shear", ""),
    "N_sa": Spec("N_sa", FORCE, 0.5, 10_000, "steel strength in tension"),
    "V_sa": Spec("V_sa", FORCE, 0.5, 10_000, "steel strength in shear"),
    "category": Spec("category", FACTOR, 1, 3, "anchor category", DRILLED),
    "k_c": Spec("k_c", FACTOR, 12, 40, "effectiveness factor", DRILLED),
    "c_ac": Spec("c_ac", LENGTH, 20, 6000, "critical edge distance", "", DRILLED),
    "N_p": Spec(
        "N_p", FORCE, 0.1, 1000, "pullout strength at 2,500 psi", "mechanical", form=NOT_DECISIVE
    ),
    "n_p": Spec("n_p", FACTOR, 0, 0.5, "exponent for pullout", "", "mechanical"),
    "tau": Spec("τ_k", STRENGTH, 0.3, 30, "bond stress at 2,500 psi", "bonded"),
    "n_tau": Spec("n_τ", FACTOR, 0, 0.5, "exponent for bond", "", "bonded"),
    "A_brg": Spec("A_brg", AREA, 10, 100_000, "bearing area of the head", "headed"),
}
SPECS = {name: replace(spec, is_us=True) for name, spec in _OWN.items()}
_SEISMIC = {
    "N_p": SPECS["N_p"],
    "V_sa": replace(SPECS["V_sa"], needed=DRILLED, only_for="always", form="number"),
    "alpha_N": Spec("α_N", FACTOR, 0.1, 1, "share of the bond", "bonded"),
}
_MOST_CRACKED_FACTOR = 21

AciFigures = model_of(
    "AciFigures",
    SPECS,
    ductile=(f.MaybeFlag, None),
    part=(f.Label, ""),
    seismic=(model_of("AciSeismicFigures", _SEISMIC), None),
)


class CoveredStrengths(Covered):
    """The concrete that the report covers, in psi."""

    lowest: Annotated[str, BeforeValidator(concrete_strength), f.ANY_TEXT] = Field(alias="from")
    to: Annotated[str, BeforeValidator(concrete_strength), f.ANY_TEXT]


class AciFile(AnchorFile):
    """An anchor's data file for ACI 318. Bare numbers are in inches, pounds and psi."""

    code: Annotated[Literal["aci318"], known_code]  # type: ignore[assignment]
    concrete: CoveredStrengths
    all_sizes: AciFigures = Field(default_factory=AciFigures)  # type: ignore[valid-type]
    sizes: dict[f.Name, AciFigures] = Field(min_length=1, max_length=MOST_SIZES)  # type: ignore[valid-type]

    system: ClassVar[str] = "us"
    has_categories: ClassVar[bool] = False
    has_load_factor: ClassVar[bool] = False
    specs: ClassVar[Mapping[str, Spec]] = SPECS
    situations: ClassVar[Mapping[str, Mapping[str, Spec]]] = {"seismic": _SEISMIC}

    def takes(self, material: str) -> bool:
        return has_cylinder_strength(material)

    def levels(self, size: str, situation: str) -> dict[str, dict[str, Any]]:
        """The code has no categories, so there is one level, with no name."""
        return {"": own} if (own := self.as_given(size).get(situation)) else {}

    def own_faults(self, size: str) -> Iterator[tuple[str, str]]:
        given, cracked = self.as_given(size), self.figures(size, cracked=True)
        if given.get("ductile") is None:
            yield "ductile", "is missing; say whether the steel is ductile, true or false"
        if cracked.get("category", 1) not in (1, 2, 3):
            yield "category", "must be 1, 2 or 3"
        if self.covers_cracked(size):
            if cracked.get("k_c", 0) > _MOST_CRACKED_FACTOR:
                yield "k_c", "is too high for cracked concrete; give {cracked: ..., uncracked: ...}"
            if "tau" in given and not has_states(given["tau"]):
                yield (
                    "tau",
                    "needs {cracked: ..., uncracked: ...}, as the latter sets the bond's reach",
                )

    def slips(self, stated: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
        figures = {name: figure for name, figure in stated.items() if not is_formula(figure)}
        gross, mend = pi * figures["d"] ** 2 / 4, "check the figures and their units"
        if not 0.15 * gross <= figures["A_s"] <= 1.02 * gross:
            yield "A_s", f"does not suit a diameter of {measure(figures['d'])}; {mend}"
        for name, area in (("N_sa", figures["A_s"]), ("V_sa", gross)):
            if 1e3 * figures.get(name, 0) / area > STRONGEST_STEEL * self.leeway:
                yield name, f"needs a steel stronger than any in use; {mend}"
        yield from pair_faults(figures)
