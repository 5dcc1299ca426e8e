"""The commands that help to write a project file."""

import json
import re
from pathlib import Path
from typing import Annotated

import typer

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.basics.resources import shipped, write_new
from anchorcalcs.cli.console import print_table

Code = Annotated[str, typer.Option(help="The data file's code: en1992 or aci318.")]
_CODES = ("en1992", "aci318")
_ACI_EXAMPLES = {
    "mechanical": "us-wedge.yaml",
    "bonded": "us-adhesive.yaml",
    "headed": "us-bolt.yaml",
}
_KINDS = tuple(_ACI_EXAMPLES)
_FOR_KINDS = re.compile(rf"# (?:{'|'.join(_KINDS)})(?: or \w+)?:")
"""Marks a line of the blank data file that is for some kinds only."""


def _chosen(what: str, word: str, known: tuple[str, ...]) -> str:
    if word.lower() not in known:
        raise InputError(f"the {what} {word!r} is not known; use {' or '.join(known)}")
    return word.lower()


def new(
    folder: Annotated[Path, typer.Argument(help="Where to put project.yaml.")],
    units: Annotated[str, typer.Option(help="si; or us, with an anchor for ACI 318.")] = "si",
) -> None:
    """Start a project from a small working example."""
    target, is_us = folder / "project.yaml", _chosen("system", units, ("si", "us")) == "us"
    if not write_new(target, (shipped("examples") / f"starter{'-us' * is_us}.yaml").read_bytes()):
        raise InputError(Problem("exists already; choose another folder", str(target)))
    if is_us:
        data_file = Path("anchors", _ACI_EXAMPLES["mechanical"])
        write_new(folder / data_file, (shipped("examples") / data_file).read_bytes())
    print(f"Wrote {target}. Edit it, then run: anchorcalcs report {target} -o {folder / 'report'}")


def anchor(
    file: Annotated[Path, typer.Argument(help="The data file to write, such as rod.yaml.")],
    kind: Annotated[str, typer.Option(help="mechanical, bonded or headed.")] = "mechanical",
    code: Code = "en1992",
) -> None:
    """Start an anchor's data file, which says where its assessment or report keeps each figure."""
    kind = _chosen("kind", kind, _KINDS)
    if _chosen("code", code, _CODES) == "aci318":
        start = (shipped("examples") / "anchors" / _ACI_EXAMPLES[kind]).read_text(encoding="utf-8")
    else:
        lines = (shipped("templates") / "anchor.yaml").read_text(encoding="utf-8").splitlines(True)
        start = "".join(e for e in lines if not (only := _FOR_KINDS.search(e)) or kind in only[0])
    if not write_new(file, start.replace("KIND", kind).encode()):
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
    code: Code = "en1992",
) -> None:
    """Print the JSON Schema of the project file."""
    from anchorcalcs.project.aci_file import AciFile
    from anchorcalcs.project.anchor_file import AnchorFile
    from anchorcalcs.project.models import Project

    found = (
        AciFile if _chosen("code", code, _CODES) == "aci318" else AnchorFile
    ).model_json_schema()
    if not anchor:
        project = Project.model_json_schema()
        project["$defs"] |= found.pop("$defs") | {"AnchorFile": found}
        found = project
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    print(json.dumps(dialect | found, indent=2))
