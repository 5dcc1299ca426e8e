"""The failure modes of the concrete in shear."""

from collections.abc import Sequence

from anchorcalcs.equations import en1992
from anchorcalcs.methods.concrete.edge import EdgeCheck
from anchorcalcs.methods.concrete.pryout import PryOut
from anchorcalcs.methods.concrete.static import prying
from anchorcalcs.methods.concrete.wedges import Wedges
from anchorcalcs.methods.en1992.tension import Tension
from anchorcalcs.methods.modes import Mode


def shear_modes(tension: Tension, sides: Sequence[str]) -> dict[str, Mode]:
    """`sides` are the edges to check."""
    figures, forces, geometry = tension.figures, tension.forces, tension.forces.geometry
    cones = [tension.pulled[name] for name in ("cone", "bond") if name in tension.pulled]
    found = {"pryout": prying(PryOut(figures.k_8, cones, forces), forces, figures.safety("pryout"))}
    if sides:
        wedges = Wedges(geometry, figures.d_nom, figures.l_f, tension.concrete)
        pair = en1992.psi_pair if geometry.size == 2 else None
        edge = EdgeCheck(wedges, forces, figures.safety("edge"), sides, pair)
        found["edge"] = Mode(edge.verify, edge.places)
    return found
