"""Settings as the parameters of a link. docs/data.md describes the format."""

from collections.abc import Mapping

import numpy as np

from smb_core.experiments.settings import Settings, applicable_fields
from smb_core.fields import Choices, Field
from smb_core.games.data import Data, LossTable
from smb_core.games.places import Places
from smb_core.own.code import OwnCode
from smb_core.support.errors import InputError, quoted
from smb_core.support.number_lists import format_numbers, parse_numbers

LINK_FORMAT = "1"
PROFILE_NAME = "Your profile"
MAX_PROFILE_ARMS = 1024
DRAWN_NAME = "Your map"
MAX_DRAWN_PLACES = 256


def settings_from_text(
    text: Mapping[str, str],
    data: Data | None = None,
    own: Mapping[str, OwnCode] | None = None,
    places: Places | None = None,
) -> Settings:
    _, fields = applicable_fields(text.get("game"), text.get("adversary"), data, own, places)
    values = {name: fields[name].parse(value) if name in fields else value for name, value in text.items()}
    return Settings(data=data, places=places, own=own, **values)  # which refuses the names that are not fields


def fits_in_link(data: Data | None) -> bool:
    """Only what was drawn in the app does: one row of losses, or nameless places in the unit square."""
    if isinstance(data, Places):
        within = data.kind == "points" and data.given.min() >= 0 and data.given.max() <= 1
        return bool(within and data.rows <= MAX_DRAWN_PLACES and data == Places(data.given, name=DRAWN_NAME))
    if not isinstance(data, LossTable):
        return data is None
    return data.rows == 1 and data.arms <= MAX_PROFILE_ARMS and data == LossTable(data.losses, name=PROFILE_NAME)


def to_link(settings: Settings) -> dict[str, str]:
    """Every setting is written out, so that a later change of defaults cannot change what a link shows."""
    link = {"v": LINK_FORMAT} | {name: settings.fields[name].format(v) for name, v in settings.to_dict().items()}
    if isinstance(settings.data, LossTable) and fits_in_link(settings.data):
        link["row"] = format_numbers(settings.data.losses[0])
    elif settings.data is not None:
        link["data"] = settings.data.digest
    if settings.places is not None and fits_in_link(settings.places):
        link["map-points"] = format_numbers(settings.places.given.ravel())
    elif settings.places is not None:
        link["places"] = settings.places.digest
    return link


def from_link(
    link: Mapping[str, str], known_data: Mapping[str, Data], own: Mapping[str, OwnCode] | None = None
) -> tuple[Settings, list[str]]:
    """Keep whatever is good in a link. Each bad parameter gives one message, and falls back to its default."""
    text, problems, data = dict(link), [], None
    version, row, digest = text.pop("v", LINK_FORMAT), text.pop("row", None), text.pop("data", None)
    if version != LINK_FORMAT:
        problems.append(f"v must be {LINK_FORMAT}; got {quoted(version)}. A newer release may have made this link.")
    if digest is not None:
        data = known_data.get(digest)
        if data is None:
            problems.append(
                "This link was made with uploaded data, which a link cannot carry, so built-in data is shown. "
                "Open the saved experiment or upload the file under Your data."
            )
    elif row is not None:
        try:
            data = LossTable(parse_numbers(row), name=PROFILE_NAME)
        except ValueError:
            problems.append(
                "row must be two or more losses from 0 to 1, with commas between or as the app packs them; "
                f"got {quoted(row)}."
            )
    if text.pop("own", None) is not None:
        problems.append("A link cannot bring code. Start the app with --own FILE.py:NAME.")
    places, quiet = _places_in(text, known_data, problems), False
    while True:
        try:
            return settings_from_text(text, data, own, places), problems
        except InputError as error:
            given = text.pop(str(error.field), None)
            if given is None:  # the data does not suit the places, or no game
                if data is None:
                    raise
                data = None
            elif error.field == "learners":  # those that can play still do
                able = applicable_fields(text.get("game"), text.get("adversary"), data, own, places)[1]["learners"]
                text |= _narrowed(given, able)
            if not quiet:
                problems.append(str(error))
            # The settings of a game or adversary that was refused are no further fault.
            quiet = error.field in ("game", "adversary") or quiet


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
