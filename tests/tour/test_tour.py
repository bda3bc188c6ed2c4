"""At every stop, the tour's words against its picture, and its morals against its numbers."""

import json
import re
from urllib.parse import parse_qsl

import numpy as np
import pytest

from smb_core import Settings, run_experiment
from smb_core.checks.lab import TINY_GAMES
from smb_core.experiments.links import from_link
from smb_core.games import new_game
from smb_core.tour.epilogue import TRACKER_CASES
from smb_core.tour.limits import CASES
from smb_core.tour.moving import EIGHT_ARMS, VALLEYS
from smb_core.tour.outline import FORMER, STEPS, TOPICS, content_of
from smb_core.tour.proof import VALLEY
from smb_core.tour.worst_found import BUYERS, LOSSES
from smb_core.ui.views import VIEW_FIELDS
from tests.helpers import ROOT, unpacked
from tests.stage.sentences import assert_says
from tests.stage.test_stage import straight_through

PARTS = ("loss_regret", "movement")


def content(topic):
    return json.loads(content_of(topic))


def stops(topic):
    """By the values of the controls. A former topic gives its own part of the step."""
    topic, fixed = FORMER.get(topic, (topic, {}))
    found = content(topic)
    return {
        " ".join(value for name, value in values.items() if name not in fixed): stop
        for values, stop in zip(found["values"], found["stops"], strict=True)
        if fixed.items() <= values.items()
    }


def opening(topic):
    found = content(topic)
    return found["stops"][found["script"][0]]


def linked(stop):
    """The experiment that a reader gets by following a stop's link."""
    link = {name: value for name, value in parse_qsl(stop["link"]) if name not in ("rival", "against")}
    return from_link(link, {})[0]


def arms_drawn(panel, row=0):
    steps = panel["rows"][row]["steps"]
    return np.repeat(steps["arms"], np.diff(steps["times"], append=panel["rounds"]))


def bars(stop):
    rows = (row for panel in stop["panels"] if panel["kind"] == "bars" for row in panel["rows"])
    return {row["label"]: sum(row["parts"]) for row in rows}


def curves(panel):
    return {one["label"]: np.array(one["values"]) for one in panel["series"]}


def slope(xs, ys):
    return np.polyfit(np.log(xs), np.log(ys), 1)[0]


def test_it_ends_on_the_papers_result_and_our_learners_follow():
    last = [step.topic for step in STEPS].index("recap")
    assert [step.epilogue for step in STEPS] == [index > last for index in range(len(STEPS))]


def test_it_has_at_most_fifteen_steps_and_a_link_can_hold_each_of_their_controls():
    controls = {one["parameter"] for step in STEPS for one in content(step.topic).get("controls", ())}
    assert len(STEPS) <= 15 and controls <= VIEW_FIELDS.keys()


def test_every_released_topic_and_number_leads_to_a_step():
    released = {"play", "hopping", "tree", "lazy", "rebalancing", "sell", "patience", "rates", "limits", "trap"}
    assert {*released, "staircase", "tracker", "map", "recap", *"12345678"} <= TOPICS.keys() | FORMER.keys()
    assert {topic for topic, _ in FORMER.values()} <= TOPICS.keys()


def test_every_bar_is_labelled_with_its_length():
    every = (stop for step in STEPS for stop in content(step.topic).get("stops", ()))
    for row in (row for stop in every for panel in stop["panels"] if panel["kind"] == "bars" for row in panel["rows"]):
        assert_says(row["text"], "{}", sum(row["parts"]))


def test_hopping_counts_the_crossings_that_it_draws_and_what_the_whole_game_costs():
    crossings = {}
    for tilt, stop in stops("hopping").items():
        settings, picture = linked(stop).replace(learners="exp3"), stop["panels"][0]
        found, arms = run_experiment(settings).learners["exp3"], straight_through(new_game(settings), "exp3")[0]
        assert_says(picture["title"], "The last {} rounds of {}", picture["rounds"], len(arms))
        assert np.array_equal(arms_drawn(picture), arms[-picture["rounds"] :])
        crossings[tilt] = np.count_nonzero(np.diff(arms_drawn(picture) >= 16))
        said = "crosses the middle {} time…regret of {} in the whole game, {} is for moving"
        assert_says(stop["answer"], said, crossings[tilt], found.final().mean, found.final("movement").mean)
        assert bars(stop)["for moving"] == pytest.approx(found.final("movement").mean)
        assert ("far less often" in stop["answer"]) == (crossings[tilt] < crossings["0"] / 5) == (tilt != "0")


def test_holding_wins_with_few_arms_and_no_hold_wins_with_many():
    for name, stop in stops("hold").items():
        hold, k = map(int, name.split())
        drawn = curves(stop["panels"][0])
        holding = drawn["holding"][stop["panels"][0]["xs"].index(hold)]
        assert bars(stop) == pytest.approx({"holding": holding, "SMB": drawn["SMB"][0]})
        said = "Holding for {} round…regret {}, and SMB {}. With…{} arms"
        assert_says(stop["answer"], said, hold, holding, drawn["SMB"][0], k)
        assert ("no hold wins" in stop["answer"]) == (drawn["holding"] > drawn["SMB"]).all() == (k >= 16)
        assert ("holding wins" in stop["answer"]) == (bars(stop)["holding"] < bars(stop)["SMB"])


def test_at_16_arms_the_metric_decides_whether_holding_wins_and_the_step_names_its_own():
    line, tree = (
        run_experiment(Settings("bandit", k=16, metric=metric, seeds=4, learners="smb,exp3-batched")).finals()
        for metric in ("line", "tree")
    )
    assert bars(stops("hold")["1 16"])["SMB"] == pytest.approx(line["smb"].mean)
    assert line["smb"].mean < line["exp3-batched"].mean and tree["exp3-batched"].mean < tree["smb"].mean
    assert "along the line" in TOPICS["hold"].setup


def test_a_hold_of_one_round_is_exp3():
    exp3 = run_experiment(VALLEYS.replace(k=8, learners="exp3")).learners["exp3"].final()
    assert bars(stops("hold")["1 8"])["holding"] == pytest.approx(exp3.mean, rel=0.1)


def counts_without_rebalancing(losses, eta, rounds):
    """The mean of 1{played}/p in the last round, over every way that a game of lazy sampling can go."""

    def counts(p, free, left):
        chances = p * free / (p * free).sum()
        if left == 1:
            return chances / p
        total = np.zeros(8)
        for arm in np.flatnonzero(free):
            weights = p * np.exp(-eta * losses[arm] / p * (np.arange(8) == arm))
            for level, chance in enumerate((1 / 2, 1 / 4, 1 / 8, 1 / 8)):
                subtree = np.arange(8) >> level == arm >> level
                total += chances[arm] * chance * counts(weights / weights.sum(), subtree, left - 1)
        return total

    return counts(np.full(8, 1 / 8), np.ones(8), rounds)


def test_losses_are_miscounted_only_without_rebalancing():
    losses, eta, rounds = TINY_GAMES["eight-arms"]
    assert "counts 1.00×" in stops("rebalancing")["give-back on"]["answer"]
    most, answer = (
        counts_without_rebalancing(losses, eta, rounds).max(),
        stops("rebalancing")["give-back off"]["answer"],
    )
    assert_says(answer, "up to {}× after only {} rounds", most, rounds)
    taken = EIGHT_ARMS[5] * (1 - np.exp(-0.05 / EIGHT_ARMS[5]))
    assert_says(answer, "arms {} to {} falls by {}", 4, 7, 0.5 - (0.5 - taken) / (1 - taken))
    assert most > 1.5 and "arms 4 to 7" in TOPICS["rebalancing"].setup


def test_a_balancing_term_has_the_same_digits_wherever_it_is_shown():
    steps = stops("rebalancing")["balance on"]["panels"][0]["round"]["withRebalancing"]["steps"]
    _, second, third = (term["value"] for term in steps[2]["terms"] if term["name"] == "balancing")
    taken, given = steps[3]["terms"][:2]
    assert taken["meaning"].endswith(f"+ {second}") and given["value"] == third


def test_the_proofs_words_are_those_of_its_picture_and_a_larger_eta_trades_finding_against_noise():
    found = {}
    for scale, stop in stops("proof").items():
        picture = stop["panels"][0]["picture"]
        found[float(scale)] = means = {part["name"]: unpacked(part["mean"])[-1] for part in picture["parts"]}
        said = "Finding the best arm costs {}, variance {} and truncation {}."
        assert_says(stop["answer"], said, means["finding"], means["variance"], means["truncation"])
        assert picture["scale"] == float(scale)
    totals = {scale: sum(means.values()) for scale, means in found.items()}
    assert totals[4] == pytest.approx(run_experiment(VALLEY.replace(eta_scale=4)).finals()["smb"].mean)
    for scale, stop in zip(totals, stops("proof").values(), strict=True):
        assert ("beats the paper's" in stop["answer"]) == (totals[scale] < totals[1])
    for part, sign in {"finding": -1, "variance": 1, "truncation": 1}.items():
        assert (np.sign(np.diff([means[part] for means in found.values()])) == sign).all()
    assert VALLEY.source_label == "One valley"
    assert_says(
        content("proof")["controls"][0]["about"], "one valley, with T = {} rounds, k = {} arms and D = {}", 10**5, 32, 5
    )


def test_learning_trades_against_moving_and_the_best_k_follows_the_cube_root():
    for name, stop in stops("rates").items():
        (k, rounds), trade = map(int, name.split()), stop["panels"][0]
        drawn, here = curves(trade), trade["xs"].index(k)
        said = "Learning costs {}, and moving and the grid {}."
        assert_says(stop["answer"], said, drawn["learning"][here], drawn["moving, grid"][here])
        assert_says(trade["title"], "after {} rounds", rounds)
        np.testing.assert_allclose(drawn["learning"] + drawn["moving, grid"], drawn["in all"])
        assert slope(trade["xs"], drawn["learning"]) > 0 > slope(trade["xs"], drawn["moving, grid"])
        assert ("is the best", "too many", "too few")[np.sign(here - drawn["in all"].argmin())] in stop["answer"]
    growth = stops("rates")["8 10000000"]["panels"][1]
    # Four powers of two over three decades fix the slope only to within half a doubling a decade.
    assert slope(growth["xs"], curves(growth)["best k"]) == pytest.approx(1 / 3, abs=np.log10(2) / 2)


def test_learning_is_what_smb_loses_beyond_the_best_point_of_its_grid():
    stop = stops("rates")["32 100000"]
    game = new_game(linked(stop))
    runs = [game.start("smb", index).advance(10**5) for index in range(2)]
    best = min(game.losses.of(np.full(10**5, arm), 0).sum() for arm in range(32))
    learning = np.mean([run.losses.sum() for run in runs]) - best
    rest = run_experiment(linked(stop)).finals()["smb"].mean - learning
    assert_says(stop["answer"], "Learning costs {}, and moving and the grid {}.", learning, rest)


def test_the_floors_two_costs_meet_at_t_to_the_two_thirds():
    for switches in (10**n for n in range(1, 7)):
        stop = stops("floor")[f"sketch {switches}"]
        losses, costs = stop["panels"]
        gap, here = switches**-0.5, costs["xs"].index(switches)
        said = "{} switches can miss a gap of {}, which costs {} in a million rounds. With the switches, that is {}."
        assert_says(stop["answer"], said, switches, gap, 10**6 * gap, 10**6 * gap + switches)
        np.testing.assert_allclose(curves(losses)["worse arm"] - curves(losses)["better arm"], gap)
        assert [curves(costs)[part][here] for part in ("missed gap", "moving")] == pytest.approx(
            [10**6 * gap, switches]
        )
        assert ("both parts are T^⅔", "Switch less", "Switch more")[np.sign(switches - 10**4)] in stop["answer"]


def test_on_the_floors_losses_staying_wins_because_looking_gains_less_than_it_costs():
    stop = stops("floor")["stay"]
    result = run_experiment(linked(stop))
    stay, lost, moved = result.finals()["stay"].mean, *(result.learners["smb"].final(part).mean for part in PARTS)
    assert_says(
        stop["answer"], "the {} arms…regret of {}. SMB pays {} to look around, and still {}", 64, stay, moved, lost
    )
    assert bars(stop)["Stay"] == pytest.approx(stay) == min(bars(stop).values())
    assert stay - lost < moved and len(set(arms_drawn(stop["panels"][0], 1))) == 1


def test_buyers_wait_only_if_they_can_and_exp3_gives_more_away():
    for days, stop in stops("patience").items():
        exp3, smb = bars(stop)["Exp3: discounts"], bars(stop)["SMB: discounts"]
        waits = [[b["on"] - b["day"] for b in panel["buyers"] if b["paid"]] for panel in stop["panels"][:2]]
        if days == "0":
            assert exp3 == smb == max(waits[0]) == max(waits[1]) == 0
        else:
            assert exp3 > smb > 0 and 0 < max(waits[0]) <= int(days)
            said = "Exp3's drops cost it {} and win it {}…SMB's …cost {}."
            assert_says(stop["answer"], said, exp3, bars(stop)["Exp3: sales won"], smb)
        assert ("which is more" in stop["answer"]) == (bars(stop)["Exp3: sales won"] > exp3)


def test_the_drops_are_those_of_the_linked_experiment_and_smbs_are_rare_and_mostly_small():
    stop = opening("patience")
    result = run_experiment(linked(stop))
    smb, exp3 = result.learners["smb"], result.learners["exp3"]
    said = "cost it {} and win it {}…cost {}. Regret: Exp3 {}, SMB {}."
    parts = [exp3.final("discounts"), exp3.final("waiting_sales"), smb.final("discounts"), exp3.final(), smb.final()]
    assert_says(stop["answer"], said, *(part.mean for part in parts))
    changes = np.diff(straight_through(new_game(linked(stop)), "smb")[0])
    assert np.mean(changes < 0) < 0.01 and np.median(-changes[changes < 0]) <= 2


def test_patience_opens_where_drops_cost_more_than_they_win():
    found = bars(opening("patience"))
    assert found["Exp3: discounts"] > 2 * found["Exp3: sales won"]


def test_a_lessons_buyers_pay_what_its_price_earns_and_those_before_a_drop_do_not():
    for number, stop in stops("blocks").items():
        market, (paid, alone) = stop["panels"][0], bars(stop).values()
        buyers = [buyer for buyer in market["buyers"] if buyer["day"] in range(*market["lit"])]
        price = market["prices"][market["lit"][0] - market["first"]]
        assert paid == pytest.approx(sum(buyer["paid"] or 0 for buyer in buyers))
        assert alone == pytest.approx(price * sum(buyer["value"] >= price for buyer in buyers))
        assert_says(list(bars(stop))[1], "what {} alone earns", price)
        coins = [block["heads"] for block in market["blocks"][int(number) : int(number) + 2]]
        if stop["answer"].startswith("A lesson"):
            assert paid == pytest.approx(alone) and coins == [False, True]
    assert stops("blocks")["3"]["answer"].startswith("A lesson")
    paid, alone = bars(opening("blocks")).values()
    assert paid != pytest.approx(alone) and "see the drop" in opening("blocks")["answer"]


@pytest.mark.parametrize(
    ("case", "better", "worse"),
    [
        ("trap", "SMB", "UCB2"),
        ("trap", "SMB", "Batched Exp3"),
        ("worst", "SMB", "Batched Exp3"),
        ("worst", "SMB", "Exp3"),
        ("worst", "SMB", "UCB2"),
        ("steady", "UCB2", "SMB"),
        ("steady", "SMB", "Batched Exp3"),
        ("steady", "holding for 4", "SMB"),
        ("few-arms", "Batched Exp3", "SMB"),
        ("unit-move-cost", "Batched Exp3", "SMB"),
        ("a-needle", "Exp3", "SMB"),
        ("a-needle", "SMB, at Exp3's rate", "Exp3"),
        ("patient-buyers", "Exp3 in blocks", "SMB"),
        ("short-patience", "Exp3", "SMB"),
    ],
)
def test_each_moral_holds(case, better, worse):
    found = bars(stops("limits")[case])
    assert found[better] < found[worse]


def test_smb_is_behind_those_named_and_leads_where_it_is_said_to():
    for stop in map(stops("limits").get, CASES):
        found = bars(stop)
        assert_says(stop["answer"], "SMB has regret {},", found["SMB"])
        if named := re.search(r"behind (.+?)\. ", stop["answer"]):
            assert all(found[label] < found["SMB"] for label in re.split(", | and ", named[1]))
        else:
            assert "and leads" in stop["answer"] and found["SMB"] == min(found.values())


def test_the_limits_bars_and_cube_root_are_those_of_the_linked_experiment():
    stop = stops("limits")["few-arms"]
    settings = linked(stop)
    finals = {settings.roster[name].label: found.mean for name, found in run_experiment(settings).finals().items()}
    assert bars(stop) == pytest.approx(finals)
    assert_says(stop["panels"][0]["title"], "after {} rounds, mean of {} runs", settings.rounds, settings.seeds)
    assert_says(stop["answer"], "T^⅓, which is {} here", settings.rounds ** (1 / 3))


def test_the_grey_cells_are_where_the_trap_puts_its_loss():
    stop = stops("limits")["trap"]
    paths, game = stop["panels"][0], new_game(linked(stop))
    assert_says(paths["title"], "The first {} rounds", len(paths["trap"]))
    assert np.array_equal(straight_through(game, "smb")[1][:300] == 1, arms_drawn(paths, 1) == paths["trap"])


def test_the_results_slopes_are_those_of_the_points_drawn():
    stop = stops("recap")["growth"]
    (panel,) = stop["panels"]
    smb, holding = (slope(panel["xs"], curves(panel)[name]) for name in ("SMB", "holding"))
    assert 2 / 3 < smb < holding
    said = "SMB's slope is {} and holding's {}, …After ten million rounds SMB has regret {}, and holding {}."
    assert_says(stop["answer"], said, smb, holding, curves(panel)["SMB"][-1], curves(panel)["holding"][-1])
    assert panel["xs"][-1] == 10**7
    assert curves(panel)["SMB"][-1] == curves(stops("rates")["8 10000000"]["panels"][0])["in all"].min()


@pytest.mark.parametrize(
    ("topic", "case", "better", "worse"),
    [
        ("staircase", "market", "Staircase", "SMB"),
        ("staircase", "trap", "Staircase", "UCB2"),
        ("staircase", "switch", "SMB", "Staircase"),
        ("tracker", "switch", "Tracker", "UCB2"),
        ("tracker", "calm", "Tracker", "Staircase"),
        ("tracker", "market", "Staircase", "Tracker"),
        ("tracker", "market", "UCB2", "Tracker"),
        ("tracker", "flip", "SMB", "Tracker"),
        ("tracker", "flip", "Exp3", "Tracker"),
    ],
)
def test_each_moral_of_the_epilogue_holds(topic, case, better, worse):
    found = bars(stops(topic)[case])
    assert 0 < found[better] < found[worse]
    own = topic.capitalize()
    assert_says(stops(topic)[case]["answer"], own + " has regret {}…, and SMB {}.", found[own], found["SMB"])


@pytest.mark.parametrize(
    ("topic", "learner", "hostile"),
    [("limits", "SMB", LOSSES), ("staircase", "Staircase", LOSSES), ("tracker", "Tracker", BUYERS)],
)
def test_the_worst_found_is_the_linked_experiment_and_each_bar_is_the_greatest_of_all(topic, learner, hostile):
    stop = stops(topic)["worst"]
    settings, (paths, ranking) = linked(stop), stop["panels"]

    def regrets(game):
        finals = run_experiment(game.replace(learners=settings.learners)).finals()
        return {settings.roster[name].label: found.mean for name, found in finals.items()}

    assert bars(stop)[learner] == pytest.approx(regrets(settings)[learner]) and paths["rows"][0]["label"] == learner
    assert_says(stop["answer"], learner + " {}", bars(stop)[learner])
    assert_says(ranking["title"], "with {} …and {}", settings.arms, settings.rounds)
    played = {one.name: regrets(one.settings) for one in hostile}
    for row in ranking["rows"]:
        greatest = max(found[row["label"]] for found in played.values())
        assert row["parts"] == [greatest] == [played[row["text"].split(", ")[1]][row["label"]]]


def test_at_their_worst_our_two_learners_are_close_with_arms_and_staircase_is_the_safer_seller():
    arms, prices = (bars(stops(topic)["worst"]) for topic in ("staircase", "tracker"))
    manual = (ROOT / "docs/comparing.md").read_text(encoding="utf-8")
    quoted = re.search(r"Staircase\s+pays ([\d,]+) with `--seed 1`, and Tracker ([\d,]+)", manual).groups()
    ours = [arms["Staircase"], arms["Tracker"]]
    assert ours == pytest.approx([int(figure.replace(",", "")) for figure in quoted], rel=0.1)  # as its intervals are
    assert max(ours) < 1.25 * min(ours) and 1.5 * max(ours) < arms["SMB"]
    assert 1.5 * prices["Staircase"] < prices["Tracker"]


def test_the_late_flip_comes_in_a_lap_that_tracker_plays_out():
    paths = stops("tracker")["flip"]["panels"][0]
    arms, shaded = arms_drawn(paths), unpacked(paths["rows"][0]["shading"]["losses"]).reshape(200, 2)
    jump = shaded[:, 0].argmax() * len(arms) // 200
    assert TRACKER_CASES["flip"].shown[jump] == 90_000
    assert arms[jump - 5000 : jump + 5000].mean() < 0.05 and arms[-1000:].mean() > 0.9


def test_staircases_picture_shows_the_jump_and_smb_following_sooner():
    stop = stops("staircase")["switch"]
    paths, result = stop["panels"][0], run_experiment(linked(stop)).against("moving")
    assert bars(stop)["Staircase"] == pytest.approx(result.finals()["staircase"].mean)
    landscape = new_game(linked(stop)).landscape(np.array([paths["jump"] - 1, paths["jump"]]))
    before, after = landscape.heights[landscape.row].argmin(axis=1)
    assert before < 8 <= after

    def arrival(row):
        """The first slice of time after the jump that is spent mostly in the upper half."""
        upper = unpacked(row["occupancy"]["shares"]).reshape(200, 16)[100:, 8:].sum(axis=1) / 65_535
        return np.append(upper > 0.5, True).argmax()

    arrivals = {row["label"]: arrival(row) for row in paths["rows"]}
    assert arrivals["SMB"] < arrivals["Staircase"]


def test_trackers_laps_lengthen_in_the_calm_and_shorten_after_the_change():
    calm, change = (stops("tracker")[case]["panels"][0]["rows"][0]["laps"]["varying"] for case in ("calm", "switch"))
    assert not calm["surprises"] and (np.diff(calm["bounds"], 2) >= 0).all()
    surprise, lengths = change["surprises"][0], np.diff(change["bounds"])
    shown, paths = TRACKER_CASES["switch"].shown, stops("tracker")["switch"]["panels"][0]
    assert shown[surprise] > shown[paths["jump"]] == 50_000
    assert_says(paths["title"], "Rounds {} to {}", 35_001, 35_000 + paths["rounds"])
    moves = np.array_split(np.abs(np.diff(arms_drawn(stops("tracker")["calm"]["panels"][0]))), 3)
    assert moves[0].sum() > moves[1].sum() > moves[2].sum()
    lap = change["bounds"].index(surprise)
    assert lengths[lap] < lengths[lap - 1] / 5


def test_the_maps_morals_are_true_of_their_numbers():
    towns, square, valley = (stops("map")[case] for case in ("towns", "square", "valley"))
    assert min(bars(towns), key=bars(towns).get) == "SMB" and min(bars(valley), key=bars(valley).get) == "Exp3"
    assert bars(square)["SMB"] >= bars(square)["Batched Exp3"]
    smb, exp3 = (np.count_nonzero(np.diff(visited)) for visited in towns_visited(towns))
    assert smb <= 4 and exp3 >= 12
    (star,) = valley["panels"][0]["axis"]["stars"]
    assert 0.75 < np.mean(towns_visited(valley)[1] == int(4 * star["position"])) < 1


def towns_visited(stop):
    """By each learner, counted from 0."""
    maps = stop["panels"][0]
    return [np.searchsorted(maps["axis"]["groups"][2], one["trail"], "right") - 1 for one in maps["travellers"]]


@pytest.mark.parametrize("case", ["towns", "valley"])
def test_the_map_quotes_the_distance_travelled(case):
    stop = stops("map")[case]
    settings, maps = linked(stop), stop["panels"][0]
    game, distances = new_game(settings), []
    for name, traveller in zip(("smb", "exp3"), maps["travellers"], strict=True):
        runs = np.array([game.start(name, index).advance(settings.rounds).arms for index in range(settings.seeds)])
        distances.append(settings.geometry.distances[runs[:, :-1], runs[:, 1:]].sum(axis=1).mean())
        assert [maps["map"]["arms"][leaf] for leaf in traveller["trail"]] == runs[0, 9999:9959:-1].tolist()
    assert_says(maps["title"], "The {} rounds up to round {}.", 40, 10_000)
    assert_says(stop["answer"], "SMB pays {} for distance, and Exp3 {}.", *distances)
