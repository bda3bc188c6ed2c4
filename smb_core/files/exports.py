"""Results to take away: spreadsheets, and the code that reproduces them."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from smb_core.experiments.links import fits_in_link
from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings
from smb_core.games.data import BuyerPhases, Data
from smb_core.own.code import OwnCode

if TYPE_CHECKING:
    import pandas as pd

SAVED_NAME = "experiment.toml"


def as_csv(frame: pd.DataFrame) -> bytes:
    """With the byte-order mark that Excel needs, and no text that a spreadsheet would run as a formula."""
    return str(frame.map(inert).rename(columns=inert).to_csv(index=False, lineterminator="\n")).encode("utf-8-sig")


def inert(value: Any) -> Any:
    runs = isinstance(value, str) and (
        value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
    )
    return f"'{value}" if runs else value


def result_tables(result: Result) -> dict[str, pd.DataFrame]:
    best = result.benchmark
    name = result.settings.action_label(best.action) if result.settings.arm_names else best.action
    summary = result.summary().reset_index()
    if not result.settings.reacts or result.measured_against == "policy":  # or else each run has its own best
        summary = summary.assign(best_action=name, best_total=best.total)
    tables = {"summary": summary, "runs": result.runs(), "curves": result.curves()}
    if result.measured_against != "fixed":
        more = {"moving_total": best.moving_total} if result.is_moving else {}
        tables = {name: table.assign(against=result.measured_against, **more) for name, table in tables.items()}
    return tables | {"switch_rates": result.switch_rates()}


def snippet(settings: Settings, against: str = "fixed") -> str:
    imports: set[str] = set()
    mine = [f"{name!r}: {_maker_of(settings.own[name], imports)}" for name in settings.learners if name in settings.own]
    own = ["own={" + ", ".join(mine) + "}"] if mine else []
    given = {name: repr(value) for name, value in settings.to_dict().items()}
    if settings.own_adversary is not None:
        del given["adversary"]
        own.append(f"own_adversary={_maker_of(settings.own_adversary, imports)}")
    if fits_in_link(settings.data) and settings.places is None:
        names, table = ["Settings", "run_experiment"], ""
        if settings.data is not None:
            names.insert(0, type(settings.data).__name__)
            table, given["data"] = f"phases = {_phases(settings.data)}\n", "phases"
        arguments = "".join(f"    {one},\n" for one in [*(f"{name}={value}" for name, value in given.items()), *own])
        opening = f"from smb_core import {', '.join(names)}\n\n{table}settings = Settings(\n{arguments})"
    else:
        opening = (
            "from smb_core import load_experiment, run_experiment\n\n"
            "# The saved experiment holds your data: download it into this folder.\n"
            f"settings = load_experiment({', '.join([repr(SAVED_NAME), *own])})"
        )
    lines = [f"import {module}" for module in sorted(imports)]
    played = "run_experiment(settings)" if against == "fixed" else f"run_experiment(settings).against({against!r})"
    lines += [opening, f"result = {played}", "print(result.verdict)", "print(result.summary())"]
    return "\n".join(lines) + "\n"


def _phases(drawn: Data) -> str:
    """The expression for phases that were drawn on the stage."""
    if isinstance(drawn, BuyerPhases):
        lines = [f"{name}={getattr(drawn, name).tolist()}" for name in ("values", "waits", "shares")]
    else:
        rows = "".join(f"        {row},\n" for row in drawn.phase_rows.tolist())
        lines = [f"[\n{rows}    ]"]
    lines.append(f"starts={list(drawn.starts or [0])}")
    return f"{type(drawn).__name__}(\n" + "".join(f"    {line},\n" for line in lines) + ")"


def _maker_of(code: OwnCode, imports: set[str]) -> str:
    """The expression for a user's learner or adversary. The module that it needs is added to `imports`."""
    if code.sources:
        return repr(code.spec)
    module, name = getattr(code.make, "__module__", ""), getattr(code.make, "__qualname__", "")
    if getattr(sys.modules.get(module), name, None) is not code.make:
        return "..."  # a lambda, a partial or a local class, which only its author can fill in
    file = getattr(sys.modules[module], "__file__", None)
    if file and (module == "__main__" or not module.replace(".", "_").isidentifier()):
        return repr(f"{Path(file).resolve()}:{name}")
    imports.add(module)
    return f"{module}.{name}"
