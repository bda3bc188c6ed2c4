"""The Lab: the proof's parts in the Explorer's experiment, and under them the lemmas that bound them."""

from functools import partial

from smb_core.experiments.split import PROOF_GAME
from smb_core.ui.lab import lab_controls
from smb_core.ui.lemmas import lemmas
from smb_core.ui.more import more
from smb_core.ui.page import page
from smb_core.ui.stage.live import live_stage

UNUSED = ("learners", "rival_eta_scale", "epoch_prices", "bound")

with page("Lab", plays=False, game=PROOF_GAME, menu=partial(more, without=UNUSED)) as state:
    live_stage("proof")
    lab_controls(state)
    lemmas()
