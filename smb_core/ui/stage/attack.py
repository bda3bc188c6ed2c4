"""The search for a learner's worst case, as the stage watches it. It goes on only while its tab keeps asking."""

from typing import TypedDict

from smb_core.experiments.redrawing import with_phases
from smb_core.experiments.settings import Settings
from smb_core.support.errors import InputError
from smb_core.support.estimates import Estimate, differ
from smb_core.support.formatting import amount
from smb_core.support.parallel import Progress
from smb_core.ui.cache import MAX_APP_WORK, played
from smb_core.ui.jobs import Job, Jobs
from smb_core.ui.tab import Tab
from smb_core.worst.finding import EFFORT, find_worst_case, work_of_search
from smb_core.worst.result import WorstCase

_SEARCHES = Jobs(forgotten_seconds=3)  # apart from the pictures', so that none waits for a search
_WAIT_SECONDS = 0.2  # between two pictures, which leaves the search most of the time


class AttackRequest(TypedDict):
    id: str  # another for each press
    learner: str


class AttackData(TypedDict):
    id: str
    learner: str
    running: bool
    found: bool  # whether the picture has the search's worst, which the address does not have yet
    preset: dict[str, str | float] | None  # the changes that choose it, if it is an adversary and not phases
    share: float
    sentence: str


class Attack:
    """One press of the button. The browser ends it by keeping what it last showed, as if the user had chosen it."""

    def __init__(self, asked: AttackRequest, start: Settings, last: "Attack | None" = None) -> None:
        self.id, self.learner, self.start = asked["id"], asked["learner"], start
        self.running = self.learner in start.learners  # a user's may have failed to load
        self._follows_another = last is not None and last._has_shown(start)
        self._share = 0.0
        self._before: Estimate | None = None
        self._benchmark = ""  # a sentence, where the start has two
        self._worst: WorstCase | None = None  # the search's thread sets it
        self._shown: list[tuple[Settings, WorstCase]] = []
        self._kept: Settings | None = None
        self.awaits_picture = False  # a slow picture must not be overtaken for ever

    @property
    def has_found(self) -> bool:
        return bool(self._shown)

    def follow(self, settings: Settings, tab: Tab) -> Settings:
        """What to show now. `settings` are the address's, and any change to them ends the attack."""
        if settings != self.start:
            self.leave(settings, tab)
        if self.running:
            self._wait_for_news(tab)
        return self._shown[-1][0] if self._shown else settings

    def _wait_for_news(self, tab: Tab) -> None:
        try:
            job = _SEARCHES.collect(tab.secret, self, self._search, True, _WAIT_SECONDS)
        except InputError:
            self.running, self._shown = False, []
            raise
        self.running = isinstance(job, Job)
        self._share = job.share if isinstance(job, Job) else 1.0
        worst = self._worst
        if worst and not (self.awaits_picture and self.running):
            self._shown = [*self._shown[-1:], (self._on_stage(worst), worst)]

    def _on_stage(self, worst: WorstCase) -> Settings:
        table = worst.settings.data
        if table is None:
            return self.start.replace(**_preset_of(worst.settings))
        return with_phases(self.start, table.phase_rows, table.starts or [0])

    def _has_shown(self, settings: Settings) -> bool:
        return settings == self._kept or settings in (shown for shown, _ in self._shown)

    def _search(self, progress: Progress) -> None:
        alone = self.start.replace(learners=[self.learner])
        effort = _affordable_effort(alone)
        before = played(alone, lambda share: progress(0))
        self._before = before.learners[self.learner].final()
        if before.benchmarks_differ:
            self._benchmark = f" Both are against the best fixed {alone.rules.words.action}."

        def watch(case: WorstCase) -> None:
            self._worst = case

        watch(find_worst_case(alone, effort=effort, progress=progress, watch=watch)[self.learner])

    def leave(self, settings: Settings, tab: Tab) -> None:
        """The tab asks for it no more. If it has kept what was found, `settings` have that."""
        _SEARCHES.drop(tab.secret)
        if self._has_shown(settings):
            self._kept = settings
        self.running, self._shown = False, []

    def data(self, finished: Settings | None) -> AttackData:
        """`finished` are the settings on the stage, if their whole result is there."""
        sentence, preset = "", None
        if self._shown:
            if self._shown[-1][0].data is None:
                preset = _preset_of(self._shown[-1][0])
            regret = amount(self._shown[-1][1].regret.mean)
            sentence = f"Attacking {self._label}. Worst so far: regret of about {regret}, against {self._start_figure}."
        elif self.running:
            sentence = f"Attacking {self._label}…"
        elif finished is not None and finished == self._kept:
            sentence = self._verdict(played(finished).learners[self.learner].final())
        return {
            "id": self.id,
            "learner": self.learner,
            "running": self.running,
            "found": self.has_found,
            "preset": preset,
            "share": self._share,
            "sentence": sentence,
        }

    @property
    def _label(self) -> str:
        return self.start.roster[self.learner].label

    @property
    def _start_figure(self) -> str:
        assert self._before is not None
        start = "the last attack's phases" if self._follows_another else "your drawing"
        if self.start.data is None:
            start = f"“{self.start.source_label}”"
        return f"{amount(self._before.mean)} on {start}"

    def _verdict(self, found: Estimate) -> str:
        """The stage's own runs took no part in the search, and so may contradict it."""
        assert self._before is not None
        is_close = found.stderr is not None and not differ(found, self._before)
        opening = "Worst found" if is_close or found.mean > self._before.mean else "Nothing worse was found"
        compared = f"{'within noise of' if is_close else 'against'} {self._start_figure}"
        regret = f"regret {amount(found.mean)} on new seeds"
        return f"{opening} for {self._label}: {regret}, {compared}.{self._benchmark} The true worst can be higher."


def _preset_of(settings: Settings) -> dict[str, str | float]:
    return {"adversary": str(settings.adversary), **settings.parameters}


def _affordable_effort(alone: Settings) -> float:
    for effort in (1, 0.5, 0.2, 0.1, 0.05, EFFORT.low):
        if work_of_search(alone, effort) <= MAX_APP_WORK:
            return effort
    raise InputError(
        "An attack on so long a game is too much work for the app. Lower T, or use smb-explorer worst-case."
    )


def attack_in(tab: Tab, asked: AttackRequest | None, settings: Settings) -> Attack | None:
    """The tab's latest, which is started or ended as the request says."""
    attack: Attack | None = tab.attack
    if asked and (attack is None or attack.id != asked["id"]):
        attack = tab.attack = Attack(asked, settings, attack)
    elif attack and not asked:
        attack.leave(settings, tab)
    return attack
