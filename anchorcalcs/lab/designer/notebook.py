"""The designer for Python and notebooks."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.resources import shipped
from anchorcalcs.basics.results import FixingResult
from anchorcalcs.checking.assessing import assessed
from anchorcalcs.lab.designer.addresses import Address
from anchorcalcs.lab.designer.desk import Desk
from anchorcalcs.lab.designer.document import Document
from anchorcalcs.lab.designer.form import FIELDS, text_of
from anchorcalcs.lab.designer.session import Session
from anchorcalcs.lab.designer.window import Window, script, styles
from anchorcalcs.project.fields import as_typed
from anchorcalcs.project.loading import load_fixing, load_project
from anchorcalcs.project.models import Fixing


def _alone(fixing: Fixing) -> bytes:
    name, data = fixing.title or fixing.id, as_typed(fixing, fixing.units, exclude_unset=True)
    info = {"name": name} | ({"units": fixing.units} if fixing.units != "si" else {})
    project = {"format": 1, "project": info, "fixings": [data]}
    return yaml.safe_dump(
        project, sort_keys=False, allow_unicode=True, default_flow_style=None
    ).encode()


class FieldValue:
    """A field of the chosen fixing, or of the project."""

    def __init__(self, window: Window, path: str) -> None:
        self._window, self._steps = window, tuple(path.split("."))

    def _address(self) -> Address:
        is_of_a_fixing = self._steps[0] != "project"
        return self._window.desk.session.chosen * is_of_a_fixing + self._steps

    @property
    def value(self) -> str:
        return text_of(self._window.desk.session, self._address())

    @value.setter
    def value(self, text: str) -> None:
        self._window.desk.edit(self._address(), text)
        self._window.outdate()


class Designer:
    """Edits the project file `project`; or, with no file, `fixing` or a small example."""

    def __init__(
        self,
        fixing: Fixing | Mapping[str, Any] | None = None,
        *,
        project: str | os.PathLike[str] | None = None,
    ) -> None:
        if project and fixing:
            raise InputError("give a fixing or a project, not both")
        if project:
            self._session = Session(Path(project).absolute())
        else:
            start = fixing or load_project(shipped("examples") / "starter.yaml").fixings[0]
            alone = _alone(start if isinstance(start, Fixing) else load_fixing(start))
            self._session = Session(Document(alone))
        self._window = Window(Desk(self._session))
        paths = (path.removeprefix("fixings.#.") for path in FIELDS)
        self.fields = {path: FieldValue(self._window, path) for path in paths if "#" not in path}

    def _follow(self) -> None:
        if self._window.desk.follow():
            self._window.outdate()

    @property
    def result(self) -> FixingResult | None:
        """Of the chosen fixing as it stands; None while it has a problem."""
        self._follow()
        try:
            return assessed(self._session.screening())
        except InputError:
            return None

    def save(self, path: str | os.PathLike[str] | None = None) -> None:
        """With no `path`, the project's own file. Any other is new, or one that this wrote."""
        self._follow()
        self._window.outdate()
        own = self._session.file.path if self._session.file else "designed.yaml"
        self._window.desk.save(Path(path or own))

    @cached_property
    def _widget(self) -> Any:
        import anywidget

        class Widget(anywidget.AnyWidget):
            _esm, _css = script(), styles()

        widget = Widget()
        widget.on_msg(lambda _, request, __: self._window.receive(request, widget.send))
        return widget

    def _repr_mimebundle_(self, **options: object) -> Any:
        data, metadata = self._widget._repr_mimebundle_(**options)
        return data | {"text/plain": "<the designer's form>"}, metadata
