"""Where the files that ship with the package are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
FONTS = _PACKAGE / "fonts"


def shipped(folder: str) -> Path:
    """A folder that is inside the package in a wheel, and beside it in a checkout."""
    installed = _PACKAGE / "shipped" / folder
    return installed if installed.is_dir() else _PACKAGE.parent / folder
