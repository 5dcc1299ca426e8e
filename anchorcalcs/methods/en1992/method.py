"""All of the standard's failure modes, and their interaction."""

from anchorcalcs.equations import en1992
from anchorcalcs.equations.situations import seismic_interaction
from anchorcalcs.methods.concrete.cone import Cones
from anchorcalcs.methods.en1992.figures import Concrete, Figures
from anchorcalcs.methods.en1992.headed import NO_BLOWOUT, SideFace
from anchorcalcs.methods.en1992.shear import shear_modes
from anchorcalcs.methods.en1992.situations import Earthquake, InFire
from anchorcalcs.methods.en1992.steel import Steel
from anchorcalcs.methods.en1992.tension import Tension
from anchorcalcs.methods.modes import Checks, combined_by
from anchorcalcs.statics.forces import Forces

_ORDER = ("steel_tension", "pullout", "bond", "cone", "splitting", "blowout")
_ORDER_IN_SHEAR = ("steel_shear", "pryout", "edge")


def checks_of(forces: Forces, figures: Figures, concrete: Concrete, sides: list[str]) -> Checks:
    """In the situation of these figures. `sides` are the edges that are checked in shear."""
    is_cold = not isinstance(figures.situation, InFire)
    cones = Cones(figures.h_ef, concrete, forces.geometry, may_be_confined=is_cold)
    tension = Tension(figures, concrete, forces, cones)
    modes = Steel(figures, forces).modes() | tension.modes() | shear_modes(tension, sides)
    modes |= SideFace(figures, concrete, forces).modes()
    modes = {name: modes[name] for name in (*_ORDER, *_ORDER_IN_SHEAR) if name in modes} | modes
    if isinstance(figures.situation, Earthquake):
        del modes["interaction_steel"]
        checks = Checks(modes, combined_by(seismic_interaction), seismic_interaction)
        together = "In an earthquake the one interaction includes the steel."
    else:
        apart = "steel_tension", "steel_shear"
        checks = Checks(modes, combined_by(en1992.interaction), en1992.interaction, apart)
        together = "With a lever arm, the check in shear includes the tension."
    checks.omitted = (
        {} if figures.bond else {"pullout": "The assessment says that it is not decisive."}
    )
    checks.omitted |= {"blowout": NO_BLOWOUT} if figures.A_h else {}
    checks.omitted["interaction_steel"] = together
    return checks
