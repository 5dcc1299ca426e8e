"""Spare a report the slow imports that papermill and nbconvert make for other work.

JupyterLab installs `rfc3987_syntax`, which jsonschema imports if it can, at a cost of seconds.
It serves IRI formats, which no notebook schema uses.
"""

import importlib
import importlib.util
import sys
from pathlib import Path
from types import ModuleType

_SLOW = "rfc3987_syntax"

if _SLOW not in sys.modules:
    sys.modules[_SLOW] = None  # type: ignore[assignment]
    try:
        importlib.import_module("jsonschema")
    finally:
        del sys.modules[_SLOW]


def import_alone(name: str) -> ModuleType:
    """A module without its packages' own imports. A later import of those reuses it."""
    package, *rest = name.split(".")
    if not {name, package} & sys.modules.keys() and (found := importlib.util.find_spec(package)):
        path = Path(found.origin or "").parent.joinpath(*rest).with_suffix(".py")
        spec = importlib.util.spec_from_file_location(name, path)
        if spec and spec.loader and path.is_file():
            sys.modules[name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(sys.modules[name])
    return importlib.import_module(name)
