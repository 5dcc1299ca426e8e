"""Exports that were once misread. Each is now read rightly, or refused with advice that works."""

import shutil

import pytest
import yaml
from helpers import DATA, note_ids, write_project
from pytest import approx

import anchorcalcs

UP, REACTIONS = {"normal": "y"}, {"convention": "reactions"}


@pytest.fixture
def field(tmp_path):
    """Checks one fixing of a folder, with keys added to its loads; None removes a key."""

    def check(folder, name, project="project", **keys):
        (source,) = (DATA / "tables").glob(f"{folder}-*")
        shutil.copytree(source, tmp_path, dirs_exist_ok=True)
        data = yaml.load((source / f"{project}.yaml").read_text(encoding="utf-8"), yaml.BaseLoader)
        (fixing,) = data["fixings"] = [each for each in data["fixings"] if each["id"] == name]
        if keys:
            fixing["loads"] = {k: v for k, v in (fixing["loads"] | keys).items() if v is not None}
        return anchorcalcs.check(write_project(tmp_path, data, "one.yaml")).fixings[0]

    return check


def reading(found):
    return next(note.text for note in found.notes if note.kind == "reading")


@pytest.mark.parametrize(
    ("folder", "name", "advice", "keys", "true"),
    [
        ("01", "READ", "normal: y.*N: -FY, Vx: -FX, Vy: FZ, Mx: -MX, My: MZ, T: -MY", UP, "TRUE"),
        ("05", "A", "force: tf", {"units": {"force": "tf"}}, "uplift 88.26 kN"),
        ("05", "B", "force: kip", {"units": {"force": "kip"}}, "TRUE"),
        ("05", "C", "force: tf", {"units": {"force": "tf"}}, "uplift 88.26 kN"),
        ("05", "D", "force: kip", {"units": {"force": "kip"}}, "TRUE"),
        ("06", "ORDER", "another table.*table: all", {"table": "all"}, "TRUE"),
        ("06", "OTHER", "no node '7'; use one of: 1", {"node": 1}, "uplift 4 kN"),
        ("07", "READ", "My.*not in `columns`", {"columns": None} | REACTIONS, "TRUE"),
        ("08", "READ", "where: {Story: Base}", {"where": {"Story": "Base"}}, "TRUE"),
        ("08", "READ", "2 places", {"node_column": "Unique Name", "node": 5}, "TRUE"),
        ("09", "SCIA", "choose with `node`", {"node": "Sn1"}, "TRUE"),
        ("09", "ROBOT", "choose with `node`", {"node": 1}, "TRUE"),
        ("03", "READ", "no combination.*`cases`", {"cases": ["Dead", "W*"]}, "2 cases"),
        (
            "13",
            "ANL",
            "`convention` and `normal`",
            {"columns": None} | REACTIONS | UP,
            "uplift 9 kN",
        ),
        ("13", "ANL", r"ignore: \[column 3\]", {"ignore": "column 3"}, "uplift 9 kN"),
    ],
)
def test_a_refusal_has_advice_that_works(field, folder, name, advice, keys, true):
    with pytest.raises(anchorcalcs.InputError, match=advice):
        field(folder, name)
    found = field(folder, name, **keys)
    if true == "TRUE":
        assert found.utilisation == approx(field(folder, true).utilisation)
    else:
        assert true in reading(found)


@pytest.mark.parametrize(
    ("folder", "name", "understood"),
    [
        ("10", "READ", "2 cases from r.csv: largest uplift 5 kN, case ULS_B"),
        ("11", "RISA", "uplift 8.896 kN"),
        ("11", "ROBOT", "uplift 11.77 kN"),
        ("12", "MIDAS", "4 cases"),
        ("12", "ROBOT", "1 case from robot.csv: largest uplift 9 kN"),
        ("13", "BLANK", "uplift 5 kN, case U2"),
        ("13", "TWICE", "uplift 4 kN"),
        ("13", "PROFIS", "uplift 10 kN, case C1; largest shear 2.236 kN, case C1; largest moment"),
    ],
)
def test_it_is_read_as_it_stands(field, folder, name, understood):
    assert understood in reading(field(folder, name))


def test_an_envelope_fails_as_its_cases_do(field):
    found = field("02", "READ")
    assert (found.verdict, found.utilisation) == ("fail", approx(field("02", "TRUE").utilisation))
    assert "confirm-table-envelope" in note_ids(found, "confirm")


@pytest.mark.parametrize("name", ["N1-ACTIONS", "N2-REACTIONS"])
def test_rfem_points_z_down(field, name):
    assert "confirm-table-axes" in note_ids(field("04", name), "confirm")
    found = field("04", name, convention="actions", normal="-z")
    assert (found.verdict, "confirm-table-axes" in note_ids(found)) == ("fail", False)
    assert found.utilisation == approx(field("04", f"{name[:2]}-TRUE").utilisation)


@pytest.mark.parametrize(
    ("project", "message"),
    [
        ("error-row", r"xlsx:3: column 1 .*#REF!"),
        ("formula-row-nocache", r"xlsx:3: .*no stored value"),
        ("xlsxwriter-formula", r"xlsx:3: column 2 .*stored as 0"),
        ("hidden-sheet", r"hidden sheet \(Loads\)"),
    ],
)
def test_a_workbook_with_a_lost_row_is_refused(field, project, message):
    with pytest.raises(anchorcalcs.InputError, match=message) as raised:
        field("14", "F1", project)
    assert "write 0" not in str(raised.value)


def test_a_hidden_sheet_is_read_only_by_its_name(field):
    assert "uplift 5 kN" in reading(field("14", "F1", "hidden-sheet", sheet="Loads"))
    assert (
        field("14", "F1", "hidden-sheet", columns={"N": "Tension", "Vx": "Shear"}).verdict == "fail"
    )
