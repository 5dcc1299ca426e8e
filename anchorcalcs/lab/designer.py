"""A form for one fixing, with a live drawing and utilisations."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import yaml

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.basics.resources import shipped, write_new
from anchorcalcs.basics.results import FixingResult
from anchorcalcs.basics.text import text
from anchorcalcs.catalogue import products
from anchorcalcs.checking.assessing import assessed
from anchorcalcs.checking.trial import screened
from anchorcalcs.lab.display import describe
from anchorcalcs.page import blocks, figures
from anchorcalcs.project.consistency import completed
from anchorcalcs.project.loading import load_fixing, load_project
from anchorcalcs.project.models import SIDES, Fixing
from anchorcalcs.project.yaml_reader import read_yaml
from anchorcalcs.render.html import notebook_html

_CHOICES = {
    "anchor.product": list(products.NAMES),
    "anchor.material": ["zinc", "stainless", "hcr"],
    "base.cracked": ["", "false", "true"],
    "load_basis": ["design", "service"],
}
_FORM = {
    "Fixing": ["id", "title", "load_basis"],
    "Anchor": ["anchor.product", "anchor.material", "anchor.size", "anchor.h_ef"],
    "Base": ["base.material", "base.cracked", "base.thickness"],
    "Layout": ["layout.nx", "layout.ny", "layout.sx", "layout.sy"],
    "Edges": [f"edges.{side}" for side in SIDES],
    "Fixture": ["fixture.thickness", "fixture.width", "fixture.length"],
}


def _as_yaml(data: Any) -> str:
    return yaml.safe_dump(data, sort_keys=False, allow_unicode=True, default_flow_style=None)


def _typed(value: object) -> str:
    return (
        f"{value:.15g}"
        if isinstance(value, float)
        else str(value).lower()
        if isinstance(value, bool)
        else str(value)
    )


class Designer:
    """Starts from `fixing`, or from a small example. An empty field is left out."""

    def __init__(self, fixing: Fixing | Mapping[str, Any] | None = None) -> None:
        start = fixing or load_project(shipped("examples") / "starter.yaml").fixings[0]
        start = start if isinstance(start, Fixing) else load_fixing(start)
        data = start.model_dump(exclude_unset=True)
        data["anchor"] = completed(start.anchor).model_dump(exclude_none=True)
        self.fields = {path: self._field(path, data) for paths in _FORM.values() for path in paths}
        rest = {key: value for key, value in data.items() if value != {}}
        self.fields["more"] = widgets.Textarea(_as_yaml(rest), rows=6, layout={"width": "98%"})
        self.result: FixingResult | None = None
        """Of the form as it stands; None while it has a problem."""
        self._saved: dict[Path, bytes] = {}
        self._view, self._message = widgets.HTMLMath(), widgets.Label()
        self._file = widgets.Text("designed.yaml", description="File")
        button = widgets.Button(description="Save project")
        button.on_click(lambda _: self._save_from_form())
        for field in self.fields.values():
            field.continuous_update = False
            field.observe(lambda _: self._refresh(), "value")
        groups = [
            widgets.VBox([widgets.HTML(f"<b>{name}</b>"), *map(self.fields.get, paths)])
            for name, paths in _FORM.items()
        ]
        self._form = widgets.VBox(
            [
                widgets.HBox(groups, layout={"flex_flow": "row wrap"}),
                widgets.HTML("<b>Loads and anything else</b>, as in a project file"),
                self.fields["more"],
                widgets.HBox([self._file, button, self._message]),
                self._view,
            ]
        )
        self._refresh()

    @staticmethod
    def _field(path: str, data: dict[str, Any]) -> Any:
        """The widget for one key, whose value is taken out of `data`."""
        section, _, key = path.rpartition(".")
        value = _typed((data.get(section, {}) if section else data).pop(key, ""))
        look = {"description": key, "layout": {"width": "230px"}}
        if choices := _CHOICES.get(path):
            choices = ["", *choices] if "file" in data.get(section, {}) else choices
            return widgets.Dropdown(options=choices, value=value or choices[0], **look)
        return widgets.Text(value, **look)

    def _fixing(self) -> Fixing:
        data, problems = read_yaml(self.fields["more"].value, "Loads and anything else")
        if problems or not isinstance(data, dict | None):
            raise InputError(problems or "the loads must start with `loads:`")
        merged = dict(data or {})
        for path in (path for paths in _FORM.values() for path in paths):
            section, _, key = path.rpartition(".")
            target = merged.setdefault(section, {}) if section else merged
            if value := self.fields[path].value.strip():
                if not isinstance(target, dict) or key in target:
                    raise InputError(
                        Problem("is given in its field and below it; keep one", field=path)
                    )
                target[key] = value
        return load_fixing(merged)

    def _refresh(self) -> None:
        self.result = None
        try:
            screening = screened(self._fixing())
        except InputError as error:
            shown: list[blocks.Block] = [
                blocks.Banner("notice", text(str(p))) for p in error.problems
            ]
        else:
            self.result = assessed(screening)
            shown = [figures.general_arrangement(screening), *describe(self.result)]
        self._view.value = notebook_html(shown)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a project file with this fixing. Only a file that this form wrote is replaced."""
        fixing, target = self._fixing(), Path(path).resolve()
        name = fixing.title or fixing.id
        project = {
            "format": 1,
            "project": {"name": name},
            "fixings": [fixing.model_dump(exclude_unset=True)],
        }
        content = _as_yaml(project).encode()
        if (
            target in self._saved
            and target.is_file()
            and target.read_bytes() == self._saved[target]
        ):
            target.write_bytes(content)
        elif not write_new(target, content):
            raise InputError(Problem("exists already; choose another name", str(path)))
        self._saved[target] = content

    def _save_from_form(self) -> None:
        try:
            self.save(self._file.value)
        except InputError as error:
            self._message.value = f"Not saved: {error}"
        else:
            self._message.value = f"Saved {self._file.value}"

    def _repr_mimebundle_(self, **options: object) -> Any:
        return self._form._repr_mimebundle_(**options) | {"text/plain": "<the designer's form>"}
