"""Settings in, result out."""

from collections.abc import Callable, Mapping
from contextlib import closing
from functools import partial
from itertools import islice

from smb_core.experiments.result import LearnerResult, Result
from smb_core.experiments.settings import Settings
from smb_core.experiments.work import check_work, work_of
from smb_core.games import Game, new_game
from smb_core.games.base import Score
from smb_core.own.code import Maker
from smb_core.support.parallel import Progress, Tick, in_order


def play_experiment(
    settings: Settings,
    *,
    own: Mapping[str, Maker] | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Result:
    settings = settings.with_own(own)
    check_work(work_of(settings))
    return play_game(settings, new_game(settings), threads, progress)


def play_game(
    settings: Settings,
    game: Game,
    threads: int | None = None,
    progress: Progress | None = None,
    score: Callable[[str, int, Tick], Score] | None = None,
) -> Result:
    """`score` stands in for the game's own, for a caller that keeps runs."""
    jobs = [partial(score or game.score, name, index) for name in settings.learners for index in range(settings.seeds)]
    with closing(in_order(jobs, threads, progress)) as scores:
        learners = {name: LearnerResult.of(islice(scores, settings.seeds)) for name in settings.learners}
    extra = {name: game.moving_extra(name) for name in learners}
    as_dealt = learners[settings.learners[0]].as_dealt
    return Result(settings, as_dealt[0].benchmark if as_dealt else game.benchmark, game.times, learners, extra)
