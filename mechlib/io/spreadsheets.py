"""CSV and XLSX files as rows of cells. Nothing in a file is evaluated, and text is written as text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from mechlib.errors import MechlibError, quote
from mechlib.io.files import File, as_path, decode, read_bytes, write

MAX_ROWS = 5000
MAX_COLUMNS = 200
MAX_SHEETS = 20
MAX_LINES = 100_000  # empty ones included
MAX_UNPACKED = 20_000_000
MAX_ROWS_ABOVE = 50  # the headings must be among this many rows at the top
_FULL_WIDTH = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # as East Asian keyboards type them
_INVISIBLE = dict.fromkeys([*range(0x200B, 0x2010), 0xFEFF])

NumberedRow = tuple[int, list[Any]]
"""A row's number, as a spreadsheet shows it, and its cells: text, or from a workbook also numbers."""


class Grid(NamedTuple):
    """One way to read a file: a sheet of a workbook, or the text cut at one `separator`."""

    sheet: str
    separator: str
    rows: list[NumberedRow]


class Unreadable(NamedTuple):
    """A cell that holds neither text nor a number."""

    reason: str


UNCLOSED = Unreadable("has a quotation mark that is never closed.")


def read_grids(path: Path, encoding: str | None) -> list[Grid]:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise MechlibError("it is an old or password-protected Excel file: save it as plain XLSX or as CSV.")
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data)
    text = decode(data, encoding)
    if not text.strip():
        raise MechlibError("the file is empty.")
    marks = [mark for mark in ",;\t|" if mark in text] or [","]
    return [Grid("", mark, _kept(_fields(text, mark))) for mark in marks]


def write_rows(file: File, rows: Iterable[Sequence[str | float | None]]) -> None:
    suffix = as_path(file).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise MechlibError(f"{quote(str(file))} should end in .csv or .xlsx.")
    write(file, _csv(rows) if suffix == ".csv" else _xlsx(rows))


def _fields(text: str, separator: str) -> Iterator[list[Any]]:
    """Cut at the wrong separator, a quotation may well look unclosed, so that fault is only noted."""
    try:
        for row in csv.reader(io.StringIO(f"{text}\n\0"), delimiter=separator, skipinitialspace=True):
            if row != ["\0"]:  # the mark of the end, which an open quotation swallows
                yield [UNCLOSED] if row and "\0" in row[-1] else row
    except csv.Error:  # it ran on past the longest cell allowed
        yield [UNCLOSED]


def _kept(rows: Iterable[Sequence[Any]]) -> list[NumberedRow]:
    """The rows that are not empty, without the empty cells at their ends."""
    kept = []
    for number, row in enumerate(rows, 1):
        cells = [_trimmed(cell) if isinstance(cell, str) else cell for cell in row]
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise MechlibError(f"row {number} has more than {MAX_COLUMNS} columns, which is the limit.")
        if cells:
            kept.append((number, cells))
        if len(kept) > MAX_ROWS + MAX_ROWS_ABOVE or number > MAX_LINES:
            raise MechlibError(f"it has more than {MAX_ROWS} rows, which is the limit.")
    return kept


def _trimmed(cell: str) -> str:
    cell = cell.translate(_FULL_WIDTH).translate(_INVISIBLE).strip()
    return cell[1:-1].strip() if cell[:1] in ("“", "„", "‘") and cell[-1:] in ("”", "“", "’") else cell


def _workbook(data: bytes) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise MechlibError(
                    f"unpacked, it is larger than the limit of {MAX_UNPACKED // 1_000_000} MB."
                )
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not needed
            values = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = load_workbook(io.BytesIO(data), read_only=True, data_only=False)
            sheets = zip(values.worksheets[:MAX_SHEETS], formulas.worksheets, strict=False)
            return [Grid(sheet.title, "", _kept(_cells(sheet, twin))) for sheet, twin in sheets]
    except MechlibError:
        raise
    except Exception:  # a damaged workbook fails in the zip, XML or cell readers, each with its own errors
        raise MechlibError(
            "it is damaged, or is not an XLSX workbook: save it again as XLSX or CSV."
        ) from None


def _cells(with_values: Any, with_formulas: Any) -> Iterator[list[Any]]:
    """The rows of one sheet, which is opened twice: for its stored values, and for its formulas."""
    with_values.reset_dimensions()  # some programs state them wrongly
    with_formulas.reset_dimensions()
    rows_of_values = with_values.iter_rows(values_only=True)
    rows_of_formulas = with_formulas.iter_rows(values_only=True)
    for values, formulas in zip(rows_of_values, rows_of_formulas, strict=True):
        if len(values) > MAX_COLUMNS and all(value is None for value in formulas[MAX_COLUMNS:]):
            values = values[:MAX_COLUMNS]
        yield list(map(_cell, values, formulas))


def _cell(value: Any, formula: Any) -> Any:
    if value is None:
        if formula is None or '""' in str(formula):  # a formula that gives empty text stores none
            return ""
        return Unreadable("its formula has no stored value: open the workbook and save it again.")
    if isinstance(value, bool):
        return str(value)
    if not isinstance(value, str | int | float):
        return Unreadable("the spreadsheet has made it a date or a time: type it again as a decimal number.")
    return value


def _csv(rows: Iterable[Sequence[str | float | None]]) -> bytes:
    """With the byte-order mark that Excel needs, and an apostrophe before what would be a formula."""
    lines = io.StringIO()
    writer = csv.writer(lines)
    formula = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]*[-=+@＝＋－＠])")
    for row in rows:
        writer.writerow([formula.sub("'", cell) if isinstance(cell, str) else cell for cell in row])
    return lines.getvalue().encode("utf-8-sig", "replace")


def _xlsx(rows: Iterable[Sequence[str | float | None]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("answers")
    sheet.freeze_panes = "B2"
    sheet.sheet_format.defaultColWidth = 16

    def text(value: str) -> Any:
        cell = WriteOnlyCell(sheet, "".join(c if c.isprintable() else " " for c in value))
        cell.data_type, cell.quotePrefix = "s", True
        return cell

    for row in rows:
        sheet.append([text(value) if isinstance(value, str) else value for value in row])
    book.save(file)
    return file.getvalue()
