"""What the server says to the stage. It never keeps the stage waiting: slow work is answered with its progress."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from time import monotonic
from typing import Any, Literal, NotRequired, TypedDict
from urllib.parse import parse_qsl, urlencode

from smb_core.experiments.links import from_link
from smb_core.experiments.presets import opening_of
from smb_core.experiments.settings import Settings
from smb_core.experiments.split import PROOF_GAME, can_split
from smb_core.games.data import Data
from smb_core.own.player import OwnLearnerError
from smb_core.stage.cache import one_run
from smb_core.stage.market_picture import MarketPicture, MarketRequest
from smb_core.stage.overview_picture import OverviewPicture, OverviewRequest
from smb_core.stage.packing import as_json, joined
from smb_core.stage.picture import PictureRequest
from smb_core.stage.proof_picture import ProofPicture, ProofRequest
from smb_core.stage.round_picture import ByHand, RoundPicture, RoundRequest
from smb_core.stage.run_data import pair_of
from smb_core.stage.toolbar_data import Alternative, ToolbarData, rivals, toolbar_for
from smb_core.stage.window import WHOLE, View
from smb_core.support.compiling import activity
from smb_core.support.errors import InputError
from smb_core.support.parallel import Progress
from smb_core.ui.cache import SHARED, check_size
from smb_core.ui.jobs import JOBS, Job
from smb_core.ui.own_learners import own_adversary, own_learners
from smb_core.ui.stage.attack import AttackData, AttackRequest, attack_in
from smb_core.ui.state import State, read_address, remember
from smb_core.ui.tab import Tab
from smb_core.ui.toolbar import changed

MARKET_GAME = "pricing"
_OWN_GAMES = {"market": MARKET_GAME, "proof": PROOF_GAME}  # of the pages that cannot show every game
_UNUSED_CONTROLS = {"round": ("move_cost", "pin"), "proof": ("pin",)}
_WAIT_SECONDS = 0.4  # for a picture, before its progress is sent instead

StagePage = Literal["overview", "market", "round", "proof"]


class Position(TypedDict):
    """The clock's. Under another horizon it keeps its share of the run."""

    time: int
    of: int
    zoom: str
    anchor: int


class LinkedPosition(TypedDict):
    """As the browser read it in an address. With no `time` and no `draw`, the page chooses."""

    time: int | None
    draw: int | None
    zoom: str
    anchor: int


class StageRequest(TypedDict):
    id: str
    page: StagePage
    address: str
    position: Position | LinkedPosition
    commit: dict[str, Any]  # finished changes
    draft: dict[str, Any]  # those that are still being dragged
    attack: NotRequired[AttackRequest | None]  # for as long as it is to go on


class Waiting(TypedDict):
    share: float
    label: str


class Answer(TypedDict):
    id: str
    link: str
    gameInstead: str | None  # one that the page can show, if it cannot show the link's
    toolbar: ToolbarData
    rivals: list[Alternative]
    attack: AttackData | None
    picture: OverviewPicture | MarketPicture | RoundPicture | ProofPicture | None
    progress: Waiting | None
    error: str | None


def answer(asked: str | bytes, tab: Tab) -> str:
    tab.last_asked = monotonic()
    request: StageRequest = json.loads(asked)
    adversary, adversary_faults = own_adversary()
    page, error = request["page"], next(iter(own_learners()[1] + adversary_faults), None)
    query = dict(parse_qsl(request["address"], keep_blank_values=True))
    state, _ = read_address(query, tab, plays=page != "proof", game=_OWN_GAMES.get(page))
    if left := request["commit"].get("left"):  # it may name a table that a restart has lost
        error = next(iter(read_address(dict(parse_qsl(left)), tab)[1]), error)
    try:
        state = changed(state, request["commit"], tab)
        remember(state.settings, tab)
    except InputError as fault:
        error = f"{fault} The change was not made."
    link, picture, pinned = urlencode(state.link()), "null", None
    showable = {"market": state.settings.rules.sells, "proof": can_split(state.settings.rules)}.get(page, True)
    attack = attack_in(tab, request.get("attack"), state.settings)
    if attack:
        try:
            state = state.with_settings(attack.follow(state.settings, tab))
        except InputError as fault:
            error = str(fault)
    is_preview = bool(request["draft"] or (attack and attack.has_found))
    progress: Waiting | None = None
    finished = None
    try:
        state = changed(state, request["draft"], tab)
        try:
            pinned = _pinned(state, tab.uploads)
        except InputError as fault:
            error = f"The pinned result cannot be shown. {fault}"
        if showable:
            wanted = _picture_request(request, state, pinned, is_preview)
            found = JOBS.collect(tab.secret, wanted, partial(_picture_and_fault, wanted), wanted.slow, _WAIT_SECONDS)
            if isinstance(found, Job):
                progress = {"share": found.share, "label": activity("Running the experiment")}
            else:
                picture, error = found[0], found[1] or error
                if not (found[1] or is_preview) and page == "overview" and state["against"] == "fixed":
                    finished = state.settings
    except InputError as fault:
        error = str(fault)
    if attack:
        attack.awaits_picture = progress is not None
    tables = tab.tables_for(state.settings.game)
    unused = _UNUSED_CONTROLS.get(page, ())
    said: Answer = {
        "id": request["id"],
        "link": link,
        "gameInstead": None if showable else _OWN_GAMES[page],
        "toolbar": toolbar_for(state.settings, unused, pinned, state["present"], tables, adversary),
        "rivals": rivals(state.settings),
        "attack": attack.data(finished) if attack else None,
        "picture": None,
        "progress": progress,
        "error": error,
    }
    return joined({name: as_json(part) for name, part in said.items()} | {"picture": picture})


def warm_up() -> None:
    opening = opening_of()
    OverviewRequest(cache=SHARED, settings=opening, pair=opening.learners, view=View(0)).picture(lambda share: None)


def _picture_request(request: StageRequest, state: State, pinned: Settings | None, preview: bool) -> PictureRequest:
    settings, page, pair = state.settings, request["page"], pair_of(state.settings, state["rival"])
    position: Mapping[str, Any] = request["position"]
    time, last = position["time"], settings.rounds - 1
    if "of" in position:
        time = max(0, int((time + 1) / position["of"] * settings.rounds + 0.5) - 1)
    elif time is not None:
        time = min(time, last)
    wanted: PictureRequest
    if page == "overview":
        wanted = OverviewRequest(
            cache=SHARED,
            settings=settings,
            pair=pair,
            pinned=pinned,
            against=state["against"],
            view=View(last if time is None else time, position["zoom"], position["anchor"]),
            bound=state["bound"],
            fairness=state["lazy-chart"] == "fairness",
        )
    elif page == "market":
        wanted = MarketRequest(
            cache=SHARED,
            settings=settings.replace(learners=pair),
            pair=pair,
            pinned=pinned,
            against=state["against"],
            day=time,
        )
    elif page == "proof":
        wanted = ProofRequest.of(settings, SHARED, time if request["draft"] else None)
    else:
        by_hand = ByHand(state["hand_leaf"], state["hand_loss"], state["hand_signs"]) if state["by_hand"] else None
        wanted = RoundRequest(
            cache=SHARED,
            settings=one_run(settings, "smb"),
            pair=("smb",),
            number=position.get("draw"),
            time=time,
            by_hand=by_hand,
        )
    check_size(wanted.settings, wanted.against)
    if preview:
        wanted = wanted.as_preview()
    # An address may name a time between two frames. Otherwise one picture serves all positions.
    if isinstance(wanted, OverviewRequest) and wanted.view.zoom == WHOLE and not wanted.preview:
        named = "of" not in position and time is not None
        return replace(wanted, view=View(time if named else 0))
    return wanted


def _picture_and_fault(wanted: PictureRequest, progress: Progress) -> tuple[str, str | None]:
    """A user's learner that fails leaves the stage to the others."""
    try:
        return wanted.picture(progress), None
    except OwnLearnerError as fault:
        others = [name for name in wanted.settings.learners if name != fault.learner]
        if len(others) in (0, len(wanted.settings.learners)):
            raise
        settings = wanted.settings.replace(learners=others)
        rest = replace(wanted, settings=settings, pair=pair_of(settings, wanted.pair[-1]))
        return _picture_and_fault(rest, progress)[0], str(fault)


def _pinned(state: State, uploads: Mapping[str, Data]) -> Settings | None:
    if not state["pin"]:
        return None
    link = dict(parse_qsl(state["pin"]))
    if "data" in link and link["data"] not in uploads:
        raise InputError("It was made with uploaded data, which a link cannot carry.")
    pinned, problems = from_link(link, uploads, state.settings.own, own_adversary()[0])
    if problems or pinned.game != state.settings.game:
        raise InputError(problems[0] if problems else "It is not a result of this game.")
    check_size(pinned, state["against"])
    return pinned
