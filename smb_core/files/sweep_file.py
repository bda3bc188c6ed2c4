"""A sweep's tidy CSV, which is also what an interrupted sweep resumes from."""

import csv
import io
import math
from pathlib import Path

from smb_core.errors import InputError, quoted
from smb_core.files.source import decode, read_bytes, write_whole
from smb_core.sweeps.cells import Cell, Outcome, measures_of
from smb_core.sweeps.plans import Plan
from smb_core.sweeps.result import SweepResult

MAX_SWEEP_MB = 500


def sweep_csv(result: SweepResult) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _columns(result.plan), lineterminator="\n")
    writer.writeheader()
    writer.writerows(result.rows())
    return text.getvalue()


def save_sweep(result: SweepResult, path: Path) -> None:
    write_whole(path, sweep_csv(result).encode())


def load_finished(plan: Plan, path: Path) -> dict[str, Outcome]:
    """The whole cells in a file. A file with anything else in it is refused rather than overwritten."""
    text = decode(read_bytes(path, MAX_SWEEP_MB))[0] if path.exists() else ""
    if not text.strip():
        return {}
    refusal = InputError(f"{quoted(str(path), 200)} holds something other than this sweep. Choose another file.", "out")
    measures = measures_of(plan.settings.game)
    found: dict[str, dict[int, list[float]]] = {}
    try:
        reader = csv.DictReader(io.StringIO(text, newline=None))
        if reader.fieldnames != _columns(plan):
            raise refusal
        for row in reader:
            found.setdefault(row["cell"], {})[int(row["run"])] = [float(row[measure]) for measure in measures]
    except (ValueError, TypeError, csv.Error):
        raise refusal from None
    finished = {
        key: {measure: [runs[run][i] for run in sorted(runs)] for i, measure in enumerate(measures)}
        for key, runs in found.items()
        if len(runs) == plan.settings.seeds and all(math.isfinite(value) for run in runs.values() for value in run)
    }
    if found.keys() - {Cell(cell.settings, fresh).key for cell in plan.cells for fresh in (False, True)}:
        raise refusal
    return finished


def _columns(plan: Plan) -> list[str]:
    return [*plan.cells[0].describe(), "run", *measures_of(plan.settings.game)]
