"""Every cell of the datasheets' Ψ tables against the formulas."""

import pytest
import yaml
from helpers import DATA

from anchorcalcs.catalogue.tables import table
from anchorcalcs.equations import cc

TABLES = yaml.safe_load((DATA / "psi_tables.yaml").read_text(encoding="utf-8"))


def misfits(printed, formula):
    """The labels of the rows with a cell more than 0.011 from the formula."""
    return [
        label
        for label, *cells in printed["rows"]
        if any(
            cell is not None and abs(cell - formula(label, column)) > 0.011
            for column, cell in zip(printed["columns"], cells, strict=True)
        )
    ]


def pair(s, c):
    return cc.psi_sc_V_row(c, s, 2, 1)


@pytest.mark.parametrize("sheet", TABLES["psi_s"])
def test_spacing(sheet):
    shifted = [80] if sheet == "Drop-In zinc" else []
    assert misfits(TABLES["psi_s"][sheet], cc.psi_s) == shifted


@pytest.mark.parametrize("sheet", TABLES["psi_c_N"])
def test_edge_in_tension(sheet):
    assert misfits(TABLES["psi_c_N"][sheet], cc.psi_c_N) == []


@pytest.mark.parametrize("sheet", TABLES["single"])
def test_single_anchor_in_shear(sheet):
    assert misfits(TABLES["single"][sheet], lambda _, c: cc.psi_sc_V_single(c, 1)) == []


@pytest.mark.parametrize("sheet", TABLES["pair"])
def test_two_anchors_in_shear(sheet):
    printed = TABLES["pair"][sheet]
    labels = [1 + step / 2 for step in range(11)]
    rows = [[label, *row[1:]] for label, row in zip(labels, printed["rows"], strict=True)]
    shifted = [6] if sheet in ("DynaBolt stainless", "Drop-In zinc") else []
    assert misfits(printed | {"rows": rows}, pair) == shifted
    if shifted:
        assert misfits(printed | {"rows": [[6, *rows[-1][2:], None]]}, pair) == []


@pytest.mark.parametrize(
    ("sheet", "name", "printed"),
    [
        ("dynabolt_zinc", "tabulated_minimum", "DynaBolt zinc, minimum depth"),
        ("dynabolt_zinc", "tabulated_maximum", "DynaBolt zinc, maximum depth"),
        ("dynabolt_stainless", "tabulated", "DynaBolt stainless"),
        ("drop_in_zinc", "tabulated", "Drop-In zinc"),
        ("drop_in_stainless", "tabulated", "Drop-In stainless"),
    ],
)
def test_departures_reach_the_first_tabulated_row(sheet, name, printed):
    rows = list(table(sheet, name).rows.values())
    for symbol, factor in (("s_tab", "psi_s"), ("c_tab", "psi_c_N")):
        cells = TABLES[factor][printed]
        for column in range(len(cells["columns"]) * (symbol in rows[0])):
            first = next(row[0] for row in cells["rows"] if row[column + 1])
            assert rows[column][symbol].number == first
