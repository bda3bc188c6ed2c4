"""What a saved experiment keeps besides its settings."""

import re

import pytest

from smb_core import InputError, Settings, experiment_to_toml, load_experiment, read_losses
from smb_core.files.saved import read_experiment
from tests.helpers import ROOT

SETTINGS = Settings("bandit", adversary="switch", learners="smb,exp3,ucb2")


def test_the_benchmark_and_the_rival_are_kept_beside_the_settings():
    saved = experiment_to_toml(SETTINGS, against="moving", rival="ucb2").encode()
    assert read_experiment(saved) == (SETTINGS, "moving", "ucb2")
    assert load_experiment(saved) == SETTINGS
    plain = experiment_to_toml(SETTINGS)
    assert "view" not in plain and read_experiment(plain.encode()) == (SETTINGS, "fixed", None)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('against = "best"', "against must be one of fixed, moving"),
        ('rival = "tracker"', "rival must be one of the learners, smb, exp3, ucb2"),
        ("zoom = 3", "does not belong in [view]"),
    ],
)
def test_a_bad_view_is_refused(line, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        load_experiment(f"{experiment_to_toml(SETTINGS)}\n[view]\n{line}".encode())


def test_a_log_keeps_its_length():
    log = read_losses(("arm,loss\n" + "a,0\nb,1\n" * 300).encode(), from_log=True)
    assert load_experiment(experiment_to_toml(Settings(data=log)).encode()).data.pulls == 600


def test_a_log_that_was_saved_without_its_length_finds_it_in_its_note():
    assert load_experiment(ROOT / "tests" / "stored" / "a95d647" / "log.toml").data.pulls == 600
