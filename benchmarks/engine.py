"""The compiled core. Learners are timed as experiments run them: drawing, learning and keeping score."""

import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks import baselines
from benchmarks.timing import Rows, at_least, at_most, interleaved, ratio
from smb_core import Scaling, Settings, Standings, Tuning, run_experiment, run_sweep
from smb_core.games import GAMES, Game, new_game

ROUNDS, PYTHON_ROUNDS, RIVER_ROUNDS = 1_000_000, 100_000, 5_000


def measure() -> Iterator[Rows]:
    jobs = _per_round_jobs()
    timings = interleaved({name: job for name, (job, _) in jobs.items()}, passes=15)
    each = {name: [seconds / jobs[name][1] for seconds in timings[name]] for name in jobs}
    yield [{"Loop": name, "ns a round": f"{statistics.median(each[name]) * 1e9:,.1f}"} for name in jobs]

    long = Settings("bandit", learners="smb", rounds=10 * ROUNDS, seeds=4)
    whole = interleaved(
        {
            "default": lambda: run_experiment(Settings()),
            "short": lambda: run_experiment(long.replace(rounds=ROUNDS), threads=1),
            "long": lambda: run_experiment(long, threads=1),
            "long, two threads": lambda: run_experiment(long, threads=2),
        }
    )
    plans = {
        f"{kind.__name__.lower()}, {game}": kind(Settings(game))
        for kind in (Standings, Scaling, Tuning)
        for game in GAMES
    }
    sweeps = interleaved({name: partial(run_sweep, plan) for name, plan in plans.items()}, passes=1)
    yield [
        at_most("SMB against the floor, k = 16", ratio(each, "smb, k = 16", "floor"), 3),
        at_most("SMB at k = 65,536 against k = 16", ratio(each, "smb, k = 65,536", "smb, k = 16"), 1.5),
        # river has only a Python interface, so it is set against ours, and not against a compiled loop.
        *(
            at_least(f"{ours} against river's Exp3", ratio(each, "river's Exp3, k = 16", f"{ours}, k = 16"), 1)
            for ours in ("Exp3 from Python", "SMB from Python")
        ),
        *(
            at_most(f"Staircase against SMB, k = {k}", ratio(each, f"staircase, k = {k}", f"smb, k = {k}"), 1)
            for k in ("16", "1,024", "65,536")
        ),
        *(
            at_most(f"Tracker against SMB, k = {k}", ratio(each, f"tracker, k = {k}", f"smb, k = {k}"), 1)
            for k in ("16", "1,024")
        ),
        *(
            at_most(
                f"{name}'s select and update against plain Python, k = {k}",
                ratio(each, f"{name} from Python, k = {k}", f"{name} in plain Python, k = {k}"),
                1,
            )
            for name in ("SMB", "Exp3", "Staircase", "Tracker")
            for k in ("16", "1,024")
        ),
        *(
            at_most(f"A round of an idle own {kind}", statistics.median(each[f"own {kind}"]) * 1e6, 2, " µs")
            for kind in ("learner", "seller")
        ),
        at_least("Two threads against one", ratio(whole, "long", "long, two threads"), 1.7),
        at_most("T = 10⁷ against T = 10⁶", ratio(whole, "long", "short"), 11),
        at_most("The default experiment", statistics.median(whole["default"]), 0.3, " s"),
        *(at_most(f"Default sweep: {name}", seconds, 10, " s") for name, (seconds,) in sweeps.items()),
        *(at_most(f"Peak memory, {game}, T = 10⁷, k = 1,024", _peak_megabytes(game), 1000, " MB") for game in GAMES),
    ]


def _per_round_jobs() -> dict[str, tuple[Callable[[], object], int]]:
    def one_run(game: Game, name: str) -> tuple[Callable[[], object], int]:
        return partial(game.score, name, 0, lambda share: None), ROUNDS

    losses = np.linspace(0.2, 0.7, 16)
    jobs: dict[str, tuple[Callable[[], object], int]] = {"floor": (partial(baselines.floor, losses, ROUNDS), ROUNDS)}
    for name, loop in (("river's Exp3", baselines.river_exp3), ("NumPy Exp3", baselines.numpy_exp3)):
        jobs[f"{name}, k = 16"] = partial(loop, losses, RIVER_ROUNDS), RIVER_ROUNDS
    for k in (16, 1024):
        for name, makers in baselines.public_and_plain(k, PYTHON_ROUNDS).items():
            for how, make in zip(("from Python", "in plain Python"), makers, strict=True):
                job = partial(baselines.select_and_update, make, np.linspace(0.2, 0.7, k), PYTHON_ROUNDS)
                jobs[f"{name} {how}, k = {k:,}"] = job, PYTHON_ROUNDS
    bandits = {k: new_game(Settings("bandit", k=k, rounds=ROUNDS)) for k in (16, 1024, 65_536)}
    jobs |= {
        f"{name}, k = {k:,}": one_run(game, name)
        for name in ("smb", "staircase", "tracker", "exp3")
        for k, game in bandits.items()
    }
    jobs |= {f"{name}, k = 16": one_run(bandits[16], name) for name in ("exp3-batched", "ucb2", "tsallis-switch")}
    idle = {"learner": baselines.IdleLearner, "seller": baselines.IdleSeller}
    for name, kind, game in (
        ("learner", "learner", "bandit"),
        ("learner in blocks", "learner", "pricing"),
        ("seller", "seller", "pricing"),
    ):
        hosted = new_game(Settings(game, rounds=ROUNDS // 10, own=idle))
        jobs[f"own {name}"] = one_run(hosted, kind)[0], hosted.start(kind).rounds
    market = new_game(Settings(rounds=ROUNDS))
    return jobs | {f"seller {name}": one_run(market, name) for name in market.roster if not market.roster[name].wrong}


def _peak_megabytes(game: str) -> float:
    """Of a process of its own, from Linux's account of it."""
    code = (
        "from smb_core import Settings, run_experiment;"
        f"run_experiment(Settings({game!r}, k=1024, rounds=10**7, seeds=2));"
        "print(open('/proc/self/status').read())"
    )
    return peak_megabytes_in(subprocess.check_output([sys.executable, "-c", code], text=True))


def peak_megabytes_in(status: str) -> float:
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
