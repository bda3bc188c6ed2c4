"""How long an experiment takes, and the limit on that."""

from smb_core.experiments.settings import Settings
from smb_core.own.adversary import effort_of
from smb_core.support.errors import InputError

MAX_WORK = 10**10


def work_of(settings: Settings, against: str = "fixed") -> int:
    """In rounds of SMB, roughly."""
    roster = settings.roster
    work = settings.rounds * settings.seeds * sum(roster[name].effort(settings) for name in settings.learners)
    if settings.own_adversary is None:
        return work
    plays = settings.seeds * len(settings.learners) if settings.reacts else 1
    work += plays * settings.rounds * effort_of(settings.arms)
    return work + policy_work(settings) if against == "policy" else work


def policy_work(settings: Settings) -> int:
    """A user's adversary that reacts is played once more for each arm."""
    if settings.own_adversary is None or not settings.reacts:
        return 0
    return settings.arms * settings.rounds * effort_of(settings.arms)


def check_policy_work(settings: Settings, limit: int = MAX_WORK) -> None:
    if (work := policy_work(settings)) > limit:
        raise InputError(
            f"Policy regret plays your adversary once for each of the {settings.arms:,} arms. That comes to "
            f"{work:,} rounds' work, and the limit is {limit:,}. Lower k or rounds.",
            "against",
        )


def check_work(work: int, limit: int = MAX_WORK) -> None:
    if work > limit:
        raise InputError(
            f"rounds × seeds × learners comes to {work:,}, and the limit is {limit:,}. Lower one of them. "
            "A slow learner counts several times, and so does your own adversary.",
            "seeds",
        )
