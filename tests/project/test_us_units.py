"""`project.units: us` changes what bare numbers mean and what is printed, and no result."""

import io
import json
import re
import shutil
import zipfile

import pytest
import readback
from helpers import EXAMPLES, concrete, fixing, project, utilisations, words, write_project
from pytest import approx
from random_fixings import finite, random_fixing, varied, worked

import anchorcalcs
from anchorcalcs import Designer, InputError
from anchorcalcs.lab.workbook.book import workbook
from anchorcalcs.project.numbers import parse_quantity
from anchorcalcs.render.html import Html

KIP = 4.4482216152605
SIZES = dict.fromkeys(("N", "Vx", "Vy"), KIP) | dict.fromkeys(("Mx", "My", "T"), 0.3048 * KIP)
SIZES |= {"f_y": KIP / 0.64516} | dict.fromkeys(("nx", "ny", "cycles", "sustained", "gamma_F"), 1)
US = {"name": "Test", "units": "us"}


def in_us_units(data, key=""):
    """Any other number is a length."""
    if isinstance(data, dict):
        return {name: in_us_units(value, name) for name, value in data.items()}
    if isinstance(data, list):
        return [in_us_units(each, key) for each in data]
    is_scaled = type(data) in (int, float) and SIZES.get(key) != 1
    return data / SIZES.get(key, 25.4) if is_scaled else data


@pytest.mark.parametrize("seed", varied(48))
def test_a_fixing_has_the_same_result_in_either_system_and_its_page_can_be_redone(seed):
    data = random_fixing(seed)
    calc = anchorcalcs.Calculation(in_us_units(data), US)
    sections = [calc.inputs(), calc.scope(), calc.catalogue(), calc.forces(), calc.cycle()]
    sections += [calc.result(), calc.installation()]
    printed = {name: check["utilisation"] for name, check in sections[5].result["checks"].items()}
    assert finite(printed) == approx(worked(data), rel=1e-6, abs=1e-7)
    assert readback.faults(Html("f1").body([b for s in sections for b in s.blocks]))[0] == []
    assert not re.search(r"\d (mm|kN|MPa)\b", words(*sections[:2], sections[3]))


@pytest.mark.parametrize(
    ("typed", "inches"),
    [
        ("1'-6\"", 18),
        ("2' 3 1/2\"", 27.5),
        ("2'", 24),
        ("3/4 in", 0.75),
        ('1 1/2"', 1.5),
        ("-1'6\"", -18),
    ],
)
def test_feet_inches_and_fractions(typed, inches):
    assert parse_quantity(typed, "length") == approx(25.4 * inches)


@pytest.mark.parametrize(("units", "bare", "meant"), [("us", 200, "200 mm"), ("si", 8, "8 in")])
def test_a_slab_that_suits_the_other_system_gets_a_question(units, bare, meant, tmp_path):
    def data(thickness):
        anchor = {"product": "drop-in", "size": "M10"}
        return project(
            fixing(anchor=anchor, base=concrete(thickness=thickness), loads=[{"N": 0.1}]),
            units=units,
        )

    with pytest.raises(InputError, match=f"Did you mean {meant}?"):
        anchorcalcs.check(data(bare))
    assert anchorcalcs.check(data(meant)).passed
    insisted = data(f"{bare} {'in' if units == 'us' else 'mm'}")
    assert anchorcalcs.write_report(insisted, tmp_path, formats=["html"]).passed == (units == "us")


@pytest.mark.parametrize(
    ("head", "kilonewtons"), [("Case,N", KIP), ("Case,N [kN]", 1), ("Case,N (lbf)", KIP / 1000)]
)
def test_a_tables_own_units_win(tmp_path, head, kilonewtons):
    (tmp_path / "t.csv").write_text(f"{head}\nA,1\n", encoding="utf-8")
    data = in_us_units(fixing(loads={"file": "t.csv"}))
    (found,) = anchorcalcs.check(write_project(tmp_path, project(data, units="us"))).fixings
    assert found.checks["cone"].action == approx(kilonewtons)
    assert " kip, case A" in next(note.text for note in found.notes if note.id == "table-read")


def test_kilonewtons_in_a_title_are_not_taken_for_kips(tmp_path):
    (tmp_path / "t.csv").write_text("All forces in kN\nCase,N\nA,1\n", encoding="utf-8")
    data = in_us_units(fixing(loads={"file": "t.csv"}))
    with pytest.raises(InputError, match="has no unit, while kN is named"):
        anchorcalcs.check(write_project(tmp_path, project(data, units="us")))


def test_a_report_is_in_us_units_but_for_its_results(example):
    folder = example("warehouse")
    schedule = (folder / "schedule.csv").read_text(encoding="utf-8")
    assert "Depth (in)" in schedule and "12 × 16 × 1 in, yield strength 36 ksi" in schedule
    results = json.loads((folder / "results.json").read_bytes())
    assert results["fixings"][0]["checks"]["steel_shear"]["action"] == approx(1.25 * KIP)
    assert anchorcalcs.load_project(EXAMPLES / "warehouse.yaml").project.paper == "letter"


def test_mends_and_options_are_in_inches_and_can_be_pasted():
    rod = {"file": str(EXAMPLES / "anchors" / "us-adhesive.yaml"), "size": "5/8 in", "h_ef": 4}
    base, loads = concrete("4000 psi", 16, True), [{"N": 2, "Vy": -2}]
    data = fixing(anchor=rod, base=base, edges={"bottom": 3}, loads=loads)

    def passes(**changes):
        return anchorcalcs.check(project(data | changes, units="us")).passed

    (found,) = anchorcalcs.check(project(data, units="us")).fixings
    least = float(
        re.search(r"every edge at least ([\d.]+) in", " ".join(n.text for n in found.notes))[1]
    )
    assert passes(edges={"bottom": least}) and not passes(edges={"bottom": least - 0.25})
    free = data | {"anchor": {"file": rod["file"]}, "edges": {"bottom": 4}}
    (option,) = anchorcalcs.select(project(free, units="us")).fixings[0].passing
    assert option.anchor["h_ef"] % 0.5 == 0 and passes(anchor=option.anchor, edges={"bottom": 4})


def test_the_workbook_is_in_us_units():
    ledger = anchorcalcs.load_project(EXAMPLES / "starter-us.yaml").fixings[0]
    book = zipfile.ZipFile(io.BytesIO(workbook(ledger)))
    texts = book.read("xl/sharedStrings.xml").decode()
    assert "<t>kip</t>" in texts and "<t>kN</t>" not in texts and "<t>mm</t>" not in texts


def test_the_designer_follows_the_units(cli, tmp_path):
    cli("new", tmp_path, "--units", "us")
    designer = Designer(project=tmp_path / "project.yaml")
    designer.fields["edges.bottom"].value = "1'-0\""
    designer.fields["fixture.profile.shape"].value = "HSS 2x2x1/4"
    designer.fields["fixture.f_y"].value = "36"
    designer.save()
    page = designer._window.page()
    assert "Bottom edge (in)" in page and "N kip" in page and "(mm)" not in page
    (found,) = anchorcalcs.load_project(tmp_path / "project.yaml").fixings
    assert (found.edges.bottom, found.fixture.f_y) == approx((304.8, 248.2113))
    assert "plate_bending" in utilisations(anchorcalcs.check(tmp_path / "project.yaml").fixings[0])


@pytest.mark.parametrize(
    ("anchor", "units", "said"),
    [("catalogue", "si", ""), ("catalogue", "us", "SI"), ("aci", "si", "US"), ("aci", "us", "")],
)
def test_the_page_gives_the_conversions_that_its_formulas_need(anchor, units, said):
    rod = {"file": str(EXAMPLES / "anchors" / "us-adhesive.yaml"), "size": "5/8 in", "h_ef": "6 in"}
    chosen = rod if anchor == "aci" else {"product": "drop-in", "size": "M10"}
    data = fixing(anchor=chosen, base=concrete("C25/30", "300 mm"))
    calc = anchorcalcs.Calculation(data, {"name": "A", "units": units})
    page = calc.inputs()._repr_mimebundle_()["text/html"]
    assert re.findall(r"formulas are in (\w+) units", page) == [said] * bool(said)


def test_a_rulings_figures_have_their_us_values_beside_them():
    found = anchorcalcs.check(EXAMPLES / "warehouse.yaml").fixings[0]
    (grout,) = (note.text for note in found.notes if note.id == "confirm-grout")
    assert "30 MPa (4.351 ksi) or more" in grout


def test_diff_and_the_page_of_changes_speak_the_projects_units_and_code(cli, tmp_path):
    shutil.copytree(EXAMPLES / "anchors", tmp_path / "anchors")
    text = (EXAMPLES / "warehouse.yaml").read_text(encoding="utf-8")
    old, new = tmp_path / "old.yaml", tmp_path / "new.yaml"
    old.write_text(text, encoding="utf-8")
    for was, now in (("left: 5.5", "left: 5"), ("f_y: 36", "f_y: 50"), ("Mx: 10", "Mx: 12")):
        text = text.replace(was, now)
    text = text.replace("{nx: 3, sx: 1'-0\"}", "{points: [[-12, 0], [0, 0], [12, 0]]}")
    new.write_text(text, encoding="utf-8")
    said = cli("diff", old, new)[1]
    for line in ("5.5 in -> 5 in", "36 ksi -> 50 ksi", "10 kip·ft -> 12 kip·ft", "(-12 in, 0 in)"):
        assert line in said

    cli("report", old, "-o", tmp_path / "a", "--format", "pdf")
    cli(
        "report",
        new,
        "-o",
        tmp_path / "b",
        "--format",
        "html",
        "--since",
        tmp_path / "a/report.pdf",
    )
    page = (tmp_path / "b" / "report.html").read_text(encoding="utf-8")
    assert "Changes since" in page and "Concrete cone" not in page
