"""A user's own code as an entrant."""

from numpy.random import SeedSequence

from smb_core.adversaries.sequence import LossSequence
from smb_core.games.roster import ROSTER, Entrant
from smb_core.games.selling import market_for
from smb_core.games.terms import Terms, side_stream, tosses_for
from smb_core.learners.run import Run
from smb_core.own.code import OwnCode
from smb_core.own.guest import TURN, Guest
from smb_core.own.runs import GuestInBlocks, GuestOnLosses, GuestSeller
from smb_core.pricing.buyers import Buyers
from smb_core.pricing.sellers import MarketRun, block_schedule

_LOOKS = (("#8E5EA2", "triangle-left"), ("#8C6D31", "triangle-right"), ("#5F8787", "hexagon"))
_EFFORT = 30  # compiled rounds that take as long as one in Python


def guest_entrant(code: OwnCode, place: int) -> Entrant:
    def guest(settings: Terms, seed: SeedSequence, rounds: int, **more: float) -> Guest:
        whole = int(seed.generate_state(1)[0])
        return Guest(code, settings.arms, rounds=rounds, eta=settings.smb_eta, seed=whole, **more)

    def on_losses(settings: Terms, losses: LossSequence, seed: SeedSequence) -> Run:
        return GuestOnLosses(guest(settings, seed, settings.rounds), losses, tosses_for(settings, seed))

    def on_buyers(settings: Terms, buyers: Buyers, seed: SeedSequence) -> MarketRun:
        market = market_for(settings, buyers, settings.arms)
        coins, lessons = block_schedule(settings.rounds, settings.patience, side_stream(seed))
        terms = {"patience": settings.patience, "days": settings.rounds, "max_price": settings.max_price}
        made = guest(settings, seed, len(lessons) + 1, **terms)
        if made.has("observe"):
            return GuestSeller(made, market)
        made.require("select", "update")
        return GuestInBlocks(made, market, coins, lessons)

    taken = any(code.name.casefold() == entrant.label.casefold() for entrant in ROSTER.values())
    return Entrant(
        code.name,
        f"Your {code.name}" if taken else code.name,
        *_LOOKS[place % len(_LOOKS)],
        "Your own code.",
        on_losses=None if code.only_sells else on_losses,
        on_buyers=on_buyers,
        rate="eta_scale",
        effort=lambda settings: _EFFORT,
        turn=TURN,
    )
