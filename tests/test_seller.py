import pickle
import re
import warnings
from decimal import Decimal
from functools import partial

import numpy as np
import pytest

from smb_core import BuyerTable, InputError, Seller, Settings, run_experiment
from smb_core.games import new_game

pytestmark = pytest.mark.filterwarnings("ignore:k has no effect on the seller 'exp3-epochs'")
sellers = pytest.mark.parametrize(
    "name",
    [name for name, registration in Settings().roster.items() if not (registration.wrong or registration.baseline)],
)


def sell(seller, values, waits):
    """The price of each day, and what its buyer paid."""
    days = []
    for value, wait in zip(values, waits, strict=True):
        lowest = min(seller.prices[: wait + 1])
        days.append((seller.prices[0], lowest * (lowest <= value)))
        seller.observe(days[-1][1])
    return days


@sellers
@pytest.mark.parametrize("patience", [0, 1, 7])
def test_it_posts_the_prices_of_the_experiments_first_run(name, patience):
    rng = np.random.default_rng(0)
    buyers = BuyerTable(rng.uniform(0, 150, 3001), rng.integers(0, patience + 1, 3001), max_price=150)
    settings = Settings(data=buyers, k=6, patience=patience, seed=5, seeds=1, learners=[name])
    run = new_game(settings).start(name)
    run.skip_to()
    seller = Seller(name, k=6, patience=patience, days=3001, max_price=150, seed=5)
    prices, paid = zip(*sell(seller, buyers.values, buyers.patience), strict=True)
    assert list(prices) == run.market.grid[run.market.posted[:3001]].tolist()
    assert sum(paid) == pytest.approx(run_experiment(settings).learners[name].final("revenue").mean)


@sellers
def test_it_survives_pickling_on_any_day_and_does_not_grow(name):
    values, waits = np.random.default_rng(0).random(3000), [3] * 3000
    seller, twin = (Seller(name, k=4, patience=3, days=500, seed=0) for _ in range(2))
    for value in values[:200]:
        twin = pickle.loads(pickle.dumps(twin))
        assert sell(seller, [value], [3]) == sell(twin, [value], [3])
    size = len(pickle.dumps(seller))
    sell(seller, values, waits)  # well past its horizon
    assert len(pickle.dumps(seller)) < size + 100


def test_a_revenue_that_no_announced_price_gives_is_refused_and_nothing_is_lost():
    seller, twin = (Seller("exp3", k=10, patience=2, seed=0) for _ in range(2))
    absent = next(price / 10 for price in range(1, 11) if price / 10 not in seller.prices)
    for revenue in (absent, 0.123, -0.1, 2, float("nan"), "0.5", True):
        with pytest.raises(InputError, match=r"^revenue must be"):
            seller.observe(revenue)
    seller.observe(np.float32(seller.prices[1]))
    twin.observe(twin.prices[1])
    assert seller.prices == twin.prices and np.array_equal(seller.probabilities, twin.probabilities)


@pytest.mark.parametrize("given", [{"name": "exp3-batched"}, {"k": 1}, {"days": 0}, {"patience": -1}, {"max_price": 0}])
def test_bad_arguments_are_named(given):
    with pytest.raises(InputError, match=f"^{next(iter(given))} must be"):
        Seller(**given)


def test_it_is_itself_a_seller_that_the_market_takes():
    settings = Settings(adversary="one-value", k=4, patience=2, rounds=2000, seeds=2, learners="ucb2")
    found = run_experiment(settings, own={"mine": partial(Seller, "ucb2")}).summary()
    np.testing.assert_allclose(found.loc["mine"], found.loc["ucb2"], atol=1e-9)


def posted(seller, values):
    return [price for price, _ in sell(seller, values, [2] * len(values))]


@pytest.mark.filterwarnings("error::smb_core.seller.SellerWarning")
@pytest.mark.parametrize(
    ("name", "tuning"),
    [
        ("smb", {"eta": 0.1}),
        ("smb", {"eta_scale": 4}),
        ("smb", {"stretch": True}),
        ("exp3", {"rival_eta_scale": 4}),
        ("exp3-blocks", {"rival_eta_scale": 4}),
        ("exp3-epochs", {"rival_eta_scale": 4}),
        ("exp3-epochs", {"epoch_prices": 9}),
    ],
)
def test_it_is_tuned_as_an_experiment_is(name, tuning):
    given = {"k": 16 if name == "exp3-epochs" else 4, "patience": 2, "seed": 1}
    game = new_game(Settings(rounds=3000, **given, **tuning))
    run = game.start(name)
    run.skip_to()
    tuned, plain = (posted(Seller(name, days=3000, **given, **more), game.buyers.values) for more in (tuning, {}))
    assert plain != tuned == run.market.grid[run.market.posted[:3000]].tolist()


@sellers
@pytest.mark.parametrize("days", [365, 1260, 1280, 100_000])
def test_it_gives_the_warnings_of_an_experiment(name, days):
    notes = run_experiment(Settings(rounds=days, learners=name, seeds=1)).notes
    with warnings.catch_warnings(record=True, action="always") as caught:
        Seller(name, days=days)
    assert len(caught) == len(notes) == (name == "smb" and days < 4 * 16 * 20)  # η > 1/k, with T/(4τ̄) updates
    assert all(
        str(one.message).startswith(note) and one.filename == __file__ for one, note in zip(caught, notes, strict=True)
    )


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("exp3", {"eta": 0.9}),
        ("exp3-blocks", {"eta_scale": 2}),
        ("exp3-epochs", {"k": 8}),
        ("smb", {"rival_eta_scale": 2}),
        ("smb", {"epoch_prices": 4}),
        ("staircase", {"eta": 0.1}),
        ("ucb2", {"stretch": True}),
    ],
)
def test_an_argument_with_no_effect_is_named(name, given):
    with pytest.warns(UserWarning, match=f"^{next(iter(given))} has no effect"):
        Seller(name, **given)


def test_the_advice_for_exp3s_rate_gives_that_rate():
    with pytest.warns(UserWarning) as caught:
        Seller("exp3", eta=0.9)
    scale = float(re.search(r"rival_eta_scale=([\d.]+)\.$", str(caught[0].message))[1])
    seller = Seller("exp3", rival_eta_scale=scale, seed=0)
    seller.observe(0)  # a loss of 1, at a price drawn with probability 1/16
    assert np.log(seller.probabilities.max() / seller.probabilities.min()) == pytest.approx(0.9 * 16, rel=1e-5)


def test_money_may_be_decimal():
    seller, twin = (Seller("exp3", k=10, patience=0, max_price=top, seed=0) for top in (Decimal("19.90"), 19.9))
    for _ in range(20):
        seller.observe(Decimal(f"{seller.prices[0]:.2f}"))
        twin.observe(twin.prices[0])
    assert np.array_equal(seller.probabilities, twin.probabilities)
    for revenue in ("NaN", "sNaN", "Infinity", "0.01"):
        with pytest.raises(InputError, match=r"^revenue must be"):
            seller.observe(Decimal(revenue))
