"""`run_experiment` as the library offers it. The stage is built on results, so `show` is added here, above both."""

from collections.abc import Mapping

from smb_core.experiments.result import Result
from smb_core.experiments.runner import play_experiment
from smb_core.experiments.settings import Settings
from smb_core.fields import Choice
from smb_core.own.code import Maker
from smb_core.site.class_page import class_page
from smb_core.support.display import Inline
from smb_core.support.parallel import Progress


class ExperimentResult(Result):
    """What `run_experiment` found. It prints as a short table.

    Attributes
    ----------
    settings
        The settings that were played.
    benchmark
        The best fixed `action`, and its `total` loss or revenue. Its `moving_total` is that of the best action of each
        of the adversary's phases, and `against("moving")` measures regret against that. If the
        adversary reacts, each run has its own best arm, and this is the first run's; see `against("policy")`.
    """

    def show(self, rival: str | None = None, *, bound: bool = False) -> Inline:
        """The app's moving picture of this result, for a notebook to display. It needs no server.

        Parameters
        ----------
        rival
            The name of the learner to show beside the first. By default it is your own, if one played.
        bound
            Whether to draw SMB's guarantee on the chart of regret. It does not apply to the moving benchmark.
        """
        playing = Choice("rival", "", "", None, dict.fromkeys(self.learners, ""))
        return Inline(class_page(self, rival and playing.check(rival), bound))


def run_experiment(
    settings: Settings,
    *,
    own: Mapping[str, Maker] | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> ExperimentResult:
    """Play several runs of each learner against one sequence of losses or buyers.

    The same settings and code always give the same numbers, on any number of threads.

    Parameters
    ----------
    settings
        The experiment, as `Settings`.
    own
        Your own learners, which play as well. Each name maps to a class or to "FILE.py:NAME". See `Learner`.
    threads
        How many runs may be played at once. By default it is the number of processors, up to 8.
    progress
        A function that is called with the share of the work done, from 0 to 1.

    Returns
    -------
    ExperimentResult
        Its `verdict` says who is ahead, `summary()` has the means, and `show()` displays it in a notebook.

    Examples
    --------
    >>> result = run_experiment(Settings("bandit", k=64, rounds=5000, seeds=3))
    >>> regret = result.summary()["regret"]
    >>> bool(regret["smb"] < regret["exp3"])
    True
    """
    return ExperimentResult(**vars(play_experiment(settings, own=own, threads=threads, progress=progress)))
