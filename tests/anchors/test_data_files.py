"""An anchor's data file: every slip in one, and all that sees it."""

import json
import math
import shutil

import jsonschema
import pytest
import readback
import yaml
from helpers import DATA, EXAMPLES, concrete, fixing, note_ids, project, write_project
from pypdf import PdfReader
from pytest import approx

import anchorcalcs
from anchorcalcs import InputError
from anchorcalcs.render.html import Html

ANCHORS = DATA / "cases" / "anchors"


@pytest.fixture
def edited(tmp_path):
    """Gives the path of a project whose anchor's file has `old` replaced by `new`."""

    def write(old="", new="", kind="wedge", anchor=None, **changes):
        text = (ANCHORS / f"{kind}.yaml").read_text(encoding="utf-8")
        assert old in text
        (tmp_path / "a.yaml").write_text(text.replace(old, new, 1), encoding="utf-8")
        anchor = (
            {"file": "a.yaml", "size": "M12"}
            | ({"h_ef": 100} if kind == "bonded" else {})
            | (anchor or {})
        )
        data = fixing(anchor=anchor, base=concrete(thickness=300, cracked=True)) | changes
        return write_project(tmp_path, project(data))

    return write


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("format: 1", "format: 2", 2, "reads format 1"),
        ("kind: mechanical", "kind: screw", 4, "mechanical, bonded"),
        ("kind: mechanical", "kind: bonded", 19, "N_Rk_p|tau_Rk"),
        ("material: zinc\n", "", 2, "material: is missing"),
        ("{document: invented figures}", "{}", 7, "document: is missing"),
        ("from: C20/25", "from: B25", 8, "not known"),
        ("from: C20/25, to: C50/60", "from: C50/60, to: C20/25", 8, "swap"),
        (", cracked: true}", "}", 8, "cracked: is missing"),
        ("gamma_Ms_N: 1.5", "gamma_Ms_N: 0.67", 10, "outside 1 to"),
        ("gamma_Ms_N: 1.5", "gama_Ms_N: 1.5", 10, "did you mean gamma_Ms_N"),
        ("gamma_inst: 1.0", "gamma_inst:", 12, "has no value"),
        ("gamma_inst: 1.0", "gamma_inst: 1.0\n  gamma_inst: 1.4", 13, "twice|repeated"),
        ("cracked: 7.7", "cracked: 7.2", 13, "older assessment"),
        ("uncracked: 11.0", "uncracked: 10.1", 13, "cube strength"),
        ("{cracked: 7.7, uncracked: 11.0}", "11.0", 13, "too high for cracked"),
        ("{cracked: 7.7, uncracked: 11.0}", "{cracked: 7.7}", 13, "uncracked"),
        ("N_Rk_s: 42", "N_Rk_s: 0.6 * h_ef", 20, "0.25 . kN . h_ef / mm"),
        ("{exponent: 0.5}", "{exponent: 5}", 14, "exponent outside"),
        ("{exponent: 0.5}", "1.2", 14, "exponent: 0.5"),
        ("{exponent: 0.5}", "{C20/25: 1.2}", 14, "must be 1"),
        ("k_7: 1.0", "k_7: 1.25", 15, "outside"),
        ("2 * h_ef", "h_ef + 30", 16, r"30 \* mm"),
        ("2 * h_ef", "h_ef * h", 16, "come out in mm"),
        ("2 * h_ef", "2 * hef", 16, "unknown name hef"),
        ("2 * h_ef", "2 * d_0", 18, "although c_cr_sp uses it"),
        ("2 * h_ef", "2 h_ef", 16, "nor a formula"),
        ("2 * h_ef", "h_ef * 9**9**9", 16, "cannot have"),
        ("2 * h_ef", "h_ef if h else d", 16, "cannot have"),
        ("2 * h_ef", "print(h_ef)", 16, "cannot have"),
        ("2 * h_ef", "h_ef" + " + d" * 30, 16, "nested"),
        ("h_ef: 70", "h_ef: 0.07", 20, "check the figure and its unit"),
        ("h_ef: 70", "h_ef: {from: 90, to: 70}", 20, "swap"),
        ("A_s: 84.3", "A_s: 843", 20, "does not suit"),
        ("s_min: 60,", "s_min: 60, c_for_s_min: 90,", 20, "together with c_for_s_min"),
        ("N_Rk_s: 42", "N_Rk_s: 42000", 20, "unit"),
        ("N_Rk_s: 42", "N_Rk_s: 420", 20, "1300 MPa"),
        ("N_Rk_s: 42", "N_Rk_s: 42 mm", 20, "unit of length"),
        ("N_Rk_s: 42,", "", 20, "N_Rk_s: is missing"),
        ("{cracked: 15, uncracked: 24}", "{cracked: 24, uncracked: 15}", 21, "swap"),
        ("{cracked: 15, uncracked: 24}", "{craked: 15, uncracked: 24}", 21, "must be"),
        ("88 Nm", "88", 21, "needs its unit"),
        ("88 Nm", "88 kNm", 21, "unit"),
        ("M16:", "m12:", 22, "twice|repeated|spelt like"),
    ],
)
def test_a_slip_has_its_file_line_and_mend(edited, old, new, line, words):
    with pytest.raises(InputError, match=words) as caught:
        anchorcalcs.check(edited(old, new))
    assert {problem.file for problem in caught.value.problems} == {"a.yaml"}
    assert min(abs(problem.line - line) for problem in caught.value.problems) <= 1


def test_a_real_anchor_gets_no_leeway_on_its_steel_or_its_bond(edited, tmp_path):
    path = edited("N_Rk_s: 42", "N_Rk_s: 112")
    (tmp_path / "a.yaml").write_text(
        (tmp_path / "a.yaml").read_text().replace("illustrative: true", "")
    )
    with pytest.raises(InputError, match="1300 MPa"):
        anchorcalcs.check(path)
    with pytest.raises(InputError, match="to 30 MPa"):
        anchorcalcs.check(edited("uncracked: 10}", "uncracked: 1450}", "bonded"))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"anchor": {"size": "M21"}}, "not in the file"),
        ({"anchor": {"file": "b.yaml"}}, "b.yaml"),
        ({"anchor": {"product": "dynabolt"}}, "remove `file`"),
        ({"anchor": {"material": "A4"}}, "is zinc"),
        ({"base": concrete(c_cr_sp=300)}, "move it there"),
        ({"sustained": 60}, "between 0 and 1"),
        ({"factors": {"gamma_c": 0.9}}, "between 1 and"),
        ({"layout": {"points": [[0, 0], [0, 0]]}}, "earlier anchor"),
        ({"layout": {"points": [[0, 0, 1]]}}, "a pair"),
        ({"layout": {"points": [[0, 0]], "nx": 2}}, "not both"),
        (
            {"layout": {"points": [[0, 0], [150, 0]]}, "fixture": {"width": 200, "length": 90}},
            "within",
        ),
    ],
)
def test_a_slip_in_the_fixing(edited, changes, words):
    with pytest.raises(InputError, match=words):
        anchorcalcs.check(edited(**changes))


@pytest.mark.parametrize(
    ("text", "mm"),
    [
        ("(h_ef + d) * 2", 164),
        ("(h - h_ef) * (d / h_ef)", 230 * 12 / 70),
        ("1.23456 * h_ef - (d - 2 * mm)", 76.4192),
        ("sqrt(h * h_ef) / (3 / 2)", 96.609),
        ("max(h_ef**2 / h, abs(d - h) / 2)", 144),
        ("150 * mm", 150),
        ("min(sqrt(h * h_ef), 3 * h_ef)", 144.91),
    ],
)
def test_a_formula_is_typeset_as_it_is_computed(edited, text, mm):
    data = yaml.safe_load((path := edited("2 * h_ef", text)).read_text())["fixings"][0]
    files = {"a.yaml": (path.parent / "a.yaml").read_text()}
    html = Html("f").body(anchorcalcs.Calculation(data, anchor_files=files).catalogue().blocks)
    line, *_ = readback.equations(html)  # A further line raises it to the depth.
    assert readback.faults(html)[0] == []
    printed = readback.evaluate(readback.python(line.result), readback.SYSTEMS[0])
    assert printed == approx(mm / 1000, rel=6e-4)


@pytest.mark.parametrize("text", ["h_ef - h", "h_ef * (d / (h - h))", "sqrt(h * (d - h))"])
def test_a_formula_without_a_credible_value_gives_no_resistance(edited, text):
    (found,) = anchorcalcs.check(edited("2 * h_ef", text)).fixings
    assert (found.verdict, note_ids(found, "limit")) == ("out-of-scope", ["figure"])


def test_the_fingerprint_follows_the_fixings_own_size_only(edited):
    def of(*change):
        return anchorcalcs.check(edited(*change)).fixings[0].fingerprint

    assert of() == of("N_Rk_s: 66", "N_Rk_s: 65") != of("N_Rk_s: 42", "N_Rk_s: 41")


def test_diff_names_a_changed_figure_and_the_files_text_stays_text(edited, cli, tmp_path):
    name = "name: '<b>$x$ {} #panic()'"
    for folder, change in (
        ("a", ("name: Example wedge anchor", name)),
        ("b", ("k_8: 2.3", "k_8: 2")),
    ):
        assert cli("report", edited(*change), "-o", tmp_path / folder)[0] == 0
    html = (tmp_path / "a" / "report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;$x$ {} #panic()" in html and "NOT FOR DESIGN" in html
    assert "The engineer&#x27;s, from invented figures" in html and "Annex C" not in html
    assert "k_8" in cli("diff", *(tmp_path / each / "report.pdf" for each in "ab"))[1]


@pytest.mark.parametrize("kind", ["mechanical", "bonded"])
def test_the_blank_file_asks_for_all_that_is_needed_and_no_more(cli, tmp_path, kind):
    path = tmp_path / "new.yaml"
    assert cli("anchor", path, "--kind", kind)[0] == 0
    assert cli("anchor", path)[0] == cli("catalogue", path)[0] == 2
    whole = yaml.safe_load(
        (ANCHORS / ("wedge.yaml" if kind == "mechanical" else "bonded.yaml")).read_text()
    )
    blank, figures = yaml.safe_load(path.read_text()), whole["all_sizes"] | whole["sizes"]["M12"]
    blank |= {key: whole[key] for key in ("name", "material", "source", "concrete")}
    for section in (blank["all_sizes"], blank["sizes"]["M12"]):
        section |= {key: figures[key] for key in section}
    blank["sizes"]["M12"] |= {"d_0": 14}
    path.write_text(yaml.safe_dump(blank))
    status, out, _ = cli("catalogue", path, "m12")
    assert status == 0 and "84.3" in out


def test_the_schema_admits_the_files_and_the_project(cli):
    for options, path in ((["--anchor"], ANCHORS / "bonded.yaml"), ([], EXAMPLES / "canopy.yaml")):
        schema = json.loads(cli("schema", *options)[1])
        jsonschema.validate(
            json.loads(json.dumps(yaml.safe_load(path.read_text()), default=str)), schema
        )
    assert "AnchorFile" in schema["$defs"]


def test_select_gives_each_sizes_least_depth(edited):
    path = edited(kind="bonded", loads=[{"N": 14}])
    data = json.loads(path.read_text())
    data["fixings"][0]["anchor"] = {"file": "a.yaml"}
    passing = anchorcalcs.select(write_project(path.parent, data)).fixings[0].passing
    # 14 kN * 1.8 / (0.75 * 5.113 MPa * pi * d) is 174.3 mm for M12, and 130.7 mm for M16.
    assert [(o.anchor["size"], o.anchor["h_ef"]) for o in passing] == [("M12", 180), ("M16", 140)]


def test_the_example_reports_signs_and_verifies(example, cli, tmp_path, monkeypatch):
    pdf = shutil.copy(example("canopy") / "report.pdf", tmp_path)
    monkeypatch.setenv("ANCHORCALCS_PASSPHRASE", "for this test only")
    key = tmp_path / "preparer.p12"
    assert cli("keygen", "--name", "Preparer", "-o", key)[0] == 0
    assert cli("sign", pdf, "--role", "prepared", "--key", key)[0] == 0
    status, out, _ = cli("verify", pdf, "--strict", "--trust", key.with_suffix(".pem"))
    assert status == 0, out
    assert {"bonded-rod.yaml", "through-bolt.yaml"} <= set(PdfReader(pdf).attachments)


def checked(path):
    """The page must come to the same, by lines that can be redone."""
    data = yaml.safe_load(path.read_text())["fixings"][0]
    calc = anchorcalcs.Calculation(
        data, anchor_files={"a.yaml": (path.parent / "a.yaml").read_text()}
    )
    sections = calc.inputs(), calc.catalogue(), calc.forces(), calc.result()
    assert readback.faults(Html("f").body([b for s in sections for b in s.blocks]))[0] == []
    return anchorcalcs.check(path).fixings[0]


N0 = 7.7 * 5 * 70**1.5 * (0.5 + 70 / 200) / 1500
"""The design cone of M12 in cracked C25/30, with ψ_re."""
SPLIT = "  c_cr_sp: 2 * h_ef\n"


def test_an_assessments_own_critical_distance_for_the_cone(edited):
    own = SPLIT, SPLIT + "  c_cr_N: 2 * h_ef\n"
    found = checked(edited(*own, layout={"nx": 2, "sx": 250}, edges={"top": 105}))
    area = 530 * 245 / 280**2
    assert found.checks["cone"].resistance == approx(N0 * area * (0.7 + 0.3 * 105 / 140))
    # Beside three edges at 105 mm, the depth and the distance fall by a quarter.
    found = checked(edited(*own, edges=dict.fromkeys(["top", "left", "right"], 105)))
    assert found.checks["cone"].resistance == approx(N0 * 0.75**1.5)


def test_an_assessments_own_critical_spacing_for_splitting(edited):
    def resistance(*change):
        path = edited(*change, layout={"nx": 2, "sx": 140}, edges={"top": 105})
        return checked(path).checks["splitting"].resistance

    own, usual = 560 * (210 + 105) / 420**2, 420 * (140 + 105) / 280**2
    assert resistance(SPLIT, SPLIT + "  s_cr_sp: 6 * h_ef\n") == approx(resistance() * own / usual)


def test_the_distance_for_splitting_is_at_least_the_depth(edited):
    def resistance(c_cr_sp):
        path = edited(
            "min(max(5 * h_ef - 2 * h, h_ef), 2.4 * h_ef)", c_cr_sp, "bonded", edges={"top": 70}
        )
        return checked(path).checks["splitting"].resistance

    assert resistance("60") == approx(resistance("100")) != resistance("101")


def test_a_single_splitting_resistance_is_the_non_cracked_one(edited):
    def resistance(figure):
        path = edited("N0_Rk_sp: 22", f"N0_Rk_sp: {figure}", edges={"top": 100})
        return checked(path).checks["splitting"].resistance

    pullout, per_kN = 15 * 1.25**0.5, resistance("{cracked: 20, uncracked: 22}") / 20
    assert [resistance(22), resistance(12)] == approx([pullout * per_kN, 12 * per_kN])


def test_a_single_bond_strength_gives_the_widest_spacing(edited):
    pair = {"layout": {"nx": 2, "sx": 300}}
    found = checked(
        edited("{cracked: 5, uncracked: 10}", "5", "bonded", **pair, edges={"top": 100})
    )
    one = 0.75 * 5 * 1.25**0.1 * math.pi * 12 * 100 / 1800
    assert found.checks["bond"].resistance == approx(one * 2 * 250 / 300 * 0.9)
    assert "confirm-single-bond" in note_ids(found, "confirm")


def test_a_force_may_depend_on_the_depth(edited):
    formula = "N_Rk_s: 67", "N_Rk_s: 'min(0.5 * kN * h_ef / mm, 67 * kN)'"
    for h_ef, N_Rk in ((100, 50), (200, 67)):
        found = checked(edited(*formula, "bonded", {"h_ef": h_ef}))
        assert found.checks["steel_tension"].resistance == approx(N_Rk / 1.5)
    too_strong = edited("N_Rk_s: 67", "N_Rk_s: 5 * kN * h_ef / mm", "bonded")
    assert note_ids(checked(too_strong), "limit") == ["figure"]


def test_a_size_with_no_cracked_figure_is_for_non_cracked_concrete(edited):
    lacking = "{cracked: 15, uncracked: 24}", "{uncracked: 24}"
    found = checked(edited(*lacking))
    assert note_ids(found, "limit") == ["cracked"] and "N_Rk_p" in found.notes[0].text
    sound = checked(edited(*lacking, base=concrete("C20/25", 300)))
    assert sound.checks["pullout"].resistance == approx(24 / 1.5)
    assert checked(edited(*lacking, anchor={"size": "M16"})).verdict == "pass"


def test_strong_steel_and_close_anchors_are_points_to_confirm(edited):
    assert "confirm-strong-steel" not in note_ids(checked(edited("N_Rk_s: 42", "N_Rk_s: 84.3")))
    assert "confirm-strong-steel" in note_ids(checked(edited("N_Rk_s: 42", "N_Rk_s: 85")))
    for s, is_close in ((47, True), (48, False)):
        pair = {"layout": {"nx": 2, "sx": s}, "edges": {"top": 100}, "loads": [{"Vy": 1}]}
        found = checked(edited("s_min: 60", "s_min: 40", **pair))
        assert ("confirm-close-spacing" in note_ids(found)) == is_close
