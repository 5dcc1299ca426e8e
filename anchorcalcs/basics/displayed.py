"""Lets Jupyter show an object richly, without the object's module knowing about pages."""

from importlib import import_module
from typing import Any


class Displayed:
    def _repr_mimebundle_(self, **_options: object) -> Any:
        return import_module("anchorcalcs.lab.display").bundle(self)
