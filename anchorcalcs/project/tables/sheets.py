"""A table file as rows of text."""

import csv
import io
import re
import zipfile
import zlib
from dataclasses import dataclass

from anchorcalcs.errors import InputError, Problem
from anchorcalcs.project import limits
from anchorcalcs.project.files import decode_with_name

_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
HEADER_SEARCH = 200
"""Rows in which the header must stand."""


@dataclass(frozen=True)
class Sheet:
    """One way to see the file: a worksheet, or the text split at one delimiter."""

    description: str
    name: str = ""
    delimiter: str = ""
    text: str = ""
    cells: tuple[list[str], ...] = ()
    first_row: int = 1

    def rows(self, most: int | None = None) -> list[list[str]]:
        if not self.delimiter:
            return list(self.cells[:most])
        lines = io.StringIO(self.text, newline="")
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=not most)
        rows: list[list[str]] = []
        try:
            for row in reader:
                rows.append([cell.strip() for cell in row])
                if len(rows) == most:
                    break
        except csv.Error as error:
            if not most:
                message = f"cannot be split into cells: {error}; check its quotes"
                raise InputError(Problem(message, line=len(rows) + self.first_row)) from error
        return rows


def open_sheets(content: bytes, encoding: str | None) -> list[Sheet]:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _worksheets(content)
    text, codec = decode_with_name(content, "", encoding)
    delimiters, first_row = list(_DELIMITERS), 1
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*[;,\t]*(\r\n?|\n)', text, re.IGNORECASE):
        text, delimiters, first_row = text[declared.end() :], [declared[1]], 2
    return [
        Sheet(f"{codec} text with {_DELIMITERS.get(d, repr(d))}", "", d, text, (), first_row)
        for d in delimiters
    ]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else repr(cell)
    return str(cell).strip()


def _worksheets(content: bytes) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(b"PK"):
            _refuse_vast(zipfile.ZipFile(io.BytesIO(content)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = {
            n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in book.sheet_names
        }
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"is not a readable workbook ({error}); save it as xlsx or CSV") from error
    return [
        Sheet(f"sheet {name}", name, cells=tuple([_text(cell) for cell in row] for row in grid))
        for name, grid in grids.items()
    ]


def _refuse_vast(archive: zipfile.ZipFile) -> None:
    """The reader holds a sheet as a full grid, so one far cell could exhaust the memory."""
    mend = "copy the table into a new workbook, or save it as CSV"
    if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_BYTES:
        raise InputError(f"unpacks to more than {limits.UNPACKED_BYTES // 10**6} MB; {mend}")
    for name in archive.namelist():
        if "worksheets/" in name and name.endswith(".xml"):
            filled = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>', archive.read(name))
            columns = max(
                (_column_number(letters) for letters in {c for c, _ in filled}), default=0
            )
            if columns * max((int(row) for _, row in filled), default=0) > limits.TABLE_CELLS:
                raise InputError(f"has a sheet of more than {limits.TABLE_CELLS} cells; {mend}")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
