"""Which scenes a site holds. A scene is one experiment, and a grid is some scenes that the toolbar moves among."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

from smb_core.experiments.links import to_link
from smb_core.experiments.settings import Settings
from smb_core.fields import AUTO
from smb_core.stage.stops import position_of
from smb_core.stage.toolbar_data import toolbar_for
from smb_core.support.errors import InputError

# Those that are listed last are the first to go when a grid would be too large.
USUAL_STOPS: dict[str, tuple[float, ...]] = {
    "k": (32, 8, 16, 64, 4),
    "eta_scale": (1.0, 4.0, 0.25, 16.0, 64.0),
    "move_cost": (1.0, 0.0, 5.0),
    "patience": (20, 0, 5, 50),
    "lipschitz": (2.0, 8.0, 32.0),
    "rounds": (100_000, 10_000, 500_000, 50_000),
}
USUAL_SLIDERS = ("k", "eta_scale", "move_cost", "patience")

Values = Mapping[str, Sequence[Any]]  # by the name of a control


def menus_of(settings: Settings) -> dict[str, dict[str, str]]:
    choices = toolbar_for(settings, without=("pin",))["choices"]
    return {one["name"]: {option["value"]: option["label"] for option in one["options"]} for one in choices}


def controls_of(settings: Settings) -> dict[str, Any]:
    """Where each of the toolbar's menus and sliders stands."""
    toolbar = toolbar_for(settings, without=("pin",))
    menus = {one["name"]: one["value"] for one in toolbar["choices"] if one["name"] != "game"}
    return menus | {one["name"]: position_of(settings, one["name"]) for one in toolbar["sliders"]}


@dataclass(frozen=True)
class Grid:
    """It opens on its first scene. Only the `live` controls can be changed."""

    scenes: Sequence[Settings]
    live: Collection[str]

    @cached_property
    def controls(self) -> list[dict[str, Any]]:
        """For each scene, where the live controls stand."""
        return [{name: at for name, at in controls_of(scene).items() if name in self.live} for scene in self.scenes]

    @cached_property
    def labels(self) -> dict[str, dict[str, str]]:
        """Of each menu's values, which may include the first scene's own table."""
        return menus_of(self.scenes[0])

    def offers(self, controls: Mapping[str, Any]) -> dict[str, list[Any]]:
        """A slider offers the stops that change nothing else. A menu offers all, since a table may fix k."""
        offered: dict[str, list[Any]] = {}
        for name, at in controls.items():
            others = [other for other in self.controls if name in other]
            if not isinstance(at, str):
                others = [other for other in others if other | {name: at} == controls]
            offered[name] = list(dict.fromkeys(other[name] for other in others))
        return offered


def grid_around(opening: Settings, chosen: Values, usual: Collection[str], most: int) -> Grid:
    """Every combination of the `chosen` values, and of as many usual ones as leave about `most` scenes.

    `usual` names the other controls that are live.
    """
    menus = menus_of(opening)
    values: dict[str, list[Any]] = {}
    for name, at in controls_of(opening).items():
        if name in chosen:
            values[name] = sorted(dict.fromkeys(chosen[name]), key=lambda value: value != at)
        elif name in usual:
            offered = list(menus[name]) if name in menus else _allowed(opening, name, USUAL_STOPS.get(name, ()))
            values[name] = list(dict.fromkeys([at, *offered]))
    spare = [stops for name, stops in reversed(values.items()) if name not in chosen and name not in menus]
    while prod(map(len, values.values())) > most and any(len(stops) > 2 for stops in spare):
        max(spare, key=len).pop()
    scenes = [_moved(opening, dict(zip(values, controls, strict=True))) for controls in product(*values.values())]
    return Grid(scenes, tuple(values))


def _allowed(settings: Settings, name: str, stops: Iterable[float]) -> list[float]:
    """A table of buyers, for one, rules out a τ̄ below their own patience."""
    allowed = []
    for stop in stops:
        try:
            settings.replace(**{name: stop})
        except InputError:
            continue
        allowed.append(stop)
    return allowed


def _moved(opening: Settings, controls: Mapping[str, Any]) -> Settings:
    stands = controls_of(opening)
    if all(stands[name] == at for name, at in controls.items()):
        return opening
    changes = {name: at for name, at in controls.items() if not (isinstance(at, str) and at == stands[name])}
    if opening.k == AUTO:  # it would move with the other sliders
        changes.setdefault("k", opening.arms)
    return opening.replace(**changes)


def with_linked(grids: Sequence[Grid], linked: Iterable[Settings]) -> tuple[list[Grid], list[Grid]]:
    """The grids, and extra ones for the scenes that links need.

    A scene that differs from one in a grid only in who plays joins that grid, and so has its controls.
    """
    rest, joined = list(dict.fromkeys(linked)), []
    for grid in grids:
        held = {_apart_from(scene, ["learners"]) for scene in grid.scenes}
        alike = [scene for scene in rest if _apart_from(scene, ["learners"]) in held]
        joined.append(Grid([*grid.scenes, *(scene for scene in alike if scene not in grid.scenes)], grid.live))
        rest = [scene for scene in rest if scene not in alike]
    return joined, _grids_of(rest)


def _apart_from(scene: Settings, names: Collection[str]) -> tuple[tuple[str, str], ...]:
    return tuple(item for item in to_link(scene).items() if item[0] not in names)


def _grids_of(scenes: Iterable[Settings]) -> list[Grid]:
    """Scenes that differ only in their sliders share a grid."""
    alike: dict[Any, list[Settings]] = defaultdict(list)
    for scene in scenes:
        alike[_apart_from(scene, scene.rules.sliders)].append(scene)
    return [Grid(found, found[0].rules.sliders) for found in alike.values()]
