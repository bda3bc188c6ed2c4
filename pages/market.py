"""The market, buyer by buyer."""

from functools import partial

from smb_core.ui.more import more, preset_picker
from smb_core.ui.page import page
from smb_core.ui.stage.answers import MARKET_GAME
from smb_core.ui.stage.live import live_stage

menu = partial(more, without=("bound",), presets=partial(preset_picker, game=MARKET_GAME))

with page("Market", menu=menu, game=MARKET_GAME):
    live_stage("market")
