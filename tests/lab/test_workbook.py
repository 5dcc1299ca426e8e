"""A workbook, recalculated by an independent engine, agrees with `check` or else warns."""

import copy
import math
import re
from io import BytesIO
from random import Random
from zipfile import ZipFile

import ironcalc
import nbformat
import openpyxl
import pytest
from helpers import (
    TEMPLATES,
    fixing,
    project,
    utilisations,
    vmz,
    write_project,
)
from pytest import approx
from random_fixings import checked, finite, random_fixing, seeds

import anchorcalcs
from anchorcalcs.basics import units
from anchorcalcs.lab.workbook import book
from anchorcalcs.lab.workbook.book import workbook
from anchorcalcs.lab.workbook.formulas import Names, formula
from anchorcalcs.page import blocks
from anchorcalcs.project.loading import load_fixing

GROUP = {"layout": {"nx": 2, "ny": 2, "sx": 150, "sy": 150}}
PLATE = GROUP | {"fixture": {"width": 250, "length": 250, "thickness": 10}}


class Book:
    """`stored` is what a viewer shows. IronCalc recalculates a copy that has no stored values."""

    def __init__(self, content, folder):
        self.stored = openpyxl.load_workbook(BytesIO(content), data_only=True)
        self.written = openpyxl.load_workbook(BytesIO(content))
        self.written.save(path := folder / "book.xlsx")
        self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.names = {
            name: self.stored[sheet][address]
            for name, defined in self.stored.defined_names.items()
            for sheet, address in defined.destinations
        }
        self.changed = {}
        self.change()

    def _at(self, cell):
        return self.stored.index(cell.parent), cell.row, cell.column

    def change(self, **amounts):
        """Whatever was changed before goes back."""
        for name, amount in ({n: self.names[n].value for n in self.changed} | amounts).items():
            typed = amount if isinstance(amount, str) else repr(amount)
            self.model.set_user_input(*self._at(self.names[name]), typed)
        self.changed = amounts
        self.model.evaluate()
        return self

    def now(self, cell):
        return self.model.get_cell_value(*self._at(cell))

    def __getitem__(self, name):
        return self.now(self.names[name])

    @property
    def warnings(self):
        cells = (cell for sheet in self.stored for row in sheet.iter_rows() for cell in row)
        found = [self.now(cell) for cell in cells if cell.value == "ok"]
        found = [words for words in found if words != "ok"]
        assert self["verdict"].startswith("WARNING") == bool(found)
        return " ".join(found)

    def inputs(self):
        """By name, the cells of each row."""
        rows = self.stored["Inputs"].iter_rows()
        return {row[2].value: row for row in rows if row[2].value in self.names}

    def assert_agrees(self, result):
        expected = finite(utilisations(result))
        found = {check: self[f"utilisation_{check}"] for check in expected}
        found = {check: math.inf if each == "∞" else each for check, each in found.items()}
        assert found == approx(expected, rel=1e-5, abs=1e-6), self.changed
        assert (self["verdict"], self.warnings) == (result.verdict.upper(), ""), self.changed

    def assert_stored_values_are_its_formulas(self):
        for sheet in self.written:
            for cell in (cell for row in sheet.iter_rows() for cell in row):
                if cell.data_type == "f":
                    stored = self.stored[sheet.title][cell.coordinate]
                    # The page shows an angle below 0.02° as zero.
                    is_angle = stored.offset(0, 1).value == "°"
                    expected = stored.value
                    if not isinstance(expected, str):
                        expected = approx(expected, rel=1e-6, abs=0.02 if is_angle else 1e-5)
                    assert self.now(stored) == expected, cell.value


@pytest.fixture
def unfold(tmp_path):
    return lambda data: Book(workbook(load_fixing(data)), tmp_path)


@pytest.mark.parametrize("path", sorted(TEMPLATES.glob("*.ipynb")), ids=lambda path: path.stem)
def test_each_templates_example_has_the_reports_equations(path, tmp_path):
    names, shown = {}, []
    cells = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    for code in cells:
        *before, last = code.splitlines()
        is_shown = last.startswith("calc.")
        exec("\n".join(before) if is_shown else code, names)
        shown += eval(last, names).blocks if is_shown else []
    units = names["project"].get("units", "si")
    loaded = load_fixing(names["fixing"], None, names.get("anchor_files"), units)
    found = Book(workbook(loaded), tmp_path)
    found.assert_stored_values_are_its_formulas()
    found.assert_agrees(names["calc"]._result())

    rows = [[c.value for c in row] for row in found.stored["Working"].iter_rows(min_row=4)]
    numbered = {block.number for block in shown if getattr(block, "number", 0)}
    steps = [block for block in shown if isinstance(block, blocks.Step)]
    assert {s.number for s in steps} <= {int(r[0][1:-1]) for r in rows if r[0] and r[3]} <= numbered
    for step in steps:
        [row] = [row for row in rows if row[0] == f"({step.number})"]
        digits = re.match(r"-?[\d.]+(?: \\times 10\^\{-?\d+)?", step.result)[0]
        assert row[2] == re.sub("[_^]", "", step.symbol)
        assert row[4] == approx(float(digits.replace(r" \times 10^{", "e")), rel=1e-3)
        assert row[7] == (book.plain(step.source) or None)


def changed_project(data, row, amount):
    """Follows the words in an input's row, as its reader would."""
    data, component = copy.deepcopy(data), re.match("N|T|[VM]_[xy]|", row[2].value)[0]
    for place in row[0].value.rpartition(" (")[2].removesuffix(")").split(", "):
        if place.startswith("case LC"):
            data["loads"][int(place[7:]) - 1][component.replace("_", "")] = amount
        else:
            *sections, key = place.split(".")
            part = data
            for section in sections:
                part = part.setdefault(section, {})
            part[key] = amount
    return data


@pytest.mark.parametrize("seed", seeds(12))
def test_after_any_change_it_is_right_or_it_warns(seed, unfold):
    data, r = random_fixing(seed), Random(seed)
    found = unfold(data)
    found.assert_stored_values_are_its_formulas()
    found.assert_agrees(checked(data))
    inputs, trusted = found.inputs(), 0
    free = [name for name, row in inputs.items() if row[6].value < row[7].value]
    for _ in range(60):
        amounts, changed, pool = {}, data, free if free and r.random() < 0.8 else list(inputs)
        for name in r.sample(pool, min(r.choice([1, 1, 2, 3, 5]), len(pool))):
            issued, low, high = (cell.value for cell in inputs[name][5:8])
            inside = issued + r.choice([1, r.random(), 0.1]) * (r.choice([low, high]) - issued)
            anywhere = (issued or 1) * r.choice([1.1, 0.9, r.uniform(-1, 3)])
            amounts[name] = round(inside if low < high and r.random() < 0.8 else anywhere, 6)
        if not found.change(**amounts)["verdict"].startswith("WARNING"):
            for name in (name for name in amounts if amounts[name] != inputs[name][5].value):
                changed = changed_project(changed, inputs[name], amounts[name])
            found.assert_agrees(checked(changed))
            trusted += 1
    assert trusted >= 5 or not free


@pytest.mark.parametrize("anchor", [{}, vmz()], ids=["cc", "vmz"])
def test_ordinary_changes_are_followed_without_a_warning(anchor, unfold):
    loads = {"N": 6, "Vx": -3, "Vy": 1}
    data = fixing(**GROUP | anchor, edges={"left": 170}, loads=[loads])
    found = unfold(data)
    names = {"N": "N", "Vx": "V_x", "Vy": "V_y"}
    for keys in (["N"], ["Vx"], ["Vy"], list(loads)):
        more = {key: 1.1 * loads[key] for key in keys}
        found.change(**{names[key]: amount for key, amount in more.items()})
        found.assert_agrees(checked(data | {"loads": [loads | more]}))
    found.change(c_left=160).assert_agrees(checked(data | {"edges": {"left": 160}}))


def test_a_pass_turns_into_a_fail(unfold):
    found = unfold(fixing(loads=[{"N": 6}]))
    assert found["verdict"] == "PASS"
    found.change(N=18).assert_agrees(failing := checked(fixing(loads=[{"N": 18}])))
    assert failing.verdict == "fail"


def test_each_frozen_choice_has_its_warning(unfold):
    cases = [{"N": 30, "Vx": -3, "Vy": 2}, {"N": 28}]
    found = unfold(fixing(**GROUP, edges={"left": 150}, loads=cases))
    # The other case fails by itself, so this would be a stale pass.
    assert checked(fixing(**GROUP, edges={"left": 150}, loads=cases[1:])).verdict == "fail"
    assert "another case governs" in found.change(N=1).warnings
    assert "out of scope" in found.change(c_left=20).warnings
    assert "a branch or a frozen figure" in found.change(V_y=6).warnings
    assert "not tried" in found.change(n_=3).warnings
    assert "changed" in found.change(f_B=2).warnings
    for typed in ("", "thirty"):
        assert "not a number" in found.change(N=typed).warnings
    assert not found.change().warnings


def test_changes_that_are_harmless_only_one_at_a_time(unfold):
    data = fixing(loads=[{"N": 4, "Vx": 4}, {"N": 4.5, "Vx": 0.1}, {"N": 2.9, "Vx": 4.5}])
    found = unfold(data)
    rows = found.inputs()
    lowest = {name: rows[name][6].value for name in ("N", "V_x")}
    assert not any(found.change(**{name: amount}).warnings for name, amount in lowest.items())
    assert "together" in found.change(**lowest).warnings


@pytest.mark.parametrize("moments", [{"Mx": 0.4}, {"Mx": 0.4, "My": -0.3}], ids=["one", "two"])
def test_the_plates_sums_warn_when_they_lose_the_loads(moments, unfold):
    found = unfold(fixing(**PLATE, loads=[{"N": 3, "Vx": 2} | moments]))
    assert "no longer gives back N" in found.change(N=3.3).warnings
    assert "no longer gives back M_x" in found.change(M_x=0.44).warnings
    assert "out of date" in found.change(s_y=151).warnings
    assert not found.change(V_x=2.2).warnings
    fills = {name: row[3].fill.fgColor.rgb for name, row in found.inputs().items()}
    assert fills["N"] == fills["s_y"] != fills["V_x"]


def test_one_cell_stands_for_a_load_that_two_cases_share(unfold):
    def data(N):
        return fixing(loads=[{"N": N, "Vx": 1}, {"N": N, "Vy": 2}])

    found = unfold(data(3))
    assert "case LC1, case LC2" in found.inputs()["N"][0].value
    found.change(N=3.3).assert_agrees(checked(data(3.3)))


def test_loads_from_a_table(tmp_path):
    def loaded(N):
        (tmp_path / "t.csv").write_text(f"case,N,Vx\nA,1,1\nB,{N},2\n", encoding="utf-8")
        return anchorcalcs.load_project(
            write_project(tmp_path, project(fixing(loads={"file": "t.csv"})))
        )

    found = Book(workbook(loaded(3).fixings[0]), tmp_path)
    found.change(N=3.3).assert_agrees(anchorcalcs.check(loaded(3.3)).fixings[0])
    assert "another case" in found.change(N=0.5).warnings


def test_own_checks_with_awkward_names_units_and_signs(unfold):
    def data(**changes):
        given = {"c1": "35 mm", "R": "2 kN", "r": "0.3 m", "m": "30 deg", "C2x": "1.5"} | changes
        steps = """
            a = -C2x**2 + 2**(-1) + (C2x**2)**3 - (1 - C2x) / (2 / C2x)
            b = (acos(c1 / r) + m) * sin(m) + sqrt(c1 / cm)
            F = min(R, 2500 * newton) * a * b + 1 * MPa * c1**2 + sqrt(R * N) + 1 * kNm / r
        """
        check = {"name": "odd", "given": given, "steps": steps, "action": "N", "resistance": "F"}
        return fixing(own_checks=[check])

    found = unfold(data())
    found.assert_stored_values_are_its_formulas()
    for name, amount, key, unit in (("c_1", 40, "c1", "mm"), ("m_v2", 33, "m", "deg")):
        found.change(**{name: amount}).assert_agrees(checked(data(**{key: f"{amount} {unit}"})))
    found.change(R_=2.7).assert_agrees(checked(data(R="2.7 kN")))


def test_an_own_checks_overhang_follows_the_layout(unfold):
    def data(sx=150, width=260):
        steps = "F = N * L_x * s_near\nR = 90 * kN * o_left * o_top"
        check = {"name": "arm", "steps": steps, "action": "F", "resistance": "R"}
        fixture = {"width": width, "length": 100}
        return fixing(layout={"nx": 2, "sx": sx}, fixture=fixture, own_checks=[check])

    found = unfold(data())
    found.assert_stored_values_are_its_formulas()
    found.change(s_x=160, b_x=250).assert_agrees(checked(data(160, 250)))


def test_a_check_with_no_answer_fails(unfold):
    check = {"name": "none", "steps": "F = 0 * N", "action": "N", "resistance": "F"}
    found = unfold(data := fixing(own_checks=[check]))
    found.assert_agrees(checked(data))
    assert (found["utilisation"], found["verdict"]) == ("∞", "FAIL")


def test_a_fixing_without_a_load(unfold):
    unfold(data := fixing(loads=[{"N": -1}])).assert_agrees(checked(data))


def test_names_are_no_cells_and_differ_in_more_than_case():
    names = Names(["verdict"])
    wanted = ["N", "n", "c1", "R", "rc", "R1C1", "XFD9", "True", "Verdict", "A0_c", "n_"]
    given = ["N", "n_", "c_1", "R_", "rc_", "R_1C1", "XFD9_", "True_", "Verdict_", "A0_c", "n__"]
    assert [*map(names.new, wanted)] == given


def test_excels_limits_on_a_formula(unfold, monkeypatch):
    cells = {f"a{i}": (f"a_{i}", units.LENGTH) for i in range(300)}
    code = formula(f"max({', '.join(cells)})", cells, units.LENGTH)
    assert code.startswith("MAX(MAX(a_0,") and ",a_254),a_255," in code

    data = fixing(layout={"nx": 3, "ny": 3, "sx": 150, "sy": 150}, loads=[{"N": 9, "Mx": 0.1}])
    data |= {"fixture": {"width": 400, "length": 400}}
    monkeypatch.setattr(book, "LONGEST_FORMULA", 55)
    found = unfold(data)
    assert any(re.match(r"=E\d+\+E\d+", str(c.value)) for c in found.written["Working"]["E"])
    found.assert_stored_values_are_its_formulas()


@pytest.mark.parametrize(
    "words", ['=HYPERLINK("x")', "{=1+1}", "@a &P $b$ {}", "mailto:a", "<r><t>a</t></r>", '"&1&"']
)
def test_users_text_stays_text(words, tmp_path):
    check = {"name": "a", "title": words, "source": words, "action": "N", "resistance": "F"}
    data = fixing(id=words, title=words, loads=[{"name": words, "N": 2}])
    data |= {"own_checks": [check | {"steps": f"F = 9 * kN  # {words}"}]}
    content = workbook(load_fixing(data))
    found = Book(content, tmp_path)
    found.assert_agrees(checked(data))
    cells = [cell for sheet in found.written for row in sheet.iter_rows() for cell in row]
    quoting = [cell for cell in cells if words in str(cell.value)]
    assert {cell.data_type for cell in quoting} == {"s"}
    # The step's title, and the case beside the three tension checks, the interaction and its own.
    assert sum(cell.value.strip() == words for cell in quoting) == 1 + 5
    assert not any(cell.hyperlink for cell in cells)


def test_control_characters_and_very_long_text(tmp_path):
    title = "a\x00\x1b\u202e\ud800b" + "c" * 40_000
    found = Book(workbook(load_fixing(fixing()).model_copy(update={"title": title})), tmp_path)
    assert re.fullmatch("F1 a    bc{900,1000}…", found.stored["Inputs"]["A1"].value)


def test_the_command(cli, tmp_path):
    path = write_project(tmp_path, project(fixing(), fixing(id="F2", edges={"top": 9})))
    one, other = tmp_path / "u.xlsx", tmp_path / "U2.XLSX"
    assert "out of scope" in cli("unfold", path, "F2", "-o", one)[2] and not one.exists()
    assert [cli("unfold", path, "F1", "-o", each)[0] for each in (one, other, one)] == [0, 0, 2]
    assert one.read_bytes() == other.read_bytes()
    assert b">2000-01-01T00:00:00Z<" in ZipFile(one).read("docProps/core.xml")
    assert "ends in .xlsx" in cli("unfold", path, "F1", "-o", tmp_path / "u.xls")[1]
