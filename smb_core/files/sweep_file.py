"""A sweep's tidy CSV, which is also what an interrupted sweep resumes from. docs/data.md describes the format."""

import csv
import io
import math
from dataclasses import replace
from pathlib import Path

from smb_core.files.exports import inert
from smb_core.files.source import decode, read_bytes, write_whole
from smb_core.support.errors import InputError, quoted
from smb_core.sweeps.base import Plan
from smb_core.sweeps.cells import Outcome, measures_of
from smb_core.sweeps.result import SweepResult

MAX_SWEEP_MB = 500


def sweep_csv(result: SweepResult) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _columns(result.plan), lineterminator="\n")
    writer.writeheader()
    writer.writerows(row | {"learner": inert(row["learner"])} for row in result.rows())
    return text.getvalue()


def save_sweep(result: SweepResult, path: Path) -> None:
    write_whole(path, sweep_csv(result).encode())


def load_finished(plan: Plan, path: Path) -> dict[str, Outcome]:
    """The whole cells in a file. A file with anything else in it is refused rather than overwritten."""
    text = decode(read_bytes(path, MAX_SWEEP_MB))[0] if path.exists() else ""
    if not text.strip():
        return {}
    refusal = InputError(f"{quoted(str(path), 200)} holds something other than this sweep. Choose another file.", "out")
    measures, found = measures_of(plan.settings.game), dict[str, dict[int, list[float]]]()
    try:
        for row in _rows(text, plan, refusal):
            numbers = [float(row[measure].replace(",", ".")) for measure in measures]
            found.setdefault(row["cell"], {})[int(row["run"].removesuffix(".0"))] = numbers
    except (ValueError, TypeError, AttributeError, csv.Error):
        raise refusal from None
    cells = {one.key: one for cell in plan.cells for one in (cell, replace(cell, fresh=True))}
    # After a dash come the digests of a user's own code. Rows from before an edit belong here, but are run again.
    if {key.partition("-")[0] for key in found} - {key.partition("-")[0] for key in cells}:
        raise refusal
    return {
        key: {measure: [runs[run][i] for run in sorted(runs)] for i, measure in enumerate(measures)}
        for key, runs in found.items()
        if key in cells
        and runs.keys() == set(cells[key].runs)
        and all(math.isfinite(value) for run in runs.values() for value in run)
    }


def _rows(text: str, plan: Plan, refusal: InputError) -> list[dict[str, str]]:
    """As written, or as a spreadsheet saved it again: with another separator, decimal commas and empty rows."""
    lines = io.StringIO(text, newline=None).readlines()
    lines = lines[1:] if lines[0].lower().startswith("sep=") else lines
    if lines and not lines[-1].endswith("\n"):  # perhaps cut off inside a number
        if len(lines) == 1 and ",".join(_columns(plan)).startswith(lines[0]):
            return []
        lines = lines[:-1]
    if not lines:
        raise refusal
    separator = max(",;\t", key=lines[0].count)
    filled = (line for line in lines if line.strip(f"{separator} \n"))
    reader = csv.DictReader(filled, delimiter=separator, skipinitialspace=True)
    ours = {name.casefold(): name for name in _columns(plan)}
    reader.fieldnames = [ours.get(name.strip().casefold(), name) for name in reader.fieldnames or ()]
    # A column that the user added would be lost when the file is written again.
    names = [name for name in reader.fieldnames if name]
    if len(set(names)) < len(names) or not set(_first_columns(plan)) <= set(names) <= set(ours.values()):
        raise refusal
    return list(reader)


def _first_columns(plan: Plan) -> list[str]:
    """Those that every release wrote. Later ones follow them, so that none moves, and older files may lack those."""
    return [*plan.cells[0].describe(), "run", *measures_of(plan.settings.game)]


def _columns(plan: Plan) -> list[str]:
    one_of_each = {cell.settings.adversary: cell for cell in plan.cells}.values()
    details = dict.fromkeys(name for cell in one_of_each for name in cell.details)
    return [*_first_columns(plan), *details, "against"]
