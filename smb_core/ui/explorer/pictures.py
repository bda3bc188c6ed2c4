"""The stage's pictures as JSON. Every part is computed once, for all tabs."""

from dataclasses import dataclass, replace

from smb_core.experiments.presets import OPENINGS
from smb_core.experiments.runner import work_of
from smb_core.experiments.settings import Settings
from smb_core.parallel import Progress
from smb_core.stage.film import Film, record
from smb_core.stage.packing import as_json
from smb_core.stage.reel import reel_of
from smb_core.stage.scene import scene_of, scores_of
from smb_core.stage.window import View, Window, whole_run, window_for
from smb_core.ui.cache import SHARED, cached, game_for, one_run, played

PREVIEW_SEEDS = 2
_SLOW_WORK = 3 * 10**7  # about a second


@dataclass(frozen=True)
class Order:
    """Everything that determines a picture."""

    settings: Settings
    pair: tuple[str, ...]
    view: View
    bound: bool = False
    pinned: Settings | None = None
    preview: bool = False

    def as_preview(self) -> "Order":
        """From few seeds, unless all of them are at hand."""
        if self.settings.seeds <= PREVIEW_SEEDS or SHARED.get(("result", self.settings)):
            return self
        return replace(self, settings=self.settings.replace(seeds=PREVIEW_SEEDS), preview=True)

    @property
    def slow(self) -> bool:
        unplayed = (one for one in (self.settings, self.pinned) if one and not SHARED.get(("result", one)))
        return sum(map(work_of, unplayed)) > _SLOW_WORK


def picture(order: Order, progress: Progress = lambda share: None) -> str:
    settings, pair = order.settings, order.pair
    # A replay runs on one thread, and so weighs about as much as three runs.
    scoring = work_of(settings) / (work_of(settings) + 3 * len(pair) * settings.rounds)
    result = played(settings, lambda share: progress(scoring * share))
    game = game_for(settings)
    whole, window = whole_run(game), window_for(game, pair[0], order.view)

    def film(name: str, of: Window) -> Film:
        def report(share: float) -> None:
            progress(scoring + (1 - scoring) * (pair.index(name) + share) / len(pair))

        known = () if of == whole else film(name, whole).checkpoints
        return cached(("film", one_run(settings), name, of), lambda: record(game, name, of, known, report))

    def scene() -> str:
        return as_json(scene_of(result, game, {name: film(name, whole).tree for name in pair}, order.bound))

    def reel() -> str:
        return as_json(reel_of(result, game, window, {name: film(name, window) for name in pair}))

    def ghost() -> str:
        if order.pinned is None:
            return "null"
        shown = [name for name in pair if name in order.pinned.learners] or order.pinned.learners[:1]
        return as_json(scores_of(played(order.pinned, lambda share: progress(0)), shown))

    return joined(
        scene=cached(("scene", settings, pair, order.bound), scene),
        reel=cached(("reel", settings, pair, window), reel),
        ghost=cached(("ghost", order.pinned, pair), ghost),
        rival=as_json(pair[-1]),
        preview=as_json(order.preview),
    )


def joined(**parts: str) -> str:
    """One JSON object from parts that are JSON already."""
    return "{" + ",".join(f'"{name}":{part}' for name, part in parts.items()) + "}"


def warm_up() -> None:
    opening = OPENINGS["bandit"]
    picture(Order(opening, opening.learners, View(0)))
