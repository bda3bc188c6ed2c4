"""What is drawn by hand on the stage: the phases of a run, and a map's places."""

from collections.abc import Sequence
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from smb_core.experiments.links import DRAWN_NAME, MAX_DRAWN_PLACES, MAX_PROFILE_ARMS, PROFILE_NAME, fits_in_link
from smb_core.experiments.settings import Settings
from smb_core.games.data import LossTable
from smb_core.games.phases import MAX_PHASES
from smb_core.games.places import Places
from smb_core.support.errors import InputError

_DIGITS = 4


def can_draw_phases(settings: Settings) -> bool:
    """Not over an upload, nor for an adversary that reacts, since its losses are not fixed in advance."""
    fits = fits_in_link(settings.data) and (settings.rules.sells or settings.arms <= MAX_PROFILE_ARMS)
    return settings.rules.has_phases and fits and not settings.reacts


def with_phases(settings: Settings, rows: ArrayLike, starts: Sequence[float]) -> Settings:
    """Losses that never change are a profile, as links have always called them."""
    if len(starts) > MAX_PHASES:
        raise InputError(f"A run that is drawn by hand has at most {MAX_PHASES} phases.", "starts")
    rounded = settings.rules.phased(rows, starts).phase_rows.round(_DIGITS)
    data = settings.rules.phased(rounded, starts)
    if isinstance(data, LossTable) and len(starts) == 1:
        data = LossTable(rounded, name=PROFILE_NAME)
    return settings.replace(data=data, rounds=settings.rounds)


def resampled(settings: Settings, arms: int) -> Settings:
    """Drawn losses in the same shape on another number of arms."""
    table = settings.data
    assert isinstance(table, LossTable)
    if not table.starts:
        old, new = ((np.arange(count) + 0.5) / count for count in (table.arms, arms))
        return with_phases(settings, np.interp(new, old, table.losses[0]), [0])
    # Each arm takes the least of the old ones that it covers, since a blurred needle would be another trap.
    firsts = np.arange(arms) * table.arms // arms
    return with_phases(settings, np.minimum.reduceat(table.losses, firsts, axis=1), table.starts)


def can_redraw(places: Places) -> bool:
    return places.kind == "points" and places.rows <= MAX_DRAWN_PLACES


def redrawn(drawn: Sequence[tuple[float, float, str]]) -> Places:
    """From each place's x, y and name, which is empty for a new one and on a map without names.

    They are scaled into the unit square, which changes no share of the longest distance, so that a link can hold them.
    """
    if not 2 <= len(drawn) <= MAX_DRAWN_PLACES:
        raise InputError(f"A map that is drawn by hand has 2 to {MAX_DRAWN_PLACES} places.", "places")
    points, names = Places([place[:2] for place in drawn]).given, [place[2] for place in drawn]
    fitted = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    unused = (name for number in count(1) if (name := f"new {number}") not in names)
    return Places(
        fitted.round(_DIGITS), [name or next(unused) for name in names] if any(names) else (), name=DRAWN_NAME
    )
