"""The widgets that edit one fixing. They hold no state: each change goes to `edit`."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets

from anchorcalcs.basics.errors import InputError
from anchorcalcs.catalogue.products import NAMES
from anchorcalcs.lab.designer import fields, typed
from anchorcalcs.lab.designer.document import Keys, get
from anchorcalcs.lab.designer.fields import Field, Situation

_LOOK = {"style": {"description_width": "205px"}, "layout": {"width": "420px", "flex": "none"}}
_WORDS = {"true": "yes", "false": "no", **NAMES}
_MOST_ROWS = 40
_TABS = {
    "Anchor": fields.ANCHOR,
    "Geometry": fields.GEOMETRY,
    "Loads": fields.LOADS,
    "Fatigue": fields.FATIGUE,
    "Other": fields.CONDITIONS,
    "Project": fields.PROJECT,
}

Edit = Callable[[Keys, Any], None]


def button(words: str, action: Callable[[], object], width: str = "auto") -> Any:
    made = widgets.Button(description=words, layout={"width": width, "flex": "none"})
    made.on_click(lambda _: action())
    return made


def reveal(widget: Any, is_shown: object) -> None:
    widget.layout.display = None if is_shown else "none"


class Form:
    def __init__(self, edit: Edit) -> None:
        self._edit, self._is_filling = edit, False
        self._cases: list[Any] = []
        self._fields = {field.path: field for listed in _TABS.values() for field in listed}
        self.widgets = {path: self._widget(field) for path, field in self._fields.items()}
        hint = "In place of a grid: x, y on a line for each anchor"
        self.points = widgets.Textarea(
            description="Or points (mm)", placeholder=hint, rows=3, **_LOOK
        )
        hint = "It replaces the cases above."
        self.paste = widgets.Textarea(
            description="Paste from a spreadsheet", placeholder=hint, **_LOOK
        )
        self._watch(
            self.points, lambda text: edit(("layout", "points"), typed.points_from(text) or None)
        )
        self._table, self._fault, self.preview = widgets.VBox(), widgets.Label(), widgets.HTMLMath()
        add = button("Add a case", lambda: self._set_cases([*self._cases, {}]))
        take = button("Take what is pasted", self._take_paste)
        self._typed = widgets.VBox(
            [self._table, add, self.paste, take, self._fault], layout={"flex": "none"}
        )
        self._no_fatigue = widgets.Label("This anchor is not approved for fatigue.")
        more = {
            "Geometry": [self.points],
            "Loads": [self._typed, self.preview],
            "Fatigue": [self._no_fatigue],
        }
        pages = [
            widgets.VBox(
                [*(self.widgets[f.path] for f in listed), *more.get(name, ())],
                layout={"height": "400px", "overflow": "hidden auto"},
            )
            for name, listed in _TABS.items()
        ]
        self.tabs = widgets.Tab(
            pages, titles=list(_TABS), layout={"width": "500px", "flex": "none"}
        )

    def _watch(self, widget: Any, act: Callable[[str], None]) -> None:
        def changed(change: Any) -> None:
            if not self._is_filling:
                act(change["new"] or "")

        widget.observe(changed, "value")

    def _widget(self, field: Field) -> Any:
        if field.choices:
            made = widgets.Dropdown(description=field.label, **_LOOK)
        else:
            made = widgets.Text(description=field.label, placeholder=field.if_empty, **_LOOK)

        self._watch(made, lambda text: self._edit(tuple(field.path.split(".")), field.read(text)))
        return made

    def _set_cases(self, cases: list[Any]) -> None:
        self._edit(("loads",), cases or None)
        self._lay_out_cases()

    def _take_paste(self) -> None:
        try:
            if self.paste.value.strip():
                self._set_cases(typed.pasted_cases(self.paste.value))
        except InputError as error:
            self._fault.value = f"Not taken: {error}"
        else:
            self._fault.value = self.paste.value = ""

    def _lay_out_cases(self) -> None:
        def cell(row: int, key: str, width: str) -> Any:
            made = widgets.Text(
                typed.shown(get(self._cases, (row, key))),
                layout={"width": width},
                tooltip=f"{key} of case {row + 1}",
            )
            read = typed.words if key == "name" else typed.stored
            self._watch(made, lambda text: self._edit(("loads", row, key), read(text)))
            return made

        def without(row: int) -> None:
            self._set_cases(self._cases[:row] + self._cases[row + 1 :])

        widths = {"name": "72px"} | dict.fromkeys(fields.UNITS, "50px")
        heads = {"name": "Case"} | {key: f"{key}<br>{unit}" for key, unit in fields.UNITS.items()}
        rows = [
            [
                widgets.HTML(f'<div style="line-height:1.2">{heads[k]}</div>', layout={"width": w})
                for k, w in widths.items()
            ]
        ]
        for row in range(min(len(self._cases), _MOST_ROWS)):
            rows.append(
                [
                    *(cell(row, k, w) for k, w in widths.items()),
                    button("×", partial(without, row), "34px"),
                ]
            )
        if (hidden := len(self._cases) - _MOST_ROWS) > 0:
            rows.append([widgets.Label(f"{hidden} more cases are checked, but not shown.")])
        before, self._table.children = self._table.children, [widgets.HBox(row) for row in rows]
        for widget in (each for box in before for each in (*box.children, box)):
            widget.close()

    def show(self, now: Situation, project: Any, afresh: bool) -> None:
        """What is being typed is left alone, unless `afresh`."""
        self._is_filling = True
        try:
            for path, field in self._fields.items():
                keys, widget = tuple(path.split(".")), self.widgets[path]
                value = typed.shown(get(project if keys[0] == "project" else now.data, keys))
                if path == "environment.exposure" and isinstance(now.has("environment"), str):
                    value = now.has("environment")
                if field.choices:
                    listed = dict.fromkeys(["", *field.choices(now), value])
                    options = tuple(
                        (_WORDS.get(c, c) or f"({field.if_empty or 'choose'})", c) for c in listed
                    )
                    widget.options = options if options != widget.options else widget.options
                if field.choices or afresh or (not value and widget.value.strip()):
                    widget.value = value
                reveal(widget, value or field.applies(now))
            loads, points = now.has("loads"), now.has("layout.points")
            self._cases = list(loads) if isinstance(loads, list) else []
            reveal(self._typed, not isinstance(loads, Mapping))
            reveal(self._no_fatigue, not now.takes_fatigue)
            if afresh or not points:
                self.points.value = "\n".join(
                    map(typed.shown, points if isinstance(points, list) else ())
                )
            if afresh:
                self._lay_out_cases()
        finally:
            self._is_filling = False
