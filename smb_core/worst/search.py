"""One learner's search. Each niche of candidates has a leader, whose changed copies try to outdo it."""

import math
import statistics
import zlib
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.random import SeedSequence

from smb_core.experiments.settings import Settings
from smb_core.learners.base import generator
from smb_core.support.arrays import Floats
from smb_core.support.estimates import Estimate
from smb_core.worst.space import Phases, Space
from smb_core.worst.trials import FIRST_SEARCH_RUN, Candidate, Trial

Play = Callable[[Sequence[Trial]], list[list[float]]]

_OPENING, _CLIMBING = 0.1, 0.77  # shares of the runs; the rest are for choosing the winner and tidying it
_MOST_NICHES, _FEWEST_NICHES = 10, 2  # that are searched on, at the start of the climb and at its end
_UNSEEN = 0.2  # of the mean: how far a run might lie from those that have been seen
_CLUTTER_COST = 0.003  # the share of its regret that a candidate must gain for each further fact
_SPREAD_COST = 0.15  # in standard deviations: of two that are about as bad, the steadier is the better example
_NEGLIGIBLE = 0.01  # a share of the regret that is not worth more runs, or a longer description
_FINALISTS = 5
_LEAST_TIDYING = 24  # runs, even if the budget is spent
_TESTED = 4  # runs, before a candidate can lead or be changed
_PRECISION = 0.02  # the standard error to aim for in the final figure, as a share of it


@dataclass(eq=False)
class Entry:
    """A candidate and its runs so far."""

    candidate: Candidate
    clutter: int = 0
    inherited: float = 0.0  # the variance of its parent's runs, which stands for its own until it has had several
    regrets: list[float] = field(default_factory=list)
    mean: float = 0.0
    merit: float = -math.inf  # its mean regret, less the costs of its clutter and its spread
    variance: float = 0.0
    error: float = 0.0  # more than the standard error, since a few runs that agree may have missed a rare event

    def add(self, regrets: list[float]) -> None:
        self.regrets += regrets
        mean, count = statistics.fmean(self.regrets), len(self.regrets)
        self.variance = (self.inherited + sum((regret - mean) ** 2 for regret in self.regrets)) / count
        self.mean = mean
        costs = abs(mean) * min(_CLUTTER_COST * self.clutter, 0.1) + _SPREAD_COST * math.sqrt(self.variance)
        self.merit = mean - costs
        self.error = math.sqrt(self.variance / count + (_UNSEEN * mean / count) ** 2)

    @property
    def is_tested(self) -> bool:
        return len(self.regrets) >= _TESTED

    @property
    def rank(self) -> tuple[bool, float]:
        """By the merit that luck can hardly explain. Some losses hurt badly in one run of ten, and not otherwise."""
        return self.is_tested, self.merit - 1.5 * self.error


class Search:
    """It plays about `budget` runs. All its choices follow from the settings' seed and the runs' regrets."""

    def __init__(self, space: Space, given: Sequence[Candidate], budget: int, play: Play) -> None:
        """The `given` candidates are played first, and meet the winner again at the end. The first is `Phases`."""
        self.space, self.settings = space, space.settings
        self.best = Entry(given[0])
        self.play = play
        self._given, self._budget = given, budget
        self._rng = generator(SeedSequence((self.settings.seed, zlib.crc32(self.settings.learners[0].encode()))))
        self._width = min(max(budget // 150, 8), 100)  # newcomers in a generation
        self._most_runs = min(max(budget // 80, 4), 50)  # for one candidate in a last comparison
        self._used = 0
        self._niches: dict[Hashable, list[Entry]] = {}  # in each, the leader comes first
        self._seen: set[int] = set()

    @property
    def has_climbed(self) -> bool:
        return self._used >= (_OPENING + _CLIMBING) * self._budget

    def step(self, guests: Iterable[Candidate] = ()) -> None:
        """One generation. `guests` are other learners' best so far."""
        climbed = max((self._used / self._budget - _OPENING) / _CLIMBING, 0)
        niches = sorted(self._niches.values(), key=lambda niche: -niche[0].merit)
        niches = niches[: round(_MOST_NICHES + (_FEWEST_NICHES - _MOST_NICHES) * climbed)]
        if self._used:
            newcomers = [self._newcomer([niche[0] for niche in niches] if climbed else []) for _ in range(self._width)]
        else:
            newcomers = [*map(self._entry, self._given)]
        newcomers += [self._entry(guest) for guest in guests if isinstance(guest, Phases)]
        fresh = [entry for entry in newcomers if self._is_new(entry.candidate)]
        self._used += not fresh  # or a game with few candidates might never end
        self._run([(entry, 1) for entry in fresh] + self._in_doubt(niches if climbed else niches[:2]))
        for entry in fresh:
            name = self.space.niche(entry.candidate) if isinstance(entry.candidate, Phases) else None
            self._niches.setdefault(name, []).append(entry)
        for niche in self._niches.values():
            niche.sort(key=lambda entry: entry.rank, reverse=True)
            niche[2:] = _rivals(niche[0], niche[2:])[:4]  # the runner-up stays, in case the leader's luck wears off
        self.best = max((niche[0] for niche in self._niches.values()), key=lambda entry: entry.rank)

    def _newcomer(self, leaders: list[Entry]) -> Entry:
        """Mostly a changed leader, and more often one of the first."""
        parents = [leader for leader in leaders if leader.is_tested and isinstance(leader.candidate, Phases)]
        if not parents or self._rng.random() < 0.1:
            return self._entry(self.space.opening(self._rng))
        parent = parents[int(self._rng.random() ** 1.5 * len(parents))]
        assert isinstance(parent.candidate, Phases)
        return self._entry(self.space.changed(parent.candidate, self._rng), parent.variance)

    def _in_doubt(self, niches: list[list[Entry]]) -> list[tuple[Entry, int]]:
        """The runs that are due to entries that seem better than their leader, and to uncertain leaders."""
        wanted = []
        for place, (leader, *others) in enumerate(niches, 1):
            rivals = _rivals(leader, others)[: 3 if place <= 2 else 1]
            wanted += [(rival, min(len(rival.regrets), 4)) for rival in rivals]
            if not leader.is_tested:
                wanted.append((leader, _TESTED - len(leader.regrets)))
            elif leader.error > _NEGLIGIBLE * abs(leader.merit) and self._rng.random() < 1 / place:
                wanted.append((leader, 2))
        return wanted

    def _entry(self, candidate: Candidate, variance: float = 0.0) -> Entry:
        return Entry(candidate, self.space.clutter(candidate) if isinstance(candidate, Phases) else 0, variance)

    def _is_new(self, candidate: Candidate) -> bool:
        if isinstance(candidate, Settings):
            return True
        known = len(self._seen)
        self._seen.add(zlib.crc32(candidate.key))
        return len(self._seen) > known

    def _run(self, wanted: Sequence[tuple[Entry, int]]) -> None:
        """Each entry gets that many runs, on seeds that nothing has met."""
        trials = [Trial(self.settings, entry.candidate, self._new_runs(count)) for entry, count in wanted]
        for (entry, _), regrets in zip(wanted, self.play(trials), strict=True):
            entry.add(regrets)

    def _new_runs(self, count: int) -> range:
        self._used += count
        return range(FIRST_SEARCH_RUN + self._used - count, FIRST_SEARCH_RUN + self._used)

    def choose(self) -> None:
        """The leaders owe some of their merit to luck, so they compete once more on new seeds."""
        entries = [entry for niche in self._niches.values() for entry in niche[:2]]
        entries.sort(key=lambda entry: entry.rank, reverse=True)
        self._race([self.best, *(entry for entry in entries[:_FINALISTS] if entry is not self.best)])

    def tidy(self) -> None:
        """Simplify the best phases for as long as their regret holds, on the same seeds."""
        simplest = self.best.candidate
        if not isinstance(simplest, Phases):
            return
        runs = self._new_runs(max(self._most_runs // 2, 4))
        reference = np.array(self.play([Trial(self.settings, simplest, runs)])[0])
        tried, last_run = {simplest}, max(self._budget, self._used + _LEAST_TIDYING)
        while self._used < last_run:
            some = [phases for phases in dict.fromkeys(self.space.simpler(simplest)) if phases not in tried][:2]
            if not some:
                return
            tried.update(some)
            # A glance lets through whatever might hold. Then all the runs must show that it probably does.
            for count, errors in ((len(runs) // 6 + 1, 1.0), (len(runs), -0.3)):
                played = self.play([Trial(self.settings, phases, runs[:count]) for phases in some])
                self._used += count * len(some)
                holding = {
                    phases: regrets
                    for phases, regrets in zip(some, played, strict=True)
                    if _holds(np.array(regrets), reference[:count], errors)
                }
                some = list(holding)
            if holding:
                simplest = some[0]
                tidier = self._entry(simplest)
                tidier.add(holding[simplest])
                self.best = tidier

    def settle(self, others: Iterable[Candidate]) -> None:
        """The best meets the given candidates and other learners' best."""
        guests = [other for other in others if isinstance(other, Phases)]
        rivals = [one for one in dict.fromkeys([*self._given, *guests]) if one != self.best.candidate]
        self._race([self.best, *map(Entry, rivals)], by_regret_alone=True)

    def _race(self, entries: list[Entry], by_regret_alone: bool = False) -> None:
        """All start afresh, and their runs are doubled until one is left. The first is the best so far."""

        def score(entry: Entry) -> float:
            return entry.mean if by_regret_alone else entry.merit

        left, count = [Entry(entry.candidate, entry.clutter, entry.variance) for entry in entries], 2
        holder = left[0]
        while len(left) > 1 and count:
            self._run([(entry, count) for entry in left])
            least = max(score(entry) - 1.5 * entry.error for entry in left)
            left = [entry for entry in left if entry is holder or score(entry) + 1.5 * entry.error >= least]
            count = min(len(holder.regrets), self._most_runs - len(holder.regrets))
        if (winner := max(left, key=score)) is not holder:
            self.best = winner

    def runs_to_measure(self) -> int:
        """The settings' own number, or more if that would leave the final figure vague."""
        needed = self.best.variance / max((_PRECISION * self.best.mean) ** 2, 1e-12)
        return max(self.settings.seeds, 10 * int(min(needed, self._most_runs) / 10))


def _rivals(leader: Entry, others: list[Entry]) -> list[Entry]:
    """Those that seem better, the best first."""
    least = leader.merit + _NEGLIGIBLE * abs(leader.merit)
    return sorted((entry for entry in others if entry.merit > least), key=lambda entry: -entry.merit)


def _holds(regrets: Floats, reference: Floats, errors: float) -> bool:
    """Whether the regret that is lost is negligible, given the benefit of that many standard errors.

    Runs that vary far more than before have become a lottery, whose mean may be luck.
    """
    lost, negligible = Estimate.of(reference - regrets), _NEGLIGIBLE * abs(reference.mean())
    is_lottery = regrets.std() > 3 * (reference.std() + negligible)
    return bool(not is_lottery and lost.mean <= negligible + errors * (lost.stderr or 0))
