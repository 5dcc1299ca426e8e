"""Small builders that many tests share."""

import json
from dataclasses import is_dataclass
from pathlib import Path

import anchorcalcs
from anchorcalcs.basics.resources import shipped
from anchorcalcs.basics.text import Run
from anchorcalcs.page.blocks import Panel

DATA = Path(__file__).parent / "data"
EXAMPLES = shipped("examples")
TEMPLATES = shipped("templates")


def fixing(**changes):
    """A lone zinc M10 DynaBolt at 44 mm in thick C25/30, with sections replaced."""
    return {
        "id": "F1",
        "anchor": {"product": "dynabolt", "size": "M10", "h_ef": 44},
        "base": concrete(),
        "loads": [{"name": "A", "N": 2}],
    } | changes


def concrete(material="C25/30", thickness=1000, cracked=False, **more):
    return {"material": material, "cracked": cracked, "thickness": thickness, **more}


def project(*fixings, **info):
    return {"project": {"name": "Test", **info}, "fixings": list(fixings)}


def result(**changes):
    return anchorcalcs.check(project(fixing(**changes))).fixings[0]


def note_ids(found, kind=None):
    return [note.id for note in found.notes if kind in (None, note.kind)]


def utilisations(found):
    return {name: check.utilisation for name, check in found.checks.items()}


def write_project(folder, data, name="project.yaml"):
    path = folder / name
    path.write_text(json.dumps(data, ensure_ascii=False, indent=1), encoding="utf-8")
    return path


def vmz(size="M16", material="zinc", **changes):
    """The sections that make `fixing` a lone VMZ anchor in thick, cracked C20/25."""
    anchor = {"product": "vmz-dynamic", "size": size, "material": material}
    return {
        "anchor": anchor,
        "base": concrete("C20/25", cracked=True, crack_control=True),
    } | changes


def words(*sections):
    """All the text of some sections of a calculation, with symbols spelt as N_Sd."""

    def strings(item):
        if isinstance(item, Run):
            yield item.text
        elif isinstance(item, str):
            yield f" {item} "
        elif isinstance(item, tuple | list):
            yield from (string for each in item for string in strings(each))
        elif is_dataclass(item) and not isinstance(item, Panel):
            yield from strings(list(vars(item).values()))

    return " ".join("".join(strings([section.blocks for section in sections])).split())
