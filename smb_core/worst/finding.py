"""`find_worst_case`: every learner's search, with its progress, its stop and its final figure."""

from collections.abc import Callable, Mapping, MutableMapping
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from smb_core.experiments.settings import Settings
from smb_core.experiments.work import work_of
from smb_core.fields import Number
from smb_core.games.phases import MAX_PHASES
from smb_core.learners.base import generator
from smb_core.own.code import Maker
from smb_core.support.errors import InputError
from smb_core.support.estimates import Estimate
from smb_core.support.parallel import Pacer, Progress, thread_count
from smb_core.sweeps.cells import Cell
from smb_core.sweeps.running import MAX_SWEEP_WORK, executor_or_threads
from smb_core.worst.buyers import BuyerSpace
from smb_core.worst.losses import LossSpace
from smb_core.worst.result import WorstCase, WorstCases
from smb_core.worst.search import Search
from smb_core.worst.space import Phases, Space
from smb_core.worst.trials import RUNS_IN_A_JOB, Candidate, Player, StoppedError, Trial, experiment_of

EFFORT = Number("effort", "Effort", "How long to search, as a multiple of the usual.", 1.0, 0.01, 1000)

_USUAL_WORK = 32 * 10**7  # for one learner at effort 1, in rounds of SMB
_SHORTEST_RUN = 50_000  # a shorter one counts as this many rounds, since setting it up takes time too
_FEWEST_RUNS = 400  # at effort 1
_LEAST_RUNS = 30  # at any effort
_CLOSING_RUNS = 90  # about as many as the last comparisons take, beyond the budget
# Corrections to `Registration.effort`, which is coarse. They are fixed, since the clock must not steer a search.
_RUN_TIMES = {"exp3": 2, "tsallis-switch": 1.5, "staircase": 0.5, "tracker": 0.5}
_TIME_TO_DRAW_BUYERS = 0.5
_VISITS = 10  # generations between a learner's meetings with the others' best


def why_not_searchable(settings: Settings) -> str | None:
    rules = settings.rules
    if not rules.has_phases:
        return f"The search tries phases of losses or buyers, and the {rules.name} game has none. Try the bandit game."
    if settings.reacts:
        return "The search tries losses that are fixed in advance, so it cannot start from an adversary that reacts."
    if settings.max_price != 1:
        return f"The search tries values from 0 to 1, so it cannot start from prices of up to {settings.max_price:g}."
    return None


def _space_for(settings: Settings) -> Space:
    return BuyerSpace(settings) if settings.rules.sells else LossSpace(settings)


def describe(settings: Settings) -> str:
    """One sentence about the settings' phases, which they must have."""
    space = _space_for(settings)
    phases = space.own_phases()
    assert phases is not None
    return space.describe(phases)


def _each_alone(settings: Settings) -> list[Settings]:
    return [settings.replace(learners=[name]) for name in settings.learners]


def _work_of_run(alone: Settings) -> int:
    """In rounds of SMB, with the making of a candidate."""
    (name,) = alone.learners
    time = alone.roster[name].effort(alone) * _RUN_TIMES.get(name, 1) + _TIME_TO_DRAW_BUYERS * alone.rules.sells
    return round(alone.rounds * time) + MAX_PHASES * alone.arms


def _runs_for(alone: Settings, effort: float) -> int:
    usual = _USUAL_WORK / max(_work_of_run(alone), _SHORTEST_RUN)
    return max(round(effort * max(usual, _FEWEST_RUNS)), _LEAST_RUNS)


def work_of_search(settings: Settings, effort: float = 1) -> int:
    """In the units of `work_of`, which is itself the work of playing the starting point."""
    return work_of(settings) + sum(
        (_runs_for(alone, effort) + _CLOSING_RUNS + alone.seeds) * _work_of_run(alone)
        for alone in _each_alone(settings)
    )


def find_worst_case(
    settings: Settings,
    executor: Executor | None = None,
    *,
    own: Mapping[str, Maker] | None = None,
    effort: float = 1,
    threads: int | None = None,
    presets: bool = True,
    finished: MutableMapping[str, list[float]] | None = None,
    progress: Progress | None = None,
    watch: Callable[[WorstCase], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> WorstCases:
    """Search for the losses, or the buyers, that give each learner its highest regret.

    The search tries up to eight phases. Each learner also meets the built-in adversaries that do not react, and the
    other learners' worst. The same settings always give the same answer. Ctrl-C returns the worst so far.

    Parameters
    ----------
    settings
        The game and its learners. Its adversary or data is a starting point, and its `seed` is the search's.
    executor
        Any `concurrent.futures.Executor`, as for `run_sweep`. By default threads are used.
    own
        Your own learners, as for `run_experiment`.
    effort
        How long to search, from 0.01 to 1,000. At 1 a learner plays 400 to 6,400 runs, the fewer the slower.
    threads
        How many runs may be played at once, if there is no executor.
    presets
        With False the built-in adversaries are left out, so that every answer is made of phases.
    finished
        A dictionary that receives the runs as they end. Pass it again to resume, and those runs are skipped.
    progress
        A function that is called with the share of the work done, from 0 to 1. It can raise to abandon the search.
    watch
        A function that is given each new worst so far. Its regret is from the search's own runs, so it is flattered.
    stop
        A function that is asked often. Once it returns True, the worst so far is measured and returned.

    Returns
    -------
    WorstCases
        Under each learner's name, the `regret` on new seeds, a `description`, and the `settings` that repeat it.

    Examples
    --------
    >>> from smb_core import run_experiment
    >>> settings = Settings("bandit", k=4, rounds=2000, learners="tracker")
    >>> worst = find_worst_case(settings, effort=0.1)["tracker"]
    >>> worst.regret.mean > worst.start.mean
    True
    >>> bool(run_experiment(worst.settings).summary()["regret"]["tracker"] == worst.regret.mean)
    True
    """
    settings, effort, threads = settings.with_own(own), EFFORT.check(effort), thread_count(threads)
    if reason := why_not_searchable(settings):
        raise InputError(reason, "game" if not settings.rules.has_phases else "adversary")
    if (work := work_of_search(settings, effort)) > MAX_SWEEP_WORK:
        raise InputError(
            f"This search comes to {work:,} rounds, and the limit is {MAX_SWEEP_WORK:,}. Lower effort or rounds, "
            "or name fewer learners. A slow learner counts several times.",
            "effort",
        )
    with executor_or_threads(executor, threads) as pool:
        player = Player(pool, work, {} if finished is None else finished, Pacer(progress), stop)
        searches = [_search_for(alone, effort, presets, player) for alone in _each_alone(settings)]
        stopped = True
        with suppress(KeyboardInterrupt, StoppedError):
            _search(searches, _Reporter(watch))
            player.stop = None
            cases, stopped = [_measured(search, search.runs_to_measure()) for search in searches], False
    if stopped:
        with executor_or_threads(None, threads) as pool:  # the caller's workers may have been interrupted too
            player.executor, player.stop = pool, None
            cases = [_measured(search, settings.seeds) for search in searches]
    return WorstCases(settings, effort, {case.learner: case for case in cases}, stopped)


def _search_for(alone: Settings, effort: float, presets: bool, player: Player) -> Search:
    space = _space_for(alone)
    first = space.own_phases()
    has_own_phases = first is not None and len(first.rows) <= MAX_PHASES
    if first is None or not has_own_phases:
        first = space.likeness() or space.opening(generator(alone.seed))
    given: list[Candidate] = [first]
    if presets:
        fixed = [name for name, adversary in alone.rules.catalogue.items() if not adversary.reacts]
        given += [experiment_of(alone, first).replace(adversary=name) for name in fixed]
        if not has_own_phases and alone not in given:
            given.append(alone)
    return Search(space, given, _runs_for(alone, effort), partial(player.play, Cell(alone).key, _work_of_run(alone)))


class _Reporter:
    """Tells the caller of each new worst so far."""

    def __init__(self, watch: Callable[[WorstCase], None] | None) -> None:
        self._watch = watch
        self._told: dict[Search, Candidate] = {}

    def __call__(self, search: Search) -> None:
        if self._watch and self._told.get(search) is not search.best.candidate:
            self._told[search] = search.best.candidate
            self._watch(_case(search, search.best.regrets))


def _search(searches: list[Search], report: _Reporter) -> None:
    """The learners take turns, so that a stop finds them all equally far on."""
    for generation in count(1):
        climbing = [search for search in searches if not search.has_climbed]
        if not climbing:
            break
        for search in climbing:
            search.step([other.best.candidate for other in searches] if generation % _VISITS == 0 else [])
            report(search)
    for search in searches:
        search.choose()
        search.tidy()
        report(search)
    winners = [search.best.candidate for search in searches]
    for search in searches:
        search.settle(winners)
        report(search)


def _measured(search: Search, seeds: int) -> WorstCase:
    """On the experiment's own runs, which took no part in any choice."""
    settings, runs = search.settings, range(seeds)
    parts = [runs[first : first + RUNS_IN_A_JOB] for first in runs[::RUNS_IN_A_JOB]]
    trials = [Trial(settings, candidate, part) for candidate in (search.best.candidate, settings) for part in parts]
    found, start = np.concatenate(search.play(trials)).reshape(2, -1)
    case = _case(search, found.tolist())
    return replace(case, settings=case.settings.replace(seeds=seeds), start=Estimate.of(start))


def _case(search: Search, regrets: list[float]) -> WorstCase:
    candidate = search.best.candidate
    settings = experiment_of(search.settings, candidate)
    description = search.space.describe(candidate) if isinstance(candidate, Phases) else _unbeaten(settings)
    return WorstCase(settings.learners[0], Estimate.of(np.array(regrets)), description, settings)


def _unbeaten(settings: Settings) -> str:
    """The sentence for a preset, or for the user's own table or adversary."""
    if settings.adversary is None or settings.own_adversary is not None:
        return f"The search found no phases worse than your starting point, “{settings.source_label}”."
    return f"The search found no phases worse than the preset “{settings.source_label}”."
