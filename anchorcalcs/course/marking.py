"""Mark a class's answers against their sheets."""

import re

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.course.exercises import Exercise
from anchorcalcs.course.problems import PROBLEMS
from anchorcalcs.course.sheets import sheet
from anchorcalcs.project.tables.sheets import open_sheets

NUMBERS = [str(number) for number in range(1, len(PROBLEMS) + 1)]
_WHOSE = {"student", "seed"}


def _mark(exercise: Exercise, answer: str) -> str:
    if not answer:
        return "blank"
    feedback = exercise.check(answer)
    return "right" if feedback.correct else f"wrong ({feedback.slip})" if feedback.slip else "wrong"


def marked(content: bytes, name: str) -> list[list[str]]:
    """From rows of a student, a seed, and an answer under each problem's number."""
    sheets = [each.rows(frozenset()) for each in open_sheets(content, None)]
    tables = ([(n, row) for n, row in enumerate(rows, 1) if any(row)] for rows in sheets)
    (_, head), *rows = max(tables, key=lambda t: len(t[0][1]) if t else 0) or [(1, [])]
    keys = [re.sub(r"^(problem|q|p) ?(?=\d)", "", cell.lower()) for cell in head]
    if len(set(keys)) < len(keys) or not _WHOSE < set(keys) <= _WHOSE.union(NUMBERS):
        raise InputError(
            Problem(f"needs the headings student, seed, and 1 to {NUMBERS[-1]}", name, 1)
        )
    found = [["Student", "Seed", "Score", *NUMBERS]]
    for line, row in rows:
        cells = dict(zip(keys, [*row, *[""] * len(keys)], strict=False))
        if any(row[len(keys) :]):
            raise InputError(
                Problem("has too many cells; quote an answer with a comma", name, line)
            )
        if not re.fullmatch("[0-9]{1,9}", cells["seed"]):
            raise InputError(Problem("is the number in the sheet's title", name, line, "seed"))
        answers = (cells.get(number, "") for number in NUMBERS)
        marks = list(map(_mark, sheet(int(cells["seed"])), answers))
        found.append([cells["student"], cells["seed"], str(marks.count("right")), *marks])
    return found
