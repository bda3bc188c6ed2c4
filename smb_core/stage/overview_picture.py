"""The Explorer's picture."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import TypedDict

from smb_core.experiments.fairness import fairness_of
from smb_core.stage.cache import one_run
from smb_core.stage.fairness_data import Fairness, fairness_data
from smb_core.stage.frames import Frames
from smb_core.stage.packing import as_json, joined
from smb_core.stage.phase_data import Editable, editable_of
from smb_core.stage.picture import PictureRequest, without_share
from smb_core.stage.run_data import RunData, Scores, run_data
from smb_core.stage.window import WHOLE, View, still, window_for
from smb_core.stage.window_data import WindowData, window_data
from smb_core.support.parallel import Progress, in_order


class OverviewPicture(TypedDict):
    run: RunData
    timeWindow: WindowData
    editable: Editable | None
    rival: str
    pinned: Scores | None
    against: str
    fairness: dict[str, Fairness | None] | None
    preview: bool


@dataclass(frozen=True, kw_only=True)
class OverviewRequest(PictureRequest):
    view: View
    bound: bool = False
    fairness: bool = False

    def picture(self, progress: Progress) -> str:
        settings, pair, game = self.settings, self.pair, self.cache.game_for(self.settings)
        window = window_for(game, pair[0], self.view)
        if self.preview:
            window = still(window, self.view.time)

        def frames(name: str) -> Frames:
            return self.frames(name, window, progress, () if window.zoom == WHOLE else self.checkpoints(name, progress))

        # Replays spend much of their time in Python, and so overlap well with the compiled runs.
        with ThreadPoolExecutor(1) as beside:
            recording = beside.submit(lambda: {name: frames(name) for name in pair})
            result, frames_of = (
                self.cache.played(settings, progress).against(self.against, progress),
                recording.result(),
            )
        trees = {name: frames.tree for name, frames in frames_of.items()}
        fairness = "null"
        if self.fairness:
            fairness = joined({name: self._fairness(name, tree.arms, progress) for name, tree in trees.items()})
        return joined(
            {
                "run": self.cache.cached(
                    ("run", settings, pair, self.bound, self.against),
                    lambda: as_json(run_data(result, game, trees, self.bound)),
                ),
                "timeWindow": self.cache.cached(
                    ("window", settings, pair, window, self.preview, self.against),
                    lambda: as_json(window_data(result, game, window, frames_of, self.preview)),
                ),
                "editable": self.cache.cached(
                    ("editable", one_run(settings)), lambda: as_json(editable_of(settings, game))
                ),
                "rival": as_json(pair[-1]),
                "pinned": self.pinned_scores(progress),
                "against": as_json(self.against),
                "fairness": fairness,
                "preview": as_json(self.preview),
            }
        )

    def _fairness(self, name: str, arms: int, progress: Progress) -> str:
        game, seeds = self.cache.game_for(self.settings), self.settings.seeds

        def measure() -> str:
            jobs = [partial(fairness_of, game, name, index) for index in range(seeds)]
            return as_json(fairness_data(game, arms, list(in_order(jobs, progress=without_share(progress)))))

        return self.cache.cached(("fairness", one_run(self.settings, name), seeds), measure)
