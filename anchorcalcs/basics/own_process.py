"""Savings for a process that is ours alone: the command's, or a worker's. Never a caller's."""

import gc
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

_UNUSED = "rfc3987_syntax"
"""JupyterLab installs it, and jsonschema then spends seconds on it, for formats that no notebook
schema uses."""
_DEFERRED = ("nbconvert", "nbconvert.exporters")
"""They import every stock exporter, and a report needs the base class alone."""


class _OnFirstUse(SourceFileLoader):
    """Runs a package's own code only when one of its names is asked for."""

    def exec_module(self, module: ModuleType) -> None:
        def run_and_get(name: str) -> Any:
            del module.__getattr__
            SourceFileLoader.exec_module(self, module)
            return getattr(module, name)

        vars(module)["__getattr__"] = run_and_get


class _SparingFinder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, _target: ModuleType | None = None, /
    ) -> ModuleSpec | None:
        if name == _UNUSED:
            raise ModuleNotFoundError(name=name)
        spec = PathFinder.find_spec(name, path) if name in _DEFERRED else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _OnFirstUse(name, spec.loader.path)
        return spec


def economise() -> None:
    # Imports and load tables make many objects and few cycles, so collecting often only costs time.
    gc.set_threshold(1_000_000, 20, 20)
    sys.meta_path.insert(0, _SparingFinder())
