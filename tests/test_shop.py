"""A `Seller` with a price list, several buyers a day, and days that teach nothing."""

import copy
import pickle
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from itertools import accumulate, combinations_with_replacement, count, groupby

import numpy as np
import pandas as pd
import pytest

from examples import shop
from smb_core import InputError, Seller
from smb_core.games.data import MAX_PRICE
from smb_core.pricing.money import checked_revenue
from tests.helpers import ROOT
from tests.test_seller import sellers

pytestmark = pytest.mark.filterwarnings("error::smb_core.seller.SellerWarning")
PRICES = [9.99, 12.49, 14.99]
SALES = dict(zip(PRICES, (20, 30, 10), strict=True))


def in_a_shop(name="staircase", **given):
    return Seller(name, **{"price_list": PRICES, "patience": 3, "buyers_per_day": 40, "days": 3000, "seed": 0} | given)


def trade(seller, days, closed=lambda day: False):
    """The price of each day. The buyers all wait, and the middle price earns most."""
    posted = []
    for _ in range(days):
        announced, lowest = seller.prices, min(seller.prices)
        seller.observe(None if closed(seller.day) else SALES[float(lowest)] * lowest)
        assert seller.prices[:-1] == announced[1:]
        posted.append(announced[0])
    return posted


@sellers
def test_it_posts_the_listed_prices_whatever_their_type_and_order(name):
    posted = trade(in_a_shop(name), 1500)
    assert set(posted) == set(PRICES)
    for listed in (PRICES[::-1], set(PRICES), np.float32(PRICES), pd.Series(PRICES), iter(PRICES)):
        assert trade(in_a_shop(name, price_list=listed), 100) == posted[:100]
    exact = trade(in_a_shop(name, price_list=[Decimal(str(price)) for price in PRICES]), 300)
    assert exact == [Decimal(str(price)) for price in posted[:300]]


@sellers
def test_many_buyers_who_act_alike_teach_what_one_does(name):
    size = "epoch_prices" if name == "exp3-epochs" else "k"
    one = Seller(name, patience=3, days=3000, max_price=16, seed=0, **{size: 4})
    many = in_a_shop(name, price_list=[4, 8, 12, 16], buyers_per_day=8)
    for value in np.random.default_rng(0).uniform(0, 16, 1000):
        assert one.prices == many.prices
        paid = min(one.prices) * float(min(one.prices) <= value)
        one.observe(paid)
        many.observe(8 * paid)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"price_list": 9.99}, "price_list must be a list"),
        ({"price_list": "9.99, 12.49"}, "price_list must be a list"),
        ({"price_list": {9.99: "low", 12.49: "high"}}, "price_list must be a list"),
        ({"price_list": np.ones((2, 2))}, "price_list must be a list"),
        ({"price_list": []}, "at least 2 prices"),
        ({"price_list": [5]}, "at least 2 prices"),
        ({"price_list": count(1)}, "at most 65,536"),
        ({"price_list": [9.99, 5, Decimal("9.99")]}, "got 9.99 twice"),
        *(({"price_list": [5, bad]}, "Each price") for bad in (0, -1, np.nan, np.inf, "6", None, Decimal("sNaN"))),
        ({"k": 16}, "has 3 prices, so leave out k"),
        ({"k": "auto"}, "leave out k"),
        ({"epoch_prices": 4}, "leave out epoch_prices"),
        ({"max_price": 1.0}, "goes up to 14.99, so leave out max_price"),
        *(({"buyers_per_day": bad}, "buyers_per_day must be a whole number") for bad in (0, 2.5, None, True)),
    ],
)
def test_bad_arguments_get_one_message(given, message):
    with pytest.raises(InputError, match=message) as caught:
        in_a_shop(**given)
    assert caught.value.field == next(iter(given))


def test_arguments_that_agree_with_the_list_may_stay():
    assert trade(in_a_shop(k=3, max_price=Decimal("14.99")), 50) == trade(in_a_shop(), 50)


def accepts(revenue, announced, buyers):
    try:
        checked_revenue(revenue, announced, buyers, MAX_PRICE)
    except InputError:
        return False
    return True


@pytest.mark.parametrize("buyers", [2, 3, 7])
@pytest.mark.parametrize("cents", [[29], [19, 29, 35], [35, 29, 19], [29, 35, 7, 19], [30, 12, 18, 9], [57, 57, 56, 1]])
def test_the_takings_that_are_possible_against_every_crowd_of_buyers(cents, buyers):
    payments = [0, *(min(cents[: wait + 1]) for wait in range(len(cents)))]
    possible = set(map(sum, combinations_with_replacement(payments, buyers)))
    announced = [price / 100 for price in cents]
    for money in (lambda total: total / 100, lambda total: Decimal(total) / 100, lambda total: np.float32(total / 100)):
        assert {total for total in range(-2, 500) if accepts(money(total), announced, buyers)} == possible


def test_long_sums_of_floats_and_large_takings():
    assert accepts(sum([0.1] * 70_000 + [0.07] * 30_000), [0.1, 0.07], 100_000)
    assert not accepts(9100.01, [0.1], 100_000)
    dear = [49_999.99, 45_000.0]
    assert accepts(3 * dear[0] + 2 * dear[1], dear, 5)
    assert not accepts(6 * dear[1], dear, 5) and not accepts(160_000, dear, 5)


@pytest.mark.parametrize("buyers", [1, 40])
def test_voided_sales_leave_takings_of_nothing(buyers):
    residue = sum([9.99] * 3) - 9.99 - 9.99 - 9.99
    assert residue != 0
    for takings in (residue, -residue):
        assert checked_revenue(takings, [9.99, 12.49], buyers, MAX_PRICE) == 0
    assert not accepts(-0.01, [9.99, 12.49], buyers) and not accepts(0.01, [9.99, 12.49], buyers)


@pytest.mark.parametrize("cents", [999, 2_499_999, 99_999_999, 12_345_678_901])
@pytest.mark.parametrize("buyers", [1, 3])
def test_a_cent_too_many_is_refused_at_any_price(cents, buyers):
    for money in (lambda total: total / 100, lambda total: Decimal(total) / 100):
        near = range(buyers * cents - 3, buyers * cents + 4)
        assert [total for total in near if accepts(money(total), [cents / 100], buyers)] == [buyers * cents]
    assert accepts(np.float32(cents / 100), [cents / 100], 1)


def test_one_sale_goes_to_the_nearest_price():
    assert checked_revenue(25_000.0, [24_999.99, 25_000.0], 1, MAX_PRICE) == 25_000


@sellers
def test_impossible_takings_are_refused_and_change_nothing(name):
    seller = in_a_shop(name)
    trade(seller, 60)
    before, price = pickle.dumps(seller), seller.prices[0]
    for revenue in (41 * price, 40 * price + 0.01, price + 0.004, 5, -price, np.nan, np.inf, "9.99", [price], True):
        with pytest.raises(InputError, match=r"^revenue must be"):
            seller.observe(revenue)
    assert pickle.dumps(seller) == before


def test_a_price_may_be_paid_to_the_cent():
    seller, twin = (Seller("exp3", max_price=19.99, patience=0, seed=0) for _ in range(2))
    posted = set()
    for day in range(200):
        posted.add(price := seller.prices[0])
        rounding = ROUND_HALF_UP if day % 2 else ROUND_HALF_DOWN
        seller.observe(Decimal(str(price)).quantize(Decimal("0.01"), rounding))
        twin.observe(price)
    assert {17.49125, 9.995} <= posted and np.array_equal(seller.probabilities, twin.probabilities)
    assert [accepts(paid, [17.49125], 1) for paid in (17.48, 17.49, 17.491, 17.5)] == [False, True, False, False]
    three_sales = (52.47, 3 * 17.49125, 3 * 17.49)
    assert all(accepts(paid, [17.49125], 3) for paid in three_sales) and accepts(87.46, [17.49125], 5)
    assert not any(accepts(paid, [17.49125], 3) for paid in (52.5, 20, 4 * 17.49, 0.001))


@sellers
@pytest.mark.parametrize("patience", [0, 3])
def test_a_long_closure_teaches_nothing_and_survives_pickling(name, patience):
    seller = in_a_shop(name, patience=patience)
    start = seller.probabilities
    trade(seller, 300, lambda day: True)
    np.testing.assert_allclose(seller.probabilities, start)
    trade(seller, 200)
    trade(seller, 40, lambda day: True)  # a lesson or a lap that was under way may still end
    learned, twin = seller.probabilities, pickle.loads(pickle.dumps(seller))
    assert trade(seller, 500, lambda day: True) == trade(twin, 500, lambda day: True)
    np.testing.assert_allclose(seller.probabilities, learned)
    assert not np.allclose(learned, start) and seller.day == 1040


@pytest.mark.parametrize("name", ["smb", "exp3-blocks", "exp3-epochs"])
def test_a_lesson_of_several_days_is_the_mean_of_those_that_are_left(name):
    assert trade(in_a_shop(name), 2000, lambda day: day % 2) == trade(in_a_shop(name), 2000)


@pytest.mark.parametrize("patience", [0, 3])
def test_ucb2_makes_up_every_lesson(patience):
    rng = np.random.default_rng(0)

    def lessons(closed):
        """Each price's total loss, whenever it changes."""
        seller, totals = in_a_shop("ucb2", patience=patience), [[0.0] * 3]
        for _ in range(2000):
            trade(seller, 1, closed)
            totals.append(seller._learner.state.loss.tolist())
        return [total for total, _ in groupby(totals)]

    fewer = lessons(lambda day: rng.random() < 0.4)
    assert len(fewer) > 1000 and fewer == lessons(lambda day: False)[: len(fewer)]


LOSSES = np.array([1 - SALES[price] * price / (40 * 14.99) for price in PRICES])


def test_closed_days_leave_exp3s_estimates_in_proportion():
    found = []
    for seed in range(30):
        seller, rng = in_a_shop("exp3", patience=1, seed=seed, rival_eta_scale=0.5), np.random.default_rng(seed)
        for _ in range(3000):
            seller.observe(None if rng.random() < 0.5 else SALES[seller.prices[0]] * seller.prices[0])
        found.append(-seller._learner.state.log_weights / seller._learner.eta / 1500)
    assert (abs(np.mean(found, axis=0) - LOSSES) < 3 * np.std(found, axis=0, ddof=1) / 30**0.5).all()


@pytest.mark.parametrize("name", ["staircase", "tracker"])
def test_closed_days_leave_a_laps_estimates_true(name):
    seller, rng = in_a_shop(name), np.random.default_rng(0)
    trade(seller, 3000, lambda day: rng.random() < 0.4)
    estimate = seller._learner.state.estimate[:3]
    np.testing.assert_allclose(estimate / estimate[0], LOSSES / LOSSES[0], rtol=1e-3)  # Tracker's guess has a prior


@sellers
def test_it_finds_the_best_price_in_a_shop_that_is_often_closed(name):
    seller = in_a_shop(name, days=20_000)
    posted = trade(seller, 20_000, lambda day: day % 7 >= 5)
    assert max(PRICES, key=posted[10_000:].count) == 12.49


def test_a_stored_pickle_takes_a_closed_day():
    for path in (ROOT / "tests" / "stored" / "pickles-1").glob("seller-*.pickle"):
        seller = pickle.loads(path.read_bytes())
        before = copy.deepcopy(seller)
        seller.observe(None)
        assert (seller.day, seller.prices[:-1]) == (before.day + 1, before.prices[1:])


def test_the_examples_takings_against_each_buyer():
    visitors, prices = shop.draw_year(0)[200], (14.99, 12.49, 14.99, 9.99)
    lowest = list(accumulate(prices, min))
    paid = [lowest[wait] for value, wait in zip(*visitors, strict=True) if lowest[wait] <= value]
    assert len(set(paid)) > 1 and shop.takings(visitors, prices) == pytest.approx(sum(paid))


def test_the_manual_quotes_what_the_example_prints(capsys):
    shop.compare([shop.SELLER])
    manual = (ROOT / "docs" / "shop.md").read_text(encoding="utf-8")
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 6 and not [line for line in lines if line not in manual]
