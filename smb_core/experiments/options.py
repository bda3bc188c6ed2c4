"""The one table of settings. `Settings`, the flags, the links and the controls are all read off it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from smb_core.fields import Choice, Choices, Field, by_name
from smb_core.games import GAME, GAMES
from smb_core.games.base import BY_SOURCE
from smb_core.games.data import Data
from smb_core.games.options import ETA, ETA_SCALE, RIVAL_ETA_SCALE, SEED, SEEDS, STRETCH
from smb_core.games.places import Places
from smb_core.games.roster import ROSTER, Registration, own_registration
from smb_core.own.adversary import own_adversary_name
from smb_core.own.code import OwnCode
from smb_core.support.errors import InputError, quoted


class Learners(Choices):
    @property
    def expects(self) -> str:
        return "one or more of " + ", ".join(
            name for name in self.options if not (name in ROSTER and ROSTER[name].wrong)
        )

    def refusal(self, value: Any) -> InputError:
        names = value.split(",") if isinstance(value, str) else value if isinstance(value, list | tuple) else []
        missing = [
            name.strip() for name in names if isinstance(name, str) and name.strip() not in (*ROSTER, *self.options, "")
        ]
        if not missing:
            return super().refusal(value)
        return InputError(
            f"learners must be {self.expects}; the learner {quoted(missing[0])} is missing. "
            "Your own code plays only if it is given with --own FILE.py:NAME, or in Python with Settings(own=…).",
            self.name,
        )


def roster_for(game: str, own: Mapping[str, OwnCode]) -> dict[str, Registration]:
    users = {name: own_registration(code, index) for index, (name, code) in enumerate(own.items())}
    built_in = {name: registration for name, registration in ROSTER.items() if name not in own}
    return GAMES[game].registrations(built_in | users)


def learners_field(game: str, own: Mapping[str, OwnCode]) -> Choices:
    registrations = roster_for(game, own)
    default = tuple(name for name, registration in registrations.items() if registration.by_default or name in own)
    labels = {name: registration.label for name, registration in registrations.items()}
    return Learners("learners", GAMES[game].words.players, "Who plays.", default, labels)


def adversary_field(game: str, own_adversary: OwnCode | None) -> Choice:
    field = GAMES[game].adversary_field()
    if own_adversary is None:
        return field
    name, label = own_adversary_name(own_adversary), own_adversary.name
    if label.casefold() in map(str.casefold, field.options.values()):
        label = f"Your {label}"
    return replace(field, default=name, options={name: label, **field.options})


def fields_for(
    game: str,
    adversary: str | None,
    data: Data | None = None,
    own: Mapping[str, OwnCode] | None = None,
    places: Places | None = None,
    own_adversary: OwnCode | None = None,
) -> dict[str, Field]:
    """Every setting that applies, with the defaults that these imply."""
    rules = GAMES[game]
    source: list[Field] = []
    if own_adversary is not None:
        source = [adversary_field(game, own_adversary)]
    elif adversary is not None:
        parameters = (replace(parameter, reset_by=BY_SOURCE) for parameter in rules.catalogue[adversary].parameters)
        source = [rules.adversary_field(), *parameters]
    stretch = [STRETCH] if rules.as_in_paper else []
    shared = ETA, ETA_SCALE, RIVAL_ETA_SCALE, *stretch, SEEDS, SEED, learners_field(game, own or {})
    fields = by_name(GAME, *source, *rules.fields(data), *shared)
    if places is not None:
        fields.pop("layout", None)
        fields["k"] = replace(fields["k"], default=places.rows)
    return fields
