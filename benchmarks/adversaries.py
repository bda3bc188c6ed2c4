"""What it costs that an adversary reacts, or is written in Python."""

import statistics
from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Rows, at_most, interleaved, ratio
from smb_core import Settings
from smb_core.games import new_game

ROUNDS, PYTHON_ROUNDS, ARMS = 1_000_000, 50_000, 64
LEARNERS = ("smb", "exp3", "exp3-batched", "tracker")
REACTING = ("chase", "warm-up")


class IdleAdversary:
    def __init__(self, k: int) -> None:
        self.row = [0.5] * k

    def losses(self) -> list[float]:
        return self.row

    def observe(self, arm: int) -> None:
        pass


def measure() -> Iterator[Rows]:
    games = {
        name: new_game(Settings("bandit", adversary=name, k=ARMS, rounds=ROUNDS)) for name in ("valley", *REACTING)
    }
    jobs = {
        f"{learner}, {name}": partial(game.score, learner, 0, lambda share: None)
        for learner in LEARNERS
        for name, game in games.items()
    }
    own = new_game(Settings(own_adversary=IdleAdversary, k=ARMS, rounds=PYTHON_ROUNDS))
    timings = interleaved(jobs | {"own": partial(own.score, "smb", 0, lambda share: None)}, passes=15)
    yield [
        at_most(f"{learner} against {name}, to valley", ratio(timings, f"{learner}, {name}", f"{learner}, valley"), 1.5)
        for learner in LEARNERS
        for name in REACTING
    ]
    microseconds = statistics.median(timings["own"]) / PYTHON_ROUNDS * 1e6
    yield [{"Loop": f"smb against an idle own adversary that reacts, k = {ARMS}", "µs a round": f"{microseconds:.2g}"}]
