"""The catalogue against the datasheets' own arithmetic."""

import json
import math
import re
from pathlib import Path

import pytest

import anchorcalcs
from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.rulings import rulings, rulings_markdown
from anchorcalcs.catalogue.tables import table, table_names

SHEETS = ["dynabolt_zinc", "dynabolt_stainless", "drop_in_zinc", "drop_in_stainless"]


def rows(prefix, sheets=SHEETS):
    for sheet in sheets:
        for name in (name for name in table_names(sheet) if name.startswith(prefix)):
            for size, row in table(sheet, name).rows.items():
                yield sheet, name, size, row


def off(printed, exact):
    """Beyond the rounding of the printed figure and of the one that it was worked from."""
    return abs(printed - exact) > 0.0901


def test_design_and_recommended_loads_follow_from_the_characteristic_ones():
    wrong = set()
    for prefix, F, factor in (("tension", "N", "γ_Mc,N"), ("shear", "V", "γ_Ms,V")):
        for sheet, _, size, row in rows(prefix):
            design = row[f"{F}_Rk"].printed / table(sheet, "safety")["all"][factor].number
            for symbol, exact in ((f"{F}_Rd", design), (f"{F}_rec", design / 1.4)):
                assert not off(row[symbol].value, exact)
                if off(row[symbol].printed, exact):
                    wrong.add((sheet, size, symbol))
    assert wrong == {("dynabolt_stainless", "M8", "V_Rd"), ("drop_in_zinc", "M10", "N_Rd")}


def test_the_cc_page_repeats_the_design_tension():
    differing = set()
    for sheet, name, size, row in rows("concrete"):
        design = table(sheet, name.replace("concrete", "tension"))[size]
        basic = row.get("N^0_Rd,p", row["N^0_Rd,c"])
        assert row["h_ef"].value == design["h_ef"].value
        assert basic.value == min(basic.printed, design["N_Rd"].printed)
        if basic.printed != design["N_Rd"].printed:
            differing.add((sheet, size))
    assert differing == {
        ("dynabolt_zinc", "M8"),
        ("dynabolt_zinc", "M10"),
        ("dynabolt_stainless", "M10"),
        ("drop_in_zinc", "M10"),
    }


def test_the_cone_follows_the_depth_and_pryout_follows_the_cone():
    for sheet, _, _, row in rows("concrete"):
        cone = 10.1 * math.sqrt(30) * row["h_ef"].number ** 1.5 / 1000
        gamma, ratio = (2.1, 2.1 / 1.5) if sheet.startswith("dynabolt") else (1.8, 2)
        assert row["N^0_Rd,c"].number == pytest.approx(cone / gamma, abs=0.11)
        both_roundings = 0.05 * (1 + ratio) + 1e-9
        pryout = ratio * row["N^0_Rd,c"].number
        assert row["V^0_Rd,cp"].number == pytest.approx(pryout, abs=both_roundings)


def test_edge_resistances_belong_to_the_edge_distance_that_is_used():
    for sheet, _, size, row in rows("edge"):
        product, _, material = sheet.rpartition("_")
        parts = products.parts(product.replace("_", "-"))
        d = next(p.row["d_o"].number for p in parts if p.row["size"].value == size)
        h, c = row["h_ef"].number, row["c_min"].number
        if product == "drop_in":  # Its c_min is 3.5 h_ef, rounded up.
            assert 0 <= c - 3.5 * h <= 2.5
            c = 3.5 * h
        V_Rk = 0.45 * math.sqrt(d) * (h / d) ** 0.2 * math.sqrt(30) * c**1.5 * 1.4 / 1000
        formula = V_Rk / (1.5 if product == "dynabolt" else 1.8)
        if size == "M20":
            assert row["V^0_Rd,c"].number < formula
        else:
            assert row["V^0_Rd,c"].number == pytest.approx(formula, abs=0.1), (material, size)


def test_bending_moments_follow_the_section_modulus():
    low = {
        size
        for _, _, size, row in rows("mechanical", [*SHEETS[:2], "dynabolt_masonry"])
        if off(row["M^0_Rk,s"].number, 1.2 * row["W_el"].number * row["f_uk"].number / 1000)
    }
    assert low == {"M12", "M16"}


def test_drop_in_steel_follows_the_sleeve_section():
    for sheet, _, size, row in rows("steel", SHEETS[2:]):
        if size == '3/8" flanged':  # Printed with the 5/16" sleeve's lower values.
            size = '5/16"'
        sleeve = table(sheet, "mechanical")[size]
        N_Rk = sleeve["A_s"].number * sleeve["f_uk"].number / 1000
        gamma = table(sheet, "safety_cc")["all" if "zinc" in sheet else size]["γ_Ms,N"].number
        assert row["N_Rd,s"].number == pytest.approx(N_Rk / gamma, abs=0.06)


def test_every_ruling_that_is_named_exists_and_every_one_is_used():
    package = Path(anchorcalcs.__file__).parent
    files = [*package.rglob("*.py"), *package.glob("catalogue/data/*.toml")]
    source = "".join(f.read_text(encoding="utf-8") for f in files if f.name != "rulings.toml")
    named = set(re.findall(r'(?:ours\(|rely\(|ruling = )"([a-z0-9-]+)"', source))
    assert named <= set(rulings())
    unused = {name for name in rulings() if f'"{name}"' not in source}
    assert unused == {"confirm-bolt-zinc", "confirm-bolt-stainless"}  # Named by material.


def test_the_manual_lists_the_rulings():
    manual = Path(__file__).parents[2] / "docs" / "rulings.md"
    assert manual.read_text(encoding="utf-8") == rulings_markdown()


def test_look_up_shows_a_correction_beside_the_printed_figure(cli):
    status, out, _ = cli("catalogue", "Drop-In", "A4", "m10")
    assert status == 0
    assert "140 (printed 75; drop-in-edge-distance)" in out
    assert "M12" not in out


def test_look_up_by_part_as_json(cli):
    tables = json.loads(cli("catalogue", "dp12100", "--json")[1])["tables"]
    assert tables[0]["rows"]["DP12100"]["t_fix,max"]["value"] == 50
    assert all(each["source"].startswith("DynaBolt zinc") for each in tables)


def test_look_up_of_nothing_is_bad_input(cli):
    assert cli("catalogue", "M99")[0] == 2
    assert "masonry" in cli("catalogue")[1]
