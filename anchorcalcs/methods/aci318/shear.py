"""The failure modes in shear."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from anchorcalcs.basics.units import FACTOR, FORCE, INCH, at_least
from anchorcalcs.equations import aci318, mechanisms
from anchorcalcs.equations.aci318 import aci
from anchorcalcs.methods.aci318.figures import Figures
from anchorcalcs.methods.aci318.tension import Tension
from anchorcalcs.methods.concrete.edge import EdgeCheck
from anchorcalcs.methods.concrete.pryout import PryOut
from anchorcalcs.methods.concrete.static import prying
from anchorcalcs.methods.concrete.wedges import Against, Face, OnRun, Strengths, WedgeShapes
from anchorcalcs.methods.modes import Mode, Outcome, against, at_each
from anchorcalcs.statics.cases import Cases
from anchorcalcs.working.working import Value, Working, given

_REINFORCED = {"none": 1, "bar": 1.2, "stirrups": 1.4}


@dataclass(frozen=True)
class Breakouts(WedgeShapes):
    figures: Figures
    front_takes_all: ClassVar[bool] = True

    def _nominal(
        self, w: Working, face: Face, count: Value | None, wanted: str
    ) -> dict[str, Value]:
        """Towards the edge (⊥) and along it (∥), as far as they are wanted."""
        figures, base, found = self.figures, self.figures.base, {}
        k_b = w.solve(aci318.edge_factor, figures.l_e, figures.d)
        V_b = w.solve(aci318.V_b, k_b, figures.f_c, face.c_1)
        A, A0 = self.areas(w, face, count)
        gain, meaning = 1.4, "non-cracked concrete"
        if base.cracked:
            gain = _REINFORCED[base.edge_reinforcement]
            meaning = f"cracked concrete, edge reinforcement: {base.edge_reinforcement}"
        rest = (
            given("ψ_c,V", gain, FACTOR, meaning, aci("Table 17.7.2.5.1")),
            self.psi_h(w, face),
            V_b,
        )
        if "⊥" in wanted:
            found["⊥"] = w.solve(aci318.V_cbg, A, A0, self.psi_s(w, face), *rest)
        if "∥" in wanted:
            found["∥"] = w.solve(aci318.V_cbg_along, A, A0, *rest)
        return found

    def strengths(self, face: Face) -> Strengths:
        towards, along = (V.number for V in self._nominal(Working(), face, None, "⊥∥").values())
        return Strengths(towards, face.c_1.number, along / towards)

    def verify(self, w: Working, face: Face, load: OnRun, finish: Against, mark: str) -> Outcome:
        actions = {"⊥": load.normal, "∥": load.parallel}
        wanted = "".join(key for key, V in actions.items() if not w.prints or float(V)) or "⊥"
        nominal = self._nominal(w, face, load.wedges, wanted)
        if "∥" in wanted and w.prints and float(load.parallel) < 0:
            actions["∥"] = w.solve(mechanisms.whole_along, load.parallel, name="V'_∥")
        found = [finish(actions[key], nominal[key]) for key in wanted]
        if len(found) == 1:
            return found[0]
        used = w.solve(
            aci318.both_components, *(each.utilisation for each in found), name=f"β_V,cbg{mark}"
        )
        # The results list one action and one strength, which no step needs.
        V = np.hypot(load.normal.number, load.parallel.number)
        return Outcome(used, Value("V", V, FORCE), Value("φV_n", V / used.number, FORCE))


def shear_modes(tension: Tension) -> dict[str, Mode]:
    figures, forces, geometry = tension.figures, tension.forces, tension.forces.geometry

    def steel(w: Working, cases: Cases, anchor: int) -> Outcome:
        V = forces.shear(w, cases, anchor)
        V_sa = w.solve(aci318.on_grout, figures.V_sa) if figures.is_on_grout else figures.V_sa
        return against(w, V, V_sa, figures.safety("steel_shear"))

    is_deep = at_least(figures.h_ef.number, 2.5 * INCH)
    meaning = f"$h_ef$ is {'at least' if is_deep else 'below'} 2.5 in"
    k_cp = given("k_cp", 2 if is_deep else 1, FACTOR, meaning, aci("17.7.3"))
    pryout = PryOut(k_cp, list(tension.pulled.values()), forces)
    found = {
        "steel_shear": Mode(steel, at_each(geometry.near_corners(1))),
        "pryout": prying(pryout, forces, figures.safety("pryout")),
    }
    if sides := list(geometry.edges):
        edge = EdgeCheck(Breakouts(geometry, figures), forces, figures.safety("edge"), sides)
        found["edge"] = Mode(edge.verify, edge.places)
    return found
