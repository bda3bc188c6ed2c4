"""The parts of SMB's final regret at each stop of the slider for η."""

from functools import partial
from typing import TypedDict

import numpy as np

from smb_core import theory
from smb_core.experiments.settings import Settings
from smb_core.experiments.split import split_run
from smb_core.games import Game
from smb_core.stage.packing import Packed, packed
from smb_core.stage.stops import stops_of
from smb_core.support.estimates import Estimate, differ
from smb_core.support.formatting import multiple
from smb_core.support.parallel import Progress, in_order

_ROUNDS_AT_A_STOP = 300_000  # over all its runs, unless one is longer


class Least(TypedDict):
    scale: float
    label: str


class ProofRates(TypedDict):
    """A scale is a multiple of the paper's η."""

    stops: list[float]
    readings: list[str]
    stallsAbove: float  # from there on every round is truncated, and the stops are not played
    means: dict[str, Packed]  # of each part and of the regret, at the stops that are played
    boundScales: Packed
    bound: Packed
    leastRegret: Least
    leastBound: Least
    basis: str
    sentence: str


def runs_at_a_stop(settings: Settings) -> int:
    return max(1, min(settings.seeds, _ROUNDS_AT_A_STOP // settings.rounds))


def played_scales(settings: Settings) -> list[float]:
    stops = stops_of(settings.fields["eta_scale"])
    return [*stops[:2], *(stop for stop in stops[2:] if stop * settings.paper_eta <= settings.tree.greatest_eta)]


def proof_rates(settings: Settings, game: Game, progress: Progress) -> ProofRates:
    scales, runs = played_scales(settings), runs_at_a_stop(settings)
    variants = [settings.replace(eta_scale=scale) for scale in scales]
    jobs = [partial(split_run, variant, game, index) for variant in variants for index in range(runs)]
    played = list(in_order(jobs, progress=progress))
    finals = {name: np.reshape([run[name][-1] for run in played], (len(scales), runs)) for name in played[0]}
    regrets = {scale: Estimate.of(row) for scale, row in zip(scales, finals["regret"], strict=True)}
    least = min(scales, key=lambda scale: regrets[scale].mean)

    tree, rounds, paper_eta = settings.tree, settings.rounds, settings.paper_eta
    stops = stops_of(settings.fields["eta_scale"])
    fine = np.geomspace(stops[0], stops[-1], 8 * len(stops))
    movement = settings.rules.smb_bounds(settings, game.times[-1:])["movement"][0]
    bound = [
        movement + theory.loss_regret_bound_on(tree.leaves, tree.scaled_counts, paper_eta * s, rounds) for s in fine
    ]
    least_bound = theory.rate_of_least_bound(tree.leaves, tree.scaled_counts, rounds) / paper_eta
    return {
        "stops": list(stops),
        "readings": list(map(multiple, stops)),
        "stallsAbove": tree.greatest_eta / paper_eta,
        "means": {name: packed(values.mean(axis=1)) for name, values in finals.items()},
        "boundScales": packed(fine),
        "bound": packed(bound),
        "leastRegret": {"scale": least, "label": f"least regret, {multiple(least)}"},
        "leastBound": {"scale": least_bound, "label": f"least bound, {least_bound:.2g}×"},
        "basis": "One whole run at each η" if runs == 1 else f"Mean of {runs} whole runs at each η",
        "sentence": f"The bound is least at {least_bound:.2g}× the paper's η, and {_where_least(regrets, least)}.",
    }


def _where_least(regrets: dict[float, Estimate], least: float) -> str:
    if regrets[least].stderr is None:
        return f"the regret of one run at {multiple(least)}"
    near = [scale for scale, regret in regrets.items() if scale != least and not differ(regret, regrets[least])]
    words = f"the measured regret at {multiple(least)}"
    if len(near) > 2:
        return f"{words}, but {len(near)} other stops are within noise"
    return f"{words}, or within noise at {' and '.join(map(multiple, near))}" if near else words
