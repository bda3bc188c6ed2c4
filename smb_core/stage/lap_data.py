"""The laps of Staircase or Tracker in a span of time, as the browser gets them."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

from smb_core.learners.base import Lap
from smb_core.support.formatting import counted

_MOST_LINES = 40
_MOST_NAMED = 3


class VaryingLaps(TypedDict):
    bounds: list[int]  # of every lap in the span, so the first and the last can lie outside it
    surprises: list[int]  # the starts of the laps that a surprise shortened
    summary: str


class Laps(TypedDict):
    """Times are counted from the start of the span. `starts` and `rests` are empty if they are too many to draw."""

    starts: list[int]
    rests: list[tuple[int, int]]
    varying: NotRequired[VaryingLaps]  # only for Tracker


def laps_between(played: Sequence[Lap], start: int, stop: int, unit: str) -> Laps:
    laps = [lap for lap in played if lap.stop > start and lap.start < stop]
    data: Laps = {"starts": [], "rests": []}
    if len(laps) <= _MOST_LINES:
        data["starts"] = [lap.start - start for lap in laps if lap.start >= start]
        rests = [(max(first, start), min(last, stop)) for lap in laps for first, last in lap.rests]
        data["rests"] = [(first - start, last - start) for first, last in rests if first < last]
    if laps and laps[0].surprised is not None:
        surprises = [lap.start for lap in laps if lap.surprised and lap.start >= start]
        data["varying"] = {
            "bounds": [laps[0].start - start, *(lap.stop - start for lap in laps)],
            "surprises": [time - start for time in surprises],
            "summary": f"{_lengths(laps, unit)}, and {_surprises(surprises, unit)}",
        }
    return data


def _lengths(laps: Sequence[Lap], unit: str) -> str:
    lengths = [lap.stop - lap.start for lap in laps]
    shortest = f"{min(lengths):,} to " if min(lengths) < max(lengths) else ""
    return f"{counted(len(laps), 'lap')} of {shortest}{max(lengths):,} {unit}s"


def _surprises(times: Sequence[int], unit: str) -> str:
    if not times:
        return "no surprise"
    named = "; ".join(f"{unit} {time + 1:,}" for time in times[:_MOST_NAMED])
    return f"{counted(len(times), 'surprise')}: {named}{'; and so on' if len(times) > _MOST_NAMED else ''}"
