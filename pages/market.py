"""The market up close."""

from typing import cast

import streamlit as st

from smb_core.charts.calendar import DAYS_AHEAD, calendar_chart, story
from smb_core.charts.market import changes_chart, parts_chart, revenue_chart
from smb_core.experiments.presets import OPENINGS
from smb_core.formatting import amount, counted
from smb_core.games.pricing import PricingGame
from smb_core.games.roster import ROSTER
from smb_core.pricing.calendar import calendar, next_price_drop
from smb_core.ui import controls
from smb_core.ui.cache import cached, game_for, result_for
from smb_core.ui.page import chart, page, section, table, verdict
from smb_core.ui.sidebar import experiment_controls
from smb_core.ui.state import change_settings, change_view

DAYS, DAYS_AFTER_DROP = 36, 8
PARTS = ("grid_regret", "learning_regret", "discounts", "waiting_sales", "regret")
HEADINGS = ("Grid", "plus learning", "plus discounts given", "less sales won by waiting", "Regret")
SCHEDULES = {
    "exp3": "This seller draws a new price every day, and learns from every day.",
    "exp3-epochs": "This seller draws once an epoch, and learns from the buyers whose windows lie inside it.",
}
BLOCKS = (
    "Each block of τ̄ days has a fair coin β. Where the coins go 0 then 1, a new price is drawn, and the block "
    "just before that pair teaches the learner, since its buyers saw one price only."
)

with page("Market", opening=OPENINGS["pricing"]) as state:
    settings = state.settings
    experiment_controls(state)
    st.title("The market up close")
    if settings.rules is not PricingGame:
        st.info("This page shows the pricing game, and your settings are for another.")
        st.button("Switch to pricing", type="primary", on_click=lambda: change_settings(game="pricing"))
        st.stop()
    result, game = result_for(settings), cast(PricingGame, game_for(settings))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        seller = controls.one_of(state, "seller", settings.learners, buttons=True, width="content")

        def day_of_next_drop(after: int) -> int:
            """A few days past the drop, so that it is in view; 0 if there is none."""
            drop = next_price_drop(game.start(seller), after)
            return 0 if drop is None else min(drop + DAYS_AFTER_DROP, settings.rounds)

        opening = state["day"] or cached(("drop", settings, seller), lambda: day_of_next_drop(DAYS))
        today = min(opening or DAYS, settings.rounds)
        controls.view(state, "day", value=today, limits={"high": settings.rounds}, typed=True, width=180)
        if st.button("Next price drop"):
            if later := day_of_next_drop(today):
                change_view(day=later)
                st.rerun()
            st.toast("The price does not drop again in this run.")

    days = cached(("calendar", settings, seller, today), lambda: calendar(game.start(seller), today, DAYS))
    sales = [visit for visit in days.visits if visit.paid is not None]
    waited = sum(visit.bought_on != visit.day for visit in sales)
    verdict(
        f"Of {counted(len(days.visits), 'buyer')} here, {len(sales) - waited} bought on arrival, {waited} waited for a "
        f"lower price and {len(days.visits) - len(sales)} left.",
        ROSTER[seller].colour,
    )
    chart(calendar_chart(days, seller, settings), "calendar")
    cut = f" Only {DAYS_AHEAD} days ahead are drawn." if settings.patience > DAYS_AHEAD else ""
    st.caption(
        "The first seed's run. Each buyer stands at her day and value, and pays the lowest price in her window "
        f"if she can afford it. {SCHEDULES.get(seller, BLOCKS)}{cut}"
    )
    with st.expander("Buyer by buyer"):
        st.text("\n".join(story(visit, settings.currency) for visit in days.visits))

    left, right = st.columns([5, 4], gap="medium")
    with left:
        section("Where the sellers priced", "Above, what each fixed price would earn. Below, the mean over seeds.")
        chart(revenue_chart(game, result), "revenue")
    with right:
        section("Price changes by size", "The mean count in a run, on a log scale.")
        chart(changes_chart(result), "changes")

    section(
        "Where the regret comes from",
        "**Grid:** the best price may not be on it. **Learning:** days spent at worse prices. "
        "**Patience:** discounts given to buyers who waited, less sales won because they could.",
    )
    chart(parts_chart(result), "parts")
    table(
        [
            {"Seller": ROSTER[name].label}
            | {
                title: amount(found.final(part).mean, settings.currency)
                for title, part in zip(HEADINGS, PARTS, strict=True)
            }
            for name, found in result.learners.items()
        ]
    )
