"""The Slowly Moving Bandit of Koren, Livni and Mansour, and experiments with it.

The names exported here and from `smb_core.charts` are the public interface.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from smb_core.checks.lab import run_checks
    from smb_core.experiments.settings import Settings
    from smb_core.experiments.split import split_regret
    from smb_core.files.readers import read_buyers, read_losses, read_places
    from smb_core.files.saved import experiment_to_toml, load_experiment
    from smb_core.games.data import BuyerPhases, BuyerTable, LossTable
    from smb_core.games.places import Places
    from smb_core.learners.contract import Learner, SellerLike
    from smb_core.learners.exp3 import Exp3
    from smb_core.learners.printed import smb_step
    from smb_core.learners.smb import SMB
    from smb_core.learners.staircase import Staircase
    from smb_core.learners.tracker import Tracker
    from smb_core.notebook import run_experiment
    from smb_core.seller import Seller
    from smb_core.support.errors import InputError
    from smb_core.sweeps.plans import Scaling, Tuning
    from smb_core.sweeps.running import run_sweep
    from smb_core.sweeps.standings import Standings
    from smb_core.worst.finding import find_worst_case

__all__ = [
    "SMB",
    "BuyerPhases",
    "BuyerTable",
    "Exp3",
    "InputError",
    "Learner",
    "LossTable",
    "Places",
    "Scaling",
    "Seller",
    "SellerLike",
    "Settings",
    "Staircase",
    "Standings",
    "Tracker",
    "Tuning",
    "experiment_to_toml",
    "find_worst_case",
    "load_experiment",
    "read_buyers",
    "read_losses",
    "read_places",
    "run_checks",
    "run_experiment",
    "run_sweep",
    "smb_step",
    "split_regret",
]

# Loaded on first use, so that the app's server can listen before numba and SciPy are in.
_HOMES = {
    "checks.lab": "run_checks",
    "support.errors": "InputError",
    "notebook": "run_experiment",
    "experiments.settings": "Settings",
    "experiments.split": "split_regret",
    "files.readers": "read_buyers read_losses read_places",
    "files.saved": "experiment_to_toml load_experiment",
    "games.data": "BuyerPhases BuyerTable LossTable",
    "games.places": "Places",
    "learners.contract": "Learner SellerLike",
    "learners.staircase": "Staircase",
    "learners.tracker": "Tracker",
    "seller": "Seller",
    "sweeps.standings": "Standings",
    "learners.exp3": "Exp3",
    "learners.printed": "smb_step",
    "learners.smb": "SMB",
    "sweeps.plans": "Scaling Tuning",
    "sweeps.running": "run_sweep",
    "worst.finding": "find_worst_case",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return globals().setdefault(name, getattr(importlib.import_module(f"{__name__}.{module}"), name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
