"""What was read from a file: in words, as a picture, and in its first and last rows."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from smb_core.charts.data import buyers_chart, losses_chart, places_chart
from smb_core.files.table import Parsed
from smb_core.games.data import BuyerTable, Data, LossTable
from smb_core.games.places import AXES, Places
from smb_core.support.formatting import counted, price
from smb_core.ui.data.uploads import control_name
from smb_core.ui.page import chart
from smb_core.ui.text import as_text

_END_ROWS, _MOST_COLUMNS, _MOST_NOTES = 4, 40, 12


def preview(parsed: Parsed[Any]) -> None:
    notes = sorted(parsed.notes, key=lambda note: not note.is_caution)[:_MOST_NOTES]
    said = [parsed.data.reading[0], *(note.worded(control_name) for note in notes)]
    show(parsed.data, said, parsed.row_numbers)


def show(data: Data, said: Iterable[str], row_numbers: Sequence[int] = ()) -> None:
    """`row_numbers` are those in the file, if each row of the data has one."""
    remarks = list(data.notes)
    if isinstance(data, Places):
        name, size, figure = "places", f"{data.rows:,} places", places_chart(data)
        headings = list(AXES.get(data.kind) or _numbered(data.names, data.rows))
        columns = dict(zip(headings, data.given.T, strict=False))
        if data.names:
            columns = {"Place": np.array(data.names), **columns}
        if data.kind == "distances":
            remarks.append("The picture is approximate. The game uses the distances in the table.")
    elif isinstance(data, LossTable):
        name, figure = "losses", losses_chart(data)
        size = f"{'The means' if data.pulls else counted(data.rows, 'round')} of {data.arms:,} arms, as losses"
        columns = dict(zip(_numbered(data.arm_names, data.arms), data.losses.T, strict=False))
    else:
        assert isinstance(data, BuyerTable)
        name, figure = "buyers", buyers_chart(data)
        low, high = (price(end, data.currency) for end in (data.values.min(), data.values.max()))
        size = f"{counted(data.rows, 'buyer')}, with values from {low} to {high}"
        columns = {"Value": data.values} | ({} if data.patience is None else {"Patience": data.patience})
    words, picture = st.columns(2, gap="medium")
    words.subheader(f"How the {name} were read")
    words.markdown("\n".join(f"- {as_text(line)}" for line in [f"{size}.", *said, *remarks]))
    words.dataframe(
        _first_and_last(columns, row_numbers or range(1, data.rows + 1)),
        alt=f"The {name} as read.",
        width="content" if len(columns) < 5 else "stretch",
    )
    if data.rows > 2 * _END_ROWS:
        words.caption(f"The first {_END_ROWS} rows and the last {_END_ROWS}.")
    with picture:
        chart(figure, name, f"{size}.")


def _numbered(names: Sequence[str], count: int) -> list[str]:
    shown = names[:_MOST_COLUMNS] or [""] * min(count, _MOST_COLUMNS)
    return [str(i) if name in ("", str(i)) else f"{i}: {name}" for i, name in enumerate(shown)]


def _first_and_last(columns: dict[str, np.ndarray], numbers: Sequence[int]) -> pd.DataFrame:
    rows = range(len(numbers))
    shown = sorted({*rows[:_END_ROWS], *rows[-_END_ROWS:]})
    index = pd.Index([numbers[row] for row in shown], name="Row")
    return pd.DataFrame({name: cells[shown] for name, cells in columns.items()}, index)
