"""What the toolbar offers. `web/views/toolbar.js` draws it."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypedDict
from urllib.parse import urlencode

from smb_core.experiments.links import fits_in_link, to_link
from smb_core.experiments.options import adversary_field
from smb_core.experiments.settings import Settings
from smb_core.fields import Choice, Field
from smb_core.games import GAME
from smb_core.games.data import Data
from smb_core.games.places import Places
from smb_core.games.roster import Registration
from smb_core.own.code import OwnCode
from smb_core.stage.stops import position_of, reading, stops_of
from smb_core.support.errors import shortened

OWN_TABLE = "own:"  # in a menu of adversaries or layouts, before the digest of a table of the user's
SYMBOLS = {"k": "k", "eta_scale": "η", "rounds": "T", "patience": "τ̄", "lipschitz": "L"}
_SHORT_NAMES = SYMBOLS | {"move_cost": "cost"}


class Alternative(TypedDict):
    value: str
    label: str
    group: str | None


class ChoiceData(TypedDict):
    name: str
    label: str
    options: list[Alternative]
    value: str
    buttons: bool  # or else a menu
    removable: bool  # whether the value is a table of the user's, which can be taken out of the menu


class Reset(TypedDict):
    label: str
    value: float


class SliderData(TypedDict):
    name: str
    label: str
    heading: str
    help: str
    stops: list[float]
    readings: list[str]
    index: int
    reset: Reset | None


class ControlValue(TypedDict):
    name: str
    value: str | float
    words: str  # as in "Arms k = 32"
    short: str | None  # as in "k 32"; a menu has none


class PinData(TypedDict):
    link: str  # of the settings that are shown
    shown: list[ControlValue]
    pinned: list[ControlValue] | None


class ToolbarData(TypedDict):
    choices: list[ChoiceData]
    sliders: list[SliderData]
    pin: PinData | None
    presenting: bool


def choice(name: str, label: str, options: Mapping[str, str], value: str, buttons: bool = False) -> ChoiceData:
    listed: list[Alternative] = [{"value": option, "label": text, "group": None} for option, text in options.items()]
    return {"name": name, "label": label, "options": listed, "value": value, "buttons": buttons, "removable": False}


def slider(field: Field, stops: Sequence[float], value: float, more_help: str = "") -> SliderData:
    setting, stops = field.name, sorted({*stops, value})
    return {
        "name": field.name,
        "label": field.label,
        "heading": f"{field.label} =" if setting in SYMBOLS else field.label,
        "help": f"{field.help} {more_help}".strip(),
        "stops": stops,
        "readings": [reading(setting, stop) for stop in stops],
        "index": stops.index(value),
        "reset": {"label": "Paper's rate", "value": 1} if setting == "eta_scale" else None,
    }


def toolbar_for(
    settings: Settings,
    without: Collection[str] = (),
    pinned: Settings | None = None,
    presenting: bool = False,
    tables: Sequence[Data] = (),
    own_adversary: OwnCode | None = None,
) -> ToolbarData:
    """`without` names the controls that a page varies itself or has no use for. The user's own join the menus."""
    choices = [choice("game", GAME.label, GAME.options, settings.game, buttons=True)]
    choices += [menu for menu in _menus(settings, tables, own_adversary) if menu["name"] not in without]
    notes = {"eta_scale": f"Now η = {settings.smb_eta:.3g}."} if has_one_eta(without) else {}
    if not has_k(settings):
        without = (*without, "k")
    sliders = [
        slider(settings.fields[name], stops_of(settings.fields[name]), position_of(settings, name), notes.get(name, ""))
        for name in settings.rules.sliders
        if name not in without
    ]
    pin: PinData | None = None
    if "pin" not in without:
        link = urlencode(to_link(settings), safe=",")
        pin = {"link": link, "shown": _values(settings), "pinned": _values(pinned) if pinned else None}
    return {"choices": choices, "sliders": sliders, "pin": pin, "presenting": presenting}


def has_k(settings: Settings) -> bool:
    """Users' tables and places settle it. Drawn losses are resampled, unless another k would be another map."""
    return not settings.fixed_arms or (fits_in_link(settings.data) and not settings.rules.has_places)


def has_one_eta(varied: Collection[str]) -> bool:
    """Not on a page that varies a setting which η follows."""
    return {"k", "rounds", "patience"}.isdisjoint(varied)


def _menus(settings: Settings, tables: Sequence[Data], own_adversary: OwnCode | None = None) -> list[ChoiceData]:
    places = [table for table in tables if isinstance(table, Places)]
    menus = [_menu(settings, field, settings.places, places) for field in settings.rules.menus]
    others = [table for table in tables if table not in places]
    adversaries, code = settings.rules.adversary_field(), settings.own_adversary or own_adversary
    if code and settings.rules.takes_own_adversary:
        adversaries = adversary_field(settings.game, code)
    return [*menus, _menu(settings, adversaries, settings.data, others)]


def _menu(settings: Settings, field: Choice, in_use: Data | None, tables: Sequence[Data]) -> ChoiceData:
    """A table that is being redrawn stands in for its listed version."""
    by_name = {table.name: table for table in (*tables, in_use) if table}
    own = {OWN_TABLE + table.digest: shortened(name, 28) for name, table in by_name.items()}
    value = OWN_TABLE + in_use.digest if in_use else getattr(settings, field.name)
    menu = choice(field.name, field.label, {**own, **field.options}, value)
    menu["removable"] = in_use is not None
    return menu


def _values(settings: Settings) -> list[ControlValue]:
    values: list[ControlValue] = []
    for menu in _menus(settings, ()):
        label = next(option["label"] for option in menu["options"] if option["value"] == menu["value"])
        values.append({"name": menu["name"], "value": menu["value"], "words": label, "short": None})
    for name in settings.rules.sliders:
        shown = slider(settings.fields[name], (), position_of(settings, name))
        (value,), (text,) = shown["stops"], shown["readings"]
        words, short = f"{shown['heading']} {text}", f"{_SHORT_NAMES.get(name, shown['label'])} {text}"
        values.append({"name": name, "value": value, "words": words, "short": short})
    return values


def _group(learner: Registration) -> str | None:
    if learner.wrong:
        return "Broken on purpose"
    return "Ours, unreviewed" if learner.ours else None


def rivals(settings: Settings) -> list[Alternative]:
    return [
        {"value": name, "label": learner.label, "group": _group(learner)}
        for name, learner in settings.roster.items()
        if name != settings.learners[0]
    ]
