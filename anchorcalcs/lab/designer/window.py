"""The designer's window. The browser sends what was typed or pressed, and gets the whole page."""

import base64
import json
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import jinja2

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.basics.resources import FONTS, shipped
from anchorcalcs.basics.units import printing_in
from anchorcalcs.lab.designer import problems, views
from anchorcalcs.lab.designer.desk import Desk
from anchorcalcs.lab.designer.form import Form
from anchorcalcs.lab.designer.session import FIXINGS
from anchorcalcs.lab.designer.tree import Keys, get
from anchorcalcs.lab.designer.typed import shown
from anchorcalcs.project.files import read_bytes
from anchorcalcs.project.own_checks import OF_LAYOUT, PROVIDED
from anchorcalcs.render.html import block_styles

Send = Callable[[dict[str, Any]], None]
_FOLDER = shipped("templates") / "designer"
_MOST_DOWNLOADED = 200 * 10**6


def script() -> str:
    return (_FOLDER / "designer.js").read_text(encoding="utf-8")


def styles() -> str:
    font = base64.b64encode((FONTS / "STIXTwoMath-Regular.woff2").read_bytes()).decode()
    face = f'@font-face {{ font-family: "Report Math"; src: url(data:font/woff2;base64,{font}); }}'
    return "\n".join([face, block_styles(), (_FOLDER / "designer.css").read_text(encoding="utf-8")])


@cache
def template(name: str) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(_FOLDER, encoding="utf-8")
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"at": json.dumps, "value": lambda data, key: shown(get(data, (key,)))}
    return environment.get_template(name)


class Window:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._page, self._version = "", 0

    def outdate(self) -> None:
        self._page = ""

    def receive(self, request: Mapping[str, Any], send: Send) -> None:
        """An edit gets no answer, so that fast typing is calculated once."""
        action, address = request["do"], tuple(request.get("at", ()))
        answer = {"view": request["view"], "seen": request["number"]}
        try:
            if action == "edit":
                self.desk.edit(address, request["text"])
            elif action == "download":
                answer |= self._download(address[0])
            elif action != "look":
                self.desk.press(action, address, lambda words: send({"progress": words}))
        except InputError as error:
            self.desk.message = f"Not done: {error}"
        except Exception as error:  # Unsaved work is worth more than a traceback.
            self.desk.message = f"Not done, by a fault of ours; please report it: {error!r}"
        if action != "look":
            self.outdate()
        if action != "edit":
            page = self.page()
            answer |= {"version": self._version}
            send(answer | ({} if request.get("version") == self._version else {"page": page}))

    def _download(self, suffix: str) -> dict[str, str]:
        if not self.desk.report or suffix not in ("pdf", "html"):
            raise InputError("the project has changed since; write the report again")
        content = read_bytes(self.desk.report / f"report.{suffix}", _MOST_DOWNLOADED)
        return {"name": f"report.{suffix}", "content": base64.b64encode(content).decode()}

    def page(self) -> str:
        session = self.desk.session
        before = session.results.folder, session.file and session.file.fault
        is_newer = self.desk.follow()
        if is_newer or before != (session.results.folder, session.file and session.file.fault):
            self.outdate()
        if not self._page:
            self.desk.keep_draft()
            with printing_in(session.units):
                self._page, self._version = self._written(), self._version + 1
        return self._page

    def _written(self) -> str:
        desk, session = self.desk, self.desk.session
        found, result = list[tuple[Keys, Problem]](), dict[str, Any]()
        try:
            screening = session.screening()
            result = views.overview(screening) | {
                "working": views.working(screening, desk.scratch["working"]),
                "table": views.table_as_read(screening),
            }
            result["checks"] = views.checks_of(screening)
        except InputError as error:
            found += problems.of_the_fixing(session, error)
        if session.file is None or not session.file.fault:
            found += problems.of_the_project(session)
        fixings = session.items(FIXINGS), session.document.fixings
        return template("window.html.j2").render(
            desk=desk,
            file=session.file,
            form=Form(session, desk.typing, found),
            fixings=zip(*fixings, session.results.verdicts(session.document), strict=True),
            provided=PROVIDED | OF_LAYOUT,
            result=result,
        )
