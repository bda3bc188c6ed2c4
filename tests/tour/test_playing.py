"""The tour's games and its remote, which run in the browser, against the core. Node runs them here."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from smb_core import run_experiment
from smb_core.games import new_game
from smb_core.tour import hands_on
from smb_core.tour.outline import TOPICS, content_of, tour_json
from tests.helpers import ROOT, missing
from tests.stage.sentences import assert_says
from tests.tour.test_tour import bars, content


def node(*arguments, **environment):
    command = [shutil.which("node") or missing("Node is not on the PATH"), *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=os.environ | environment, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def evaluate(topic, name, expression):
    """An expression about `game`, which is that step's."""
    module = ROOT / "smb_core" / "web" / "views" / "tour" / f"{name.lower()}-game.js"
    script = f"""import {{ {name}Game }} from {json.dumps(module.as_uri())};
        const game = new {name}Game({content_of(topic)});
        console.log(JSON.stringify({expression}));"""
    return json.loads(node("--input-type=module", "--eval", script))


def views(topic, name, choices):
    """After each turn."""
    return evaluate(topic, name, f"{choices}.map((_, i, all) => game.view({{ choices: all.slice(0, i + 1) }}, 1))")


def playing(arms):
    class Same:
        def __init__(self):
            self.select = iter(arms).__next__

        def update(self, loss):
            pass

    return Same


def test_a_presenters_remote(tmp_path):
    (path := tmp_path / "steps.json").write_text(tour_json(), encoding="utf-8")
    node("--test", Path(__file__).with_name("presenting.test.js"), TOUR=str(path))


def test_the_arms_game_charges_what_the_core_would():
    arms, settings = [0, 7, 3, 3, 1] + [6] * 25, hands_on.arms_settings()
    result, losses = run_experiment(settings, own={"same": playing(arms)}), settings.data.losses
    best = losses.sum(axis=0).min()
    lost, moved = (result.learners["same"].curves[part][0] for part in ("loss_regret", "movement"))
    lost = lost + losses[:, losses.sum(axis=0).argmin()].cumsum()
    *turns, end = views("play", "Arms", arms)
    for t, view in enumerate(turns):
        said = "Round {} of {}: arm {} lost {}, and the move cost {}. So far: {} in losses and {} for moving."
        move = abs(arms[t] - arms[max(t - 1, 0)]) / 8
        assert_says(view["answer"], said, t + 1, 30, arms[t], losses[t, arms[t]], move, lost[t], moved[t])
    assert_says(end["answer"], "You paid {}: {} in losses and {} for", lost[-1] + moved[-1], lost[-1], moved[-1])
    paid = {"SMB": best + result.finals()["smb"].mean, "Exp3": best + result.finals()["exp3"].mean}
    assert bars(end) == pytest.approx({"You": lost[-1] + moved[-1], **paid, "Arm 6 always": best})
    # They add up from parts that are rounded to cents.
    texts = {row["label"]: float(row["text"]) for row in end["panels"][1]["rows"]}
    assert texts == pytest.approx(bars(end), abs=0.01)
    assert_says(end["answer"], "Exp3, pays {}, …SMB, {}. You beat both", texts["Exp3"], texts["SMB"])
    assert "You beat" not in views("play", "Arms", [0, 7] * 15)[-1]["answer"]
    assert losses.shape == (30, 8) and all(words in TOPICS["play"].setup for words in ("eight", "⅛", "30 rounds"))


def test_the_chase_charges_what_the_core_would_and_nobody_gets_away():
    arms, settings = [2, 2, 3, 0, 4, 3, 7, 6, 6, 1, 1, 1, 5, 0, 0, 2], hands_on.chase_settings()
    crossed = np.diff(np.array(arms) // 4) != 0
    caught, regret = (
        np.append(0, np.cumsum(~crossed)),
        run_experiment(settings, own={"same": playing(arms)}).learners["same"],
    )
    moved = regret.curves["movement"][0]
    *turns, end = views("oblivious", "Chase", arms)
    for t, view in enumerate(turns):
        said = "Round {} of {}…So far: {} for being caught and {} for moving."
        assert_says(view["answer"], said, t + 1, 16, caught[t], moved[t])
        assert t == 0 or ("you pay to flee" if crossed[t - 1] else "you are caught") in view["answer"]
        assert view["panels"][0]["dealt"][-1] == [arm // 4 == arms[t] // 4 for arm in range(8)]
    paid = bars(end)
    assert paid["You"] - paid["Your best arm"] == pytest.approx(regret.final().mean)
    said = "You paid {} for being caught and {} for moving, while the best arm lost {}."
    assert_says(end["answer"], said, caught[-1], moved[-1], paid["Your best arm"])
    for name in settings.learners:
        runs = np.array([new_game(settings).start(name, index).advance(16).arms for index in range(settings.seeds)])
        widths = 2 ** np.ceil(np.log2((runs[:, 1:] ^ runs[:, :-1]) + 1)) / 8 * (np.diff(runs) != 0)
        total = (widths + (np.diff(runs // 4) == 0)).sum(axis=1)
        assert paid[settings.roster[name].label] == pytest.approx(total.mean()) and total.min() >= 15
    assert "16 rounds" in TOPICS["oblivious"].setup and "adversary=chase" in end["link"]


def test_the_shop_earns_what_the_core_would_pay():
    chosen, settings = [10, 4, 8, 8, 6, 2, 10] * 3, hands_on.shop_settings()
    posted, values = np.array([8, 8, 8, *chosen]), settings.data.values

    class Same:
        def __init__(self):
            self.all = posted.tolist()

        @property
        def prices(self):
            return self.all[:4]

        def observe(self, revenue):
            self.all.pop(0)

    result = run_experiment(settings, own={"same": Same})
    lowest = np.array([posted[day : day + 4].min() for day in range(21)])
    paid, given = lowest * (lowest <= values), (posted[:21] - lowest) * (posted[:21] <= values)
    *days, end = views("sell", "Shop", [content("sell")["grid"].index(price) for price in chosen])
    for day, view in enumerate(days):
        said = "Day {} of {}: she would pay ${}, sees ${} today, …So far you have ${}, and gave ${} away."
        assert_says(view["answer"], said, day + 1, 21, values[day], posted[day], *np.cumsum([paid, given], 1)[:, day])
        if given[day]:
            assert_says(view["answer"], "waits {} day…gets ${} off", posted[day : day + 4].argmin(), given[day])
    earned = {name: found.final("revenue").mean for name, found in result.learners.items()}
    best = max(price * np.count_nonzero(values >= price) for price in (2, 4, 6, 8, 10))
    said = "You earned ${}, and gave ${} away, to {} who…never changed, earns ${}."
    discounts = result.learners["same"].final("discounts").mean
    assert_says(end["answer"], said, earned["same"], discounts, np.count_nonzero(given), best)
    assert list(bars(end).values()) == pytest.approx([earned["same"], earned["smb"], earned["exp3"], best])


def test_the_coins_follow_the_law_and_say_what_they_show():
    rounds = "Array.from({ length: 4000 }, () => (game.now = game.tossed(game.now ?? game.first, 1)))"
    states = evaluate("lazy", "Coins", f"{rounds}.map((state) => ({{ ...state, said: game.answer(state, 1) }}))")
    for state in states:
        level = state["level"]
        assert state["said"].lower().count("heads") == level and state["leaf"] >> level == state["before"] >> level
        if level:
            assert_says(state["said"], "level {}. SMB redraws among {} arms, …arm {}.", level, 2**level, state["leaf"])
    shares = np.bincount([state["level"] for state in states]) / 4000
    np.testing.assert_allclose(shares, [1 / 2, 1 / 4, 1 / 8, 1 / 8], atol=4 * np.sqrt(0.25 / 4000))
    view = evaluate("lazy", "Coins", "game.view(game.tossed(game.first, 4000), 1)")
    assert_says(view["answer"], "After {} rounds", 4000)
    for row, share, chance in zip(view["panels"][1]["rows"], shares, (2, 4, 8, 8), strict=True):
        assert row["parts"] == [pytest.approx(share)]
        assert_says(row["text"], "{}% → 1/{}", 100 * share, chance)
