"""What a user's constructor is given, and what must be said about that."""

import inspect
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from smb_core.support.errors import quoted

# What we offer, what it means, and the other names that it usually has.
_USUAL = {
    "k": (
        "the number of arms",
        ("K", "arms", "n_arms", "num_arms", "nb_arms", "nbArms", "narms", "number_of_arms", "arm_count", "k_arms",
         "n_actions", "num_actions", "n_prices", "num_prices"),
    ),
    "seed": ("the run's seed", ("random_state", "random_seed", "rng_seed", "rng")),
    "rounds": ("the number of rounds", ("horizon", "n_rounds", "num_rounds")),
}  # fmt: skip


def parameters_of(function: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    try:
        return inspect.signature(function).parameters
    except (TypeError, ValueError):
        return {}


class Arguments:
    """A parameter with one of our names gets our value. One with another usual name gets it if it has no default.

    A default under another name stands, since programs that work today rest on it.
    """

    def __init__(self, make: Callable[..., Any], offered: Mapping[str, Any]) -> None:
        self._named = named = parameters_of(make)
        fixed = getattr(make, "keywords", {})  # a partial's own choices stand
        self.passed = {name: value for name, value in offered.items() if name in named and name not in fixed}
        self.told = set(self.passed)  # by our names
        self._kept: dict[str, inspect.Parameter] = {}
        for ours, (_, others) in _USUAL.items():
            for name in (ours, *others):
                if name not in named or name in self.passed or ours not in offered:
                    continue
                default, value = named[name].default, offered[ours]
                if default is inspect.Parameter.empty:
                    self.passed[name] = np.random.default_rng(value) if name == "rng" else value
                    self.told.add(ours)
                elif isinstance(default, Real) and default == value:
                    self.told.add(ours)
                else:
                    self._kept[ours] = named[name]

    def notes_on(self, ours: str, who: str) -> list[str]:
        """A sentence if the constructor has a parameter for this value, and was not given it."""
        if ours in self.told or ours not in self._kept:
            return []
        kept = self._kept[ours]
        remedy = "Leave that out of the partial." if kept.name == ours else f"Rename that parameter to {ours}."
        return [
            f"{who} was never told {_USUAL[ours][0]}, and kept its own {kept.name}={quoted(kept.default)}. {remedy}"
        ]

    def notes(self, who: str) -> list[str]:
        notes = [note for ours in _USUAL for note in self.notes_on(ours, who)]
        if "eta" in self.passed and isinstance(default := self._named["eta"].default, Real):
            notes.append(
                f"{who}'s own default eta={quoted(default)} was replaced by SMB's learning rate. "
                "To keep yours, give that parameter another name."
            )
        return notes
