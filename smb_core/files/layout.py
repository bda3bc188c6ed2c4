"""Finds the table in a file: its separator, titles, header and columns."""

import codecs
import math
import re
from collections.abc import Callable, Iterable
from copy import deepcopy
from itertools import islice, takewhile

import numpy as np

from smb_core.files import delimited
from smb_core.files.cells import LABEL_NAME, Cell, as_text, is_date, is_number, is_word, read_number
from smb_core.files.clean import clean_columns, filled_cells
from smb_core.files.delimited import ONE_COLUMN, SEPARATORS, Row
from smb_core.files.notes import Notes, Question
from smb_core.files.options import Options
from smb_core.files.source import Source, decode, read_bytes
from smb_core.files.table import Column, Table
from smb_core.files.workbook import read_workbook
from smb_core.games.data import MAX_CELLS
from smb_core.support.errors import InputError, quoted
from smb_core.support.formatting import counted
from smb_core.support.summaries import TOTAL_NAME

MAX_FILE_MB = 25
_HEADER_WITHIN = 30
_LARGE = 100_000  # letters, from which the quick way is worth trying
_HEAD_ROWS, _HEAD_LETTERS = 230, 60_000
_WORKBOOK = b"PK\x03\x04"
# Formats that people bring, by how their files begin. The first that fits is named.
_OTHER_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password. Save it as .xlsx",
    rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis": "an OpenDocument file (.ods). Save it as .xlsx",
    rb"PK\x03\x04.*Index/[\w/-]+\.iwa": "from Apple's Numbers. Export it as .xlsx",
    rb"\x1f\x8b": "compressed with gzip. Unpack it",
    rb"%PDF-": "a PDF",
    rb"PAR1\x15": "in Parquet format",
    rb'\s*\{.*"(Feature|FeatureCollection|coordinates)"': "GeoJSON. Export its points as CSV",
    rb'\s*(\{\s*"|\[\s*[\[{])': "JSON",
    rb"\s*<.*<kml": "KML. Export its points as CSV",
    rb"\s*<.*<gpx": "GPX. Export its points as CSV",
    rb"\s*<(\?xml|!DOCTYPE|html|table)": "XML or a web page. If a spreadsheet opens it, save it as .xlsx",
    rb"\s*[A-Z_]+ ?:.*\n\s*(NODE_COORD|EDGE_WEIGHT)_SECTION": "in TSPLIB format. Keep only its rows of numbers",
}


def read_table(source: Source, options: Options, key_column: re.Pattern[str] | None = None) -> Table:
    """`key_column` matches a name that marks the header; a table with one may be a single column."""
    content = read_bytes(source, MAX_FILE_MB)
    notes = Notes()
    rows, text, separator = open_rows(content, options, lambda text: _separator(text, options, key_column), notes)
    if separator and len(text) > _LARGE:
        _check_size(text, separator)
        if table := _clean_table(text, separator, options, key_column, deepcopy(notes)):
            return table
    header, body = split_header(filled_rows(list(rows), notes), options.header, key_column, notes)
    columns = columns_of(header, body)
    return Table(columns, [number for number, _ in body], header is not None, separator, options.decimal, notes)


def open_rows(
    content: bytes, options: Options, find_separator: Callable[[str], str], notes: Notes
) -> tuple[Iterable[Row], str, str | None]:
    """The rows, split only as they are asked for; and the text and its separator, unless it is a workbook."""
    start = content[:4000].removeprefix(codecs.BOM_UTF8)
    for beginning, what in _OTHER_FORMATS.items():
        if re.match(beginning, start, re.DOTALL):
            raise InputError(f"The file is {what}. What can be read is a table, as CSV, TSV or xlsx.")
    last_row = options.last_row
    if last_row is not None:
        notes.add(f"Nothing below row {last_row} was read.")
    if content.startswith(_WORKBOOK):
        rows = read_workbook(content, options.sheet, notes)
        return [row for row in rows if last_row is None or row[0] <= last_row], "", None
    text, guessed = decode(content, options.encoding)
    if guessed:
        notes.add("The file is not UTF-8, and was read as Windows-1252.", "If names look wrong, set {encoding}.")
    if last_row is not None:
        text = "".join(islice(delimited.lines_of(text), last_row))
    separator, text = delimited.declared_separator(text)
    separator = separator or find_separator(text)
    if separator not in (",", ONE_COLUMN):
        notes.add(f"Cells are separated by {SEPARATORS[separator]}.")
    return delimited.split(text, separator), text, separator


def _check_size(text: str, separator: str) -> None:
    if len(text) < 2 * MAX_CELLS:
        return
    marks = max(text.count(separator) if separator != " " else 0, text.count("\n"), text.count("\r"))
    above = "".join(
        islice(takewhile(lambda line: re.search("[A-Za-z]", line), delimited.lines_of(text)), _HEADER_WITHIN)
    )
    header = max(above.count(separator) + _HEADER_WITHIN, next(delimited.lines_of(text)).count(separator) + 1)
    if marks > 2 * MAX_CELLS or (marks > MAX_CELLS / 2 and filled_cells(text, separator) > MAX_CELLS + header):
        raise _too_many_cells()


def _clean_table(
    text: str, separator: str, options: Options, key_column: re.Pattern[str] | None, notes: Notes
) -> Table | None:
    """The file's head is read like a small file, and the rest at once if it is like the head."""
    head: list[str] = []
    for line in islice(delimited.lines_of(text), _HEAD_ROWS):
        head.append(line)
        if len(head) > 3 and len(head) * len(line) > _HEAD_LETTERS:
            break
    try:
        header, sample = split_header(
            filled_rows(list(delimited.split("".join(head), separator)), notes), options.header, key_column, notes
        )
        named = columns_of(header, sample)
    except InputError:
        return None
    first = sample[0][0]
    lines = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    body = lines[sum(map(len, head[: first - 1])) :].rstrip("\n")
    found = clean_columns(body, sample, separator, options.decimal)
    if found is None or len(found[0]) != len(named):
        return None
    cells, commas = found
    if len(cells) * len(cells[0]) > MAX_CELLS:
        raise _too_many_cells()
    if isinstance(cells[0], list) and any(TOTAL_NAME.fullmatch(as_text(label)) for label in set(cells[0])):
        return None
    if commas:
        notes.add("Commas in numbers were read as decimal marks.")
    columns = [Column(column.number, column.name, whole) for column, whole in zip(named, cells, strict=True)]
    return Table(columns, range(first, first + len(cells[0])), header is not None, separator, options.decimal, notes)


def _too_many_cells() -> InputError:
    return InputError(f"The table has more than the limit of {MAX_CELLS:,} cells.")


def _separator(text: str, options: Options, key_column: re.Pattern[str] | None) -> str:
    if key_column is None:
        return delimited.likely_separator(text, "".join(SEPARATORS))
    lines = [line for line in text[:50_000].splitlines() if line.strip()][:_HEADER_WITHIN]
    for line in lines:
        for separator in ONE_COLUMN + "\t;,|":
            names = next(delimited.split(line, separator, False), (0, []))[1]
            if any(key_column.fullmatch(as_text(name)) for name in names):
                return separator
    if lines and lines[0][0] in "\t;,|":  # a header whose first name is empty, as pandas writes an index
        return lines[0][0]
    separator = delimited.likely_separator(text, ONE_COLUMN + "\t;,| ")
    pairs = [line for line in lines if re.fullmatch(r"\s*\d+,\d+\s*", line)]
    if separator != ONE_COLUMN or not pairs or not all("," in line for line in lines[1:]):
        return separator
    if options.decimal == "auto":
        if re.fullmatch(r"[^,]*[^\d\s,],[^\d\s,][^,]*", lines[0]):  # two names, unlike "Price, in euros"
            return ","
        raise Question(
            f"{quoted(pairs[0])} could be one number or two, and no header names a column 'value'.",
            "Add one, or set {decimal} to comma (one number) or point (two).",
        )
    return ONE_COLUMN if options.decimal == "comma" else ","


def filled_rows(rows: list[Row], notes: Notes) -> list[Row]:
    """The rows that hold something, without their trailing empty cells."""
    filled = []
    for number, cells in rows:
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) == 1 and re.fullmatch(r"```\w*", as_text(cells[0])):  # around a table copied from Markdown
            cells.clear()
        if cells:
            filled.append((number, cells))
    if not filled:
        raise InputError("The file is empty.")
    gaps = sum(not cells and filled[0][0] < number < filled[-1][0] for number, cells in rows)
    if gaps:
        notes.add(f"Skipped {counted(gaps, 'empty row')}.")
    return filled


def _count(cells: Iterable[Cell]) -> int:
    return sum(cell != "" for cell in cells)


def counts_up(cells: list[Cell]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …, going past 1."""
    first = read_number(cells[0]) if cells else None
    if first is None or first.with_point not in (0, 1) or first.with_point + len(cells) <= 2:
        return False
    readings = enumerate(map(read_number, cells), start=int(first.with_point))
    return all(reading is not None and expected in reading[:2] for expected, reading in readings)


def _is_header(cells: list[Cell], below: list[Row]) -> bool:
    if sum(map(is_word, cells[:500])) > sum(map(is_number, cells[:500])):
        return True
    # Columns that are merely numbered, as pandas writes them, perhaps after the name of an index.
    readings = [read_number(cell) for _, row in below[:200] for cell in row[:200]]
    # Or named by amounts, such as prices, over cells that are not amounts.
    units = [reading.unit for reading in map(read_number, cells[:200]) if reading]
    if len(units) > 1 and all(units) and readings and not any(reading and reading.unit for reading in readings):
        return True
    if not is_number(cells[0]):
        labelled = LABEL_NAME.fullmatch(as_text(cells[0])) and below and not is_word(below[0][1][0])
        numbered = cells[0] == "" and [as_text(cell) for cell in cells[1:]] in (["0"], ["0", "1"])
        return bool(labelled) or numbered or counts_up(cells[1:])
    largest = (min(value for value in reading[:2] if value is not None) for reading in readings if reading)
    return counts_up(cells) and max(largest, default=math.inf) <= 1


def _is_data(cells: list[Cell], below: list[Row]) -> bool:
    """Whether a row of words, which could be the header under a title, is like the rows below it instead."""
    if any(is_number(cell) or is_date(cell) for cell in cells):
        return True
    pairs = [pair for _, row in below if row != cells for pair in zip(cells, row, strict=False) if is_word(pair[0])]
    return any(word == under for word, under in pairs) or not any(is_number(under) for _, under in pairs)


def split_header(
    rows: list[Row],
    wanted: str,
    key_column: re.Pattern[str] | None,
    notes: Notes,
    is_header: Callable[[list[Cell], list[Row]], bool] = _is_header,
) -> tuple[Row | None, list[Row]]:
    top = rows[:_HEADER_WITHIN]
    keyed = [
        i for i, (_, cells) in enumerate(top) if key_column and any(map(key_column.fullmatch, map(as_text, cells)))
    ]
    width = int(np.median([_count(cells) for _, cells in rows[-_HEADER_WITHIN:]]) + 0.5)

    def is_title(cells: list[Cell]) -> bool:
        # One short of the width is a header with no name for its index, or a row with a cell missing.
        first = next(cell for cell in cells if cell != "")
        if is_date(first) and _count(cells) == 1 < width:
            return True
        return is_word(first) and (_count(cells) < width - 1 or (_count(cells) == 1 < width))

    start = next((i for i, (_, cells) in enumerate(top) if not is_title(cells)), 0)
    if keyed and not any(is_number(cells[0]) for _, cells in top[: keyed[-1]]):
        start = keyed[-1]
    else:
        while start + 2 < len(top) and all(_is_header(cells, []) for _, cells in top[start : start + 2]):
            if _is_data(top[start + 1][1], top[start + 2 :]):
                break
            start += 1  # a title with separators in it
    note_titles(rows[:start], notes)
    first, below = rows[start], rows[start + 1 :]
    if wanted == "no" or (wanted == "auto" and start not in keyed and not is_header(first[1], below)):
        notes.add(f"There is no header: row {first[0]} was read as data.")
        return None, rows[start:]
    if not below:
        raise InputError(f"There are no rows of numbers under the header in row {first[0]}.")
    if not any(map(is_word, first[1])) or start:
        notes.add(f"Row {first[0]} was read as the header.")
    return first, below


def note_titles(rows: list[Row], notes: Notes) -> None:
    for number, cells in rows:
        notes.add(f"Skipped row {number} as a title: {quoted(' '.join(map(as_text, cells)).strip())}.")


def columns_of(header: Row | None, body: list[Row]) -> list[Column]:
    names = [as_text(cell) for cell in header[1]] if header else []
    lengths = [len(cells) for _, cells in body]
    if names and names[0].startswith("# "):  # as NumPy's savetxt writes a header
        names[0] = names[0][2:]
    elif names[:1] == ["#"] and max(lengths) == len(names) - 1:
        del names[0]
    if header and min(lengths) == max(lengths) == len(names) + 1 and counts_up([cells[0] for _, cells in body]):
        names.insert(0, "")  # R names no index column
    width = len(names) or lengths[0]
    if width * len(body) > MAX_CELLS:
        raise _too_many_cells()
    for number, cells in body:
        if len(cells) > width:
            above = "the header" if header else f"row {body[0][0]}"
            raise InputError(
                f"Row {number}, column {len(cells)}: the row has {len(cells)} cells, but {above} has {width}. "
                "If numbers hold commas, quote them or separate cells by semicolons."
            )
        label = next(cell for cell in cells if cell != "")
        if isinstance(label, str) and TOTAL_NAME.fullmatch(label):
            raise InputError(
                f"Row {number}, column {cells.index(label) + 1}: {quoted(label)} marks a total. Delete the row."
            )
        cells.extend([""] * (width - len(cells)))
    columns = (Column(i + 1, names[i] if names else "", [cells[i] for _, cells in body]) for i in range(width))
    return [column for column in columns if column.name or _count(column.cells)]
