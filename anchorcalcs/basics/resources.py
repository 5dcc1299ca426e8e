"""Where the files that ship with the package are, and how they are copied out."""

import contextlib
import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from anchorcalcs.basics.errors import InputError, Problem

_PACKAGE = Path(__file__).parents[1]
FONTS = _PACKAGE / "fonts"


def shipped(folder: str) -> Path:
    """A folder that is inside the package in a wheel, and beside it in a checkout."""
    installed = _PACKAGE / "shipped" / folder
    return installed if installed.is_dir() else _PACKAGE.parent / folder


def write_new(target: Path, content: bytes) -> bool:
    """Write a file unless it exists, for it may hold someone's work. Says whether it wrote."""
    if os.path.lexists(target):
        return False
    write_all_new({target: content})
    return True


def write_all_new(files: Mapping[Path, bytes], private: Path | None = None) -> None:
    """All of the files or none, and then none of their folders either. Never over another file."""
    made: list[Path] = []
    try:
        for target, content in files.items():
            for folder in reversed([each for each in target.parents if not each.exists()]):
                folder.mkdir()
                made.append(folder)
            mode = 0o600 if target == private else 0o666
            with open(target, "xb", opener=partial(os.open, mode=mode)) as file:
                made.append(target)
                file.write(content)
    except BaseException as error:
        for path in reversed(made):
            with contextlib.suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        if isinstance(error, OSError):
            message = f"cannot be created: {error.strerror}; choose another place"
            raise InputError(Problem(message, str(target))) from error
        raise
