"""The Slowly Moving Bandit of Koren, Livni and Mansour, and experiments with it.

The names exported here and from `smb_core.charts` are the public interface.
"""

from smb_core.checks.lab import run_checks
from smb_core.errors import InputError
from smb_core.experiments.runner import run_experiment
from smb_core.experiments.settings import Settings
from smb_core.files.readers import read_buyers, read_losses
from smb_core.files.saved import experiment_to_toml, load_experiment
from smb_core.games.data import BuyerTable, LossTable
from smb_core.learners.exp3 import Exp3
from smb_core.learners.printed import smb_step
from smb_core.learners.smb import SMB
from smb_core.sweeps.plans import Scaling, Tuning
from smb_core.sweeps.running import run_sweep

__all__ = [
    "SMB",
    "BuyerTable",
    "Exp3",
    "InputError",
    "LossTable",
    "Scaling",
    "Settings",
    "Tuning",
    "experiment_to_toml",
    "load_experiment",
    "read_buyers",
    "read_losses",
    "run_checks",
    "run_experiment",
    "run_sweep",
    "smb_step",
]
