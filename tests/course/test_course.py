"""The lessons, their exercises and widgets, and the problem sheets."""

import math

import forallpeople as si
import papermill
import pytest
import readback
from pypdf import PdfReader

from anchorcalcs import course
from anchorcalcs.basics.resources import shipped
from anchorcalcs.course.playgrounds import PLAYGROUNDS
from anchorcalcs.course.problems import PROBLEMS
from anchorcalcs.render.html import Html

LESSONS = sorted(shipped("notebooks").glob("0*.ipynb"))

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
    "fatigue-capacity": (39.3 * (1 - 12 / 55.6), {"nearest-row": 45.7 * (1 - 12 / 55.6)}),
}


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_on_a_real_kernel(path):
    executed = papermill.execute_notebook(str(path), None, progress_bar=False)
    outputs = [output for cell in executed.cells for output in cell.get("outputs", ())]
    assert {output.output_type for output in outputs} == {"execute_result"}
    assert any("application/vnd.jupyter.widget-view+json" in output.data for output in outputs)


@pytest.mark.parametrize("name", PROBLEMS)
def test_an_exercise_accepts_the_answer_and_names_the_slips(name):
    exercise, (answer, slips) = course.exercise(name), BY_HAND[name]
    assert exercise.check(f"{answer:.3g} {exercise.kind.unit}").correct
    for slip, value in slips.items():
        feedback = exercise.check(f"{value:.3g} {exercise.kind.unit}")
        assert (feedback.correct, feedback.slip) == (False, slip)


@pytest.mark.parametrize("name", PROBLEMS)
def test_any_seed_gives_a_solution_that_can_be_redone(name):
    exercises = [course.exercise(name, seed) for seed in range(12)]
    assert len({exercise.answer for exercise in exercises}) > 4
    for exercise in exercises:
        html = Html("f").body(exercise.solution().blocks)
        assert [fault for fault in readback.faults(html)[0] if "leads nowhere" not in fault] == []
        printed = [readback.python(line.result) for line in readback.equations(html)]
        units = {"kN": 1, "mm": 1, "°": 1}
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
    assert not theirs.check(range(1, 15)).correct
    by_hand = (1.4 * 2.3 / 6.03 + 0.7 * math.hypot(1, 5) / (6.7 * 0.9 * 375 / 450)) / 1.2
    assert theirs.mended().check(by_hand).correct
    assert course.planted.calculation([])[2] == pytest.approx(by_hand)


@pytest.mark.parametrize("name", PLAYGROUNDS)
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
