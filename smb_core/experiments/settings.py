"""Everything that determines an experiment's numbers."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from smb_core import theory
from smb_core.adversaries.base import Adversary
from smb_core.experiments.options import fields_for, roster_for
from smb_core.fields import Change, Choice, Field
from smb_core.games import GAME, GAMES
from smb_core.games.base import BY_SOURCE, Game
from smb_core.games.data import BuyerTable, Data, LossTable
from smb_core.games.places import Places
from smb_core.games.roster import ROSTER, Registration
from smb_core.games.settings import GameSettings, PricingSettings
from smb_core.geometry import Geometry
from smb_core.own.adversary import NAME_PREFIX, adversary_of, own_adversary_name
from smb_core.own.code import OwnCode, own_adversary_code, own_code
from smb_core.support.errors import InputError, quoted
from smb_core.tree import Tree


class Settings(GameSettings):
    """Everything that determines an experiment. Settings are checked when they are made, and cannot be changed.

    Each setting that applies becomes an attribute. One that does not apply raises `InputError`.

    Parameters
    ----------
    game
        "bandit", "continuum", "map" or "pricing". By default it is the game that `places` or `data` suit, or else
        pricing.
    data
        A `LossTable`, `BuyerTable` or `BuyerPhases` to play in place of a built-in adversary.
    places
        Your own `Places` for the map game, in place of a built-in `layout`.
    own
        Your own learners by name, so that `learners` can choose them. See `Learner`.
    own_adversary
        Your own adversary for the bandit game or a map, as a class or as "FILE.py:NAME". Its `losses()` returns this
        round's k losses. If it has `observe(arm)` too, it reacts, and each run gets its own.
    **given
        Any other settings, all of which are in docs/games.md. The usual ones are `adversary`, `k` (the number of
        arms), `rounds`, `learners`, `seeds` (the number of runs) and `seed`.

    Examples
    --------
    >>> settings = Settings("bandit", adversary="needle", k=64, gap=0.2)
    >>> settings.k, settings.rounds, settings.learners
    (64, 100000, ('smb', 'exp3', 'exp3-batched'))
    """

    own: dict[str, OwnCode]  # users' code that can play, whether or not `learners` names it
    fields: dict[str, Field]

    def __init__(
        self,
        /,
        game: str | None = None,
        *,
        data: Data | None = None,
        places: Places | None = None,
        own: Mapping[str, Any] | None = None,
        own_adversary: Any = None,
        **given: Any,
    ) -> None:
        own = own_code(own)
        for name in own.keys() & ROSTER.keys():
            if not ROSTER[name].gives_way:
                raise InputError(f"{name} is the name of a built-in learner. Give yours another.", "own")
        if isinstance(own_adversary, Real):  # a registered adversary's parameter of that name
            given["own_adversary"], own_adversary = own_adversary, None
        code = None if own_adversary is None else own_adversary_code(own_adversary)
        given = {name: value for name, value in given.items() if value is not None}
        game, fields = applicable_fields(game, given.get("adversary"), data, own, places, code)
        if places is not None and "layout" in given:
            raise InputError("Give a layout or your own places, not both.", "layout")
        for name in [name for name in given if name not in fields]:
            source = "this data" if data else f"adversary {given.get('adversary', fields['adversary'].default)}"
            raise InputError(
                f"{quoted(name)} is not a setting of the {game} game with {source}. It takes: {', '.join(fields)}.",
                name,
            )
        given["game"] = game
        values = {name: field.check(given[name]) if name in given else field.default for name, field in fields.items()}
        vars(self).update(values, data=data, places=places, fields=fields, own=own, _own_adversary=code)
        if self.eta is not None and self.eta_scale != 1:
            raise InputError("Give eta or eta_scale, not both.", "eta")
        self.rules.check(self)

    def __setstate__(self, stored: dict[str, Any]) -> None:
        vars(self).update(stored)
        is_old = "reset_by" not in vars(self.fields["k"])  # its fields do not say what resets them
        if is_old and self.adversary in (None, *self.rules.catalogue):
            vars(self)["fields"] = fields_for(self.game, self.adversary, self.data, self.own, self.places)

    def to_dict(self) -> dict[str, Any]:
        """The keyword arguments that rebuild these settings, apart from `data`, `places` and users' code."""
        values = vars(self)
        return {name: values[name] for name in self.fields if values[name] is not None}

    def replace(self, **changes: Any) -> "Settings":
        """A copy with the given settings changed. Those that a new game, adversary or table outdates are reset.

        Examples
        --------
        >>> Settings("bandit", k=64).replace(seeds=3).k
        64
        >>> Settings("bandit", k=64).replace(game="pricing").k
        16
        """
        if changes.get("places") is not None and not self.rules.has_places:
            changes = {"game": _games_with_places()[0]} | changes
        if self._brings_code(changes):
            code = changes["own_adversary"] = own_adversary_code(changes["own_adversary"])
            changes = {"adversary": own_adversary_name(code)} | changes
        elif self.own_adversary is not None and changes.get("own_adversary", self) is None:
            changes = {"adversary": None} | changes
        made = self._changes_in(changes)
        kept = {name: value for name, value in self.to_dict().items() if made.isdisjoint(self.fields[name].reset_by)}
        if made.isdisjoint(BY_SOURCE):
            kept["data"] = self.data
            if self.own_adversary is not None:
                kept["own_adversary"] = self.own_adversary
        elif self.data is not None and self.rounds == self.data.length:
            kept.pop("rounds", None)  # it was the table's length, not a choice
        if Change.GAME not in made and changes.get("layout") is None:
            kept["places"] = self.places
        if Change.GAME in made and not GAMES[GAME.check(changes["game"] or GAME.default)].as_in_paper:
            kept.pop("stretch", None)
        return Settings(**{"own": self.own, **kept, **changes})

    @staticmethod
    def _brings_code(changes: Mapping[str, Any]) -> bool:
        return not isinstance(changes.get("own_adversary"), Real | None)

    def _changes_in(self, changes: Mapping[str, Any]) -> set[Change]:
        changed = {
            name for name in changes.keys() & {"game", "adversary", "data"} if changes[name] != getattr(self, name)
        }
        table = changes["data"] if "data" in changed else None
        happened = {
            Change.GAME: "game" in changed,
            Change.SOURCE: "adversary" in changed or "data" in changed,
            Change.TABLE: table is not None and not getattr(table, "starts", ()),
            Change.LOSSES: isinstance(table, LossTable),
            Change.LOG: isinstance(table, LossTable) and table.pulls > 0,
            Change.WAITS: isinstance(table, BuyerTable) and table.patience is not None,
            Change.PLACES: changes.get("places") is not None,
            Change.RATE: "eta" in changes or "eta_scale" in changes,
        }
        return {change for change, holds in happened.items() if holds}

    def with_own(self, own: Mapping[str, Any] | None) -> "Settings":
        """A copy in which the learners in `own` play beside those that are already named."""
        added = own_code(own)
        if not added:
            return self
        able = self.replace(own=self.own | added)
        for name in added.keys() - able.roster.keys():
            raise InputError(f"{name} has no select and update, so it can play only the pricing game.", "own")
        return able.replace(learners=[*self.learners, *added])

    @property
    def parameters(self) -> dict[str, float]:
        """The adversary's own parameters, by name."""
        if self.adversary is None or self.own_adversary is not None:
            return {}
        return {field.name: vars(self)[field.name] for field in self.rules.catalogue[self.adversary].parameters}

    @property
    def own_adversary(self) -> OwnCode | None:
        """Your own adversary's code, if it plays."""
        return vars(self).get("_own_adversary")

    @property
    def own_code(self) -> list[OwnCode]:
        """All of it: your learners, and your adversary."""
        return [*self.own.values(), *filter(None, [self.own_adversary])]

    @property
    def adversary_entry(self) -> Adversary | None:
        """The adversary with its description, unless data is played."""
        if self.own_adversary is not None:
            return adversary_of(self.rules.own_recipe(self))
        return None if self.adversary is None else self.rules.catalogue[self.adversary]

    @property
    def rules(self) -> type[Game]:
        """The class that plays and scores this game."""
        return GAMES[self.game]

    @property
    def roster(self) -> Mapping[str, Registration]:
        """Everyone who can play this game."""
        return roster_for(self.game, self.own)

    @property
    def source_label(self) -> str:
        """The name of the adversary or the data, as the app shows it."""
        if self.data is not None:
            return self.data.name
        field = self.fields["adversary"]
        assert isinstance(field, Choice)
        return field.options[str(self.adversary)]

    def action_label(self, action: float) -> str:
        """An arm, point or price as text."""
        return self.rules.action_label(self, action)

    @property
    def tuned_arms(self) -> int:
        """The paper's k for this horizon."""
        return theory.tuned_arms(self.rules.tuning_horizon(self), self.rules.steepness(self))

    @property
    def epoch_arms(self) -> int:
        """The number of prices that `exp3-epochs` chooses among."""
        return PricingSettings.of(self).epoch_arms

    @property
    def tree(self) -> Tree:
        """SMB's tree."""
        return self.rules.tree(self)

    @property
    def fixed_arms(self) -> bool:
        """Whether your own losses or places settle k."""
        return isinstance(self.data, LossTable) or self.places is not None

    @property
    def map_places(self) -> Places:
        """In the map game, the places that are played: your own, or else the layout's."""
        return self.rules.places(self)

    @property
    def geometry(self) -> Geometry:
        """In the map game, the `distances` between the places, and the `tour` that Staircase and Tracker follow."""
        return self.map_places.geometry

    @property
    def learning_rounds(self) -> float:
        """How many updates SMB can expect."""
        return self.rules.learning_rounds(self)

    @property
    def time_unit(self) -> str:
        """The word for one step of time: round, or day in pricing."""
        return self.rules.words.time_unit

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("Settings cannot be changed; replace() makes a changed copy.")

    def _key(self) -> tuple[Any, ...]:
        return *self.to_dict().items(), self.data, self.places, self.own_adversary, *self.own.values()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Settings) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        given = self.to_dict() | {name: own for name in ("data", "places") if (own := getattr(self, name))}
        return f"Settings({', '.join(f'{name}={value!r}' for name, value in given.items())})"


def _games_with_places() -> list[str]:
    return [name for name, rules in GAMES.items() if rules.has_places]


def applicable_fields(
    game: Any,
    adversary: Any,
    data: Any,
    own: Mapping[str, OwnCode] | None = None,
    places: Any = None,
    own_adversary: OwnCode | None = None,
) -> tuple[str, dict[str, Field]]:
    """Settle the game and the source of its sequence, which decide what else can be set."""
    if places is not None:
        if not isinstance(places, Places):
            raise InputError("places must be Places, as from Places(points) or read_places(file).", "places")
        able = _games_with_places()
        if game not in (None, *able):
            raise InputError(f"game must be {' or '.join(able)} to play on places; got {quoted(game)}.", "game")
        game = game or able[0]
    if own_adversary is not None:
        if data is not None or adversary not in (None, own_adversary_name(own_adversary)):
            raise InputError(
                f"Give your own adversary or {'data' if data else 'a built-in one'}, not both.", "adversary"
            )
        able = [name for name, rules in GAMES.items() if rules.takes_own_adversary]
        if game not in (None, *able):
            raise InputError(f"game must be {' or '.join(able)} for your own adversary; got {quoted(game)}.", "game")
        return game or able[0], fields_for(game or able[0], None, None, own, places, own_adversary)
    if data is None:
        game = GAME.default if game is None else GAME.check(game)
        field = GAMES[game].adversary_field()
        if isinstance(adversary, str) and adversary.startswith(NAME_PREFIX) and adversary not in field.options:
            raise InputError(
                f"The adversary {quoted(adversary.removeprefix(NAME_PREFIX))} is missing. Your own code plays only if "
                "it is given with --own-adversary FILE.py:NAME, or in Python as own_adversary=….",
                "adversary",
            )
        return game, fields_for(game, field.default if adversary is None else field.check(adversary), None, own, places)
    suited = [name for name, rules in GAMES.items() if rules.can_play(data)]
    if not suited:
        raise InputError("data must be a LossTable, a BuyerTable or BuyerPhases.", "data")
    if game not in (None, *suited):
        raise InputError(f"game must be {' or '.join(suited)} for this data; got {quoted(game)}.", "game")
    if adversary is not None:
        raise InputError("Give an adversary or your own data, not both.", "adversary")
    return game or suited[0], fields_for(game or suited[0], None, data, own, places)
