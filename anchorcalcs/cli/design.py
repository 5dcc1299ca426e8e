"""The commands that calculate."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from anchorcalcs.cli.console import print_table, progress
from anchorcalcs.results import Results
from anchorcalcs.units import utilisation_text

ProjectFile = Annotated[Path, typer.Argument(help="The project file.", readable=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]


def report(
    project: ProjectFile,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write.")],
    format: Annotated[str, typer.Option(help="html, pdf or both.")] = "html,pdf",
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Processes; by default all cores.")
    ] = None,
) -> None:
    """Write the report, its results and the executed notebooks."""
    from anchorcalcs.project.loading import load_project

    loaded = load_project(project)
    formats = list(dict.fromkeys(name.strip().lower() for name in format.split(",")))
    with progress() as tell:
        from anchorcalcs.report.build import FORMATS, write_report

        results = write_report(loaded, output, formats=formats, jobs=jobs, progress=tell)
    _print_results(results)
    for name in FORMATS:
        path = output / f"report.{name}"
        if name in formats:
            print(f"Wrote {path}")
        elif path.exists():
            print(f"{path} is from an earlier run and may be out of date.", file=sys.stderr)
    raise typer.Exit(0 if results.passed else 1)


def check(project: ProjectFile, as_json: AsJson = False) -> None:
    """Give the verdicts, without writing a report."""
    from anchorcalcs import checking

    with progress() as tell:
        results = checking.check(project, progress=tell)
    if as_json:
        print(results.to_json(), end="")
    else:
        _print_results(results)
    raise typer.Exit(0 if results.passed else 1)


def _print_results(results: Results) -> None:
    rows = [("Fixing", "Anchor", "Governing check", "Case", "Utilisation", "Verdict")]
    for fixing in results.fixings:
        outcome = ("-", "-", "-")
        if governing := fixing.governing:
            outcome = governing.check, governing.case, utilisation_text(fixing.utilisation)
        rows.append((fixing.id, fixing.anchor, *outcome, fixing.verdict))
    print_table(rows)
    to_confirm: dict[str, list[str]] = {}
    for fixing in results.fixings:
        for note in fixing.notes:
            if note.kind in ("limit", "departure", "mend"):
                print(f"{fixing.id}: {note.text}")
            elif note.kind == "confirm":
                to_confirm.setdefault(note.text, []).append(fixing.id)
    for words, ids in to_confirm.items():
        print(f"Confirm ({'all' if len(ids) == len(results.fixings) else ', '.join(ids)}): {words}")
