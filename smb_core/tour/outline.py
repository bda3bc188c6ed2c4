"""The tour's steps: a question, a few sentences, and what answers it. Terms are **bold** where they are defined."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from smb_core.stage.packing import as_json, joined
from smb_core.tour import epilogue, hands_on, limits, moving, proof, rates, selling
from smb_core.tour.payloads import Content, TourStep


@dataclass(frozen=True)
class Step:
    topic: str
    name: str
    question: str
    setup: str
    build: Callable[[], Content]
    epilogue: bool = False


STEPS = (
    Step(
        "play",
        "Play",
        "Can you find the best arm when moving costs?",
        "Each of these eight **arms** hides a loss. You see only the loss of the arm that you pull, and you pay ⅛ "
        "for each step left or right. Keep the total low for 30 rounds.",
        hands_on.arms_game,
    ),
    Step(
        "hopping",
        "Exp3",
        "What goes wrong with Exp3?",
        "**Regret** is what you pay, moves included, above the best arm's total. **Exp3** keeps a probability for "
        "each arm, and draws afresh every round. Here two distant valleys are equally good. Try making one worse.",
        moving.hopping,
    ),
    Step(
        "hold",
        "Hold",
        "Why not just hold each draw for a while?",
        "Holding saves moves, but Exp3 then learns only once for each draw. The valleys tie again, and a move "
        "costs its distance along the line. Try to beat the paper's learner, **SMB**, the Slowly Moving Bandit. "
        "Then raise the number of arms, **k**.",
        moving.holding,
    ),
    Step(
        "lazy",
        "Coins",
        "How does SMB move so little?",
        "SMB moves often, but rarely goes far. It hangs the arms on a tree, whose nodes add up their "
        "probabilities. It tosses a coin until tails, climbs one **level** for each heads, and redraws only below "
        "there. That is **lazy sampling**.",
        hands_on.coins,
    ),
    Step(
        "rebalancing",
        "Balance",
        "How can SMB learn, yet keep an old draw?",
        "Exp3 divides a loss by its arm's probability, so arms must be played that often. Here the coins keep SMB "
        "among arms 4 to 7, so their total must not change. **Rebalancing** sees to it. Go through the update, then "
        "turn it off.",
        moving.rebalancing,
    ),
    Step(
        "proof",
        "Proof",
        "Why is the regret that small?",
        "The proof bounds five parts of it. The **learning rate η** sets how far one loss moves the probabilities. "
        "Following noisy estimates costs **variance**. **Truncation** keeps estimates above −1/η, by ignoring a round "
        "if a subtree over its arm is too unlikely. **The rest** is mostly luck, and at most 0 on average.",
        proof.five_parts,
    ),
    Step(
        "rates",
        "T^⅔",
        "Why does regret grow like T^⅔?",
        "Now any point from 0 to 1 may be played, for **T** rounds, and SMB uses k of them. More points mean shorter "
        "moves and a finer grid, but more to learn. Find the best k. Then raise T and find it again.",
        rates.balance,
    ),
    Step(
        "floor",
        "Floor",
        "Could anyone do better?",
        "Let the arms' losses wander together, with one arm always a little better. Staying on an arm tells you "
        "nothing about that gap. Only a switch does, and you pay for it.",
        rates.floor,
    ),
    Step(
        "oblivious",
        "Chase",
        "Why must the losses be fixed in advance?",
        "So far an **oblivious** adversary has fixed all the losses before play. This one reacts. It puts a loss "
        "of 1 on the half of the arms in which you last played. On SMB's tree, crossing the middle costs 1 too. "
        "Try to get away, for 16 rounds.",
        hands_on.chase,
    ),
    Step(
        "sell",
        "Sell",
        "Can you sell to buyers who wait?",
        "One buyer comes each day, shown as a dot at the most that she would pay. She sees your prices for three "
        "days ahead, and pays the lowest if she can. So you announce each price three days early. Run the shop for "
        "three weeks, and try a drop.",
        hands_on.shop,
    ),
    Step(
        "patience",
        "Drops",
        "Why do price drops hurt?",
        "A buyer can wait **τ̄** days. If she would have paid today but waits for a drop, you give her a **discount**. "
        "The deeper the drop, the more it costs, just like a move. A drop can also win a buyer who would have left.",
        selling.patience,
    ),
    Step(
        "blocks",
        "Blocks",
        "How can a seller tell what a price earns?",
        "Buyers who wait mix up the prices' revenues. So the paper's Algorithm 2 cuts time into **blocks** of τ̄ days, "
        "and tosses a coin of its own for each. SMB draws a price (▲) only where tails is followed by heads. Which "
        "block can it trust?",
        selling.blocks,
    ),
    Step(
        "limits",
        "When",
        "When would you use SMB, and when not?",
        "SMB is for many arms, cheap short moves, and losses that are hostile but oblivious. Take one of those away, "
        "and see who wins. **Batched Exp3** holds Exp3's draws. **UCB2** holds the most promising arm ever longer, "
        "and is never random.",
        limits.limits,
    ),
    Step(
        "recap",
        "Result",
        "What does the paper prove?",
        "Against any oblivious adversary, if a move costs its length, SMB's regret is at most about "
        "**√(kT) + T/k**. So from k = T^⅓ up, moving costs no more than learning does anyway. "
        "On the interval, and in pricing to patient buyers, that gives **T^⅔** up to "
        "logarithms, which nobody can beat.",
        rates.result,
    ),
    Step(
        "beyond",
        "Beyond",
        "What else moves little?",
        "We tried two learners, and another tree.",
        epilogue.beyond,
        epilogue=True,
    ),
)
# What a link's `step`, or a topic that is now part of another, stands for: a topic, and values for its controls.
_NUMBERED = ("play", "hopping", "lazy", "lazy", "rebalancing", "patience", "rates", "limits")
FORMER: dict[str, tuple[str, dict[str, str]]] = {
    **{str(number): (topic, {}) for number, topic in enumerate(_NUMBERED, start=1)},
    "tree": ("lazy", {}),
    "trap": ("limits", {"tour_scene": "trap"}),
    **{idea: ("beyond", {"tour_beyond": idea}) for idea in ("staircase", "tracker", "map")},
}
TOPICS = {step.topic: step for step in STEPS}


@cache
def content_of(topic: str) -> str:
    return as_json(TOPICS[topic].build())


def explorer_links() -> Iterator[str]:
    """The queries of all the steps' links into the Explorer."""
    for step in STEPS:
        content = json.loads(content_of(step.topic))
        yield from (one["link"] for one in content.get("stops", [content]) if one.get("link"))


def tour_json(ready: Callable[[str], bool] = lambda topic: True) -> str:
    """Every step's words, with the content of those that are `ready`."""

    def described(step: Step) -> str:
        words: TourStep = {
            "topic": step.topic,
            "name": step.name,
            "question": step.question,
            "setup": step.setup,
            "formerly": {name: values for name, (topic, values) in FORMER.items() if topic == step.topic},
            "epilogue": step.epilogue,
            "content": None,
        }
        parts = {name: as_json(part) for name, part in words.items()}
        if ready(step.topic):
            parts["content"] = content_of(step.topic)
        return joined(parts)

    return f"[{','.join(map(described, STEPS))}]"
