"""The designer on a project's own file."""

import json
import shutil
from random import Random

import pytest
from bs4 import BeautifulSoup
from helpers import EXAMPLES
from random_fixings import seeds

import anchorcalcs
from anchorcalcs import Designer, InputError
from anchorcalcs.basics.units import utilisation_text
from anchorcalcs.lab.designer.typed import pasted_cases
from anchorcalcs.project.load_models import LoadTable
from anchorcalcs.project.models import Anchor, Base, Edges, Environment, Fixture, Installation
from anchorcalcs.project.profile import Profile
from anchorcalcs.project.situations import Fire, Seismic

SHARED = """# Ours
project: {name: Trial, client: "007", revision: 1.10}
fixings:
  - &first
    id: A  # the first
    anchor: {product: dynabolt, size: M10}
    base: &slab {material: C25/30, cracked: no, Thickness: 0.2 m}
    loads: [{N: 2}]
  - <<: *first
    id: B
  - {id: C, anchor: {product: drop-in, size: M10}, base: *slab, loads: [{N: 1}]}
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "p.yaml").write_text(SHARED, encoding="utf-8")
    return tmp_path / "p.yaml"


def press(designer, button, *address):
    designer._window.desk.press(button, address, print)


def choose(designer, position):
    press(designer, "choose", *designer._session.items(("fixings",))[position])


def on_the_fixing(designer, button, *keys):
    press(designer, button, *designer._session.chosen, *keys)


def paste(designer, cells):
    designer._window.desk.edit(("paste",), cells)
    on_the_fixing(designer, "paste", "loads")


def page(designer):
    designer._window.outdate()
    return BeautifulSoup(designer._window.page(), "html.parser")


def thicknesses(path):
    return {f.id: f.base.thickness for f in anchorcalcs.load_project(path).fixings}


@pytest.mark.parametrize(
    "name", ["plant-room", "crane-rail", "roof-frame", "canopy", "services", "warehouse"]
)
def test_looking_at_every_fixing_and_saving_changes_nothing(tmp_path, name):
    path = shutil.copytree(EXAMPLES, tmp_path / "e") / f"{name}.yaml"
    before, text = anchorcalcs.check(path), path.read_text(encoding="utf-8")
    designer = Designer(project=path)
    for position, expected in enumerate(before.fixings):
        choose(designer, position)
        assert designer.result.utilisation == expected.utilisation
    designer.save()
    assert anchorcalcs.check(path) == before
    assert path.read_text(encoding="utf-8").count("#") == text.count("#")


@pytest.mark.parametrize("position", [0, 1, 2])
def test_an_edit_reaches_no_other_fixing_through_an_alias(path, position):
    designer = Designer(project=path)
    choose(designer, position)
    designer.fields["base.thickness"].value = "300"
    designer.save()
    assert list(thicknesses(path).values()) == [300 if i == position else 200 for i in range(3)]
    saved = path.read_text(encoding="utf-8")
    assert all(kept in saved for kept in ("# Ours", "# the first", '"007"', "1.10"))
    assert path.with_name("p.yaml.bak").read_text(encoding="utf-8") == SHARED


def test_an_edit_made_meanwhile_is_kept(path):
    designer = Designer(project=path)
    choose(designer, 2)
    designer.fields["edges.top"].value = "150"
    on_the_fixing(designer, "add-fixing")
    path.write_text(SHARED.replace("0.2 m", "250").replace("# Ours", "# Theirs"), encoding="utf-8")
    designer.save()
    assert thicknesses(path) == {"A": 250, "B": 250, "C": 250, "F4": 200}
    assert anchorcalcs.load_project(path).fixings[2].edges.top == 150
    assert "# Theirs" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "theirs", [SHARED.replace("0.2 m", "250"), "fixings: [", SHARED.replace("id: A", "id: Z")]
)
def test_a_clash_loses_neither_version(path, theirs):
    designer = Designer(project=path)
    designer.fields["base.thickness"].value = "300"
    path.write_text(theirs, encoding="utf-8")
    with pytest.raises(InputError, match="changed meanwhile"):
        designer.save()
    assert path.read_text(encoding="utf-8") == theirs
    assert thicknesses(path.with_name("p.yaml.unsaved"))["A"] == 300


def test_only_what_applies_is_shown_and_a_kind_can_be_changed_back(tmp_path):
    path = shutil.copytree(EXAMPLES, tmp_path / "e") / "starter.yaml"
    designer = Designer(project=path)
    fields, start = designer.fields, designer.result.utilisation

    def shown(name):
        return page(designer).select(f"[data-at*='{json.dumps(name.split('.'))[1:]}']")

    assert not any(map(shown, ["fatigue.cycles", "fixture.grout", "sustained", "loads.node"]))
    fields["layout.points"].value = "-90, -60\n90\t-60\n0 120"
    assert designer.result.verdict == "out-of-scope" and not shown("layout.nx")
    fields["layout.points"].value = ""
    fields["loads.file"].value, fields["loads.node"].value = "reactions.csv", "101"
    fields["loads.convention"].value = "reactions"
    assert "largest uplift 30.49" in page(designer).text
    fields["loads.file"].value = ""
    assert designer.result.utilisation == start
    fields["anchor.file"].value = "anchors/bonded-rod.yaml"
    fields["anchor.size"].value, fields["anchor.h_ef"].value = "M16", "120"
    assert "bond" in designer.result.checks and shown("sustained")
    fields["anchor.product"].value, fields["base.c_cr_sp"].value = "vmz-dynamic", "200"
    fields["fatigue.upper.N"].value = "8"
    assert "fatigue_steel" in designer.result.checks and shown("fatigue.cycles")


def test_each_mend_passes_when_it_is_applied(path):
    for offer in range(2):
        designer = Designer(project=path)
        designer.fields["edges.left"].value = "50"
        press(designer, "mends")
        press(designer, "use", str(offer))
        assert designer.result.verdict == "pass" and "Not saved yet" in page(designer).text


def test_a_paste_is_read_like_a_load_table():
    assert pasted_cases("A\t1,5\t0\t0\t0\t0\t-2\n") == [{"name": "A", "N": 1.5, "T": -2}]
    assert pasted_cases("Case\tN [N]\nA\t800") == [{"name": "A", "N": 0.8}]
    for refused in ("A\t1\t2", "Case\tFZ\nA\t1", "Case\tN\tV\nA\t1\t2", "Case\tN\nA\t"):
        with pytest.raises(InputError):
            pasted_cases(refused)


COMMENTED = """project: {name: Trial}
fixings:
  # Ground floor
  - id: A
    anchor:
      product: dynabolt
      size: M10
    # The slab was cored.
    base: {material: C25/30, cracked: no, thickness: 200}
    edges:
      left: 300
    # From the frame's model
    loads:
      - {N: 2}
      - {N: 3}

  # First floor
  - {id: B, anchor: {product: drop-in, size: M10}, loads: [{N: 1}],
     base: {material: C25/30, cracked: no, thickness: 200}}
# The end
"""


@pytest.mark.parametrize(
    "change",
    [
        lambda designer: on_the_fixing(designer, "remove"),
        lambda designer: on_the_fixing(designer, "add-fixing"),
        lambda designer: setattr(designer.fields["anchor.product"], "value", "drop-in"),
        lambda designer: setattr(designer.fields["edges.left"], "value", ""),
        lambda designer: paste(designer, "N\n1"),
    ],
)
def test_no_line_of_comment_goes_with_its_neighbour(path, change):
    def comments(text):
        return [line.strip() for line in text.splitlines() if "#" in line]

    path.write_text(COMMENTED, encoding="utf-8")
    change(designer := Designer(project=path))
    designer.save()
    saved = path.read_text(encoding="utf-8")
    assert saved != COMMENTED and comments(saved) == comments(COMMENTED)
    assert anchorcalcs.check(path).passed


def test_removing_a_fixing_that_others_borrow_from_keeps_them_whole(path):
    before = anchorcalcs.check(path).fixings[1:]
    designer = Designer(project=path)
    on_the_fixing(designer, "remove")
    designer.save()
    assert anchorcalcs.check(path).fixings == before


def test_the_form_has_a_field_for_every_key_of_a_fixing(path):
    sections = {"anchor": Anchor, "base": Base, "edges": Edges, "fixture": Fixture}
    sections |= {"environment": Environment, "installation": Installation, "loads": LoadTable}
    sections |= {"fixture.profile": Profile, "seismic": Seismic, "fire": Fire}
    keys = {f"{name}.{key}" for name, model in sections.items() for key in model.model_fields}
    keys.remove("fixture.profile")
    assert keys <= set(Designer(project=path).fields)


def test_a_table_is_told_its_units_and_rows_in_the_form(path):
    rows = "Story,Case,N,Mx\nBase,A,800,0\nRoof,B,9000,0\n"
    path.with_name("t.csv").write_text(rows, encoding="utf-8")
    designer = Designer(project=path)
    for key, typed in (("file", "t.csv"), ("units", "N, N·m"), ("where", "Story: Base")):
        designer.fields[f"loads.{key}"].value = typed
    designer.save()
    assert designer.fields["loads.where"].value == "Story: Base"
    assert anchorcalcs.check(path).fixings[0].checks["cone"].action == pytest.approx(0.8)


def test_an_exposure_typed_alone_outlives_another_condition(path):
    path.write_text(SHARED.replace("id: C,", "id: C, environment: dry,"), encoding="utf-8")
    designer = Designer(project=path)
    choose(designer, 2)
    designer.fields["environment.fire_rating"].value = "false"
    designer.save()
    found = anchorcalcs.load_project(path).fixings[2].environment
    assert (found.exposure, found.fire_rating) == ("dry-interior", False)


def test_without_a_project_the_form_names_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    designer = Designer()
    designer.fields["edges.top"].value = "200"
    assert "Not saved yet" in page(designer).text and "PASS" in page(designer).text
    designer._window.desk.edit(("file",), "mine.yaml")
    press(designer, "save")
    assert "Not saved yet" not in page(designer).text
    assert [each.name for each in tmp_path.iterdir()] == ["mine.yaml"]
    assert anchorcalcs.load_project("mine.yaml").fixings[0].edges.top == 200


def test_a_remark_outlives_its_line(path):
    path.write_text(COMMENTED.replace("left: 300", "left: 300  # measured"), encoding="utf-8")
    designer = Designer(project=path)
    designer.fields["edges.left"].value = ""
    designer.save()
    assert "# left: 300  # measured" in path.read_text(encoding="utf-8")
    assert anchorcalcs.load_project(path).fixings[0].edges.left is None


def test_a_late_edit_reaches_its_own_fixing_or_none(path):
    designer = Designer(project=path)
    first, _, last = designer._session.items(("fixings",))
    press(designer, "remove", *first)
    for fixing in (last, first):
        designer._window.desk.edit((*fixing, "base", "thickness"), "333")
    assert "Not taken: “333”" in page(designer).text
    designer.save()
    assert thicknesses(path) == {"B": 200, "C": 333}


def test_an_offer_goes_with_the_fixing_that_it_was_found_for(path):
    designer = Designer(project=path)
    designer.fields["edges.left"].value = "50"
    press(designer, "mends")
    designer.fields["edges.top"].value = "60"
    press(designer, "use", "0")
    assert "search again" in page(designer).text and designer.fields["edges.left"].value == "50"


def test_a_draft_is_merged_into_a_newer_file(path):
    closed = Designer(project=path)
    closed.fields["edges.top"].value = "222"
    page(closed)
    path.write_text(SHARED.replace("0.2 m", "250"), encoding="utf-8")
    designer = Designer(project=path)
    press(
        designer,
        "take-draft",
        *json.loads(page(designer).find(string="Take them back").parent["data-at"]),
    )
    designer.save()
    first = anchorcalcs.load_project(path).fixings[0]
    assert (first.edges.top, first.base.thickness) == (222, 250)
    assert not list(path.parent.glob(".*draft"))


SLIPS = ["", "+10", "1,5", "-", "1e999", "nan", "2026-13-45", "[", "a: b", "*x", "'", "#", "null"]
SLIPS += ["~", "yes", "0x1F", "1:30", "<b>", "é\u2028x", "\0", "../x", "010", "a\nb", "1_0", "="]


@pytest.mark.parametrize("seed", seeds(6))
def test_whatever_is_typed_or_pressed_the_form_shows_what_it_saves(seed, tmp_path):
    r = Random(seed)
    name = r.choice(["starter", "plant-room", "canopy"])
    path = shutil.copytree(EXAMPLES, tmp_path / "e") / f"{name}.yaml"
    window, answers = Designer(project=path)._window, []

    def send(action, at="[]", text=""):
        request = {"do": action, "at": json.loads(at), "text": text, "view": "", "number": 0}
        window.receive(request, answers.append)
        assert "fault of ours" not in window.page(), (action, at, text)
        return BeautifulSoup(window.page(), "html.parser")

    shown = send("look")
    for _ in range(25):
        if r.random() < 0.25:
            quick = "[data-do]:not([data-do=report], [data-do=anchors], [data-do=mends])"
            button = r.choice(shown.select(quick))
            shown = send(button["data-do"], button["data-at"])
            continue
        field = r.choice(shown.select(".form :is(input, select, textarea)"))
        options = [each["value"] for each in field.select("option")]
        send("edit", field["data-at"], r.choice(options or r.choice([SLIPS, ["2", "150", "300"]])))
        shown = send("save")
        assert "Saved" in shown.select_one(".message").text
        verdicts = [each.text.split(",")[0] for each in shown.select("nav .result")]
        try:
            saved = anchorcalcs.check(path).fixings
        except InputError:
            assert shown.select(".slips p") or "incomplete" in verdicts
            old = field.get("value") or field.select_one("[selected]")
            old = old if isinstance(old, str) else old["value"] if old else field.text.strip()
            shown = send("edit", field["data-at"], old)
        else:
            assert not shown.select(".slips p")
            for words, result in zip(verdicts, saved, strict=True):
                assert words.startswith(result.verdict.upper().replace("-", " "))
                assert not result.governing or words.endswith(utilisation_text(result.utilisation))
