"""Timing that survives a machine whose speed drifts."""

import statistics
import time
from collections.abc import Callable, Mapping

Rows = list[dict[str, str]]
Timings = dict[str, list[float]]


def interleaved(jobs: Mapping[str, Callable[[], object]], passes: int = 9) -> Timings:
    """Seconds for each job in each pass, after one pass to compile. A pass runs every job once."""
    timings: Timings = {name: [] for name in jobs}
    for _ in range(passes + 1):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            timings[name].append(time.perf_counter() - start)
    return {name: seconds[1:] for name, seconds in timings.items()}


def ratio(timings: Timings, slow: str, fast: str) -> float:
    """The median over passes, so that both sides of each ratio met the same conditions."""
    return statistics.median(a / b for a, b in zip(timings[slow], timings[fast], strict=True))


def at_least(name: str, value: float, aim: float, unit: str = "×") -> dict[str, str]:
    return _row(name, value, unit, f"≥ {aim:g}", value >= aim)


def at_most(name: str, value: float, aim: float, unit: str = "×") -> dict[str, str]:
    return _row(name, value, unit, f"≤ {aim:g}", value <= aim)


def _row(name: str, value: float, unit: str, aim: str, met: bool) -> dict[str, str]:
    return {"Aim": name, "Measured": f"{value:.3g}{unit}", "Target": aim + unit, "Result": "met" if met else "MISSED"}
