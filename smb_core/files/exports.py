"""Results to take away: spreadsheets, and the code that reproduces them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

SAVED_NAME = "experiment.toml"


def as_csv(frame: pd.DataFrame) -> bytes:
    """With the byte-order mark that Excel needs, and no text that a spreadsheet would run as a formula."""
    return str(frame.map(_inert).rename(columns=_inert).to_csv(index=False, lineterminator="\n")).encode("utf-8-sig")


def _inert(value: Any) -> Any:
    runs = isinstance(value, str) and (
        value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
    )
    return f"'{value}" if runs else value


def result_tables(result: Result) -> dict[str, pd.DataFrame]:
    best = result.benchmark
    name = result.settings.action_label(best.action) if result.settings.arm_names else best.action
    return {
        "summary": result.summary().reset_index().assign(best_action=name, best_total=best.total),
        "runs": result.runs(),
        "curves": result.curves(),
        "switch_rates": result.switch_rates(),
    }


def snippet(settings: Settings) -> str:
    if settings.data is None:
        arguments = "".join(f"    {name}={value!r},\n" for name, value in settings.to_dict().items())
        opening = f"from smb_core import Settings, run_experiment\n\nsettings = Settings(\n{arguments})"
    else:
        opening = (
            "from smb_core import load_experiment, run_experiment\n\n"
            "# The saved experiment holds your data: download it into this folder.\n"
            f"settings = load_experiment({SAVED_NAME!r})"
        )
    return f"{opening}\nresult = run_experiment(settings)\nprint(result.verdict)\nprint(result.summary())\n"
