"""The Lab's picture: SMB's regret in the five parts that its proof bounds."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Self, TypedDict

import numpy as np

from smb_core import theory
from smb_core.experiments.proof_parts import PARTS
from smb_core.experiments.settings import Settings
from smb_core.experiments.split import Split, check_splittable, percentage, split_game, tightness
from smb_core.experiments.verdict import stall_warning
from smb_core.games import Game
from smb_core.games.settings import MoveSettings
from smb_core.stage.cache import Cache, one_run
from smb_core.stage.packing import Packed, as_json, packed
from smb_core.stage.picture import SLOW_WORK, PictureRequest
from smb_core.stage.proof_rates import ProofRates, played_scales, proof_rates, runs_at_a_stop
from smb_core.stage.run_data import title_of
from smb_core.stage.stops import position_of
from smb_core.support.errors import shortened
from smb_core.support.estimates import half_widths
from smb_core.support.formatting import amount, significant
from smb_core.support.parallel import Progress


class ProofRow(TypedDict):
    name: str
    label: str
    colour: str
    source: str
    meaning: str
    formula: str  # `web/views/proof-table.js` sets it as mathematics
    boundFormula: str
    mean: Packed
    bound: Packed


class ProofMoment(TypedDict):
    index: int  # in `times`
    sentence: str
    values: list[str]  # for each part, and then the regret
    limits: list[str]


class ProofPicture(TypedDict):
    title: str
    rule: str
    caption: str
    warning: str | None
    basis: str
    symbols: str  # with mathematics between dollar signs
    times: list[int]  # rounds played, so from 1
    parts: list[ProofRow]
    regret: ProofRow
    moments: list[ProofMoment]
    scale: float  # of η
    rates: ProofRates | None  # a preview has them only if they are at hand
    preview: bool


@dataclass(frozen=True, kw_only=True)
class ProofRequest(PictureRequest):
    time: int | None = None  # the one moment that is wanted, from 0, or else all of them
    preview_of: Settings | None = None

    @classmethod
    def of(cls, settings: Settings, cache: Cache, time: int | None = None) -> Self:
        check_splittable(settings)
        alone = one_run(settings, "smb").replace(seeds=settings.seeds)
        return cls(cache=cache, settings=alone, pair=("smb",), time=time)

    def as_preview(self) -> Self:
        if self.cache.get(_key("split", self.settings)) and self.cache.get(self._rates_key):
            return self
        return replace(self, settings=self.settings.replace(seeds=1), preview=True, preview_of=self.settings)

    @property
    def slow(self) -> bool:
        return self.settings.rounds * (self.settings.seeds + self._runs_for_rates()) > SLOW_WORK

    def picture(self, progress: Progress) -> str:
        return as_json(self.data(progress))

    def data(self, progress: Progress) -> ProofPicture:
        settings, cache = self.settings, self.cache
        any_rate = settings.replace(eta_scale=1)
        game = cache.game_for(any_rate)
        own_share = settings.seeds / (settings.seeds + self._runs_for_rates())
        split = cache.cached(
            _key("split", settings),
            lambda: split_game(settings, game, progress=lambda done: progress(own_share * done)),
        )
        if self.preview:
            rates = cache.get(self._rates_key)
        else:
            rates = cache.cached(
                self._rates_key,
                lambda: proof_rates(any_rate, game, lambda done: progress(own_share + (1 - own_share) * done)),
            )
        *parts, regret = _rows(split)
        one_run_only = "Preview from one run" if self.preview else "One run"
        return {
            "title": title_of(settings),
            "rule": "In every run, SMB's regret is exactly the sum of five parts. The proof bounds the mean of each.",
            "caption": _about_the_best(split, game),
            "warning": stall_warning(settings),
            "basis": f"Mean of {settings.seeds} runs" if settings.seeds > 1 else one_run_only,
            "symbols": _symbols(settings),
            "times": split.times.tolist(),
            "parts": parts,
            "regret": regret,
            "moments": _moments(split, self.time),
            "scale": position_of(settings, "eta_scale"),
            "rates": rates,
            "preview": self.preview,
        }

    @property
    def _rates_key(self) -> Hashable:
        return _key("rates", (self.preview_of or self.settings).replace(eta_scale=1))

    def _runs_for_rates(self) -> int:
        """Those that are still to be played."""
        if self.preview or self.cache.get(self._rates_key):
            return 0
        return len(played_scales(self.settings)) * runs_at_a_stop(self.settings)


def _key(kind: str, settings: Settings) -> Hashable:
    """Nested, so that the cache does not add how a table was read, which changes nothing here."""
    return kind, (settings,)


def still_proof(settings: Settings, cache: Cache, progress: Progress) -> ProofPicture:
    """At the end of the run, for a page that has no clock."""
    return ProofRequest.of(settings, cache, settings.rounds - 1).data(progress)


def _about_the_best(split: Split, game: Game) -> str:
    action, best = game.words.action, shortened(split.settings.action_label(split.best_arm), 28)
    tied = len(game.best_actions())
    if tied > 1:
        return f"{tied:,} {action}s tie for best. The parts follow {action} {best}, which has to share its probability."
    return f"Regret is against the best fixed {action}, {best}."


def _rows(split: Split) -> list[ProofRow]:
    formulas = _bound_formulas(split)
    described = [
        (part.name, part.label, part.colour, part.source, part.meaning, part.formula) for part in PARTS.values()
    ]
    regret = "Σ (ℓ_t(i_t) − ℓ_t(i*)) + Σ Δ(i_t, i_{t−1})"
    described.append(("regret", "Regret", "", "Theorem 4", "Their sum. A negative part hangs below 0.", regret))
    return [
        {
            "name": name,
            "label": label,
            "colour": colour,
            "source": source,
            "meaning": meaning,
            "formula": formula,
            "boundFormula": formulas[name],
            "mean": packed(split.curves[name].mean(axis=0)),
            "bound": packed(split.bounds[name]),
        }
        for name, label, colour, source, meaning, formula in described
    ]


def _bound_formulas(split: Split) -> dict[str, str]:
    settings, tree = split.settings, split.settings.tree
    cost, size = MoveSettings.of(settings).move_cost, "V" if tree.uneven else "kD"
    a_round = settings.rules.smb_bounds(settings, np.array([2]))["movement"][0]
    movement = f"{significant(a_round, 3)}·T"  # for a metric whose bound is not the tree's
    if cost and math.isclose(a_round, cost * theory.movement_bound(2**tree.depth)):
        factor = "" if cost == 1 else f"{significant(cost)}·"
        movement = factor + ("T(H + 1)/2^{H+1}" if tree.uneven else "T(D + 1)/(2k)")
    return {
        "movement": movement,
        "finding": "(ln k)/η",
        "variance": f"2ηT{size}",
        "truncation": f"ηT{size}",
        "rest": "0",
        "regret": "",
    }


def _symbols(settings: Settings) -> str:
    tree = settings.tree
    shape = f"$k = {tree.leaves:,}$ leaves and depth $D = {tree.depth}$"
    if tree.uneven:
        shape = (
            f"$k = {tree.leaves:,}$ leaves, depth $H = {tree.depth}$, $n_h$ groups at level $h$, "
            f"and $V = Σ 2^h n_h = {sum(tree.scaled_counts):,}$"
        )
    best = "The best arm" if tree.leaves == tree.arms else "The best arm's first leaf"
    return (
        "SMB holds probabilities $p_t$, plays $i_t$, pays $Δ$ to move, and estimates the losses $ℓ_t$ by $ℓ̃_t$, with "
        f"soft minimum $m_t = −ln(p_t·exp(−ηℓ̃_t))/η$. {best} is $i*$. The tree has {shape}. "
        f"Now $η$\u00a0=\u00a0{settings.smb_eta:.3g}."
    )


def _moments(split: Split, time: int | None) -> list[ProofMoment]:
    """With a time, only the last one that is not after it."""
    means = {name: runs.mean(axis=0).tolist() for name, runs in split.curves.items()}
    reaches = {name: half_widths(runs).tolist() for name, runs in split.curves.items()}
    bounds = {name: bound.tolist() for name, bound in split.bounds.items()}

    def value(name: str, index: int) -> str:
        return amount(means[name][index]) + (f" ± {amount(reaches[name][index])}" if split.settings.seeds > 1 else "")

    def limit(name: str, index: int) -> str:
        mean, bound = means[name][index], bounds[name][index]
        if not bound and mean:  # the rest, whose mean is often above 0 by luck
            is_noise = split.settings.seeds > 1 and abs(mean) <= reaches[name][index]
            return "0 within noise" if is_noise else "at most 0 on average"
        return f"{percentage(mean / bound)} of {amount(bound)}" if bound and mean >= 0 else f"at most {amount(bound)}"

    def moment(index: int) -> ProofMoment:
        shares = {name: means[name][index] / bounds[name][index] for name in PARTS if bounds[name][index]}
        return {
            "index": index,
            "sentence": tightness(shares),
            "values": [value(name, index) for name in means],
            "limits": [limit(name, index) for name in means],
        }

    if time is None:
        return list(map(moment, range(len(split.times))))
    return [moment(max(0, int(np.searchsorted(split.times, time + 1, "right")) - 1))]
