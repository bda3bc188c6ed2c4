"""What the server keeps for one browser tab. Nothing here loads the core, so that the server can listen early."""

import secrets
import time
from typing import TYPE_CHECKING, Any, ClassVar
from weakref import WeakValueDictionary

if TYPE_CHECKING:
    from smb_core.games.data import Data

STAGE_PATH = "stage-answer"
_LOADING_SECONDS = 4


class Tab:
    """The user's tables, which are too large for the browser to keep. A tab is known by a secret."""

    known: ClassVar[WeakValueDictionary[str, "Tab"]] = WeakValueDictionary()  # for as long as their sessions live
    reachable: ClassVar[bool] = False  # whether this server has the stage's route

    def __init__(self, before_reload: "Tab | None" = None) -> None:
        self.secret = secrets.token_urlsafe()
        # These two are replaced, never changed: the page and the stage's route read them on different threads.
        self.uploads: dict[str, Data] = before_reload.uploads if before_reload else {}  # by their digests
        self.listed: list[tuple[str, Data]] = before_reload.listed if before_reload else []  # each with its game
        self.files: dict[str, Any] = before_reload.files if before_reload else {}  # on the page Your data
        # When it last asked for a picture, so that other work can wait for a pause. A new tab is about to ask.
        self.last_asked = time.monotonic() + _LOADING_SECONDS
        self.attack: Any = None  # the latest `Attack`, whose module imports this one
        Tab.known[self.secret] = self

    def tables_for(self, game: str) -> list["Data"]:
        """Those in that game's menus."""
        return [table for its_game, table in self.listed if its_game == game]

    def forget(self, table: "Data") -> None:
        """Take it out of the menus, and its file off the page Your data."""

        def is_it(other: "Data | None") -> bool:
            return type(other) is type(table) and other.name == table.name

        self.listed = [(game, other) for game, other in self.listed if not is_it(other)]
        self.files = {slot: file for slot, file in self.files.items() if not is_it(file.table)}
