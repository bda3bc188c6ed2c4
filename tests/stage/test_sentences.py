"""Every number in the stage's sentences, against the same runs played straight through."""

import io
import json
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from smb_core import BuyerTable, LossTable, Settings, read_losses, read_places, run_experiment, smb_step
from smb_core.experiments.fairness import band_starts
from smb_core.experiments.one_round import OneRound
from smb_core.experiments.verdict import verdict_on, verdict_on_pair
from smb_core.games import new_game
from smb_core.learners.smb import unpack_notes
from smb_core.stage import words
from smb_core.stage.cache import Cache
from smb_core.stage.fairness_data import fairness_data
from smb_core.stage.market_picture import MarketRequest
from smb_core.stage.overview_picture import OverviewRequest
from smb_core.stage.round_data import round_data
from smb_core.stage.round_picture import RoundRequest
from smb_core.stage.run_data import run_data
from smb_core.stage.window import View
from smb_core.support.estimates import Estimate
from smb_core.tree import Tree
from tests.helpers import laps_of
from tests.stage.sentences import assert_says
from tests.stage.test_stage import straight_through

PAIR = ("smb", "exp3")
BANDIT = Settings("bandit", k=8, rounds=2000, seeds=3, move_cost=2, learners=PAIR)
MARKET = Settings(adversary="uniform", k=8, patience=3, rounds=2000, seeds=3, learners=PAIR)


def picture_of(request, settings, **more):
    return json.loads(request(cache=Cache(), settings=settings, **{"pair": PAIR} | more).picture(lambda share: None))


def window_of(settings, view, pair=PAIR):
    return picture_of(OverviewRequest, settings, view=view, pair=pair)["timeWindow"]


def caption_of(settings):
    return run_data(run_experiment(settings), new_game(settings), {})["caption"]


def sales(game, seller, index=0):
    """For each buyer: the price on her day, how long she would wait for the lowest, and that price."""
    run = game.start(seller, index)
    run.advance(run.rounds)
    windows = np.lib.stride_tricks.sliding_window_view(run.market.grid[run.market.posted], MARKET.patience + 1)
    return windows[:, 0], windows.argmin(axis=1), windows.min(axis=1)


def takings(game, seller, index=0):
    """What each buyer pays, the discount that she gets, and what she pays only because she waits."""
    (asked, _, lowest), values = sales(game, seller, index), game.buyers.values
    paid = lowest * (lowest <= values)
    return np.array([paid, (asked - lowest) * (asked <= values), paid * (asked > values)])


def test_the_whole_run_quotes_means_of_all_runs_and_a_close_view_the_first_run():
    game, window = new_game(BANDIT), window_of(BANDIT, View(0))
    runs = np.array([[straight_through(game, name, index)[1:] for index in range(3)] for name in PAIR])
    losses, moves = runs.cumsum(axis=-1).mean(axis=1).swapaxes(0, 1)
    best = game.losses.of(np.full(2000, game.benchmark.action), 0).cumsum()
    for time, said in list(zip(window["times"], window["sentences"]["exp3"], strict=True))[1:-1]:
        pattern = "By round {}, SMB has paid {} for moving, and Exp3 has paid {}. Regret so far: {} against {}."
        assert_says(said, pattern, time + 1, *moves[:, time], *(losses + moves - best)[:, time])

    window = window_of(BANDIT, View(700, "500", 300))
    for time, said in zip(window["times"], window["sentences"]["exp3"], strict=True):
        pattern = "Since round {} of one run, SMB has paid {} for moving, and Exp3 has paid {}."
        assert_says(said, pattern, 301, *runs[:, 0, 1, 300 : time + 1].sum(axis=1))


def test_a_readout_is_its_frames_own_round_or_the_average_since_the_last_frame():
    window, (arms, losses, moves) = window_of(BANDIT, View(0)), straight_through(new_game(BANDIT), "exp3")
    frames, start = window["framesOf"]["exp3"], 0
    for time, now, lately in zip(window["times"], frames["now"], frames["lately"], strict=True):
        assert_says(now, "arm {} · loss {} · move {}", arms[time], losses[time], moves[time])
        assert_says(
            lately, "average loss {} · move {}", losses[start : time + 1].mean(), moves[start : time + 1].mean()
        )
        start = time + 1


def test_round_by_round_it_names_the_moves_and_the_coins():
    game, window = new_game(BANDIT), window_of(BANDIT, View(300, "rounds"))
    levels = unpack_notes(game.start("smb").advance(2000).notes)[2]
    arms = {label: straight_through(game, name)[0] for name, label in zip(PAIR, ("SMB", "Exp3"), strict=True)}
    for i, time in enumerate(window["times"]):
        moves = (
            f"{label} stays at arm {path[time]}"
            if path[time] == path[time - 1]
            else f"{label} moves from arm {path[time - 1]} to {path[time]}"
            for label, path in arms.items()
        )
        assert window["sentences"]["exp3"][i] == f"Round {time + 1}: {', and '.join(moves)}."
        then = {0: "keeps this arm", 3: "is from the whole tree"}.get(levels[time], "stays in the box")
        assert_says(window["framesOf"]["smb"]["states"][i], "level {}: the next draw " + then, levels[time])


def test_on_a_map_it_adds_up_the_distance_since_the_views_start():
    settings = Settings("map", k=8, rounds=2000, seeds=1, learners=PAIR)
    window, moves = window_of(settings, View(700, "500", 300)), straight_through(new_game(settings), "exp3")[2]
    for time, said in zip(window["times"], window["framesOf"]["exp3"]["travel"], strict=True):
        assert_says(said, "paid {} for distance since round {}", moves[300 : time + 1].sum(), 301)


def test_it_says_where_in_its_lap_a_learner_is():
    settings = BANDIT.replace(learners="smb,tracker")
    window, laps = window_of(settings, View(0), ("smb", "tracker")), laps_of(settings)
    for time, said in zip(window["times"], window["framesOf"]["tracker"]["states"], strict=True):
        number, lap = next((i, lap) for i, lap in enumerate(laps, start=1) if time < lap.stop)
        assert_says(said, "Lap {}, round {} of {}:", number, time + 1 - lap.start, lap.stop - lap.start)


def test_fairness_runs_from_the_least_count_to_the_greatest():
    settings = BANDIT.replace(rounds=400)
    game, counts = new_game(settings), np.zeros((3, 400, 8))
    for index in range(3):
        run = game.start("exp3", index)
        for time in range(400):
            p = run.leaf_probabilities()
            (arm,) = run.advance(1).arms
            counts[index, time, arm] = 1 / p[arm]
    means = counts.mean(axis=0).cumsum(axis=0) / np.arange(1, 401)[:, None]
    found = picture_of(OverviewRequest, settings, view=View(0), fairness=True)["fairness"]["exp3"]
    for rounds, said in zip(game.times, found["ranges"], strict=True):
        assert_says(said, "{} to {}", means[rounds - 1].min(), means[rounds - 1].max())
    assert found["labels"] == list("01234567")


def test_fairness_names_bands_of_arms_and_does_not_print_huge_counts():
    bands = len(band_starts(1024))
    found = fairness_data(new_game(BANDIT.replace(k=1024)), 1024, [np.linspace([0.25], [5000], bands).T])
    assert found["ranges"] == ["0.25 to over 1,000"]
    assert_says(found["labels"][1], "{} to {}", 1024 / bands, 2048 / bands - 1)


def test_in_pricing_it_quotes_what_drops_cost_and_won():
    game, window = new_game(MARKET), window_of(MARKET, View(0))
    smb, exp3 = (np.mean([takings(game, name, i) for i in range(3)], axis=0).cumsum(axis=1) for name in PAIR)
    best = game.benchmark.action * np.cumsum(game.buyers.values >= game.benchmark.action)
    for time, said in list(zip(window["times"], window["sentences"]["exp3"], strict=True))[1:-1]:
        pattern = "By day {}, price drops have cost SMB {} and won it {}; they have cost Exp3 {} and won it {}. "
        regrets = best[time] - smb[0, time], best[time] - exp3[0, time]
        assert_says(
            said, pattern + "Regret so far: {} against {}.", time + 1, *smb[1:, time], *exp3[1:, time], *regrets
        )
    days = picture_of(MarketRequest, MARKET, day=0)["days"]
    _, given, won = exp3[:, -1]
    assert won > given and window["sentences"]["exp3"][-1].endswith(days["finding"])
    assert_says(
        days["finding"], "waiting helps: drops win {} from buyers who would have left, and cost {}.", won, given
    )
    assert_says(days["sellers"]["exp3"]["discounts"]["text"], "{}", given)
    assert_says(days["sellers"]["exp3"]["won"]["text"], "{}", won)
    assert_says(window_of(MARKET, View(0, "rounds"))["framesOf"]["exp3"]["states"][0], "buyer {} days back", 3)


def test_a_close_view_of_pricing_quotes_the_first_runs_takings():
    _, revenue, discounts = straight_through(new_game(MARKET), "smb")
    window = window_of(MARKET, View(700, "500", 300))
    for time, said in zip(window["times"], window["sentences"]["exp3"], strict=True):
        assert_says(said, "Since day {} of one run, SMB has given {} in", 301, discounts[300 : time + 1].sum())
    window = window_of(MARKET, View(700, "rounds"))
    draws = pairwise([*window["times"], window["stop"]])
    for (start, stop), said in zip(draws, window["framesOf"]["smb"]["now"], strict=True):
        assert_says(said, "revenue {} a day · discounts {}", revenue[start:stop].mean(), discounts[start:stop].sum())


def test_drops_that_win_nothing_only_cost():
    settings = MARKET.replace(adversary="one-value", value=1)
    given = np.mean([takings(new_game(settings), "exp3", index)[1].sum() for index in range(3)])
    said = words.what_waiting_does(run_experiment(settings), "exp3")
    assert_says(said, "Exp3's drops cost it {} in discounts, and win {} in sales.", given, 0)


def test_the_market_tells_each_buyers_story():
    game, days = new_game(MARKET), picture_of(MarketRequest, MARKET, day=500)["days"]
    (asked, wait, lowest), amounts, values = sales(game, "exp3"), takings(game, "exp3"), game.buyers.values
    seller, kinds = days["sellers"]["exp3"], set()
    for day in range(days["start"], days["stop"]):
        outcome, numbers = "leaves", []
        if amounts[1, day]:
            outcome, *numbers = "waits {} day…and gets {} off", wait[day], amounts[1, day]
        elif amounts[2, day]:
            outcome, *numbers = "waits {} day…and can then afford {}", wait[day], lowest[day]
        elif amounts[0, day]:
            outcome, *numbers = "pays {} at once", asked[day]
        kinds.add(outcome)
        story = "Day {}: she would pay {}, and is asked {}.\nShe " + outcome
        assert_says(seller["stories"][day - days["first"]], story, day + 1, values[day], asked[day], *numbers)
        sentence = "Day {}: a buyer would pay {}. …With Exp3 she " + outcome
        assert_says(days["sentences"][day - days["start"]], sentence, day + 1, values[day], *numbers)
        in_view = amounts[:, day - days["behind"] : day + 1].sum(axis=1)
        assert_says(seller["readouts"][day - days["start"]], "revenue {} · discounts {} · won {}", *in_view)
    assert len(kinds) == 4


@pytest.mark.parametrize(
    "changes",
    [
        {"waiting": "none"},
        {"patience": 0},
        {"adversary": "trap"},
        {"data": BuyerTable([0.5, 0.9], [0, 0]), "patience": 3},
    ],
)
def test_where_nobody_waits_nothing_is_said_of_waiting_or_of_drops(changes):
    picture = picture_of(OverviewRequest, MARKET.replace(rounds=200, **changes), view=View(0))
    assert "Nobody waits" in picture["run"]["rule"] and "discount" not in picture["run"]["caption"]
    assert not any("drops" in said for said in picture["timeWindow"]["sentences"]["exp3"])


def test_the_rule_gives_the_longest_wait_of_any_buyer():
    assert_says(new_game(Settings(data=BuyerTable([0.5, 0.9], [4, 2]), patience=20)).rule(), "wait up to {} days", 4)


@pytest.mark.parametrize("k", [3, 8, 12, 17])
@pytest.mark.parametrize("metric", ["tree", "line"])
def test_the_rule_gives_the_least_and_the_most_that_a_move_is_charged(k, metric):
    class Everywhere:
        def __init__(self):
            self.select = (arm for pair in np.ndindex(k, k) for arm in pair).__next__

        def update(self, loss):
            pass

    settings = Settings("bandit", k=k, metric=metric, move_cost=2, rounds=2 * k * k, own={"all": Everywhere})
    game = new_game(settings)
    run, spans = game.start("all"), np.arange(settings.rounds)[:, None] + [0, 1]
    charges = game.ledger(run, run.advance(settings.rounds).arms, 0, spans)[:, 1]
    pattern = "one of {} arms…from {} for the shortest to {} for the longest"
    assert_says(game.rule(), pattern, k, charges[charges > 1e-9].min(), charges.max())
    assert new_game(settings.replace(metric="unit")).rule().endswith("A move costs 2.")


def test_tied_best_actions_are_listed_and_the_rest_counted():
    game = new_game(Settings(data=LossTable([[0.5, *[0.1] * 9]])))
    assert words.best_actions(game) == "★ The best fixed arms, tied: 1, 2, 3, 4, 5, 6 and 3 more."
    market = new_game(Settings(adversary="two-type", rounds=2000))
    earned = {price: price * np.count_nonzero(market.buyers.values >= price) for price in (0.5, 1)}
    assert_says(words.best_actions(market), "price: {}. ☆ …: {}.", *sorted(earned, key=earned.get, reverse=True))


@pytest.mark.parametrize(
    ("game", "adversary", "change", "claim"),
    [
        ("bandit", "two-valleys", {"tilt": 0.2}, "equally good"),
        ("continuum", "two-valleys", {"tilt": 0.2}, "equally good"),
        ("bandit", "drift", {"travel": 0}, "slides"),
        ("continuum", "drift", {"travel": 0}, "slides"),
        ("pricing", "two-type", {"rich_share": 0.9}, "tie"),
        ("pricing", "shift", {"after": 0.8}, "Values change"),
    ],
)
def test_a_caption_claims_only_what_is_true_of_the_parameters(game, adversary, change, claim):
    usual = Settings(game, adversary=adversary, rounds=50, seeds=1)
    assert [claim in caption_of(settings) for settings in (usual, usual.replace(**change))] == [True, False]


@pytest.mark.parametrize(
    ("rounds", "pattern", "numbers"),
    [(70, "has {} rows; the {} rounds cycle", (30, 70)), (20, "the first {} of the data's {} rows", (20, 30))],
)
def test_a_caption_says_how_much_of_a_table_is_played(rounds, pattern, numbers):
    caption = caption_of(Settings(data=LossTable(np.eye(30)), rounds=rounds, seeds=1))
    assert_says(caption, ": {} rows. …" + pattern, 30, *numbers)


def test_a_caption_counts_a_logs_pulls():
    log = read_losses(io.StringIO("arm,loss\n" + "left,0.2\nright,0.7\nleft,0.4\n" * 20), from_log=True)
    assert_says(caption_of(Settings(data=log, seeds=1)), ": {} pulls.", 60)


@pytest.mark.parametrize(
    ("given", "limit", "value"),
    [({"game": "bandit", "k": 8}, "1/k = {}", 1 / 8), ({"game": "bandit", "k": 12}, "1/{},", 16)],
)
def test_the_warning_gives_the_rate_and_its_limit(given, limit, value):
    (note,) = run_experiment(Settings(**given, eta=0.3, rounds=10, seeds=1)).notes
    assert_says(note, "η = {} is above " + limit, 0.3, value)


def test_on_a_map_smb_learns_up_to_the_limit_that_the_warning_gives():
    settings = Settings("map", layout="square", k=21, seeds=1, eta=0.9)
    limit, uniform = settings.tree.greatest_eta, np.full(21, 1 / 21)
    assert_says(run_experiment(settings).notes[0], "is above {}, the most", limit)
    for eta, stalls in ((0.99 * limit, False), (1.01 * limit, True)):
        rounds = (OneRound(settings.tree, eta, uniform, None, 0, leaf, 1.0, 1) for leaf in range(21))
        assert all(shown.step.truncated for shown in rounds) == stalls


def test_the_verdict_quotes_means_gaps_and_welchs_intervals():
    result = run_experiment(Settings("bandit", k=6, rounds=20_000))
    smb, exp3, batched = (found.curves["regret"][:, -1] for found in result.learners.values())

    def gap(worse, better):
        interval = stats.ttest_ind(worse, better, equal_var=False).confidence_interval()
        return (interval.high + interval.low) / 2, (interval.high - interval.low) / 2

    pattern = "Batched Exp3 is ahead of SMB by {} ± {}: regret {} against {}. SMB beats Exp3 by {} ± {}."
    assert_says(result.verdict, pattern, *gap(smb, batched), batched.mean(), smb.mean(), *gap(exp3, smb))
    pattern = "SMB is ahead of Exp3 by {}: regret {} against {}. Batched Exp3 beats both, with {}."
    said = window_of(result.settings, View(0))["sentences"]["exp3"][-1]
    assert_says(said, pattern, gap(exp3, smb)[0], smb.mean(), exp3.mean(), batched.mean())
    alone, low = (
        run_experiment(result.settings.replace(learners="smb")),
        stats.ttest_1samp(smb, 0).confidence_interval()[0],
    )
    assert_says(alone.verdict, "SMB has regret {} ± {}, with no rival", smb.mean(), smb.mean() - low)
    once = run_experiment(result.settings.replace(seeds=1)).verdict
    assert_says(once, "one run: Batched Exp3 {}, SMB {}, Exp3 {}.", batched[0], smb[0], exp3[0])


def test_the_headline_names_the_best_of_those_off_the_stage():
    means = {"smb": 100, "exp3": 200, "ucb2": 400, "tracker": 300}
    found = {name: Estimate(mean, 1.0, 10) for name, mean in means.items()}
    assert verdict_on_pair(found, ["smb", "exp3"], Settings()).endswith("Tracker, the best of the rest, has 300.")


def test_a_broken_learner_is_never_said_to_win():
    settings, broken = Settings("bandit"), "smb-no-rebalancing"
    found = {name: Estimate(mean, 1.0, 10) for name, mean in {"smb": 200, "exp3": 300, broken: 100}.items()}
    sound, warning = (
        "SMB is ahead of Exp3 by 100: regret 200 against 300.",
        "No rebalancing has regret 100, but is broken",
    )
    assert verdict_on_pair(found, ["smb", "exp3"], settings) == sound
    assert verdict_on_pair(found, ["smb", broken], settings).startswith(f"SMB has regret 200. {warning}")
    assert verdict_on(found, settings, with_intervals=False).startswith(f"{sound} {warning}")
    assert verdict_on({broken: found[broken]}, settings, with_intervals=False).startswith(warning)


def test_one_round_counts_smbs_draws():
    run = new_game(MARKET).start("smb")
    shown = picture_of(RoundRequest, MARKET, number=20, pair=("smb",))
    trace = run.advance(run.rounds)
    assert_says(shown["caption"], "SMB's draw {} of {},", 20, run.lessons_in_all)
    drawn = shown["round"]["withRebalancing"]["steps"][0]["sentence"]
    assert_says(drawn, "price {}. Its loss is {}.", (trace.arms[19] + 1) / 8, trace.seen[19])


P = np.array([0.1, 0.15, 0.1, 0.15, 0.08, 0.2, 0.1, 0.12])


def steps_of(level, rebalancing=True, eta=0.05):
    """Of a round that draws arm 5 from among arms 4 to 7, with loss 0.8."""
    shown = round_data(new_game(BANDIT), OneRound(Tree(8), eta, P, 6, 2, 5, 0.8, level))
    return shown, shown["withRebalancing" if rebalancing else "withoutRebalancing"]


def assert_terms(step, *values):
    for term, value in zip(step["terms"], values, strict=True):
        if isinstance(value, str):
            assert term["value"] == value
        else:
            assert_says(term["value"], "{}", value)


def test_the_five_steps_of_a_round_quote_algorithm_1():
    shown, update = steps_of(level=2)
    draw, toss, balance, take, give_back = update["steps"]
    first = 0.8 / 0.2
    second = -np.log((0.08 + 0.2 * np.exp(-0.05 * 2 * first)) / 0.28) / 0.05
    third = -np.log((0.22 + 0.28 * np.exp(-0.05 * 2 * second)) / 0.5) / 0.05
    taken = P * (1 - np.exp(-0.05 * np.array([0, 0, 0, 0, second, 2 * first + second, 0, 0])))
    after = smb_step(P, 5, 0.8, 2, 0.05).p_next

    assert_says(draw["sentence"], "left arms {} to {} free. Among them SMB draws arm {}. Its loss is {}.", 4, 7, 5, 0.8)
    assert_terms(draw, 5, 0.2, 0.5, 0.4)
    assert [part["text"] for part in shown["chances"]] == ["0.16", "0.4", "0.2", "0.24"]
    assert toss["sentence"] == "Heads, heads, tails: level 2. The next draw will be among arms 4 to 7."
    assert_says(toss["terms"][-1]["meaning"], "chance 1/{}", 8)
    assert_says(balance["sentence"], "gives arm {} a term of {}. …subtracts one from arms {} to {}.", 5, first, 4, 7)
    assert_terms(balance, 0.8, first, second, third, 0.05)
    assert_says(" ".join(update["balancing"]), "{} {} {}", first, second, third)
    assert_says(
        take["sentence"], "from arm {}, and some from the rest of arms {} to {}: {} in all", 5, 4, 5, taken.sum()
    )
    assert_says(take["terms"][0]["meaning"], "{} + {} + {}", first, first, second)
    assert_terms(take, 2 * first + second, third, 2 * first + second - third, "0.5 ≥ 0.2")
    assert_says(give_back["sentence"], "The {} that was taken flows back inside arms {} to {}.", taken.sum(), 4, 7)
    assert_terms(give_back, 0.2, after[5], 0.5, 0.5)
    assert_says(update["taken"], "{}", taken.sum())
    changes = after - P
    assert_says(" ".join(update["pathChanges"]), "{} {} same same", changes[5], changes[4:6].sum())
    for part, flow in list(zip(shown["parts"], update["flows"], strict=True))[1:]:
        leaves = slice(part["start"], part["stop"])
        assert_says(f"{part['text']}, {flow['netText'].lstrip('+')}", "{}, {}", P[leaves].sum(), changes[leaves].sum())
        assert_says(flow["takenText"] or "0", "{}", -taken[leaves].sum())
        assert_says(flow["explanation"], "before {}\nafter {}", P[leaves].sum(), after[leaves].sum())


def test_without_rebalancing_a_round_quotes_its_leak_and_a_truncated_one_its_limit():
    *_, take, give_back = steps_of(level=2, rebalancing=False)[1]["steps"]
    taken = 0.2 * (1 - np.exp(-0.05 * 0.8 / 0.2))
    left = (0.5 - taken) / (1 - taken)
    assert_says(take["sentence"], "from arm {} alone: {}.", 5, taken)
    assert_says(give_back["sentence"], "arms {} to {} falls by {},", 4, 7, 0.5 - left)
    assert_terms(give_back, 0.2, (0.2 - taken) / (1 - taken), 0.5, left)
    truncated = steps_of(level=2, eta=0.13)[1]["steps"][3]["sentence"]
    assert_says(truncated, "arms {} to {} is only {}, under the limit of {}.", 4, 7, 0.5, 4 * 0.13)


@pytest.mark.parametrize("k", [2, 3, 4, 5, 8])
def test_a_caption_names_no_valleys_where_the_arms_miss_them(k):
    midpoints = (np.arange(k) + 0.5) / k
    flat = np.ptp(np.minimum(abs(midpoints - 0.25), abs(midpoints - 0.75))) < 1e-9
    caption = caption_of(Settings("bandit", k=k, rounds=100, seeds=1))
    assert (f"All {k} arms lose the same" in caption, "valleys" in caption) == (flat, not flat)


def test_the_stage_repeats_a_caution_on_places():
    places = read_places(b"name,x,y\na,4.9,52.37\nb,4.48,51.92\nc,5.12,52.09\n")
    caption = caption_of(Settings(places=places, rounds=100, seeds=1))
    assert "could be degrees" in caption and places.reading[0] not in caption
