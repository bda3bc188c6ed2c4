"""Reads the rows of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from itertools import chain
from typing import Any

from smb_core.files.cells import Cell, is_number, tidy
from smb_core.files.delimited import Row
from smb_core.files.notes import Notes, Question
from smb_core.support.errors import InputError, quoted

MAX_UNPACKED_MB = 60
MAX_WORKBOOK_CELLS = 500_000
_LAST_ROW = 2**20
_CELL_TAG = re.compile(rb"<(?:\w+:)?(c|si)[ >/]")  # a cell, or a shared string
_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[ >/]")
_TOO_MANY = f"The workbook has more than the limit of {MAX_WORKBOOK_CELLS:,} cells. Save it as CSV."


def read_workbook(content: bytes, sheet: str | None, notes: Notes) -> list[Row]:
    try:
        _check_size(content)
        sheets = _read_sheets(content)
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError("The file is not a readable xlsx workbook. Save it again, or as CSV.") from None
    if sheet is None:
        with_numbers = [name for name, rows in sheets.items() if any(is_number(c) for _, row in rows for c in row)]
        if len(with_numbers) > 1:
            raise Question(f"Several sheets hold numbers: {_names(with_numbers)}.", "Name one with {sheet}.")
        sheet = next(iter(with_numbers or sheets), "")
    if sheet not in sheets:
        raise Question(
            f"No sheet is named {quoted(sheet)}. There are: {_names(list(sheets))}.", "Name one with {sheet}."
        )
    _check_formulas(content, sheet)
    if len(sheets) > 1:
        notes.add(f"Read sheet {quoted(sheet)} of {len(sheets)}.")
    return sheets[sheet]


def _names(sheets: list[str]) -> str:
    return ", ".join(map(quoted, sheets[:10]))


def _check_size(content: bytes) -> None:
    """Before any parsing: a small archive can unpack to a huge sheet."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
            raise InputError(f"The workbook unpacks to more than the limit of {MAX_UNPACKED_MB} MB. Save it as CSV.")
        counts = {b"c": 0, b"si": 0}
        for part in archive.infolist():
            for tag in _CELL_TAG.finditer(archive.read(part)):
                counts[tag[1]] += 1
                if counts[tag[1]] > MAX_WORKBOOK_CELLS:
                    raise InputError(_TOO_MANY)


def _read_sheets(content: bytes) -> dict[str, list[Row]]:
    import openpyxl  # slow to import, and most files are CSV

    sheets: dict[str, list[Row]] = {}
    cells = 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which play no part here
        for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # the size a file declares is often wrong
            rows = sheets[sheet.title] = []
            for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
                cells += len(values)
                if cells > MAX_WORKBOOK_CELLS or number > _LAST_ROW:
                    raise InputError(_TOO_MANY)
                if values:
                    rows.append((number, [_cell(value) for value in values]))
    return sheets


def _check_formulas(content: bytes, sheet: str) -> None:
    """A program that writes a formula does not compute it, and such a cell would read as empty."""
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if not any(_FORMULA_TAG.search(archive.read(part)) for part in archive.namelist()):
            return
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        views = [
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=only)[sheet] for only in (False, True)
        ]
        for view in views:
            view.reset_dimensions()
        for written, saved in zip(*(chain.from_iterable(view.iter_rows()) for view in views), strict=True):
            if written.data_type == "f" and saved.value is None and saved.data_type == "n":
                raise InputError(
                    f"Row {written.row}, column {written.column} (cell {written.coordinate}): the formula "
                    f"{quoted(written.value)} has no saved value. Open the workbook in a spreadsheet and save it again."
                )


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))
