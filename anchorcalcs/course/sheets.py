"""A problem sheet and its worked solutions, as PDF."""

from collections.abc import Iterator
from copy import copy
from functools import cache
from itertools import islice, tee

from anchorcalcs.anchors.families import design_for
from anchorcalcs.basics.text import markup, symbol, text
from anchorcalcs.catalogue.tables import table
from anchorcalcs.course.exercises import Exercise
from anchorcalcs.course.problems import PROBLEMS
from anchorcalcs.drawings.plan import plan
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block, cells, cited
from anchorcalcs.page.figures import figure_of
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.report.chapters import Cover, chapter
from anchorcalcs.report.document import Document
from anchorcalcs.report.pdf_file import pdf_file, typst_chapter

_VARIANTS = (31, 37, 41)
"""Of each problem in turn, at most. They are coprime, so that whole sheets go on differing."""
_PATIENCE = 60


def _distinct(name: str) -> Iterator[Exercise]:
    """Each question that the problem can ask, but for the lesson's."""
    seen, seed, last_new = {Exercise.drawn(PROBLEMS[name], 0).question}, 0, 0
    while (seed := seed + 1) <= last_new + _PATIENCE:
        if (found := Exercise.drawn(PROBLEMS[name], seed)).question not in seen:
            seen.add(found.question)
            last_new = seed
            yield found


@cache
def _drawn_so_far(name: str) -> Iterator[Exercise]:
    return tee(_distinct(name), 1)[0]


def sheet(seed: int) -> list[Exercise]:
    """Seed 0 has the lessons' own numbers."""
    if not seed:
        return [Exercise.drawn(problem, 0) for problem in PROBLEMS.values()]
    chosen = []
    for position, name in enumerate(PROBLEMS):
        index = (seed - 1) % _VARIANTS[position % len(_VARIANTS)]
        variants = list(islice(copy(_drawn_so_far(name)), index + 1))
        chosen.append(variants[index % len(variants)])
    return chosen


def _sketch(exercise: Exercise) -> Iterator[Block]:
    if exercise.sketched:
        design = design_for(load_fixing(exercise.sketched))
        if design.geometry.size > 1 or design.geometry.edges:
            yield figure_of(markup("In plan, in mm."), plan(design, design.cases.only(0)))


def _table(sheet: str, name: str) -> Block:
    """As it is printed, errors and all."""
    found = table(sheet, name)
    first = next(iter(found.rows.values())).values()
    head = [symbol(f.symbol) + text(f" ({f.kind.unit})" * bool(f.kind.unit)) for f in first]
    rows = [(key, *(str(f.printed) for f in row.values())) for key, row in found.rows.items()]
    caption = text(found.title[0].upper() + found.title[1:])
    return blocks.Table(
        "l" + " r1" * len(head), ((), *head), cells(rows), caption, cited(found.source)
    )


def sheet_files(seed: int) -> dict[str, bytes]:
    exercises, files = sheet(seed), {}
    for kind in ("problems", "solutions"):
        content: list[Block] = [
            blocks.Paragraph(markup("Give each answer to three figures, with its unit."))
        ]
        for number, each in enumerate(exercises, start=1):
            content += [
                blocks.Heading(2, markup("Problem {}", number)),
                blocks.Paragraph(each.question),
            ]
            content += each.solution().blocks if kind == "solutions" else _sketch(each)
        if kind == "problems":
            needed = dict.fromkeys(name for each in exercises for name in each.tables)
            content += [blocks.Heading(2, markup("Tables")), *(_table(*name) for name in needed)]
        written = typst_chapter(chapter(Cover(kind, f"{kind.capitalize()}, sheet {seed}"), content))
        files[f"{kind}-{seed}.pdf"] = pdf_file(Document({"name": "Designing anchors"}, [written]))
    return files
