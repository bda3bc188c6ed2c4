"""The picture of One round."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypedDict

from smb_core.experiments.one_round import RoundIndex, round_of
from smb_core.experiments.verdict import stall_warning
from smb_core.stage.packing import as_json
from smb_core.stage.picture import PictureRequest
from smb_core.stage.round_data import RoundData, round_data
from smb_core.stage.run_data import title_of
from smb_core.support.errors import InputError
from smb_core.support.parallel import Progress

_JUMPS = ("learns", "far", "truncated")


class ByHand(NamedTuple):
    leaf: int
    loss: float
    tails: int


class RoundPicture(TypedDict):
    round: RoundData
    time: int
    start: int  # the round's action is in force from `start` up to `stop`
    stop: int
    total: int
    unit: str
    caption: str
    warning: str | None
    jumps: dict[str, int | None] | None  # the time of the next round of each kind; a preview has none
    tails: int | None  # the coins that were set by hand


@dataclass(frozen=True, kw_only=True)
class RoundRequest(PictureRequest):
    """With neither a `number`, from 1, nor a `time`, it asks for a round worth seeing."""

    number: int | None = None
    time: int | None = None
    by_hand: ByHand | None = None

    def as_preview(self) -> Self:
        return replace(self, preview=True)

    def picture(self, progress: Progress) -> str:
        settings, game = self.settings, self.cache.game_for(self.settings)
        run = game.start("smb")
        last = run.lessons_in_all
        if last == 0:
            raise InputError("The run is too short for SMB to learn from any round. Raise T or lower τ̄.")

        def index() -> RoundIndex:
            return self.cache.cached(("round index", settings), lambda: RoundIndex(game, progress))

        def time_of(number: int | None) -> int | None:
            return None if number is None else min(run.time_of(number - 1), settings.rounds - 1)

        if self.number is not None:
            number = min(self.number, last)
        elif self.time is not None:
            number = min(run.round_at(self.time) + 1, last)
        else:
            number = index().next("typical", last // 30) or index().next("learns", 0) or 1
        shown = self.cache.cached(
            ("round", settings, number), lambda: round_of(game, number, self.checkpoints("smb", progress))
        )
        start = min(run.time_of(number - 1), settings.rounds - 1)
        caption = f"{title_of(settings)}. SMB's draw {number:,} of {last:,}, in the first run."
        if game.words.about_loss:
            caption += f" {game.words.about_loss}"
        picture: RoundPicture = {
            "round": round_data(game, shown.by_hand(*self.by_hand) if self.by_hand else shown),
            "time": start if self.time is None else self.time,
            "start": start,
            "stop": settings.rounds if number == last else run.time_of(number),
            "total": settings.rounds,
            "unit": settings.time_unit,
            "caption": "The probabilities are the run's. The rest is yours to set." if self.by_hand else caption,
            "warning": stall_warning(settings),
            "jumps": None if self.preview else {kind: time_of(index().next(kind, number)) for kind in _JUMPS},
            "tails": self.by_hand.tails if self.by_hand else None,
        }
        return as_json(picture)
