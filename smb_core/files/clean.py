"""The quick way through a large file whose rows hold only plain numbers, and perhaps labels."""

import io

import numpy as np

from smb_core.files.cells import Cell, read_number, tidy
from smb_core.files.delimited import Row
from smb_core.files.table import Cells

_ENDS = b"\n\r"


def filled_cells(text: str, separator: str) -> int:
    """How many cells hold something, without splitting them."""
    codes = np.frombuffer(text.encode("utf-8", "replace"), np.uint8)
    parting = (codes == ord(separator)) | (codes == _ENDS[0]) | (codes == _ENDS[1])
    if '"' in text:
        parting &= (np.cumsum(codes == ord('"'), dtype=np.uint8) & 1) == 0
    return int(np.count_nonzero(parting[:-1] & ~parting[1:])) + 1


def clean_columns(body: str, sample: list[Row], separator: str, decimal: str) -> tuple[list[Cells], bool] | None:
    """The columns of rows like those in `sample`, and whether commas are decimal marks.

    None if any row needs a closer look, which the reading cell by cell then gives it.
    """
    width, rows = len(sample[0][1]), body.count("\n") + 1
    if any(len(cells) != width for _, cells in sample) or body.count(separator) != rows * (width - 1):
        return None
    numeric = [i for i, cell in enumerate(sample[0][1]) if read_number(cell)]
    marked = "." in body or "," in body
    commas = marked and _uses_commas([cells[i] for _, cells in sample for i in numeric[:50]], separator, decimal)
    if commas is None or not numeric:
        return None

    def load(text: str, columns: list[int], kind: type) -> np.ndarray:
        return np.loadtxt(io.StringIO(text), kind, None, separator, usecols=columns, ndmin=2, quotechar='"')

    worded = sorted(set(range(width)) - set(numeric))
    try:
        # With the marks swapped, a point among decimal commas is no number.
        numbers = load(body.translate(str.maketrans(",.", ".,")) if commas else body, numeric, float)
        words = load(body, worded, object) if worded else np.empty((rows, 0))
    except ValueError:
        return None
    if len(numbers) != rows or not np.isfinite(numbers).all():
        return None
    columns: dict[int, Cells] = dict(zip(numeric, numbers.T, strict=True))
    columns |= {i: list[Cell](map(tidy, cells)) for i, cells in zip(worded, words.T, strict=True)}
    return [columns[i] for i in range(width)], commas


def _uses_commas(cells: list[Cell], separator: str, decimal: str) -> bool | None:
    if separator == ",":
        return None if decimal == "comma" else False
    if decimal != "auto":
        return decimal == "comma"
    readings = [reading for cell in cells if (reading := read_number(cell))]
    points, commas = (any(reading[other] is None for reading in readings) for other in (1, 0))
    return None if points == commas else commas
