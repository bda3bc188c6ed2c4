"""What the stage's pictures share. Every part of a picture is computed once, for all who share a cache."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from smb_core.experiments.settings import Settings
from smb_core.experiments.work import work_of
from smb_core.learners.run import Checkpoint
from smb_core.stage.cache import Cache, one_run
from smb_core.stage.frames import Frames, record
from smb_core.stage.packing import as_json
from smb_core.stage.run_data import scores_of
from smb_core.stage.window import Window, whole_run
from smb_core.support.parallel import Progress

_LONG_RUN = 500_000
SLOW_WORK = 3 * 10**7  # about a second


@dataclass(frozen=True, kw_only=True)
class PictureRequest(ABC):
    """Everything that determines a picture, and the cache that keeps its parts."""

    cache: Cache
    settings: Settings
    pair: tuple[str, ...]
    pinned: Settings | None = None
    preview: bool = False
    against: str = "fixed"

    @abstractmethod
    def picture(self, progress: Progress) -> str:
        """As JSON."""

    def as_preview(self) -> Self:
        """From one seed, unless all of them are at hand."""
        if self.cache.get(("result", self.settings)):
            return self
        return replace(self, settings=self.settings.replace(seeds=1), preview=True)

    @property
    def slow(self) -> bool:
        unplayed = (one for one in (self.settings, self.pinned) if one and not self.cache.get(("result", one)))
        return sum(map(work_of, unplayed)) > SLOW_WORK

    def frames(self, name: str, window: Window, progress: Progress, known: Sequence[Checkpoint] = ()) -> Frames:
        game = self.cache.game_for(self.settings)
        key = ("frames", one_run(self.settings, name), window)
        return self.cache.cached(key, lambda: record(game, name, window, known, without_share(progress)))

    def checkpoints(self, name: str, progress: Progress) -> Sequence[Checkpoint]:
        """They come with the frames of the whole run, which only a long run is worth."""
        if self.preview or self.settings.rounds <= _LONG_RUN:
            return ()
        return self.frames(name, whole_run(self.cache.game_for(self.settings)), progress).checkpoints

    def pinned_scores(self, progress: Progress) -> str:
        pinned = self.pinned
        if pinned is None:
            return "null"
        shown = [name for name in self.pair if name in pinned.learners] or pinned.learners[:1]
        key = ("pinned", pinned, self.pair, self.against)
        return self.cache.cached(
            key,
            lambda: as_json(scores_of(self.cache.played(pinned, without_share(progress)).against(self.against), shown)),
        )


def without_share(progress: Progress) -> Progress:
    """For work on the side, which must still end when nobody wants the picture any more."""
    return lambda share: progress(0)
