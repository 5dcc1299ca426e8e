"""All of the code's failure modes, their interaction, and how the code names things."""

from anchorcalcs.equations import aci318
from anchorcalcs.methods.aci318.figures import Figures
from anchorcalcs.methods.aci318.shear import shear_modes
from anchorcalcs.methods.aci318.tension import Tension
from anchorcalcs.methods.modes import NO_EDGE, Checks, combined_by
from anchorcalcs.statics.forces import Forces
from anchorcalcs.working.dialect import Dialect

TITLES = {
    "pullout": "Pullout",
    "cone": "Concrete breakout in tension",
    "blowout": "Side-face blowout",
    "pryout": "Pryout",
    "edge": "Concrete breakout in shear",
}
DIALECT = Dialect(
    symbols=(
        (r"^A\^0_c,(N|V)\b", r"A_\1co"),
        (r"^A_c,(N|V)\b", r"A_\1c"),
        (r"^A\^0_c,Na", "A_Nao"),
        (r"^A_c,Na", "A_Na"),
        (r"^ψ_s,", "ψ_ed,"),
        (r"^e_N,", "e'_N,"),
        (r"^c_(left|right|bottom|top)", r"c_a,\1"),
        (r"^c_([12])\b", r"c_a\1"),
        (r"^c'$", "c'_a1"),
        (r"^c$", "c_a,min"),
        (r"^c_max$", "c_a,max"),
        (r"^h$", "h_a"),
        (r"^A_s$", "A_se"),
        (r"V_Rk,cp", "V_cpg"),
        (r"^β_V,cp\b", "β_V,cpg"),
        (r"^([NV])\^g_(Sd|ua)", r"\1_ua,g"),
        (r"^F_Rd$", "φR_n"),
        (r"^([NV])_Rd,", r"φ\1_n,"),
    ),
    words=(
        (r"\bcones\b", "breakout cones"),
        (r"\b(cone|wedge)\b", r"breakout \1"),
        ("Characteristic pry-out resistance", "Nominal pryout strength"),
        ("[Rr]esistance", "strength"),
        ("^strength", "Strength"),
    ),
)
NO_BLOWOUT = "No anchor in tension is nearer an edge than $h_ef$ / 2.5."


def checks_of(forces: Forces, figures: Figures) -> Checks:
    tension = Tension(figures, forces)
    modes = tension.modes() | shear_modes(tension)
    checks = Checks(modes, combined_by(aci318.interaction), aci318.interaction)
    if not (figures.adhesive or figures.A_brg):
        checks.omitted["pullout"] = "The evaluation report says that it is not decisive."
    checks.omitted["edge"] = NO_EDGE
    return checks
