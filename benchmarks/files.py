"""Reading large clean files, against pandas."""

import io
import statistics
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.timing import Rows, at_most, interleaved, ratio
from smb_core import InputError, read_buyers, read_losses


def measure() -> Iterator[Rows]:
    rng, rows = np.random.default_rng(0), []
    files = {
        f"{length:,} × {arms:,} losses": (
            read_losses,
            pd.DataFrame(rng.random((length, arms)).round(4)).add_prefix("a"),
        )
        for length, arms in ((100_000, 20), (1_000_000, 2), (44, 45_000))
    } | {"1,000,000 buyers": (read_buyers, pd.DataFrame({"value": rng.random(10**6).round(4), "patience": 3}))}
    for name, (reader, frame) in files.items():
        content = frame.to_csv(index=False).encode()
        timings = interleaved({"ours": partial(reader, content), "pandas": partial(_with_pandas, content)}, passes=3)
        rows.append(at_most(f"Reading {name}, against pandas", ratio(timings, "ours", "pandas"), 10))
    refusals = interleaved({"": partial(_refused, b"0.25,0.5\n" * 1_000_100)}, passes=3)
    yield [*rows, at_most("Refusing a file just over the limit", statistics.median(refusals[""]), 1, " s")]


def _with_pandas(content: bytes) -> None:
    pd.read_csv(io.BytesIO(content))


def _refused(content: bytes) -> None:
    with suppress(InputError):
        read_losses(content)
        raise AssertionError("The file was read.")
