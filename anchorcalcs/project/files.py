"""Read the user's files, in whatever encoding they were saved."""

import codecs
from pathlib import Path

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.project import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    try:
        if path.is_dir():
            raise InputError(Problem("is a folder; name a file in it", str(path)))
        with path.open("rb") as file:
            content = file.read(most + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(Problem(f"cannot be read: {reason}", str(path))) from error
    if len(content) > most:
        raise InputError(Problem(f"is larger than {most // 10**6} MB; split it", str(path)))
    return content


def decode(content: bytes, name: str) -> str:
    return decode_with_name(content, name)[0]


def decode_with_name(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """Text by its byte-order mark, else UTF-16 if it looks so, else UTF-8, else Windows-1252."""
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), encoding)
    if not marked and content.count(0) > len(content) // 4:
        marked = "utf-16-be" if content[::2].count(0) > content[1::2].count(0) else "utf-16-le"
    for codec in [marked] if marked else ["utf-8", "cp1252"]:
        try:
            text = content.decode(codec)
        except UnicodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a"), codec.removesuffix("-sig")
    raise InputError(Problem("is not text in a known encoding; save it as UTF-8", name))
