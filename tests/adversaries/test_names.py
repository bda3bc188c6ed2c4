"""A name that came with a later release does not refuse an adversary whose parameter has it."""

import json

import numpy as np
import pytest

from smb_core import InputError, Settings, experiment_to_toml, load_experiment
from smb_core.adversaries.arms import ARM_ADVERSARIES
from smb_core.adversaries.sequence import in_equal_phases
from smb_core.cli import main
from smb_core.experiments.links import from_link, to_link
from smb_core.fields import Number

LATER = "layout distances geometry map_places fixed_arms sliders places_sheet count_column last_row degrees x_column"


@pytest.fixture
def register():
    def register(parameter):
        @ARM_ADVERSARIES.register("mine", "Mine", "", Number(parameter, "", "", 0.5, 0, 1))
        def flat(k, rounds, rng, **given):
            return in_equal_phases(np.full(k, given[parameter]), rounds, 0, rng)

    yield register
    ARM_ADVERSARIES.pop("mine", None)


@pytest.mark.parametrize("name", LATER.split())
def test_a_later_name_gives_way(name, register, capsys):
    register(name)
    settings = Settings("bandit", adversary="mine", **{name: 0.25}).replace(k=4)
    assert settings.parameters == {name: 0.25}
    assert from_link(to_link(settings), {}) == (settings, [])
    assert load_experiment(experiment_to_toml(settings).encode()) == settings
    flag = "--" + name.replace("_", "-")
    assert main(["bandit", "--adversary", "mine", flag, "0.25", "--rounds", "100", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["benchmark"]["total"] == 25


def test_a_name_that_was_always_taken_is_refused(register):
    with pytest.raises(InputError, match="'step' is taken"):
        register("step")


def test_a_description_may_still_be_given_as_a_lesson(register):
    ARM_ADVERSARIES.register("mine", "Mine", lesson="Usual.", other_lesson=lambda given: given.get("odd"))(print)
    assert [ARM_ADVERSARIES["mine"].description_at(given) for given in ({}, {"odd": "Odd."})] == ["Usual.", "Odd."]
