"""A user's own SMB, judged from outside: through its arms, its `probabilities` and its `level`."""

from dataclasses import dataclass

import numpy as np
from numpy.random import SeedSequence

from smb_core.checks.enumeration import allowed_arms
from smb_core.checks.evidence import Evidence, Means, means_of
from smb_core.checks.judging import ROUNDING, Statement
from smb_core.checks.observe import Rounds, observe, weights_ratio
from smb_core.checks.sampling import Batch, evidence_from
from smb_core.learners import printed
from smb_core.own.code import OwnCode
from smb_core.own.faults import FAULTS
from smb_core.own.player import OwnPlayer
from smb_core.support.arrays import Floats, Ints
from smb_core.support.parallel import Pacer, Progress
from smb_core.tree import Tree, depth_for, subtree

_FROM_ARMS = ("switching", "movement", "loss_regret")
_FROM_LEVELS = ("draw", "level_law")
_FROM_PROBABILITIES = ("inverse_weight", "bias", "second_moment", "truncation", "weights")


@dataclass(frozen=True)
class Departure:
    """The first round in which it is not Algorithm 1. Games and rounds count from 1."""

    game: int
    round: int
    what: str
    before: list[float] | None = None
    expected: list[float] | None = None
    found: list[float] | None = None

    @property
    def sentence(self) -> str:
        return f"It first departs in round {self.round:,} of game {self.game:,}: {self.what}."


@dataclass(frozen=True)
class Watched:
    evidence: Evidence
    statements: dict[str, list[Statement]]
    departure: Departure | None
    has_probabilities: bool
    has_level: bool

    def lacking_for(self, claim: str) -> list[str]:
        needs = {
            "probabilities": claim not in _FROM_ARMS + _FROM_LEVELS,
            "level": claim not in _FROM_ARMS + _FROM_PROBABILITIES,
        }
        has = {"probabilities": self.has_probabilities, "level": self.has_level}
        return [member for member, needed in needs.items() if needed and not has[member]]


def _play(code: OwnCode, losses: Floats, eta: float, rounds: int, seed: int) -> tuple[Floats | None, Ints, Ints | None]:
    """p before every round and after the last, the arms, and the levels."""
    own = OwnPlayer(code, len(losses), rounds=rounds, eta=eta, seed=seed)
    own.require("select", "update")
    k, depth, of_arm = len(losses), depth_for(len(losses)), losses.tolist()
    p = [own.probabilities("before round 1")] if own.has("probabilities") else None
    arms, levels = list[int](), list[int]()
    for round_ in range(1, rounds + 1):
        when = f"in round {round_}"
        try:
            arms.append(own.whole(own.player.select(), "select", k - 1, when))
            own.player.update(of_arm[arms[-1]])
        except FAULTS as error:
            raise own.failure(error, when) from error
        if levels or (round_ == 1 and own.has("level")):
            levels.append(own.whole(own.read("level", when), "level", depth, when))
        if p is not None:
            p.append(own.probabilities(when))
    return None if p is None else np.array(p), np.array(arms), np.array(levels) if levels else None


def play_own(
    code: OwnCode, losses: Floats, eta: float, rounds: int, games: int, seed: int, progress: Progress | None
) -> Watched:
    tree, pacer = Tree(len(losses)), Pacer(progress)
    k, depth = tree.leaves, tree.depth
    parts, leanings, departure = list[Batch](), [], None
    strayed = erred = 0.0
    for game, game_seed in enumerate(SeedSequence(seed).generate_state(games).tolist(), start=1):
        with code.running():
            known_p, arms, known_levels = _play(code, losses, eta, rounds, game_seed)
        # What it does not show is filled in, and the claims that rest on that are not reported.
        p = np.full((rounds + 1, k), 1 / k) if known_p is None else np.maximum(known_p, 1e-100)
        levels = np.full(rounds, depth) if known_levels is None else known_levels
        previous, free = np.append(arms[0], arms[:-1]), np.append(depth, levels[:-1])
        allowed = allowed_arms(tree, previous, free)
        with np.errstate(all="ignore"):
            expected, _, truncated = printed.step_many(p[:-1], arms, losses[arms], levels, eta)
            played = Rounds(tree, losses, eta, p[:-1], previous, arms, levels, truncated, p[1:])
            averaged, worst = observe(played)
            worst["weights"] = np.array([weights_ratio(played, 1)])
        per_game = {name: values[1:].mean(axis=0, keepdims=True) for name, values in averaged.items()}
        parts.append(
            (
                per_game
                | {f"total_{name}": averaged[name].sum(axis=0, keepdims=True) for name in ("loss", "movement")},
                worst,
            )
        )
        chances = p[:-1] * allowed / (p[:-1] * allowed).sum(axis=1, keepdims=True)
        leanings.append(1 + k * ((arms[:, None] == np.arange(k)) - chances).mean(axis=0))

        strays = ~allowed[np.arange(rounds), arms]
        errors = np.nan_to_num(np.abs(p - np.vstack((np.full(k, 1 / k), expected))).max(axis=1), nan=1)
        errors *= known_p is not None and known_levels is not None
        strayed, erred = strayed + strays.sum(), max(erred, errors.max())
        departure = departure or _departure(game, played, free, expected, strays, errors > ROUNDING)
        pacer.report(lambda: len(parts) / games)

    draws = [Statement(["draws outside"], Means(np.array([[strayed]])), "≤", 0)]
    if known_p is not None:
        draws.append(Statement([f"arm {i}" for i in range(k)], means_of(np.array(leanings)), "=", 1))
    statements = {"draw": draws, "update": [Statement(["largest difference"], Means(np.array([[erred]])), "≤", 0)]}
    evidence = evidence_from(parts, tree, losses, eta, rounds, games, rounds - 1)
    return Watched(evidence, statements, departure, known_p is not None, known_levels is not None)


def _departure(
    game: int, played: Rounds, free: Ints, expected: Floats, strays: np.ndarray, wrong: np.ndarray
) -> Departure | None:
    if wrong[0]:
        uniform = [1 / len(played.losses)] * len(played.losses)
        return Departure(game, 1, "its probabilities do not start uniform", None, uniform, played.p[0].tolist())
    for t in np.flatnonzero(strays | wrong[1:])[:1].tolist():
        arm, previous = int(played.arm[t]), int(played.previous[t])
        if strays[t]:
            inside = subtree(previous, int(free[t]))
            where = f"arms {inside[0]} to {inside[-1]}" if len(inside) > 1 else f"arm {previous}"
            return Departure(
                game, t + 1, f"it drew arm {arm}, but level {free[t]} after arm {previous} allows only {where}"
            )
        given = f"arm {arm}, loss {played.losses[arm]:.6g} and level {played.level[t]}"
        what = f"with {given}, its update is not smb_step's"
        if played.truncated[t]:
            what += ", which truncates this round"
        return Departure(game, t + 1, what, played.p[t].tolist(), expected[t].tolist(), played.p_next[t].tolist())
    return None
