"""The lessons, their exercises and widgets, and the problem sheets."""

import math
import re

import forallpeople as si
import papermill
import pytest
import readback
from helpers import write_project
from pypdf import PdfReader

import anchorcalcs
from anchorcalcs import course
from anchorcalcs.basics.resources import shipped
from anchorcalcs.basics.text import plain
from anchorcalcs.course import further
from anchorcalcs.course.brief import COMMENT
from anchorcalcs.course.playgrounds import PLAYGROUNDS
from anchorcalcs.course.problems import PROBLEMS
from anchorcalcs.course.sheets import sheet
from anchorcalcs.render.html import Html

LESSONS = sorted(shipped("notebooks").glob("[01]*.ipynb"))

# Worked by hand from the questions as the lessons print them: the answer, then each slip.
BY_HAND = {
    "weakest-mode": (4.8 * 1.21, {"cone": 5.5 * 1.21, "steel": 18.1, "no-f_B": 4.8}),
    "recommended-load": (29.7 / 2.1 / 1.4, {"design": 29.7 / 2.1, "mean": 39.6 / 2.1 / 1.4}),
    "cone-of-a-group": (
        7.8 * 1.28 * (0.5 + 100 / 240),
        {
            "not-capped": 7.8 * 1.28 * (0.5 + 100 / 240) * (0.5 + 200 / 240),
            "no-spacing": 7.8 * 1.28,
        },
    ),
    "maximum-depth": (8.3 * 1.28, {"f_T-twice": 8.3 * 1.28 * (46 / 39) ** 1.5}),
    "edge-in-shear": (6.5 * 1.2 * (130 / 70) ** 1.5, {"wrong-axis": 6.5 * (130 / 70) ** 1.5}),
    "two-load-cases": (
        (5.3 / 6.7 + 1.9 / 10.8) / 1.2,
        {"mixed-cases": (5.3 / 6.7 + 5.1 / 10.8) / 1.2},
    ),
    "brick-wall": ((0.5 + 0.7 / 1.6) / 1.2, {"factored": 1.4 * (0.5 + 0.7 / 1.6) / 1.2}),
    "drop-in-trap": (8.1 * (160 / 105) ** 1.5, {"printed-c_min": 8.1 * (160 / 60) ** 1.5}),
    "projected-area": (
        36 * 520 * 260 / 300**2 * 0.92 / 1.5,
        {"no-psi_s": 36 * 520 * 260 / 300**2 / 1.5},
    ),
    "base-plate": (1.4e3 / (170 + 30 - 40.5 / 3) / 2, {"row-to-row": 1.4e3 / 170 / 2}),
    "fatigue-capacity": (39.3 * (1 - 12 / 55.6), {"nearest-row": 45.7 * (1 - 12 / 55.6)}),
    # g = 0.85 · 150 · 13³ · 141 / (12 · 157) = 20964 mm³
    "prying": (20 * (1 + (122500 - 20964) / (175000 + 41667 + 20964)), {"no-prying": 20}),
    "aci-breakout": (0.55 * 24 * 4000**0.5 * 3**1.5 * 0.004448, {"nominal": 35.08}),
}


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_on_a_real_kernel(path, tmp_path):
    executed = papermill.execute_notebook(str(path), None, progress_bar=False, cwd=tmp_path)
    outputs = [output for cell in executed.cells for output in cell.get("outputs", ())]
    assert {output.output_type for output in outputs} <= {"execute_result", "display_data"}
    assert any("application/vnd.jupyter.widget-view+json" in output.data for output in outputs)


@pytest.mark.parametrize("name", PROBLEMS | further.PROBLEMS)
def test_an_exercise_accepts_the_answer_and_names_the_slips(name):
    exercise, (answer, slips) = course.exercise(name), BY_HAND[name]
    assert exercise.check(f"{answer:.3g} {exercise.kind.unit}").correct
    for slip, value in slips.items():
        feedback = exercise.check(f"{value:.3g} {exercise.kind.unit}")
        assert (feedback.correct, feedback.slip) == (False, slip)


@pytest.mark.parametrize("name", PROBLEMS | further.PROBLEMS)
def test_any_seed_gives_a_solution_that_can_be_redone(name):
    exercises = [course.exercise(name, seed) for seed in range(12)]
    assert len({exercise.answer for exercise in exercises}) > 4
    for exercise in exercises:
        html = Html("f").body(exercise.solution().blocks)
        assert [fault for fault in readback.faults(html)[0] if "leads nowhere" not in fault] == []
        printed = [readback.python(line.result) for line in readback.equations(html)]
        units = {"kN": 1, "mm": 1, "°": 1, "kN·m": 1, "MPa": 1}
        assert any(
            math.isclose(readback.evaluate(p, units), exercise.answer, rel_tol=1e-3)
            for p in printed
        )


def test_answers_need_their_units():
    exercise, newton = course.exercise("weakest-mode"), si.kg * si.m / si.s**2
    assert exercise.check("5810 N").correct
    assert exercise.check(5810 * newton).correct
    slips = [exercise.check(answer).slip for answer in (5.81, "5.81 mm", 5.81 * si.m, "5.81 N")]
    assert slips == ["unit", "unit", "unit", "thousand-down"]
    assert not exercise.check("").correct


def test_the_planted_mistakes():
    theirs = course.FlawedCalculation()
    assert theirs.check([1, 7, 8, 9]).correct
    assert not theirs.check([1, 7, 8]).correct
    assert repr(theirs.check(range(1, 14))) == "There are 4 mistakes: name no more."
    for unread in ("yes", [], [1, 99], [1.5], None):
        assert repr(theirs.check(unread)).startswith("Nothing was checked")
    by_hand = (1.4 * 2.3 / 6.03 + 0.7 * math.hypot(1, 5) / (6.7 * 0.9 * 375 / 450)) / 1.2
    assert theirs.mended().check(by_hand).correct
    assert course.planted.calculation([])[2] == pytest.approx(by_hand)


@pytest.mark.parametrize("name", PLAYGROUNDS | further.PLAYGROUNDS)
def test_every_control_moves_its_picture_over_its_whole_range(name):
    explorer = course.explore(name)
    for control in explorer.controls.values():
        start, seen = control.value, set()
        ends = (control.min, control.max) if hasattr(control, "min") else (True, False)
        for value in getattr(control, "options", ends):
            control.value = value
            seen.add(explorer.view.value)
        control.value = start
        assert len(seen) > 1


def test_learn_keeps_the_learners_work(cli, tmp_path):
    cli("learn", tmp_path)
    mine, other = (tmp_path / lesson.name for lesson in LESSONS[:2])
    mine.write_text("my answers", encoding="utf-8")
    other.unlink()
    assert cli("learn", tmp_path)[0] == 0
    assert mine.read_text(encoding="utf-8") == "my answers"
    assert other.read_bytes() == LESSONS[1].read_bytes()


def test_problem_sheets_are_seeded_and_keep_their_solutions_apart(cli, tmp_path):
    cli("problems", "-o", tmp_path / "a", "--seed", 3, "--count", 2)
    cli("problems", "-o", tmp_path / "b", "--seed", 4)
    assert (tmp_path / "a" / "solutions-4.pdf").read_bytes() == (
        tmp_path / "b" / "solutions-4.pdf"
    ).read_bytes()
    texts = {
        p.stem: " ".join(page.extract_text() for page in PdfReader(p).pages)
        for p in (tmp_path / "a").iterdir()
    }
    assert texts["solutions-3"].count("The answer is") == len(PROBLEMS)
    assert "The answer is" not in texts["problems-3"]
    assert (
        texts["problems-3"].partition("Problem 1")[2][:900]
        != texts["problems-4"].partition("Problem 1")[2][:900]
    )


def test_feedback_names_the_first_wrong_value():
    kN, mm = 1000 * si.kg * si.m / si.s**2, si.m / 1000
    right = {"h_ef": 40 * mm, "N0": 7.8 * kN, "f_B": 1.28, "Psi_x": 0.5 + 100 / 240, "Psi_y": 1}

    def first_wrong(**changes):
        v = right | changes
        v.setdefault("N_Rd", v["N0"] * v["f_B"] * v["Psi_x"] * v["Psi_y"])
        return course.exercise("cone-of-a-group").check_working(v).first_wrong

    assert first_wrong() == ""
    assert first_wrong(Psi_y=0.5 + 200 / 240) == "Psi_y"
    assert first_wrong(f_B=1.1, Psi_y=1.3) == "f_B"
    assert first_wrong(N0=7.8) == "N0"
    assert first_wrong(N_Rd=4 * kN) == "N_Rd"


def test_the_datasheets_own_route_by_f_T_is_right_too():
    assert course.exercise("maximum-depth").check("10.49 kN").correct


def test_the_bracket_is_judged_step_by_step(tmp_path):
    brief = course.Brief(tmp_path / "bracket.yaml")
    brief.start()
    assert brief.judge().slip == "input"
    pipe = {"name": "Pipe", "Vy": -3.4, "Mx": 0.85}
    data = {
        "id": "B1",
        "anchor": {"product": "drop-in", "size": "M12"},
        "base": {"material": "C30/37", "cracked": False, "thickness": 200},
        "layout": {"nx": 2, "ny": 2, "sx": 130, "sy": 150},
        "edges": {"top": 160},
        "fixture": {"thickness": 12, "width": 200, "length": 220},
        "load_basis": "service",
        "loads": [pipe],
    }

    def judged(review=(), **changes):
        whole = {"project": {"name": "B"}, "fixings": [data | changes], "review": list(review)}
        write_project(tmp_path, whole, "bracket.yaml")
        return brief.judge().slip

    def smallest():
        data["anchor"] = (
            anchorcalcs.select(brief.path, whole_catalogue=True).fixings[0].passing[0].anchor
        )

    assert judged(edges={"top": 235}) == "edges"
    assert judged(load_basis="design") == judged(loads=[pipe | {"Mx": -0.85}]) == "loads"
    assert judged(anchor={"product": "dynabolt", "size": "M4.5"}) == "verdict"
    assert judged(anchor={"product": "drop-in", "size": "M8"}) == "economy"
    smallest()
    assert (judged(), judged([{"comment": COMMENT}])) == ("comment", "twist")
    data["loads"].append(pipe | {"name": "Slid", "T": -0.204})
    assert judged() == "verdict"
    data["anchor"] = {"product": "drop-in", "size": "M8"}
    assert judged([{"comment": COMMENT}]) == "response"
    assert judged([{"comment": COMMENT, "response": "Added.", "status": "closed"}]) == "report"
    anchorcalcs.write_report(brief.path, tmp_path / "bracket-report")
    assert brief.judge().correct

    # Words are never called right, and loads may be rounded.
    data["loads"][1]["T"] = -0.2
    data["loads"].append({"name": "Left over", "N": 0.1})
    judged([{"comment": COMMENT, "response": "yes", "status": "closed"}])
    anchorcalcs.write_report(brief.path, tmp_path / "bracket-report")
    done = brief.judge()
    assert done.unchecked == ("response", "other cases")
    assert "Your response is not marked" in repr(done)
    assert judged([{"comment": COMMENT, "response": " ", "status": "closed"}]) == "response"
    data["loads"][1]["T"] = -0.21
    assert judged([{"comment": COMMENT}]) == "twist"


def test_sheets_differ_from_each_other_and_from_the_lessons():
    questions = zip(*([each.question for each in sheet(seed)] for seed in range(9)), strict=True)
    assert [len(set(asked)) for asked in questions] == [9] * len(PROBLEMS)


def test_marking(cli, tmp_path):
    first, second = sheet(2)[:2]
    slip = second.slips["design"][0]
    rows = f"Student,Seed,1,2,3\n=A,2,{first.answer:.3g} kN,{slip:.3g} kN,\n"
    rows += f"B,2,{first.answer},x,1 kN\n"
    (tmp_path / "a.csv").write_text(rows, encoding="utf-8")
    assert cli("mark", tmp_path / "a.csv", "-o", tmp_path / "m.csv")[0] == 0
    a, b = (tmp_path / "m.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert a.startswith("'=A,2,1,right,wrong (design),blank") and b.startswith("B,2,0,wrong (unit)")
    for bad in ("Name,1\nA,2", "Student,Seed,1\nA,two,1", "Student,Seed,1\nA,2,1,5 kN", ""):
        (tmp_path / "a.csv").write_text(bad, encoding="utf-8")
        assert cli("mark", tmp_path / "a.csv")[0] == 2


def test_every_page_leads_to_the_next_and_to_the_index(cli, tmp_path):
    cli("learn", tmp_path, "--html")
    for lesson, following in zip(LESSONS, [*LESSONS[1:], None], strict=True):
        html = (tmp_path / f"{lesson.stem}.html").read_text(encoding="utf-8")
        assert 'href="index.html"' in html
        assert f'href="{following.stem}.html"' in html if following else "Next:" not in html


def test_a_recommended_load_above_the_steel_is_a_named_slip():
    exercise = next(
        each
        for each in (course.exercise("brick-wall", seed=seed) for seed in range(1, 99))
        if "M6 in solid brick" in plain(each.question)
    )
    N, V = map(float, re.findall(r"([\d.]+) kN", plain(exercise.question)))
    assert exercise.check((N / 3.1 + V / (3.8 / 1.4)) / 1.2).correct
    assert "before version 0.3.0" in repr(exercise.check((N / 3.1 + V / 3.9) / 1.2))
