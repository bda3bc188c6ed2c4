"""Settings as the parameters of a link. docs/data.md describes the format."""

from collections.abc import Mapping

import numpy as np

from smb_core.experiments.settings import Settings, applicable_fields
from smb_core.fields import Choices, Field
from smb_core.games.data import PROFILE_NAME, BuyerPhases, Data, LossTable
from smb_core.games.phases import MAX_PHASES, PHASES_NAME
from smb_core.games.places import Places
from smb_core.own.adversary import own_adversary_name
from smb_core.own.code import OwnCode
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError, quoted
from smb_core.support.number_lists import format_numbers, parse_numbers

LINK_FORMAT = "1"
MAX_PROFILE_ARMS = 1024
DRAWN_NAME = "Your map"
MAX_DRAWN_PLACES = 256


def settings_from_text(
    text: Mapping[str, str],
    data: Data | None = None,
    own: Mapping[str, OwnCode] | None = None,
    places: Places | None = None,
    own_adversary: OwnCode | None = None,
) -> Settings:
    _, fields = applicable_fields(text.get("game"), text.get("adversary"), data, own, places, own_adversary)
    values = {name: fields[name].parse(value) if name in fields else value for name, value in text.items()}
    if "own_adversary" in text and "own_adversary" not in fields:  # which Settings would load as a file
        raise InputError("A link cannot bring code. Start the app with --own-adversary FILE.py:NAME.", "own_adversary")
    if own_adversary is not None:
        values["own_adversary"] = own_adversary
    return Settings(data=data, places=places, own=own, **values)  # which refuses the names that are not fields


def fits_in_link(data: Data | None) -> bool:
    """Only what was drawn in the app does: one row of losses, a few phases, or nameless places in the unit square."""
    if isinstance(data, Places):
        within = data.kind == "points" and data.given.min() >= 0 and data.given.max() <= 1
        return bool(within and data.rows <= MAX_DRAWN_PLACES and data == Places(data.given, name=DRAWN_NAME))
    if isinstance(data, BuyerPhases):
        return data.rows <= MAX_PHASES and data.name == PHASES_NAME
    if not isinstance(data, LossTable):
        return data is None
    return data.rows <= MAX_PHASES and data.arms <= MAX_PROFILE_ARMS and data.is_drawn


def to_link(settings: Settings) -> dict[str, str]:
    """Every setting is written out, so that a later change of defaults cannot change what a link shows."""
    link = {"v": LINK_FORMAT} | {name: settings.fields[name].format(v) for name, v in settings.to_dict().items()}
    if settings.data is not None and fits_in_link(settings.data):
        link["row" if isinstance(settings.data, LossTable) else "buyers"] = format_numbers(
            settings.data.phase_rows.ravel()
        )
        if settings.data.starts:
            link["starts"] = format_numbers(settings.data.starts)
    elif settings.data is not None:
        link["data"] = settings.data.digest
    if settings.places is not None and fits_in_link(settings.places):
        link["map-points"] = format_numbers(settings.places.given.ravel())
    elif settings.places is not None:
        link["places"] = settings.places.digest
    return link


def from_link(
    link: Mapping[str, str],
    known_data: Mapping[str, Data],
    own: Mapping[str, OwnCode] | None = None,
    own_adversary: OwnCode | None = None,
) -> tuple[Settings, list[str]]:
    """Keep whatever is good in a link. Each bad parameter gives one message, and falls back to its default.

    `own_adversary` plays only if the link names it.
    """
    text, problems = dict(link), []
    version = text.pop("v", LINK_FORMAT)
    if version != LINK_FORMAT:
        problems.append(f"v must be {LINK_FORMAT}; got {quoted(version)}. A newer release may have made this link.")
    data = _data_in(text, known_data, problems)
    if text.pop("own", None) is not None:
        problems.append("A link cannot bring code. Start the app with --own FILE.py:NAME.")
    places, quiet = _places_in(text, known_data, problems), False
    while True:
        named = own_adversary if own_adversary and text.get("adversary") == own_adversary_name(own_adversary) else None
        try:
            return settings_from_text(text, data, own, places, named), problems
        except InputError as error:
            given = text.pop(str(error.field), None)
            if given is None:  # the data does not suit the places, or no game
                if data is None:
                    raise
                data = None
            elif error.field == "learners":  # those that can play still do
                able = applicable_fields(text.get("game"), text.get("adversary"), data, own, places, named)[1][
                    "learners"
                ]
                text |= _narrowed(given, able)
            if not quiet:
                problems.append(str(error))
            # The settings of a game or adversary that was refused are no further fault.
            quiet = error.field in ("game", "adversary") or quiet


def _data_in(text: dict[str, str], known_data: Mapping[str, Data], problems: list[str]) -> Data | None:
    """Takes its parameters out of `text`. Without a row or buyers, `starts` may be an adversary's parameter."""
    digest, row, buyers = text.pop("data", None), text.pop("row", None), text.pop("buyers", None)
    if digest is not None:
        if digest not in known_data:
            problems.append(
                "This link was made with uploaded data, which a link cannot carry, so built-in data is shown. "
                "Open the saved experiment or upload the file under Your data."
            )
        return known_data.get(digest)
    if row is None and buyers is None:
        return None
    starts = text.pop("starts", None)
    try:
        if row is None:
            return BuyerPhases.from_rows(*_phases_in("buyers", str(buyers), starts or "0"))
        if starts is None:
            return LossTable(parse_numbers(row), name=PROFILE_NAME)
        losses, shares = _phases_in("row", row, starts)
        return LossTable(losses, starts=shares)
    except ValueError as error:
        if row is None or starts is not None:
            problems.append(f"This link's phases cannot be shown: {error}")
        else:
            problems.append(
                "row must be two or more losses from 0 to 1, with commas between or as the app packs them; "
                f"got {quoted(row)}."
            )
    return None


def _phases_in(name: str, rows: str, starts: str) -> tuple[Floats, list[float]]:
    def numbers_in(parameter: str, text: str) -> list[float]:
        try:
            return parse_numbers(text)
        except ValueError:
            raise InputError(f"{parameter} must be numbers from 0 to 1; got {quoted(text)}.") from None

    numbers, shares = numbers_in(name, rows), numbers_in("starts", starts)
    if len(shares) > MAX_PHASES:
        raise InputError(f"a link holds at most {MAX_PHASES} phases; got {len(shares):,}.")
    if len(numbers) % len(shares):
        raise InputError(f"the {len(numbers):,} numbers in {name} do not make {len(shares)} equal rows.")
    return np.reshape(numbers, (len(shares), -1)), shares


def _places_in(text: dict[str, str], known_data: Mapping[str, Data], problems: list[str]) -> Places | None:
    """Takes their parameters out of `text`."""
    digest, points = text.pop("places", None), text.pop("map-points", None)
    if digest is not None:
        places = known_data.get(digest)
        if isinstance(places, Places):
            return places
        problems.append(
            "This link was made with uploaded places, which a link cannot carry, so a built-in map is shown. "
            "Open the saved experiment or upload the file under Your data."
        )
    elif points is not None:
        try:
            return Places(np.reshape(parse_numbers(points), (-1, 2)), name=DRAWN_NAME)
        except ValueError:
            problems.append(f"map-points must be x and y from 0 to 1 for two or more places; got {quoted(points)}.")
    return None


def _narrowed(given: str, field: Field) -> dict[str, str]:
    assert isinstance(field, Choices)
    able = [name for name in given.split(",") if name.strip() in field.options]
    return {field.name: ",".join(able)} if able else {}
