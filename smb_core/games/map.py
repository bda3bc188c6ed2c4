"""The bandit on a map: the arms are places, and a move costs its distance."""

from dataclasses import replace
from types import MappingProxyType

from smb_core import theory
from smb_core.adversaries.map import MAP_ADVERSARIES
from smb_core.fields import Field
from smb_core.games.bandit import BanditGame
from smb_core.games.data import Data, LossTable
from smb_core.games.layouts import LAYOUT, laid_out
from smb_core.games.metrics import Metric
from smb_core.games.options import METRIC
from smb_core.games.places import MAX_PLACES, Places, check_count
from smb_core.games.settings import GameSettings, MapSettings
from smb_core.games.tally import Tally
from smb_core.geometry import Geometry
from smb_core.learners.run import Run
from smb_core.own.dealer import Recipe
from smb_core.support import formatting
from smb_core.support.arrays import Floats, Ints
from smb_core.support.errors import InputError
from smb_core.tree import GroupTree

DISTANCE = Metric(
    "distance",
    "Distance",
    help="their distance on the map",
    cost="its distance, as a share of the longest",
    length=lambda moves: moves.steps,
    smb_bound=lambda tree: theory.movement_bound(2**tree.depth),
)


class MapGame(BanditGame):
    name = "map"
    words = replace(
        BanditGame.words,
        label="Map",
        command_help="play a bandit game on a map, where a move costs its distance",
        action="place",
        landscape="loss at each place",
        lap_order="along its tour",
        guarantee=r"On a map, SMB's guarantee is about $C^{1/3}T^{2/3} + \sqrt{kT}$. $C$ says how hard the places are "
        "to cover: it is about 1 on a road, and $k$ if all are equally far apart.",
        about_k="Only η varies here, because another k would be another map.",
    )
    catalogue = MAP_ADVERSARIES
    menus = (LAYOUT,)
    opening = MappingProxyType({"learners": "smb,exp3"})
    has_places = True
    as_in_paper = False

    @property
    def geometry(self) -> Geometry:
        return self.places(self.settings).geometry

    @classmethod
    def fields(cls, data: Data | None) -> list[Field]:
        k, *others = (field for field in super().fields(data) if field is not METRIC)
        default = k.default if data else 32
        return [LAYOUT, replace(k, label="Places k", default=default, high=MAX_PLACES), *others]  # type: ignore[call-arg]

    @classmethod
    def horizon_field(cls, data: Data | None) -> Field:
        """A single row gives each place a lasting loss, and a game of one round would show nothing."""
        is_profile = data is not None and data.length == 1
        return super().horizon_field(None if is_profile else data)

    @classmethod
    def check(cls, settings: GameSettings) -> None:
        if settings.places is not None and settings.k != settings.places.rows:
            raise InputError(f"k must be {settings.places.rows}, the number of places; got {settings.k}.", "k")
        if isinstance(settings.data, LossTable):
            check_count(settings.data.arms)
            if settings.places is not None:
                settings.places.columns_in(settings.data)
        super().check(settings)

    @classmethod
    def places(cls, settings: GameSettings) -> Places:
        return settings.places or laid_out(MapSettings.of(settings).layout, settings.arms)

    @classmethod
    def own_recipe(cls, settings: GameSettings) -> Recipe:
        places = cls.places(settings)
        return replace(super().own_recipe(settings), places=places, distances=places.geometry.distances)

    @classmethod
    def notes(cls, settings: GameSettings, with_reading: bool = True) -> list[str]:
        places = cls.places(settings)
        reading = places.reading if with_reading else places.reading[1:]  # which leaves the reader's cautions
        notes = [*reading, *places.notes]
        table = settings.data
        if isinstance(table, LossTable) and not (places.names and table.arm_names) and not table.is_drawn:
            notes.append("The losses' columns are matched to the places by position, since not both have names.")
        return notes

    @classmethod
    def tree(cls, settings: GameSettings) -> GroupTree:
        geometry = cls.places(settings).geometry
        return geometry.tree(geometry.depth_for(settings.rounds))

    @classmethod
    def metric(cls, settings: GameSettings) -> Metric:
        return DISTANCE

    def rule(self) -> str:
        times = "" if self.move_cost == 1 else f"{formatting.significant(self.move_cost)} times "
        cost = f"{times}its distance, where the longest is 1" if self.move_cost else "0"
        return f"Each round: pick one of {self.settings.arms:,} places and pay its loss. A move costs {cost}."

    def _columns(self, table: LossTable) -> Floats:
        return table.losses.take(self.places(self.settings).columns_in(table), axis=1)

    def start(self, learner: str, index: int = 0) -> Run:
        run = super().start(learner, index)
        run.learner.tree = self.settings.tree  # on which every learner's probabilities are shown
        return run

    def _tally(self, run: Run, ends: Ints) -> Tally:
        return Tally(run.tree.arms, ends, (self.tree(self.settings), self.geometry.distances))
