"""The steps about pricing: why drops hurt, and how Algorithm 2 learns in spite of them."""

from itertools import pairwise

from smb_core.experiments.presets import opening_of
from smb_core.experiments.runner import play_game
from smb_core.experiments.settings import Settings
from smb_core.games.pricing import PricingGame
from smb_core.pricing.calendar import price_drops
from smb_core.support.formatting import amount, counted
from smb_core.tour import panels
from smb_core.tour.panels import GAIN, LOSS, bars, control, stop, stops
from smb_core.tour.payloads import BarRow, Stop, StopsContent

_PATIENCES = (0, 1, 2, 5, 10, 20, 40)
_SHOP = Settings(adversary="bell", centre=0.7, k=8, patience=5, rounds=20_000, learners="smb")
_BLOCKS_SHOWN = 7


def patience() -> StopsContent:
    def at(days: int) -> Stop:
        settings = opening_of("pricing").replace(patience=days, learners="smb,exp3")
        game = PricingGame(settings)
        result = play_game(settings, game)
        rows: list[BarRow] = []
        for name in ("exp3", "smb"):
            for part, words, colour in (("discounts", "discounts", LOSS), ("waiting_sales", "sales won", GAIN)):
                total, label = result.learners[name].final(part).mean, settings.roster[name].label
                rows.append({"label": f"{label}: {words}", "colour": colour, "parts": [total], "text": amount(total)})
        given, won, smb_given, _ = rows
        if days == 0:
            answer = "Nobody waits, so neither seller gives any discount, however much it moves."
        else:
            answer = f"Exp3's drops cost it {given['text']} and win it {won['text']}"
            answer += ", which is more. " if won["parts"] > given["parts"] else ". "
            answer += f"SMB's drops are rare and mostly small, and cost {smb_given['text']}."
        smb, exp3 = (amount(found.mean) for found in result.finals().values())
        answer += f" Regret: Exp3 {exp3}, SMB {smb}."
        drops, middle = price_drops(game.start("smb")), settings.rounds // 2
        today = int(next(iter(drops[drops > middle]), middle)) + 12
        pictures = [panels.market(game, name, today, 40) for name in ("exp3", "smb")]
        return stop(answer, [*pictures, bars(f"In all {settings.rounds:,} days", rows, 0.9)], settings)

    options = {days: counted(days, "day") for days in _PATIENCES}
    return stops([control("tour_patience", "Patience τ̄", options, slider=True)], map(at, _PATIENCES), [[20], [0]])


def blocks() -> StopsContent:
    game = PricingGame(_SHOP)
    length = game.pricing.patience
    drops = price_drops(game.start("smb"))
    # The first drop for which a buyer waits, with four blocks before it.
    candidates = (
        panels.market(game, "smb", drop - 1 + (_BLOCKS_SHOWN - 4) * length, _BLOCKS_SHOWN * length, blocks=True)
        for drop in drops[drops > _SHOP.rounds // 10].tolist()
    )
    market = next(
        one for one in candidates if any(b["kind"] == "discount" for b in one["buyers"][3 * length : 4 * length])
    )

    def at(number: int) -> Stop:
        block, following = list(pairwise(market["blocks"]))[number - 1]
        buyers = market["buyers"][(number - 1) * length : number * length]
        price = buyers[0]["asked"]
        paid, alone = sum(b["paid"] or 0 for b in buyers), price * sum(b["value"] >= price for b in buyers)
        if block["teaches"]:
            answer = (
                "A lesson. The next two coins are tails, heads, so the price holds until all of its buyers are gone. "
                "They pay just what this price earns, and SMB learns from that. The coins give every block the same "
                "chance of being a lesson, so no order of buyers can fool it."
            )
        elif any(buyer["kind"] in ("discount", "won") for buyer in buyers):
            answer = "Its buyers see the drop that is coming, and wait. Learning from them would misjudge this price."
        elif following["redraws"]:
            answer = "A new draw comes next, so its buyers might see another price. SMB ignores them."
        else:
            answer = (
                "Its buyers see one price, but SMB learns only once for each draw, from a block that the coins pick."
            )
        rows: list[BarRow] = [
            {"label": label, "colour": market["colour"], "parts": [total], "text": amount(total)}
            for label, total in (("what they pay", paid), (f"what {price:g} alone earns", alone))
        ]
        lit = market | {"lit": (block["start"], block["stop"]), "weight": 3.2}
        return stop(answer, [lit, bars(f"The buyers of block {number}", rows)])

    numbers = range(1, _BLOCKS_SHOWN + 1)
    block = control("tour_block", "Look at block", {number: str(number) for number in numbers})
    return stops([block], map(at, numbers), [[4], [3]])
