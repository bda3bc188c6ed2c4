"""What stays the same throughout a run, as the browser gets it."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypedDict

import numpy as np

from smb_core import theory
from smb_core.experiments.links import fits_in_link
from smb_core.experiments.result import MEASURE_LABELS, Result
from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import data_notes, stall_warning
from smb_core.games import Game
from smb_core.games.settings import PricingSettings
from smb_core.stage import words
from smb_core.stage.axis import Axis, MapData, axis_of, map_data
from smb_core.stage.packing import Packed, packed
from smb_core.support import formatting
from smb_core.support.estimates import half_widths
from smb_core.tree import Tree
from smb_core.worst.finding import describe

_SHORT_LABELS = {"regret": "Total", "loss_regret": "Loss", "movement": "Moves"}


class Spread(TypedDict):
    """Means over the seeds, each with the reach of its 95% interval."""

    mean: Packed
    reach: Packed


class Learner(TypedDict):
    name: str
    label: str
    fullName: str
    summary: str
    colour: str
    mark: str
    wrong: bool
    curves: dict[str, Spread]
    rates: Spread  # of switching, with a row for each time and a column for each level
    levels: int


class Scores(TypedDict):
    times: list[int]  # rounds played, so from 1
    learners: list[Learner]
    benchmarks: list[str]  # those that differ from the fixed one


class SwitchBound(TypedDict):
    label: str
    rates: Packed


class RunData(TypedDict):
    title: str
    total: int
    unit: str
    action: str
    outcome: str
    draw: str
    landscapeLabel: str
    discrete: bool
    reacts: bool
    money: tuple[str, str]  # what stands before and after an amount
    rule: str
    caption: str
    warning: str | None
    best: str
    regretKey: str
    seeds: int
    measures: dict[str, str]
    axes: dict[str, Axis]
    map: MapData | None
    scores: Scores
    bound: dict[str, Packed]
    trivial: dict[str, Packed]
    boundAsked: bool  # even for a measure to which it does not apply
    switchBounds: list[SwitchBound]


def pair_of(settings: Settings, rival: str | None) -> tuple[str, ...]:
    """The first learner, which is SMB if it plays, and one other: by default a user's own, Stay, or the next."""
    first, *others = settings.learners
    rival = rival or next((name for name in others if name in settings.own), None)
    rival = rival or next((name for name in others if settings.roster[name].baseline), None)
    return (first, str(rival) if rival in others else others[0]) if others else (first,)


def title_of(settings: Settings) -> str:
    return f"{settings.rules.words.label}: {settings.source_label}"


def run_data(result: Result, game: Game, trees: Mapping[str, Tree], bound: bool = False) -> RunData:
    """`trees` are those of the learners that can be on the stage."""
    settings, rules = result.settings, result.settings.rules
    bounds = result.smb_bounds() if bound else {}
    return {
        "title": title_of(settings),
        "total": settings.rounds,
        "unit": settings.time_unit,
        "action": rules.words.action,
        "outcome": rules.words.outcome,
        "draw": rules.words.draw,
        "landscapeLabel": rules.words.landscape,
        "discrete": rules.discrete,
        "reacts": settings.reacts,
        "money": money_of(settings),
        "rule": game.rule(),
        "caption": " ".join([_caption(settings, game, trees), *rules.notes(settings, with_reading=False)]),
        "warning": " ".join(filter(None, [stall_warning(settings), *result.own_notes])) or None,
        "best": words.best_actions(game),
        "regretKey": words.regret_key(result),
        "seeds": settings.seeds,
        "measures": {name: _SHORT_LABELS.get(name, MEASURE_LABELS[name]) for name in ("regret", *rules.parts)},
        "axes": {name: axis_of(game, tree) for name, tree in trees.items()},
        "map": map_data(game) if rules.has_places else None,
        "scores": scores_of(result, settings.learners),
        "bound": {measure: packed(values) for measure, values in bounds.items()},
        "trivial": {
            measure: packed(values) for measure, values in rules.trivial_bounds(settings, result.times).items() if bound
        },
        "boundAsked": bound,
        "switchBounds": _switch_bounds(result),
    }


def money_of(settings: Settings) -> tuple[str, str]:
    before, after = formatting.amount(1, settings.currency).rsplit("1", 1)
    return before, after


def _is_flat(game: Game) -> bool:
    first_losses = game.landscape(np.zeros(1, int)).heights
    return bool(np.ptp(first_losses) < 1e-12) and len(game.best_actions()) == game.settings.arms


def _caption(settings: Settings, game: Game, shown: Collection[str]) -> str:
    for registration in (settings.roster[name] for name in shown):
        if registration.wrong:
            return f"{registration.summary} It may do well here, but has no guarantee."
    if settings.data is not None and settings.data.starts:
        return describe(settings)
    if getattr(settings, "move_cost", 1) == 0:
        return "Moves are free here, so only the losses count."
    if settings.data is None:
        if settings.rules.sells and _waiting_is_off(PricingSettings.of(settings)):
            return "Buyers never wait here, so only the day's own price counts."
        if game.discrete and _is_flat(game):  # as when two valleys fall between four arms
            return f"All {settings.arms:,} {game.words.action}s lose the same, so all regret is the cost of moving."
        assert settings.adversary_entry is not None
        return settings.adversary_entry.description_at(settings.parameters)
    if fits_in_link(settings.data):
        return f"Each {settings.rules.words.action} has the same loss in every round."
    size = (
        formatting.counted(settings.data.pulls, "pull")
        if settings.data.pulls
        else formatting.counted(settings.data.rows, "row")
    )
    return " ".join([f"{settings.data.name}: {size}.", *data_notes(settings)])


def _waiting_is_off(pricing: PricingSettings) -> bool:
    return pricing.patience == 0 or pricing.waiting == "none"


def spread_of(samples: np.ndarray) -> Spread:
    return {"mean": packed(samples.mean(axis=0)), "reach": packed(half_widths(samples), "f4")}


def scores_of(result: Result, learners: Sequence[str]) -> Scores:
    def scores(name: str) -> Learner:
        registration, found = result.settings.roster[name], result.learners[name]
        return {
            "name": name,
            "label": registration.label,
            "fullName": f"{registration.full_name} ({registration.label})"
            if registration.full_name
            else registration.label,
            "summary": registration.summary,
            "colour": registration.colour,
            "mark": registration.mark,
            "wrong": registration.wrong,
            "curves": {
                measure: spread_of(found.curves[measure]) for measure in ("regret", *result.settings.rules.parts)
            },
            "rates": spread_of(found.switch_rates),
            "levels": found.switch_rates.shape[2],
        }

    return {
        "times": result.times.tolist(),
        "learners": list(map(scores, learners)),
        "benchmarks": [name for name in result.benchmarks if name != "fixed"],
    }


def _switch_bounds(result: Result) -> list[SwitchBound]:
    if "smb" not in result.learners:
        return []
    depth = max(found.switch_rates.shape[2] for found in result.learners.values())
    stretch = result.settings.tree.stretch
    factors = {"SMB's bound": 1.0} | ({"stretched": 0.5**stretch} if stretch else {})
    return [{"label": label, "rates": packed(by * theory.switch_bound(depth))} for label, by in factors.items()]
