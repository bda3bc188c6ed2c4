"""Monte Carlo: many independent games of the compiled learner, each observed at the same few rounds."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import SeedSequence

from smb_core.checks.evidence import Evidence, Means, means_of, worst_of
from smb_core.checks.observe import Rounds, observe, weights_ratio
from smb_core.learners import smb
from smb_core.learners.base import draw, generator, learn
from smb_core.learners.wrong import WrongSMB, restart, write_marginals
from smb_core.support.arrays import Floats, Ints
from smb_core.support.compiling import kernel
from smb_core.support.parallel import Progress, Tick, in_order
from smb_core.tree import Tree

PROBES = 64
_ROUNDS_PER_BATCH = 400_000
_WHOLE_ROUNDS = 5_000  # of the few games that are followed round by round, for Lemma 11
_CELLS_PER_BATCH = 100_000

Batch = tuple[dict[str, Floats], dict[str, Floats]]  # its games' averages over the probed rounds, and its worst cases


class Recording(NamedTuple):
    """Indexed by game, then by probe; `totals` are over all rounds."""

    before: Floats
    after: Floats
    previous: Ints
    notes: Ints
    totals: Floats


@kernel
def _play_games(state: Any, losses: Floats, costs: Floats, probes: Ints, uniforms: Floats, out: Recording) -> None:
    for game in range(len(uniforms)):
        restart(state.inner)
        probe = previous = 0
        loss = movement = 0.0
        for t in range(uniforms.shape[1]):
            observed = probe < len(probes) and t == probes[probe]
            if observed:
                write_marginals(state.inner, out.before[game, probe])
            arm, chance = draw(state, uniforms[game, t, 0])
            note = learn(state, arm, chance, losses[arm], uniforms[game, t, 1])
            loss += losses[arm]
            if t > 0:
                movement += costs[previous, arm]
            if observed:
                write_marginals(state.inner, out.after[game, probe])
                out.previous[game, probe], out.notes[game, probe] = previous, note
                probe += 1
            previous = arm
        out.totals[game, 0], out.totals[game, 1] = loss, movement


def record(code: int, tree: Tree, losses: Floats, eta: float, probes: Ints, uniforms: Floats) -> tuple[Rounds, Floats]:
    """The probed rounds of each game in turn, and each game's total loss and movement."""
    games, arms = len(uniforms), np.arange(tree.leaves)
    state = WrongSMB(code, tree, eta).state
    nodes = (games, len(probes), 2 * tree.leaves)
    counts = (games, len(probes))
    out = Recording(
        np.empty(nodes), np.empty(nodes), np.empty(counts, int), np.empty(counts, int), np.empty((games, 2))
    )
    _play_games(state, losses, tree.level_costs()[tree.meeting_level(arms[:, None], arms)], probes, uniforms, out)
    p, p_next = (side.take(state.leaf_nodes, axis=2).reshape(-1, tree.leaves) for side in (out.before, out.after))
    arm, truncated, level = smb.unpack_notes(out.notes.ravel())
    return Rounds(tree, losses, eta, p, out.previous.ravel(), arm, level, truncated, p_next), out.totals


def sample(
    code: int,
    tree: Tree,
    losses: Floats,
    eta: float,
    rounds: int,
    games: int,
    seed: int,
    progress: Progress | None = None,
    watch: Callable[[Evidence], None] | None = None,
) -> Evidence:
    """Rounds of one game depend on each other, so a game's average over its probes counts as one sample.

    `watch` gets the evidence whenever the games have doubled. They are then played on this thread alone, so that
    `progress` can hold them up.
    """
    probes = np.unique(np.linspace(1, rounds - 1, PROBES).round().astype(np.int64))
    size = max(1, min(_ROUNDS_PER_BATCH // rounds, _CELLS_PER_BATCH // (len(probes) * len(losses))))

    def batch(first: int, tick: Tick) -> Batch:
        count = min(size, games - first)
        uniforms = generator(SeedSequence(seed, spawn_key=(first,))).random((count, rounds, 2))
        observed, totals = record(code, tree, losses, eta, probes, uniforms)
        averaged, worst = observe(observed)
        per_game = {name: values.reshape(count, len(probes), -1).mean(axis=1) for name, values in averaged.items()}
        tick(1)
        return per_game | {"total_loss": totals[:, :1], "total_movement": totals[:, 1:]}, worst

    followed = min(rounds, _WHOLE_ROUNDS)
    count = max(1, min(games, 4 * _CELLS_PER_BATCH // (followed * len(losses))))
    whole, _ = record(code, tree, losses, eta, np.arange(followed), generator(seed).random((count, followed, 2)))
    weights = np.array([weights_ratio(whole, count)])

    def evidence_of(batches: list[Batch]) -> Evidence:
        evidence = evidence_from(batches, tree, losses, eta, rounds, min(games, len(batches) * size), len(probes))
        evidence.worst["weights"] = weights
        return evidence

    jobs = [partial(batch, first) for first in range(0, games, size)]
    if watch is None:
        return evidence_of(list(in_order(jobs, progress=progress)))
    batches: list[Batch] = []
    for job in jobs:
        if progress:
            progress(len(batches) / len(jobs))
        batches.append(job(lambda share: None))
        if len(batches).bit_count() == 1:
            watch(evidence_of(batches))
    return evidence_of(batches)


def evidence_from(
    batches: list[Batch], tree: Tree, losses: Floats, eta: float, rounds: int, games: int, probes: int
) -> Evidence:
    means = {name: means_of(np.concatenate([part[name] for part, _ in batches])) for name in batches[0][0]}
    # A subtree that is rarely played has huge weights which a sample can miss altogether. Their variance is
    # E[1/p(A)] − 1 if the claim is true, and p(A) is seen in every game, played or not.
    weights, expected_variance = means["inverse_weight"], means["inverse_mass"].values[0] - 1
    assert weights.stderr is not None
    floor = np.sqrt(expected_variance / (games * probes))
    means["inverse_weight"] = Means(weights.values, np.maximum(weights.stderr, floor), weights.support)
    worst = worst_of([worst for _, worst in batches])
    return Evidence(losses, eta, rounds, games, games * probes, means, worst, tree=tree)
