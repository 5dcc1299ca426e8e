"""Lets Jupyter show an object richly, without the object's module knowing about pages."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayed:
    _repr_mimebundle_: ClassVar[Callable[..., Any]]
    """Supplied by the package's root, which alone stands above both this and the pages."""
