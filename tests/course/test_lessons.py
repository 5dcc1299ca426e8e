"""The lessons as a learner runs them, on a real kernel."""

import json
import re
from pathlib import Path

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel

from anchorcalcs import course
from anchorcalcs.basics.resources import shipped
from anchorcalcs.course import further
from anchorcalcs.course.marking import marked
from anchorcalcs.course.problems import PROBLEMS

LESSONS = {
    path.name[:2]: [c.source for c in nbformat.read(path, 4).cells if c.cell_type == "code"]
    for path in sorted(shipped("notebooks").glob("[01]*.ipynb"))
}
# The code cells of the lessons that each release wrote.
RELEASED = json.loads(Path(__file__).with_name("released_lessons.json").read_bytes())

# By the lesson's name for the exercise, and worked from its question and tables. Each variant
# replaces some lines. A slip has the first value that it makes wrong, and words of its hint.
ANSWERS = {
    "weakest": ("5.81 kN", {"6.66 kN": "the cone", "18.1 kN": "the steel", "4.8 kN": "Apply"}),
    "recommended": ("10.1 kN", {"14.1 kN": "design resistance", "13.5 kN": "characteristic"}),
}
WORKINGS = {
    "group": "h_ef = 0.04 * m; N0 = 7.8 * kN; f_B = 1.28"
    "; Psi_x = min(0.5 + 100 * mm / (6 * h_ef), 1); Psi_y = 1; N_Rd = N0 * f_B * Psi_x * Psi_y",
    "deep": "f_B = 1.28; N0 = 8.3 * kN; N_Rd = N0 * f_B",
    "edge": "V0 = 6.5 * kN; c_min = 7 * cm; f_beta = 1.2; Psi = (130 * mm / c_min)**1.5"
    "; V_Rd = V0 * f_beta * Psi",
    "cases": "N_Rd = 6.7 * kN; V_Rd = 10.8 * kN; beta_A = (5.3 * kN / N_Rd + 1.9 * kN / V_Rd) / 1.2"
    "; beta_B = (0.9 * kN / N_Rd + 5.1 * kN / V_Rd) / 1.2; beta = max(beta_A, beta_B)",
    "brick": "N_rec = 1 * kN; V_rec = 1.6 * kN; beta = (0.5 * kN / N_rec + 700 * N / V_rec) / 1.2",
    "trap": "V0 = 8.1 * kN; c_min = 105 * mm; V_Rd = V0 * (160 * mm / c_min)**1.5",
    "area": "h_ef = 100 * mm; N0 = 7.2 * sqrt(25) * 100**1.5 * N; A = 520 * mm * 260 * mm"
    "; psi_s = 0.7 + 0.3 * 110 / 150; N_Rd = N0 * A / (300 * mm)**2 * psi_s / 1.5",
    "capacity": "N_Rd = 55.6 * kN; DN_0 = 39.3 * kN; DN = DN_0 * (1 - 12 * kN / N_Rd)",
    "mended": "t = 1.4 * 2.3 / 6.03; v = 0.7 * sqrt(26) / (6.7 * 0.9 * 375 / 450)"
    "; beta = (t + v) / 1.2",
    "plate": "d = 200 * mm; z = d - 40.5 * mm / 3; N_Sd = 1.4 * kN * m / (2 * z)",
    "pry": "l = 150 * mm; g = 0.85 * 150 * 13**3 * 141 / (12 * 157)"
    "; p = 1 + (70**2 * 25 - g) / (70 * 50**2 + 50**3 / 3 + g); N_Sd = p * 20 * kN",
    "breakout": "N_b = 24 * sqrt(4000) * 3**1.5 * 4.448 * N; N_d = 0.55 * N_b",
}
OTHER_ROUTES = {
    "group": ["Psi_x = 0.92", "N_Rd = 9.2 * kN"],
    "deep": ["N0 = 6.4 * kN; N_Rd = N0 * (46 / 39)**1.5 * f_B", "N_Rd = 11 * kN"],
    "edge": ["Psi = 2.5"],
    "cases": [
        "beta_A = 0.79 + 0.18; beta_B = 0.13 + 0.47; beta = max(beta_A, beta_B) / 1.2",
        "beta_B = (0.13 + 0.47) / 1.2",
    ],
    "brick": ["beta = 0.78"],
    "trap": ["V_Rd = 15 * kN"],
    "area": ["h_ef = 100", "N0 = 36 * kN / 1.5; N_Rd = N0 * A / (0.09 * m**2) * psi_s"],
    "capacity": ["DN = DN_0 - DN_0 / N_Rd * 12 * kN"],
    "mended": ["beta = 1.04"],
    "plate": ["z = 0.19 * m", "N_Sd = 1.4 * kNm / z / 2"],
    "pry": ["p = 1.43"],
    "breakout": ["N_b = 35 * kN"],
}
SLIPS = {
    "group": [
        ("Psi_y = 0.5 + 200 / 240", "Psi_y", "capped"),
        ("Psi_x = 1", "Psi_x", "near neighbour"),
        ("N_Rd = 4 * N0 * f_B * Psi_x", "N_Rd", "all four"),
        ("N0 = 7.8", "N0", "needs a unit"),
    ],
    "deep": [
        ("N_Rd = N0 * f_B * (46 / 39)**1.5", "N_Rd", "twice"),
        ("N0 = 6.4 * kN", "N_Rd", "minimum depth"),
    ],
    "edge": [
        ("f_beta = 1", "f_beta", "perpendicular"),
        ("f_beta = 1.38", "f_beta", "interpolate"),
        ("Psi = 130 / 70", "Psi", "root"),
    ],
    "cases": [
        ("beta = (5.3 / 6.7 + 5.1 / 10.8) / 1.2", "beta", "Never mix"),
        ("beta_A = 5.3 / 6.7 + 1.9 / 10.8", "beta", "the sum"),
    ],
    "brick": [("beta = 1.4 * (0.5 + 0.7 / 1.6) / 1.2", "beta", "already contains")],
    "trap": [("c_min = 60 * mm", "c_min", "the trap"), ("V_Rd = V0", "V_Rd", "Further in")],
    "area": [
        ("psi_s = 1", "psi_s", "disturbs"),
        ("A = 260 * mm * 260 * mm", "A", "one anchor's"),
        ("N_Rd = N0 * A / (300 * mm)**2 * psi_s", "N_Rd", "characteristic"),
    ],
    "capacity": [("DN = DN_0", "DN", "from zero"), ("DN_0 = 45.7 * kN", "DN_0", "first row")],
    "mended": [
        ("t = 2.3 / 6.03", "beta", "one remaining"),
        ("t = 1.4 * 2.3 / 6.03 / (44 / 35)**1.5", "beta", "one remaining"),
        ("v = 0.7 * sqrt(26) / (6.7 * 0.9)", "beta", "one remaining"),
        ("beta = 1.0", "beta", "whether it passes"),
    ],
    "plate": [
        ("z = 170 * mm", "z", "other row"),
        ("N_Sd = 1.4 * kNm / z", "N_Sd", "Two anchors share"),
        ("z = 0.9 * d", "z", "lever arm"),
    ],
    "pry": [("p = 1", "p", "presses"), ("N_Sd = (p - 1) * 20 * kN", "N_Sd", "holds both")],
    "breakout": [("N_d = N_b", "N_d", "nominal"), ("N_d = N_b / 0.55", "N_d", "multiplies")],
}


def lines(name, changes=""):
    both = f"{WORKINGS[name]}; {changes}".strip("; ")
    return dict(line.split(" = ") for line in both.split("; "))


def source(named):
    return "\n".join(f"{name} = {value}" for name, value in named.items())


def working(name, changes=""):
    return f"%%working {name}\n{source(lines(name, changes))}"


def asked(cells):
    return re.findall(r"^%%working (\w+)", "\n".join(cells), re.MULTILINE)


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    manager, client = start_new_kernel(cwd=str(tmp_path_factory.mktemp("lessons")))
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.fixture
def run(kernel):
    """Runs cells in an empty notebook; gives what the last shows, as text and LaTeX."""

    def run(*cells):
        for cell in cells:
            messages = []
            kernel.execute_interactive(cell, output_hook=messages.append, timeout=300)
            contents = [message["content"] for message in messages]
            assert not [each for each in contents if {"ename", "text"} & {*each}], cell
        shown = [each["data"] for each in contents if "data" in each]
        return " ".join(each.get("text/latex") or each.get("text/plain", "") for each in shown)

    run("%reset -f")
    return run


def is_wholly_right(said):
    return "Right. " in said and "Wrong" not in said and "Not found" not in said


def test_every_exercise_and_slip_is_tried():
    everything = "\n".join(cell for cells in LESSONS.values() for cell in cells)
    names = dict(re.findall(r'(\w+) = course.exercise\("(.*)"', everything))
    assert {*names.values()} == {*PROBLEMS, *further.PROBLEMS}
    assert {*names, "mended"} == {*WORKINGS, *ANSWERS}
    assert asked([everything]) == [*WORKINGS]
    for name, problem in names.items():
        tried = SLIPS.get(name) or ANSWERS[name][1]
        assert len(tried) >= len(course.exercise(problem).slips)


@pytest.mark.parametrize("number", LESSONS)
def test_a_lesson_from_top_to_bottom(run, number):
    for cell in LESSONS[number]:
        assert "Right" not in run(cell)
        if (name := cell.partition('.check("")')[0]) in ANSWERS:
            right, slips = ANSWERS[name]
            assert re.match("Right.*Only the answer is checked", run(f"{name}.check({right!r})"))
            for answer, hint in slips.items():
                assert re.match(f"Not yet.*{hint}", run(f"{name}.check({answer!r})"))
        for name in asked([cell]):
            first = run(working(name))
            assert is_wholly_right(first) and r"\begin{aligned}" in first
            for changes in OTHER_ROUTES[name]:
                assert is_wholly_right(run(working(name, changes))), changes
            for changes, wrong, hint in SLIPS[name]:
                said = run(working(name, changes))
                assert re.search(rf"Wrong: {wrong}\b", said) and hint in said, said
                assert "Right. " not in said
                assert ("look at how you work" in said) == (
                    wrong == [*lines(name)][-1] and name != "mended"
                )
            assert run(working(name)) == run(working(name)) == first


@pytest.mark.parametrize("number", [number for number in LESSONS if asked(LESSONS[number])])
def test_cells_out_of_order_and_a_right_last_line(run, number):
    cells = LESSONS[number]
    run(*cells[:2])
    for name in asked(cells):
        assert "First run the cell that asks" in run(working(name))
    run(*(cell for cell in cells if re.match(r"\w+ = (course|theirs)\.", cell)))
    for name in reversed(asked(cells)):
        assert is_wholly_right(run(working(name)))
        assert "Write your working" in run(f"%%working {name}\n# Nothing yet")
        *steps, last = run(f"' '.join({name}.steps)").strip("'").split()
        answer = run(f"f'{{{name}.answer:.4g}}'").strip("'") + " * kN" * (last != "beta")
        for step in steps:
            spoilt = f"{step} = 0.7 * ({lines(name)[step]}); {last} = {answer}"
            said = run(working(name, spoilt))
            assert f"but not the working. The first value that is wrong is {step}:" in said
        if steps:
            said = run(f"%%working {name}\n{last} = {answer}")
            assert "The answer is right. To have" in said and "Wrong" not in said
            assert f"not checked: {', '.join(steps)}." in said


def test_no_name_passes_between_cells(run):
    run(*LESSONS["03"], working("group"), "N0 = 8.3 * kN; N_Rd = 10.6 * kN; length = 2 * m")
    assert "f_B has no value yet" in run("%%working deep\nN_Rd = 8.3 * kN * f_B")
    assert "s has no value yet" in run("%%working group\nPsi_x = 0.5 + s / (240 * mm)")
    assert "Right: f_B. Not found, so not checked: N0, N_Rd." in run("%%working deep\nf_B = 1.28")
    run("%%working deep\ngroup = 1\nkN = 2")
    assert is_wholly_right(run(working("group")))


def test_a_working_that_does_not_run_says_why(run, kernel):
    run(*LESSONS["10"][:2], 'plate = course.exercise("base-plate")')
    for line, advice in {
        "z = 186 mm": "Write a quantity as 40 * mm",
        "z = 1.5^2": "with **",
        "z = d / 0": "division by zero",
        "z = d + 1 * kN": "dimension",
    }.items():
        said = run(f"%%working plate\nd = 200 * mm\n{line}\nN_Sd = 3.75 * kN")
        assert said.startswith(f"Nothing was checked. At “{line}”") and advice in said
    assert run("%%working\nW = 3.4 * kN").endswith("This cell is not marked.")


@pytest.mark.parametrize("lesson", RELEASED)
def test_a_released_lesson_still_runs_and_marks(run, lesson):
    for cell in RELEASED[lesson]:
        if (name := cell.partition(".check_working(")[0]) in WORKINGS:
            units = "m, cm, N, sqrt = si.m, 10 * mm, si.N, lambda x: x**0.5"
            assert is_wholly_right(run(units, f"%%render\n{source(lines(name))}", cell))
        else:
            assert "Right" not in run(cell)


def test_a_released_lesson_warns_of_a_name_that_is_left_over(run):
    run(*RELEASED["0.2.0 03"], "N0 = 7.8 * kN", "N_Rd = 8.3 * kN * 1.28")
    said = run("deep.check_working(globals())")
    assert "The answer is right" in said and "left over from another exercise" in said


def test_a_sheet_asks_for_three_figures_where_a_lesson_takes_two():
    assert course.exercise("drop-in-trap").check("15 kN").correct
    assert not course.exercise("drop-in-trap").check("16 kN").correct
    assert marked(b"student,seed,8\nA,0,15 kN\nB,0,15.2 kN", "a.csv")[1][2] == "0"
