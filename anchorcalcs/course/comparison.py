"""Annex C's cone for a Drop-In fixing, to set beside the CC-method's. For teaching only."""

from anchorcalcs.anchors.families import design_for
from anchorcalcs.basics.sources import INPUT
from anchorcalcs.basics.units import FACTOR
from anchorcalcs.catalogue.tables import table
from anchorcalcs.course.cases import Data
from anchorcalcs.equations import annex_c
from anchorcalcs.methods.concrete.figures import Concrete
from anchorcalcs.methods.concrete.groups import Group, ProjectedArea
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.working.working import Value, Working, from_catalogue, given


def annex_c_cone(w: Working, data: Data) -> Value:
    """The design resistance of a group whose cones all overlap, far from edges."""
    design = design_for(load_fixing(data))
    geometry, h_ef = design.geometry, design.h_ef
    assert h_ef, "a Drop-In has one depth"
    concrete = Concrete(design.fixing.base, h_ef)
    N0 = w.solve(annex_c.N0_Rk_c, concrete.k_cone, concrete.f_ck(w), h_ef)
    c_cr = w.solve(annex_c.c_cr_N, h_ef)
    A0 = w.solve(annex_c.A0_c_N, w.solve(annex_c.s_cr, c_cr))
    A, _ = ProjectedArea(w, geometry, c_cr, "N").of(Group(tuple(range(geometry.size))))
    psi_re = given("ψ_re,N", 1, FACTOR, "left out, as the datasheet's values leave it out", INPUT)
    N_Rk = w.solve(annex_c.N_Rk_c, N0, A, A0, None, psi_re, None, None, None)
    gamma = from_catalogue(table(design.template, "safety")["all"]["γ_Mc,N"])
    return w.solve(annex_c.design_value, N_Rk, gamma, name="N^g_Rd,c")
