"""Which rows of the Drop-In datasheets apply to an anchor."""

from anchorcalcs.anchors import ramset, scope
from anchorcalcs.anchors.family import of_sheet
from anchorcalcs.basics.sources import Source
from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.tables import table
from anchorcalcs.methods import cc
from anchorcalcs.methods.design import Design
from anchorcalcs.working.working import from_catalogue


def design_drop_in(design: Design) -> None:
    design.installation.bill_remark = "Bolts are extra"
    anchor, sheet = design.fixing.anchor, design.template
    key = f"{anchor.size}{products.FLANGED if anchor.flanged else ''}"
    part = next(
        part
        for part in products.parts("drop-in")
        if (part.material, part.row["size"].value) == (anchor.material, key)
    )
    row = {
        symbol: from_catalogue(figure)
        for name in ("edge", "concrete", "steel")
        for symbol, figure in table(sheet, name)[key].items()
    }
    design.h_ef = h_ef = row["h_ef"]
    design.scope += scope.fixed_depth(anchor.h_ef, h_ef)
    ramset.install(design, part)
    design.figures.look_up_loads = ramset.look_up_loads(sheet, "tension", key)
    design.checks.omitted["pullout"] = "The Drop-In datasheets have no pull-out check."
    design.remarks.rulings += [
        "drop-in-no-pullout",
        "drop-in-pryout",
        f"confirm-bolt-{anchor.material}",
    ]
    if "/" in key and design.geometry.edges:
        design.remarks.rulings.append("drop-in-sleeves")

    figures = cc.Figures(
        h_ef,
        N0_Rd_p=None,
        N0_Rd_c=row["N^0_Rd,c"],
        N_Rd_s=row["N_Rd,s"],
        V0_Rd_c=row["V^0_Rd,c"],
        V0_Rd_cp=row["V^0_Rd,cp"],
        V_Rd_s=row["V_Rd,s"],
        c_min=row["c_min"],
        no_edge_factor=Source(table(sheet, "edge").document, "4/4, influence of edge"),
    )
    s_tab = ramset.optional(table(sheet, "tabulated")[key]["s_tab"])
    h_min = from_catalogue(part.row["h_min"])
    ramset.in_concrete(
        design, figures, ramset.Minima(h_min, row["s_min"], row["c_min"], s_tab, None)
    )


FAMILIES = [of_sheet(sheet, design_drop_in) for sheet in ("drop_in_zinc", "drop_in_stainless")]
