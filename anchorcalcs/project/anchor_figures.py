"""The figures of an anchor's data file: what each is, and the range beyond which it is a slip."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from anchorcalcs.basics.sources import INPUT, Source
from anchorcalcs.basics.units import (
    AREA,
    FACTOR,
    FORCE,
    LENGTH,
    STRENGTH,
    STRESS,
    TORQUE,
    Kind,
    significant,
)
from anchorcalcs.equations.definition import Equation
from anchorcalcs.equations.parsed import parse_equation
from anchorcalcs.project.fields import parse_text
from anchorcalcs.project.names import concrete_class
from anchorcalcs.project.numbers import parse_quantity
from anchorcalcs.project.yaml_reader import key_form

NOT_DECISIVE = "not-decisive"
STATES = ("cracked", "uncracked")
KINDS, DRILLED = ("mechanical", "bonded", "headed"), "mechanical bonded"
IN_FORMULAS = ("h_ef", "h", "d", "d_0")
_DIMENSIONS = {
    LENGTH: "length",
    AREA: "area",
    FORCE: "force",
    STRESS: "stress",
    STRENGTH: "stress",
    TORQUE: "moment",
}
_OLDER_CONE_FACTORS = (7.2, 10.1)


@dataclass(frozen=True)
class Spec:
    symbol: str
    kind: Kind
    least: float
    most: float
    meaning: str
    needed: str = "always"
    """Or the kinds of anchor that need it, or nothing."""
    only_for: str = ""
    """The kinds of anchor that may have it. By default those that need it, or else all."""
    form: str = ""
    """What it may be besides a number or a formula; or `number`, if it may be no formula."""
    is_us: bool = False
    """Whether a bare number is in inches, pounds or psi."""

    @property
    def bare(self) -> Kind:
        """The unit of a bare number."""
        return (
            replace(self.kind, is_fine=bool(self.kind.force)).within("us")
            if self.is_us
            else self.kind
        )

    def is_for(self, kind: str) -> bool:
        kinds = self.only_for or self.needed
        return kinds in ("", "always") or kind in kinds.split()


FIGURES = {
    "d": Spec("d", LENGTH, 4, 80, "diameter of the thread or rod", form="number"),
    "d_nom": Spec("d_nom", LENGTH, 4, 100, "outside diameter", form="number"),
    "A_s": Spec("A_s", AREA, 5, 5000, "stress area"),
    "d_0": Spec("d_0", LENGTH, 4, 120, "diameter of the hole", "", DRILLED, "number"),
    "d_h": Spec("d_h", LENGTH, 6, 300, "diameter of the head", "headed", form="number"),
    "t_h": Spec("t_h", LENGTH, 1, 100, "thickness of the head", "headed", form="number"),
    "l_f": Spec("l_f", LENGTH, 10, 2000, "effective length in shear", ""),
    "h_ef": Spec("h_ef", LENGTH, 10, 2000, "effective anchorage depth", form="depths"),
    "h_min": Spec("h_min", LENGTH, 30, 4000, "least thickness of the member"),
    "s_min": Spec("s_min", LENGTH, 15, 2000, "least spacing"),
    "c_min": Spec("c_min", LENGTH, 15, 2000, "least edge distance"),
    "c_for_s_min": Spec("c_s", LENGTH, 15, 2000, "edge distance that $s_min$ needs", ""),
    "s_for_c_min": Spec("s_c", LENGTH, 15, 2000, "spacing that $c_min$ needs", ""),
    "N_Rk_s": Spec("N_Rk,s", FORCE, 0.5, 6500, "characteristic steel resistance in tension"),
    "gamma_Ms_N": Spec("γ_Ms,N", FACTOR, 1, 4, "partial factor for steel in tension"),
    "V0_Rk_s": Spec("V^0_Rk,s", FORCE, 0.5, 6500, "characteristic steel resistance in shear"),
    "gamma_Ms_V": Spec("γ_Ms,V", FACTOR, 1, 4, "partial factor for steel in shear"),
    "k_7": Spec("k_7", FACTOR, 0.5, 1, "ductility factor for a group"),
    "M0_Rk_s": Spec("M^0_Rk,s", TORQUE, 1, 80_000, "characteristic bending resistance", ""),
    "k_1": Spec("k_1", FACTOR, 5, 12.7, "cone factor", form="cone"),
    "k_8": Spec("k_8", FACTOR, 0.5, 5, "pry-out factor"),
    "gamma_inst": Spec("γ_inst", FACTOR, 1, 2, "installation factor"),
    "psi_c": Spec(
        "ψ_c", FACTOR, 0.5, 1.8, "influence of the concrete's class", DRILLED, form="class"
    ),
    "N_Rk_p": Spec(
        "N_Rk,p,20",
        FORCE,
        0.1,
        1000,
        "pull-out resistance in C20/25",
        "mechanical",
        form=NOT_DECISIVE,
    ),
    "tau_Rk": Spec("τ_Rk", STRESS, 0.5, 30, "bond strength in C20/25", "bonded"),
    "psi0_sus": Spec(
        "ψ^0_sus", FACTOR, 0.1, 1, "share of the bond that can be sustained", "", "bonded"
    ),
    "c_cr_N": Spec("c_cr,N", LENGTH, 20, 6000, "critical edge distance for the cone", ""),
    "s_cr_sp": Spec("s_cr,sp", LENGTH, 40, 12_000, "critical spacing for splitting", ""),
    "c_cr_sp": Spec("c_cr,sp", LENGTH, 20, 6000, "critical edge distance for splitting"),
    "N0_Rk_sp": Spec("N^0_Rk,sp", FORCE, 0.1, 1000, "basic splitting resistance", ""),
    "psi_h_sp": Spec("ψ_h,sp", FACTOR, 1, 1, "no gain from the member's thickness", ""),
    "d_f": Spec("d_f", LENGTH, 4, 120, "clearance hole in the fixture", ""),
    "h_1": Spec("h_1", LENGTH, 10, 2500, "depth of the hole", "", DRILLED),
    "T_inst": Spec("T_inst", TORQUE, 0.5, 5000, "installation torque", ""),
    "t_fix_max": Spec("t_fix,max", LENGTH, 1, 3000, "thickest fixture", ""),
}
_IN_SITUATION = {
    "N_Rk_s": replace(FIGURES["N_Rk_s"], least=0.01, form="number"),
    "V_Rk_s": replace(FIGURES["V0_Rk_s"], least=0.01, form="number"),
}
SEISMIC_FIGURES = _IN_SITUATION | {
    "V_Rk_s": replace(_IN_SITUATION["V_Rk_s"], form="holes"),
    "N_Rk_p": replace(FIGURES["N_Rk_p"], symbol="N_Rk,p", meaning="pull-out resistance"),
    "tau_Rk": replace(FIGURES["tau_Rk"], meaning="bond strength"),
    "delta_N": Spec("δ_N", LENGTH, 0.01, 50, "displacement in tension (DLS)", "", form="number"),
    "delta_V": Spec("δ_V", LENGTH, 0.01, 50, "displacement in shear (DLS)", "", form="number"),
}
FIRE_FIGURES = _IN_SITUATION | {
    "N_Rk_p": Spec("N_Rk,p", FORCE, 0.01, 1000, "pull-out resistance", "", form="number")
}
"""These and the seismic ones are given for each rating or category, and replace a size's own."""


@lru_cache(maxsize=500)
def formula(spec: Spec, text: str, source: Source = INPUT) -> Equation:
    known = dict.fromkeys(IN_FORMULAS, LENGTH)
    title = spec.meaning[0].upper() + spec.meaning[1:]
    found = parse_equation(text, spec.symbol, known, source, title.replace("$", ""))
    if found.kind != spec.kind:
        examples = (
            ("h_ef + 30 * mm", "0.25 * kN * h_ef / mm"),
            ("h_ef + 1.25 * inch", "900 * lbf * h_ef / inch"),
        )
        example = examples[spec.is_us][spec.kind is not LENGTH]
        raise ValueError(f"does not come out in {spec.bare.unit}, as {example} does")
    return found


def parse_figure(spec: Spec, value: object) -> Any:
    """As plain data in its kind's unit: one value, or one for each state of the concrete."""
    keys = _keys(value)
    if not keys.keys() & {*STATES, "non_cracked"}:
        return _one(spec, value)
    keys |= {"uncracked": keys.pop("non_cracked")} if "non_cracked" in keys else {}
    if keys.keys() - {*STATES} or "uncracked" not in keys or len(keys) != len(_keys(value)):
        raise ValueError("must be {cracked: ..., uncracked: ...}")
    return {state: _one(spec, keys[state]) for state in STATES if state in keys}


def in_state(figure: Any, state: str) -> Any:
    return figure.get(state) if has_states(figure) else figure


def has_states(figure: Any) -> bool:
    return isinstance(figure, dict) and "uncracked" in figure


def is_formula(figure: Any) -> bool:
    return isinstance(figure, str) and figure != NOT_DECISIVE


def _keys(value: object) -> dict[str, Any]:
    return {key_form(str(k)): v for k, v in value.items()} if isinstance(value, Mapping) else {}


def _one(spec: Spec, value: object) -> Any:
    keys = _keys(value)
    if spec.form == "class":
        return _class_factor(spec, value)
    if spec.form == "holes" and keys:
        if not {"open"} <= keys.keys() <= {"filled", "open"}:
            raise ValueError("must be a force, or {filled: ..., open: ...}")
        return {holes: _number(spec, each) for holes, each in keys.items()}
    if spec.form == "depths" and keys:
        if keys.keys() != {"from", "to"}:
            raise ValueError("must be a depth, or {from: ..., to: ...}")
        depths = {end: _number(spec, keys[end]) for end in ("from", "to")}
        if depths["from"] > depths["to"]:
            raise ValueError("has from above to; swap them")
        return depths
    if spec.form == NOT_DECISIVE and isinstance(value, str) and key_form(value) == "not_decisive":
        return NOT_DECISIVE
    may_be_formula = spec.kind in (LENGTH, FORCE) and spec.form in ("", NOT_DECISIVE)
    if (
        may_be_formula
        and isinstance(value, str)
        and re.search(r"[*+(]|\b(?:h_ef|h|d|d_0)\b", value)
    ):
        with suppress(ValueError):  # A force such as 1e+2 is no formula.
            if spec.kind is FORCE:
                return _number(spec, value)
        return formula(spec, parse_text(value)).expression
    return _number(spec, value)


def _number(spec: Spec, value: object) -> float:
    if spec.kind is TORQUE and not re.search("[A-Za-z]$", str(value).strip()):
        raise ValueError(f"needs its unit, such as {'40 ft-lb' if spec.is_us else '105 Nm'}")
    mark = "." if spec.kind is FACTOR else None
    bare = spec.bare.scale / spec.kind.scale
    number = parse_quantity(value, _DIMENSIONS.get(spec.kind, "number"), bare, mark)
    number = round(number * 1000, 9) if spec.kind is TORQUE else number
    if spec.form == "cone" and number in _OLDER_CONE_FACTORS:
        raise ValueError(
            f"{number:g} is an older assessment's factor, for cube strength; EN 1992-4 needs the "
            "one for cylinder strength, usually 7.7 cracked and 11.0 uncracked"
        )
    if not spec.least <= number <= spec.most:
        stated, least, most = (
            significant(n / bare, 6 - 3 * spec.is_us) for n in (number, spec.least, spec.most)
        )
        usual = f"{least} to {most} {spec.bare.unit}".strip()
        raise ValueError(f"is {stated}, outside {usual}; check the figure and its unit")
    return number


def _class_factor(spec: Spec, value: object) -> dict[str, float]:
    if not isinstance(value, Mapping) or not value:
        raise ValueError("must be {exponent: 0.5}, or a table such as {C30/37: 1.22, C40/50: 1.41}")
    if (keys := _keys(value)).keys() == {"exponent"}:
        if not 0 <= (power := parse_quantity(keys["exponent"], "number", decimal_mark=".")) <= 0.5:
            raise ValueError("has an exponent outside 0 to 0.5; check the figure")
        return {"exponent": power}
    table = {concrete_class.func(k): _number(spec, v) for k, v in value.items()}  # type: ignore[call-arg]
    if table.get("C20/25", 1) != 1:
        raise ValueError("must be 1 for C20/25, the class that the resistances are given in")
    return table
