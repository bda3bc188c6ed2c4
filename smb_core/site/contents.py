"""The list of a site's scenes, in which the browser looks up a link or a change."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypedDict

from smb_core.experiments.links import to_link
from smb_core.experiments.settings import Settings
from smb_core.experiments.split import can_split
from smb_core.fields import AUTO, Choice
from smb_core.games import GAME, GAMES
from smb_core.games.data import LossTable
from smb_core.site.grid import Grid
from smb_core.site.scenes import Scene, SceneFiles
from smb_core.stage.toolbar_data import ChoiceData, choice

# The parameters by which a link names or carries a user's own table.
_TABLES = {
    "data": "Data",
    "row": "Drawn losses",
    "buyers": "Drawn buyers",
    "places": "Uploaded places",
    "map-points": "Drawn places",
}


class SceneEntry(TypedDict):
    settings: dict[str, str]  # as in a link
    synonyms: dict[str, str]  # other ways in which a link may write the same settings
    grid: int
    controls: dict[str, float | str]  # the values of its grid's live controls
    files: SceneFiles
    hasProof: bool


class Contents(TypedDict):
    scenes: list[SceneEntry]
    openings: dict[str, int]  # each game's first scene; the site opens on the first game
    games: ChoiceData
    selling: list[str]  # the games that the Market can show
    defaults: dict[str, dict[str, str]]  # for what a link leaves out, by "", "row", "game" and "game adversary"
    labels: dict[str, dict[str, str]]  # of each game's settings
    options: dict[str, str]  # the labels of their values, by "game setting value"
    tables: list[str]
    views: dict[str, str]  # the view options of an address that has no settings
    inOneFile: bool


@dataclass(frozen=True)
class Plan:
    """`grids` has one grid for each game. The `extra` ones are reached only by links."""

    grids: Sequence[Grid]
    extra: Sequence[Grid] = ()
    close: Literal["few", "thorough"] = "thorough"
    bound: bool = False

    def batches(self) -> list[list[Scene]]:
        """Scenes that differ only in SMB's η are played together, since their rivals' runs are the same."""
        batches: dict[Settings, list[Scene]] = defaultdict(list)
        for number, settings, controls in self._numbered():
            grid = [*self.grids, *self.extra][number]
            opens = number < len(self.grids) and settings is grid.scenes[0]
            close, proof = self.close if opens else "none", self._has_proof(number, settings, controls)
            scene = Scene(settings, grid.offers(controls), grid.labels, close, self.bound, proof)
            batches[settings.replace(eta_scale=1)].append(scene)
        return list(batches.values())

    def contents(self, files: Mapping[Settings, SceneFiles], views: Mapping[str, str], in_one_file: bool) -> Contents:
        numbered = self._numbered()
        numbers = [number for number, _, _ in numbered]
        openings = {grid.scenes[0].game: numbers.index(number) for number, grid in enumerate(self.grids)}
        held = {settings.game for _, settings, _ in numbered}
        games = {game: label for game, label in GAME.options.items() if game in held}
        return {
            "scenes": [
                {
                    "settings": to_link(one),
                    "synonyms": _synonyms(one),
                    "grid": number,
                    "controls": controls,
                    "files": files[one],
                    "hasProof": self._has_proof(number, one, controls),
                }
                for number, one, controls in numbered
            ],
            "openings": openings,
            "games": choice("game", GAME.label, games, next(iter(openings)), buttons=True),
            "selling": [game for game in games if GAMES[game].sells],
            "defaults": _defaults(),
            "labels": _labels([settings for _, settings, _ in numbered]),
            "options": _options([grid.scenes[0] for grid in self.grids]),
            "tables": list(_TABLES),
            "views": dict(views),
            "inOneFile": in_one_file,
        }

    def _has_proof(self, number: int, settings: Settings, controls: dict[str, float | str]) -> bool:
        """A site has the Lab's picture for each game's opening scene, at every η."""
        if self.close != "thorough" or number >= len(self.grids) or not can_split(settings.rules) or settings.reacts:
            return False
        return controls | {"eta_scale": 1} == self.grids[number].controls[0] | {"eta_scale": 1}

    def _numbered(self) -> list[tuple[int, Settings, dict[str, float | str]]]:
        return [
            (number, settings, controls)
            for number, grid in enumerate([*self.grids, *self.extra])
            for settings, controls in zip(grid.scenes, grid.controls, strict=True)
        ]


def opening_views(against: str, rival: str | None, bound: bool = False) -> dict[str, str]:
    views = {"against": None if against == "fixed" else against, "rival": rival, "bound": "true" if bound else None}
    return {name: value for name, value in views.items() if value}


def _synonyms(settings: Settings) -> dict[str, str]:
    if settings.k == AUTO:
        return {"k": str(settings.arms)}
    return {"k": AUTO} if settings.arms == settings.tuned_arms else {}


def _defaults() -> dict[str, dict[str, str]]:
    defaults = {"": to_link(Settings()), "row": to_link(Settings(data=LossTable([0, 0])))}
    for game, rules in GAMES.items():
        defaults[game] = to_link(Settings(game))
        defaults |= {f"{game} {name}": to_link(Settings(game, adversary=name)) for name in rules.catalogue}
    return defaults


def _labels(scenes: Sequence[Settings]) -> dict[str, dict[str, str]]:
    labels: dict[str, dict[str, str]] = defaultdict(lambda: _TABLES | {"starts": "When the phases start"})
    for settings in scenes:
        labels[settings.game] |= {name: field.label for name, field in settings.fields.items()}
    return labels


def _options(openings: Sequence[Settings]) -> dict[str, str]:
    return {
        f"{settings.game} {name} {value}": label
        for settings in openings
        for name, field in (Settings(settings.game).fields | settings.fields).items()
        if isinstance(field, Choice)
        for value, label in field.options.items()
    }
