"""Validate plain data into models, and list every problem in the user's terms."""

import contextlib
import itertools
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from anchorcalcs.basics.errors import Problem
from anchorcalcs.project import consistency
from anchorcalcs.project.fields import Finding, suggestion
from anchorcalcs.project.models import Anchor, Base, Fixing, Layout, ProjectInfo
from anchorcalcs.project.yaml_reader import key_form, line_of

Model = TypeVar("Model", bound=BaseModel)

_MESSAGES = {
    "missing": "is missing; add it",
    "model_type": "must be a set of keys and values, such as {key: value}",
    "dict_type": "must be a set of keys and values, such as {key: value}",
    "list_type": "must be a list; start each item with a dash",
    "too_short": "is empty; add at least one",
}


Context = Mapping[str, object] | None
"""The project's `units`, and whether it `asks` about a number that suits the other system."""


def units_of(project: Any) -> str:
    """Of a project file's data, which may have other faults."""

    def under(data: Any, key: str) -> Any:
        items = data.items() if isinstance(data, Mapping) else ()
        return next((value for name, value in items if key_form(str(name)) == key), None)

    info = {"name": "any", "units": under(under(project, "project"), "units") or "si"}
    found = validate(ProjectInfo, info)[0]
    return found.units if found else "si"


def validate(
    model: type[Model], data: Any, context: Context = None
) -> tuple[Model | None, list[Finding]]:
    try:
        return model.model_validate(data, context=context), []
    except ValidationError as error:
        errors = error.errors(include_url=False, include_input=False)
        return None, [_explain(model, each) for each in errors]


def validate_fixing(
    data: Any, partial_anchor: bool, context: Context
) -> tuple[Fixing | None, list[Finding]]:
    """The fixing if its fields are sound, and all that is wrong within its sections."""
    fixing, findings = validate(Fixing, data, context)
    if isinstance(data, Mapping):
        findings += _section_findings(fixing, data, partial_anchor)
    return fixing, findings


def _section_findings(
    fixing: Fixing | None, data: Mapping[str, Any], partial_anchor: bool
) -> Iterator[Finding]:
    """Each sound section is checked even if another is not, so that one run lists everything."""
    sections = {key_form(str(key)): value for key, value in data.items()}
    checks: Any = (
        ("anchor", Anchor, lambda anchor: consistency.anchor_findings(anchor, partial_anchor)),
        ("base", Base, consistency.base_findings),
        ("layout", Layout, consistency.layout_findings),
    )
    for name, model, check in checks:
        with contextlib.suppress(ValidationError):
            section = getattr(fixing, name) if fixing else model.model_validate(sections.get(name))
            yield from (((name, *path), message) for path, message in check(section))


def located(findings: list[Finding], data: Any, file: str) -> list[Problem]:
    def field(path: tuple[str | int, ...]) -> str:
        steps = (f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in path)
        return "".join(steps).lstrip(".")

    return [
        Problem(message, file, line_of(data, path) if file else None, field(path))
        for path, message in findings
    ]


def _explain(model: type[BaseModel], error: Any) -> Finding:
    # Pydantic puts the branch of a union, and "[key]", into the path.
    path = tuple(s for s in error["loc"] if not (isinstance(s, str) and s.startswith("[")))
    if error["type"] == "extra_forbidden":
        return path, f"is not a known key; {suggestion(str(path[-1]), _keys(model, error['loc']))}"
    if error["type"] == "value_error":
        return path, str(error["ctx"]["error"])
    if error["type"] == "too_long":
        return path, f"has more than {error['ctx']['max_length']} items; split it"
    return path, _MESSAGES.get(error["type"], error["msg"])


def _keys(model: type[BaseModel], location: tuple[str | int, ...]) -> list[str]:
    """The keys allowed beside the last step of `location`."""
    for step, following in itertools.pairwise(location):
        if step in model.model_fields:
            inner = list(_models_in(model.model_fields[str(step)].annotation))
            model = inner[-1 if following == "[table]" else 0]
    return [field.alias or name for name, field in model.model_fields.items()]


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _models_in(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
