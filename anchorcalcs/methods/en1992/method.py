"""All of the standard's failure modes, and their interaction."""

from collections.abc import Mapping

from anchorcalcs.equations import en1992
from anchorcalcs.methods.concrete.cone import Cones
from anchorcalcs.methods.design import Design
from anchorcalcs.methods.en1992.figures import Concrete, Figures
from anchorcalcs.methods.en1992.shear import shear_modes
from anchorcalcs.methods.en1992.steel import Steel
from anchorcalcs.methods.en1992.tension import Tension
from anchorcalcs.methods.modes import Outcome, worst_modes
from anchorcalcs.working.working import Value, Working

_ORDER = ("steel_tension", "pullout", "bond", "cone", "splitting", "steel_shear", "pryout", "edge")


def add_modes(design: Design, figures: Figures, concrete: Concrete, sides: list[str]) -> None:
    """`sides` are the edges that are checked in shear."""
    cones = Cones(figures.h_ef, concrete, design.geometry)
    tension = Tension(figures, concrete, design.forces, cones)
    modes = Steel(figures, design.forces).modes() | tension.modes() | shear_modes(tension, sides)
    design.checks.modes = {name: modes[name] for name in _ORDER if name in modes} | modes
    design.checks.interaction, design.checks.interaction_limit = _interaction, en1992.interaction
    design.checks.apart = "steel_tension", "steel_shear"


def _interaction(w: Working, utilisations: Mapping[str, Value]) -> Outcome:
    parts = worst_modes(w, utilisations)
    return Outcome(w.solve(en1992.interaction, *parts), parts=parts)
