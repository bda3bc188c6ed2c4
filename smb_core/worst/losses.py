"""Phases of losses, for the bandit game and the map. A row has a loss for each arm."""

from collections.abc import Hashable, Iterator

import numpy as np
from numpy.random import Generator

from smb_core.experiments.settings import Settings
from smb_core.games.phases import first_rounds
from smb_core.support.arrays import Bools, Floats, Ints
from smb_core.worst.space import Phases, Space, listed, pick, step

_MOST_TOLD = 3  # losses in a phase, or spans of arms with one loss
_MOST_LEVELLED = 4  # kinds of arm, beyond which they are not levelled one by one


def _loss(rng: Generator) -> float:
    return pick(rng, (0.0, 1.0, round(rng.random(), 2)))


def _best_arm(rows: Floats, lengths: Floats) -> int:
    return int((lengths[:, None] * rows).sum(axis=0).argmin())


def _kinds(rows: Floats) -> Ints:
    """A number for each arm, which it shares with those that have the same losses in every phase."""
    blend = (np.sqrt(np.arange(len(rows)) + np.pi)[:, None] * rows).sum(axis=0)
    return np.unique(blend, return_inverse=True)[1]


class LossSpace(Space):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._tree = settings.tree
        self._arms = np.arange(settings.arms)
        self._ends = list(settings.geometry.ends) if settings.rules.has_places else [0, settings.arms - 1]

    def own_phases(self) -> Phases | None:
        data, rounds = self.settings.data, self.settings.rounds
        if data is None or not data.starts:
            return None
        return Phases(self._losses_at(first_rounds(data.starts, rounds).clip(max=rounds - 1)), np.array(data.starts))

    def likeness(self) -> Phases:
        starts = np.arange(4) / 4
        return self._phases(self._losses_at(((starts + 1 / 8) * self.settings.rounds).astype(int)), starts)

    def _losses_at(self, times: Ints) -> Floats:
        """In the order of the arms, which on a map need not be a table's."""
        losses = self.settings.rules.for_totals(self.settings).landscape(times)
        return losses.heights[losses.row]

    def clutter(self, phases: Phases) -> int:
        levels = len(phases.rows) + np.count_nonzero(np.diff(np.sort(phases.rows)))
        return int(levels + _kinds(phases.rows).max())

    def niche(self, phases: Phases) -> Hashable:
        """The number of phases, the first one's height, and whether it shows the best arm, hides it or misleads."""
        first, height = phases.rows[0], np.median(phases.rows[0])
        return (
            min(len(phases.rows), 3),
            round(2 * height),
            np.sign(first[_best_arm(phases.rows, phases.lengths)] - height),
        )

    def _some_arms(self, rng: Generator) -> Bools:
        """One, two far apart, a subtree, or every second one."""
        arm, tree = pick(rng, range(len(self._arms))), self._tree
        shape = pick(rng, ("one", "one", "one", "end", "ends", "subtree", "subtree", "alternate"))
        if shape == "subtree":
            level = pick(rng, range(min(tree.stretch + 1, tree.depth - 1), tree.depth))
            nodes = tree.node_over(tree.first_leaf, level)
            return nodes == nodes[arm]
        if shape == "alternate":
            return self._arms % 2 == arm % 2
        chosen = np.zeros(len(self._arms), bool)
        chosen[{"one": [arm], "end": [pick(rng, self._ends)], "ends": self._ends}[shape]] = True
        return chosen

    def _simple_rows(self, count: int, rng: Generator) -> Floats:
        """Some arms that end up best against the rest, and sometimes others that may mislead."""
        rest = np.array([_loss(rng) for _ in range(count - 1)] + [pick(rng, (1, 1, rng.random()))])
        rows = np.repeat(rest[:, None], len(self._arms), axis=1)
        if rng.random() < 0.4:
            rows[:, self._some_arms(rng)] = [[_loss(rng)] for _ in range(count)]
        best = [pick(rng, (_loss(rng), loss, loss + step(rng, 0.005, 0.6))) for loss in rest]
        best[-1] = pick(rng, (0, 0, rest[-1] - abs(step(rng, 0.01, 0.6))))
        rows[:, self._some_arms(rng)] = np.array(best)[:, None]
        return rows

    def _change_rows(self, rows: Floats, phase: int, lengths: Floats, rng: Generator) -> None:
        best, kinds = _best_arm(rows, lengths), _kinds(rows)
        of_a_kind = kinds == pick(rng, range(kinds.max() + 1))
        change = rng.random()
        if change < 0.06:  # the best arm goes elsewhere
            other = pick(rng, (pick(rng, self._ends), pick(rng, range(len(kinds)))))
            rows[:, [best, other]] = rows[:, [other, best]]
            return
        if change < 0.16:  # a kind of arm gains members, and may give up those it had
            column = rows[:, of_a_kind.argmax()].copy()
            if rng.random() < 0.5:
                rows[:, of_a_kind] = rows[:, [(kinds == np.bincount(kinds).argmax()).argmax()]]
            rows[:, self._some_arms(rng)] = column[:, None]
            return
        is_best, everyone = self._arms == best, kinds >= 0
        arms = pick(rng, (is_best, is_best, ~is_best, everyone, of_a_kind, of_a_kind, self._some_arms(rng) & ~is_best))
        when = slice(None) if rng.random() < 0.1 else phase
        if rng.random() < 0.5:
            rows[when, arms] += step(rng)
        else:
            rows[when, arms] = pick(rng, (_loss(rng), _loss(rng), rows[phase, pick(rng, range(len(kinds)))]))

    def _simpler_rows(self, phases: Phases) -> Iterator[Floats]:
        rows, kinds = phases.rows, _kinds(phases.rows)
        commonest = rows[:, [(kinds == np.bincount(kinds).argmax()).argmax()]]
        is_best = self._arms == _best_arm(rows, phases.lengths)
        yield np.where(is_best, rows, commonest)
        for kind in range(kinds.max() + 1 if kinds.max() < _MOST_LEVELLED else 0):
            yield np.where(kinds == kind, commonest, rows)
        for phase, row in enumerate(rows):
            losses = np.unique(row)
            for low in np.argsort(np.diff(losses), kind="stable")[:2]:  # the nearest two become one
                for old, new in ((losses[low], losses[low + 1]), (losses[low + 1], losses[low])):
                    simpler = rows.copy()
                    simpler[phase, row == old] = new
                    yield simpler
        yield (rows * 20).round() / 20
        yield rows.round(2)

    def _clause(self, row: Floats) -> str:
        losses, counts = np.unique(row, return_counts=True)
        if len(losses) == 1:
            return f"every {self.settings.rules.words.action} loses {losses[0]:g}"
        if len(losses) > _MOST_TOLD:
            return f"{self._lose(row == losses[0])} {losses[0]:g} and the rest up to {losses[-1]:g}"
        commonest = losses[::-1][counts[::-1].argmax()]
        told = [f"{self._lose(row == loss)} {loss:g}" for loss in losses if loss != commonest]
        rest = self._lose(row == commonest) if counts.max() == 1 else "the rest"
        return listed([*told, f"{rest} {commonest:g}"])

    def _lose(self, chosen: Bools) -> str:
        """As in "arms 0 to 7 lose"."""
        settings, arms, noun = self.settings, np.flatnonzero(chosen), self.settings.rules.words.action
        if len(arms) <= _MOST_TOLD:
            names, verb = (
                listed([settings.action_label(arm) for arm in arms.tolist()]),
                "lose" if len(arms) > 1 else "loses",
            )
            return f"{names} {verb}" if settings.arm_names else f"{noun}{'s' * (len(arms) > 1)} {names} {verb}"
        if not settings.rules.has_places:  # whose numbers say nothing of where they are
            spans = np.split(arms, np.flatnonzero(np.diff(arms) > 1) + 1)
            if len(spans) <= _MOST_TOLD:
                return f"{noun}s {listed([f'{s[0]} to {s[-1]}' if len(s) > 1 else f'{s[0]}' for s in spans])} lose"
            for parity, name in enumerate(("even", "odd")):
                unlike = np.flatnonzero(chosen != (self._arms % 2 == parity))
                if len(unlike) <= 1:
                    but = "".join(f" {'and' if chosen[arm] else 'except'} {noun} {arm}" for arm in unlike)
                    return f"the {name} {noun}s{but} lose"
        return f"{len(arms):,} {noun}s lose"
