"""Import jsonschema quickly, before papermill or nbconvert do.

JupyterLab installs `rfc3987_syntax`, which jsonschema imports if it can, at a cost of seconds.
It serves IRI formats, which no notebook schema uses.
"""

import importlib
import sys

_SLOW = "rfc3987_syntax"

if _SLOW not in sys.modules:
    sys.modules[_SLOW] = None  # type: ignore[assignment]
    try:
        importlib.import_module("jsonschema")
    finally:
        del sys.modules[_SLOW]
