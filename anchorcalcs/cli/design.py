"""The commands that calculate."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from anchorcalcs.basics.results import Note, Results
from anchorcalcs.basics.units import utilisation_text
from anchorcalcs.cli.console import print_table, progress

ProjectFile = Annotated[Path, typer.Argument(help="The project file.", readable=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]
Jobs = Annotated[
    int | None, typer.Option(min=1, help="Processes; by default, the cores worth using.")
]
_KEPT_BECAUSE = {".signed-": "was signed", ".earlier-": "is the one compared with"}


def report(
    project: ProjectFile,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write.")],
    format: Annotated[str, typer.Option(help="html, pdf or both.")] = "html,pdf",
    detail: Annotated[str, typer.Option(help="summary or full.")] = "full",
    paper: Annotated[
        str | None, typer.Option(help="a4 or letter; by default the project's.")
    ] = None,
    run_templates: Annotated[
        bool,
        typer.Option("--run-templates", help="Run the project's own templates, which are code."),
    ] = False,
    jobs: Jobs = None,
    since: Annotated[
        Path | None,
        typer.Option(help="An earlier report's PDF: list and mark what changed.", readable=False),
    ] = None,
) -> None:
    """Write the report, its results, the schedule and the executed notebooks."""
    from anchorcalcs.project.loading import load_project
    from anchorcalcs.report.outputs import kept_files

    loaded = load_project(project)
    formats = list(dict.fromkeys(name.strip().lower() for name in format.split(",")))
    kept_before = kept_files(output)
    with progress() as tell:
        from anchorcalcs.report.build import FORMATS
        from anchorcalcs.review.issuing import write_report

        results = write_report(
            loaded,
            output,
            formats=formats,
            detail=detail,
            paper=paper,
            run_templates=run_templates,
            jobs=jobs,
            progress=tell,
            since=since,
        )
    _print_results(results)
    for kept in sorted(kept_files(output) - kept_before):
        reasons = (why for mark, why in _KEPT_BECAUSE.items() if mark in kept.name)
        why = next(reasons, "was not as a run had left it")
        print(f"An earlier file {why}, and is kept as {kept}")
    for name in FORMATS:
        path = output / f"report.{name}"
        if name in formats:
            print(f"Wrote {path}")
        elif path.exists():
            print(f"{path} is from an earlier run and may be out of date.", file=sys.stderr)
    raise typer.Exit(0 if results.passed else 1)


def check(
    project: ProjectFile,
    as_json: AsJson = False,
    jobs: Jobs = None,
    all_points: Annotated[
        bool, typer.Option("--all-points", help="Print the standing points to confirm too.")
    ] = False,
) -> None:
    """Give the verdicts, without writing a report."""
    from anchorcalcs.checking import projects as checking

    with progress() as tell:
        results = checking.check(project, jobs=jobs, progress=tell)
    if as_json:
        print(results.to_json(), end="")
    else:
        _print_results(results, all_points)
    raise typer.Exit(0 if results.passed else 1)


def select(
    project: ProjectFile,
    as_json: AsJson = False,
    whole_catalogue: Annotated[
        bool, typer.Option("--all", help="Ignore the anchors that the project names.")
    ] = False,
) -> None:
    """List the anchors that pass, smallest first, and why the others do not."""
    from anchorcalcs.checking import selection

    with progress() as tell:
        found = selection.select(project, whole_catalogue=whole_catalogue, progress=tell)
    if as_json:
        print(json.dumps(found.to_dict(), indent=2, allow_nan=False))
    for fixing in () if as_json else found.fixings:
        tried = len(fixing.passing + fixing.rejected)
        print(f"{fixing.id}: {len(fixing.passing)} of {tried} anchors pass")
        reasons, points = selection.with_numbered_points(fixing.passing)
        rows = [
            (
                o.label,
                o.part,
                utilisation_text(o.utilisation),
                o.governing.check if o.governing else "",
                reason,
            )
            for o, reason in zip(fixing.passing, reasons, strict=True)
        ]
        print_table(rows, indent="  ")
        for number, point in enumerate(points, start=1):
            print(f"  Confirm {number}: {point}")
        if fixing.rejected:
            print("  Not these:")
            print_table(
                [(option.label, option.reason) for option in fixing.rejected], indent="    "
            )
    raise typer.Exit(0 if found.passed else 1)


def _print_results(results: Results, all_points: bool = False) -> None:
    from anchorcalcs.catalogue.rulings import is_standing

    rows = [("Fixing", "Anchor", "Governing check", "Case", "Utilisation", "Verdict")]
    for fixing in results.fixings:
        outcome = ("-", "-", "-")
        if governing := fixing.governing:
            outcome = governing.check, governing.case, utilisation_text(fixing.utilisation)
        rows.append((fixing.id, fixing.anchor, *outcome, fixing.verdict))
        for name, each in fixing.situations.items():
            outcome = each.governing.check, each.governing.case, utilisation_text(each.utilisation)
            rows.append(("", f"  {name}", *outcome, each.verdict))
    print_table(rows)
    notes = [(fixing.id, note) for fixing in results.fixings for note in fixing.notes]
    for kinds in (("limit", "mend"), ("departure",), ("reading",)):
        for name, note in notes:
            if note.kind in kinds:
                print(f"{name}: {note.text}")
    to_confirm: dict[Note, list[str]] = {}
    for name, note in sorted(notes, key=lambda pair: is_standing(pair[1].id)):
        if note.kind == "confirm":
            to_confirm.setdefault(note, []).append(name)
    for note, ids in to_confirm.items():
        if all_points or not is_standing(note.id):
            concerned = "all" if len(ids) == len(results.fixings) else ", ".join(ids)
            print(f"Confirm ({concerned}): {note.text}")
    standing = [note.id.removeprefix("confirm-") for note in to_confirm if is_standing(note.id)]
    if standing and not all_points:
        print(f"Standing points to confirm (`check --all-points`): {', '.join(standing)}.")
