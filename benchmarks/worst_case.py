"""The search for a worst case, against the regrets of sequences that were found by hand or by earlier searches."""

import time
from collections.abc import Iterator

from benchmarks.timing import Rows, at_least, at_most
from smb_core import Settings, find_worst_case

KNOWN = {
    Settings("bandit", k=64): {
        "staircase": 4_000,
        "tracker": 9_400,
        "smb": 19_100,
        "tsallis-switch": 23_200,
        "exp3-batched": 25_700,
    },
    Settings("pricing", k=16, patience=20): {
        "staircase": 8_900,
        "tracker": 20_000,
        "exp3-blocks": 22_400,
        "smb": 33_900,
    },
}
SEARCH_SEEDS = range(5)


def _timed(settings: Settings) -> tuple[float, float, float]:
    """The worst regret found, and the seconds until the first answer and the last."""
    answered: list[float] = []
    start = time.perf_counter()
    (case,) = find_worst_case(settings, threads=2, watch=lambda case: answered.append(time.perf_counter())).values()
    return case.regret.mean, answered[0] - start, time.perf_counter() - start


def measure() -> Iterator[Rows]:
    for game, regrets in KNOWN.items():
        rows = []
        for name, known in regrets.items():
            alone, label = game.replace(learners=[name]), f"{game.roster[name].label}, {game.game}"
            find_worst_case(alone, effort=0.01)  # to compile
            found, first, last = zip(*(_timed(alone.replace(seed=seed)) for seed in SEARCH_SEEDS), strict=True)
            rows += [
                at_least(f"{label}: the least of {len(found)} searches against {known:,}", min(found) / known, 0.9),
                at_most(f"{label}: the slowest search", max(last), 10, " s"),
                at_most(f"{label}: the slowest first answer", max(first), 1, " s"),
            ]
        yield rows
