"""One learner's search: families of candidates climb, and the weaker families are dropped as it goes."""

import math
import statistics
import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from numpy.random import SeedSequence

from smb_core.experiments.settings import Settings
from smb_core.learners.base import generator
from smb_core.support.arrays import Floats
from smb_core.support.estimates import Estimate
from smb_core.worst.space import Phases, Space, pick
from smb_core.worst.trials import FIRST_SEARCH_RUN, Candidate, Trial

Play = Callable[[Sequence[Trial]], list[list[float]]]

_OPENING, _CLIMBING, _TIDYING = 0.15, 0.7, 0.15  # shares of the runs
_FAMILIES = 12  # at first
_KEPT = 6  # members of a family
_PROVEN = 3  # runs, before a candidate can lead
_CLUTTER_COST = 0.003  # the share of its regret that a candidate must gain for each further fact
_TIDYING_COST = 0.01  # the share of the regret that a simpler answer may give up
_FINAL_RUNS = 32


@dataclass(eq=False)
class Entry:
    candidate: Candidate
    family: int
    clutter: int
    regrets: list[float] = field(default_factory=list)
    merit: float = -math.inf  # its mean regret, less the cost of its clutter
    squares: float = 0.0  # of its runs' differences from their mean

    def add(self, regrets: list[float]) -> None:
        self.regrets += regrets
        mean = statistics.fmean(self.regrets)
        self.merit = mean - abs(mean) * min(_CLUTTER_COST * self.clutter, 0.1)
        self.squares = sum((regret - mean) ** 2 for regret in self.regrets)


class Search:
    """It plays about `budget` runs. All its choices follow from the settings' seed and the runs' regrets."""

    def __init__(self, space: Space, given: Sequence[Candidate], budget: int, play: Play) -> None:
        """The `given` candidates are played first, and meet the winner again at the end."""
        self.space, self.settings, self.given = space, space.settings, given
        self.budget, self.used = budget, 0
        self.best = Entry(given[0], 0, 0)
        self._play = play
        name = self.settings.learners[0]
        self._rng = generator(SeedSequence((self.settings.seed, zlib.crc32(name.encode()))))
        self._width = max(8, budget // 100)  # runs that are played side by side
        self._entries: list[Entry] = []
        self._seen: set[int] = set()
        self._variance = 0.0  # of a run, for candidates with too few to tell their own

    @property
    def has_climbed(self) -> bool:
        return self.used >= (_OPENING + _CLIMBING) * self.budget

    def step(self, guests: Iterable[Candidate] = ()) -> None:
        """One generation. `guests` are other learners' best so far."""
        climbed = (self.used / self.budget - _OPENING) / _CLIMBING
        if not self.used:
            newcomers = [*map(self._entry, self.given)]
        elif climbed < 0:
            newcomers = [self._entry(self.space.opening(self._rng)) for _ in range(self._width)]
        else:
            newcomers = self._children(round(_FAMILIES ** max(1 - 1.4 * climbed, 0)))
        newcomers += [self._entry(guest) for guest in guests if isinstance(guest, Phases)]
        fresh = [entry for entry in newcomers if self._is_new(entry.candidate)]
        self._run([(entry, 1) for entry in fresh] + [(entry, 2) for entry in self._in_doubt()])
        self.used += len(newcomers) - len(fresh)  # or a game with few candidates would never end
        self._entries += fresh
        self.best = self._leader(self._entries)

    def _entry(self, candidate: Candidate, family: int | None = None) -> Entry:
        clutter = self.space.clutter(candidate) if isinstance(candidate, Phases) else 0
        return Entry(candidate, int(self._rng.integers(2**62)) if family is None else family, clutter)

    def _is_new(self, candidate: Candidate) -> bool:
        if isinstance(candidate, Settings):
            return True
        known = len(self._seen)
        self._seen.add(zlib.crc32(candidate.key))
        return len(self._seen) > known

    def _run(self, wanted: Sequence[tuple[Entry, int]]) -> None:
        """Each entry gets that many runs, on seeds that nothing has met."""
        trials = []
        for entry, count in wanted:
            trials.append(Trial(self.settings, entry.candidate, self._new_runs(count)))
        for (entry, _), regrets in zip(wanted, self._play(trials), strict=True):
            entry.add(regrets)
        proven = sorted((one for one in self._entries if len(one.regrets) >= _PROVEN), key=lambda one: -one.merit)
        if proven:
            self._variance = statistics.median(one.squares / (len(one.regrets) - 1) for one in proven[:_KEPT])

    def _new_runs(self, count: int) -> range:
        self.used += count
        return range(FIRST_SEARCH_RUN + self.used - count, FIRST_SEARCH_RUN + self.used)

    def _error(self, entry: Entry) -> float:
        count = len(entry.regrets)
        return math.sqrt((entry.squares + 2 * self._variance) / (count + 1) / count)

    def _leader(self, entries: Iterable[Entry]) -> Entry:
        """Luck counts for little: a leader has had several runs, and is judged by the low end of its range."""
        return max(entries, key=lambda entry: (len(entry.regrets) >= _PROVEN, entry.merit - self._error(entry)))

    def _families(self) -> list[list[Entry]]:
        """The most promising first, and so within each."""
        families: dict[int, list[Entry]] = {}
        for entry in sorted(self._entries, key=lambda entry: -entry.merit - self._error(entry)):
            families.setdefault(entry.family, []).append(entry)
        return list(families.values())

    def _children(self, most_families: int) -> list[Entry]:
        """Drops the weaker families, and changes the leaders of the others."""
        families = [family for family in self._families() if isinstance(family[0].candidate, Phases)]
        ranked = sorted(zip(map(self._leader, families), families, strict=True), key=lambda pair: -pair[0].merit)
        kept = [entry for leader, family in ranked[:most_families] for entry in (leader, *family[:_KEPT])]
        self._entries = list(dict.fromkeys([self.best, *kept]))
        parents, children = [leader for leader, _ in ranked[:most_families]], []
        for _ in range(self._width * 2 // 3):
            parent = pick(self._rng, parents)
            assert isinstance(parent.candidate, Phases)
            children.append(self._entry(self.space.changed(parent.candidate, self._rng), parent.family))
        return children

    def _in_doubt(self) -> list[Entry]:
        """Those that could be best in their family, and have had too few runs to tell."""
        hopes = {}
        for family in self._families()[: _FAMILIES + 1]:
            leader = self._leader(family)
            for entry in family:
                error, count = self._error(entry), len(entry.regrets)
                hope = entry.merit + error - leader.merit
                if (hope > 0 or entry is leader) and (count < _PROVEN or error > _CLUTTER_COST * abs(entry.merit)):
                    hopes[entry] = hope
        return sorted(hopes, key=lambda entry: -hopes[entry])[: max(2, self._width // 5)]

    def tidy(self) -> None:
        """Simplify the best phases for as long as their regret holds, on the same seeds."""
        winner = self._leader([entry for entry in self._entries if isinstance(entry.candidate, Phases)] or [self.best])
        if winner is not self.best or not isinstance(simplest := winner.candidate, Phases):
            return
        runs = self._new_runs(min(max(self.budget // 200, 4), 16))
        reference = np.array(self._play([Trial(self.settings, simplest, runs)])[0])
        tried = {simplest.key}
        while self.used < self.budget:
            untried = {phases.key: phases for phases in self.space.simpler(simplest) if phases.key not in tried}
            if not untried:
                return
            some = list(islice(untried.values(), 4))
            tried.update(phases.key for phases in some)
            for count, errors in ((len(runs) // 4 + 1, 2.0), (len(runs), 0.5)):
                played = self._play([Trial(self.settings, phases, runs[:count]) for phases in some])
                self.used += count * len(some)
                holding = [
                    (phases, regrets)
                    for phases, regrets in zip(some, played, strict=True)
                    if _holds(np.array(regrets), reference[:count], errors)
                ]
                some = [phases for phases, _ in holding[:2]]
            if holding:
                simplest, regrets = holding[0]
                tidier = self._entry(simplest, winner.family)
                tidier.add(regrets)
                self.best = tidier

    def settle(self, others: Iterable[Candidate]) -> None:
        """The best so far meets the given candidates and other learners' best. Those that are behind drop out."""
        guests = [other for other in others if isinstance(other, Phases)]
        candidates = {getattr(one, "key", one): one for one in (self.best.candidate, *self.given, *guests)}
        left, count = [Entry(candidate, 0, 0) for candidate in candidates.values()], 2
        while len(left) > 1 and len(left[0].regrets) < min(_FINAL_RUNS, max(self.budget // 50, 8)):
            self._run([(entry, count) for entry in left])
            leader = max(left, key=lambda entry: entry.merit)
            least = leader.merit - 2 * self._error(leader)
            left = [entry for entry in left if entry is leader or entry.merit + 2 * self._error(entry) > least]
            count = len(leader.regrets)
        winner = max(left, key=lambda entry: entry.merit)
        if winner.candidate is not self.best.candidate:
            self.best = winner


def _holds(regrets: Floats, reference: Floats, errors: float) -> bool:
    lost = Estimate.of(reference - regrets)
    return lost.mean <= _TIDYING_COST * abs(reference.mean()) + errors * (lost.stderr or 0)
