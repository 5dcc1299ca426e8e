"""Where the files that ship with the package are, and how they are copied out."""

from pathlib import Path

from anchorcalcs.errors import InputError, Problem

_PACKAGE = Path(__file__).parent
FONTS = _PACKAGE / "fonts"


def shipped(folder: str) -> Path:
    """A folder that is inside the package in a wheel, and beside it in a checkout."""
    installed = _PACKAGE / "shipped" / folder
    return installed if installed.is_dir() else _PACKAGE.parent / folder


def write_new(target: Path, content: bytes) -> bool:
    """Write a file unless it exists, for it may hold someone's work. Says whether it wrote."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists():
            return False
        with target.open("xb") as file:
            file.write(content)
    except OSError as error:
        message = f"cannot be created: {error.strerror}; choose another place"
        raise InputError(Problem(message, str(target))) from error
    return True
