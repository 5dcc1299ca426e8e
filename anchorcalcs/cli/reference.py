"""The commands that help to write a project file."""

import json
import re
from pathlib import Path
from typing import Annotated

import typer

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.basics.resources import shipped, write_new
from anchorcalcs.cli.console import print_table

_KINDS = ("mechanical", "bonded", "headed")
_FOR_KINDS = re.compile(rf"# (?:{'|'.join(_KINDS)})(?: or \w+)?:")
"""Marks a line of the blank data file that is for some kinds only."""


def new(folder: Annotated[Path, typer.Argument(help="Where to put project.yaml.")]) -> None:
    """Start a project from a small working example."""
    target = folder / "project.yaml"
    if not write_new(target, (shipped("examples") / "starter.yaml").read_bytes()):
        raise InputError(Problem("exists already; choose another folder", str(target)))
    print(f"Wrote {target}. Edit it, then run: anchorcalcs report {target} -o {folder / 'report'}")


def anchor(
    file: Annotated[Path, typer.Argument(help="The data file to write, such as rod.yaml.")],
    kind: Annotated[str, typer.Option(help="mechanical, bonded or headed.")] = "mechanical",
) -> None:
    """Start an anchor's data file, which says where an assessment keeps each figure."""
    if (kind := kind.lower()) not in _KINDS:
        raise InputError(f"the kind {kind!r} is not known; use {', '.join(_KINDS)}")
    lines = (shipped("templates") / "anchor.yaml").read_text(encoding="utf-8").splitlines(True)
    blank = "".join(e for e in lines if not (only := _FOR_KINDS.search(e)) or kind in only[0])
    if not write_new(file, blank.replace("KIND", kind).encode()):
        raise InputError(Problem("exists already; choose another name", str(file)))
    print(f"Wrote {file}. Fill it in, then look it over with: anchorcalcs catalogue {file}")


def catalogue(
    words: Annotated[
        list[str] | None,
        typer.Argument(help="A product, material, size or part, in any order; or a data file."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")] = False,
    rulings: Annotated[
        bool, typer.Option("--rulings", help="List the rulings and errata.")
    ] = False,
    corrections: Annotated[
        bool, typer.Option("--corrections", help="List the corrections to earlier versions.")
    ] = False,
) -> None:
    """Look up the manufacturers' figures, such as: catalogue dynabolt zinc M10."""
    from anchorcalcs.anchors import lookup
    from anchorcalcs.catalogue.corrections import corrections_markdown
    from anchorcalcs.catalogue.rulings import rulings_markdown

    if rulings:
        print(rulings_markdown(), end="")
    elif corrections:
        print(corrections_markdown(), end="")
    elif as_json:
        print(json.dumps(lookup.look_up(*words or ()).to_dict(), indent=2))
    elif not words:
        print_table(lookup.overview())
        print("\nAdd a product, material, size or part to see its figures.")
    else:
        for table in lookup.look_up(*words).tables:
            print(table.source)
            print_table(lookup.grid(table), indent="  ")
            print()


def schema(
    anchor: Annotated[
        bool, typer.Option("--anchor", help="That of an anchor's data file.")
    ] = False,
) -> None:
    """Print the JSON Schema of the project file."""
    from anchorcalcs.project.anchor_file import AnchorFile
    from anchorcalcs.project.models import Project

    found = AnchorFile.model_json_schema()
    if not anchor:
        project = Project.model_json_schema()
        project["$defs"] |= found.pop("$defs") | {"AnchorFile": found}
        found = project
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    print(json.dumps(dialect | found, indent=2))
