"""A problem sheet and its worked solutions, as PDF."""

from anchorcalcs.basics.text import markup
from anchorcalcs.course.exercises import Exercise
from anchorcalcs.course.problems import PROBLEMS
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.report.chapters import Cover, chapter
from anchorcalcs.report.document import Document
from anchorcalcs.report.pdf_file import pdf_file, typst_chapter


def sheet_files(seed: int) -> dict[str, bytes]:
    exercises = [Exercise.drawn(problem, seed) for problem in PROBLEMS.values()]
    files = {}
    for kind in ("problems", "solutions"):
        content: list[Block] = [
            blocks.Paragraph(markup("Give each answer to three figures, with its unit."))
        ]
        for number, each in enumerate(exercises, start=1):
            content += [
                blocks.Heading(2, markup("Problem {}", number)),
                blocks.Paragraph(each.question),
            ]
            content += each.solution().blocks if kind == "solutions" else []
        written = typst_chapter(chapter(Cover(kind, f"{kind.capitalize()}, sheet {seed}"), content))
        files[f"{kind}-{seed}.pdf"] = pdf_file(Document({"name": "Designing anchors"}, [written]))
    return files
