"""Phases: the spans of a run in which losses or buyers stay the same. Their starts are shares, so they suit any T."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from smb_core.adversaries.sequence import LossSequence
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import InputError, quoted

MAX_PHASES = 8  # on the stage, in a link and in a search
PHASES_NAME = "Your phases"


def checked_starts(starts: Any, phases: int) -> tuple[float, ...]:
    try:
        shares = np.array(starts, dtype=float)
    except (TypeError, ValueError, OverflowError):
        shares = np.empty(())
    if shares.ndim != 1:
        raise InputError(f"starts must be a list of numbers, such as [0, 0.85]; got {quoted(starts)}.", "starts")
    if len(shares) != phases:
        raise InputError(f"starts must have one number for each row, so {phases:,}; got {len(shares):,}.", "starts")
    if shares[0] != 0 or not all(early < late for early, late in pairwise([*shares, 1])):
        wanted = "shares of the run that begin with 0, rise, and stay below 1"
        raise InputError(f"starts must be {wanted}; got {quoted(shares.tolist())}.", "starts")
    return tuple(np.abs(shares).tolist())  # −0 would have another digest


def first_rounds(starts: Sequence[float], rounds: int) -> Ints:
    """The round nearest to each start, counted from 0. In a short game a phase may be left with no round."""
    return np.floor(np.array(starts) * rounds + 0.5).astype(int)


def phase_lengths(starts: Sequence[float], rounds: int) -> Ints:
    return np.diff(first_rounds(starts, rounds), append=rounds)


@dataclass(frozen=True)
class PhasedLosses(LossSequence):
    """It knows its phases' lengths, which a search would otherwise count again for every candidate."""

    lengths: Ints

    def phase_lengths(self) -> Ints:
        return self.lengths


def in_phases(losses: Floats, starts: Sequence[float], rounds: int) -> PhasedLosses:
    lengths = phase_lengths(starts, rounds)
    return PhasedLosses(losses, np.repeat(np.arange(len(starts), dtype=np.int32), lengths), np.zeros(rounds), lengths)
