"""What a link holds besides the experiment's settings: how each page shows it."""

from dataclasses import replace

from smb_core.checks.catalogue import CLAIMS
from smb_core.checks.lab import LAB_FIELDS
from smb_core.experiments.result import AGAINST, MEASURE_LABELS
from smb_core.fields import Choice, Flag, Number, Text, by_name
from smb_core.games.options import MAX_ROUNDS
from smb_core.learners.base import LOSS, MAX_ARMS
from smb_core.sweeps.plans import AXES, LONGEST
from smb_core.tour.outline import FORMER, TOPICS

NAMING_A_LEARNER = ("rival", "seller", "map")
OF_A_GAME = ("pin", *NAMING_A_LEARNER)
KEPT_PIN = "kept"  # web/lib/games.js puts the pin that the tab keeps for the link's game in its place

_TOUR_CONTROLS = (
    "tilt hold arms part rebalance points longest switches patience block scene game change map cue "
    "beyond eta floor result"
)
_FORMER_TOUR_CONTROLS = "arm trap metric k draw update"  # links may hold these, which no step reads
_TOPIC_NAMES = [*TOPICS, *(name for name in FORMER if not name.isdigit())]

# The browser keeps these up to date by itself.
POSITION = by_name(
    Number("at", "Position", "The round or day on the stage.", None, 1, MAX_ROUNDS, whole=True),
    Choice(
        "zoom", "Zoom", "The whole run, or round by round.", "run", {"run": "Whole run", "rounds": "Round by round"}
    ),
    Number("span", "Span", "How many rounds or days are in view.", 0, 0, MAX_ROUNDS, whole=True),
    Number("start", "From", "Where that span starts.", 1, 1, MAX_ROUNDS, whole=True),
    Choice("part", "Part of the regret", "What the regret chart plots.", "regret", MEASURE_LABELS),
    Number("day", "Day", "In the Market, the same as `at`.", None, 1, MAX_ROUNDS, whole=True),
    Number("round", "Draw", "In One round, which of SMB's draws is shown.", None, 1, MAX_ROUNDS, whole=True),
    Number("round-step", "Step", "Which of the round's five steps is shown.", 1, 1, 5, whole=True),
    Flag("round-rebalance", "Rebalancing", "Off, the round is updated as Exp3 would.", True),
)

VIEW_FIELDS = by_name(
    Flag("present", "Presentation", "Large type and few controls.", False),
    Choice("images", "Image format", "What each chart's camera button saves.", "png", {"png": "PNG", "svg": "SVG"}),
    # Explorer
    Text("rival", "Rival", "Who is on the stage beside the first learner.", None),
    Flag("bound", "Show SMB's bound", "The paper's guarantee, with its constants corrected.", False),
    AGAINST,
    Text("pin", "Pinned", "The link of the result that is kept for comparison.", None),
    Choice(
        "lazy-chart",
        "Chart",
        "What is checked of lazy sampling.",
        "switches",
        {"switches": "Switches", "fairness": "Fairness"},
    ),
    *POSITION.values(),
    # One round
    Flag("by_hand", "Set it by hand", "Keep this round's p, and choose the arm, the loss and the signs.", False),
    Number("hand_leaf", "Leaf played", "The arm that is drawn.", 0, 0, MAX_ARMS - 1, whole=True),
    replace(LOSS, name="hand_loss"),
    Number("hand_signs", "Signs", "Bit d is set where σ_d is −1.", 0, 0, MAX_ARMS - 1, whole=True),
    # Lab
    *(replace(field, name=f"lab_{name}") for name, field in LAB_FIELDS.items()),
    Text("lab_own", "Your learner", "Which of the learners given with --own is checked.", None),
    Choice("lab_claim", "Claim", "The claim that is open.", None, {name: name for name in CLAIMS}),
    # Market
    Text("seller", "Seller", "In the Market, the same as `rival`.", None),
    # Scaling and tuning
    Choice("over", "Sweep over", "The setting that varies.", "rounds", AXES),
    Number("longest", "Longest horizon", "The last value of T.", LONGEST, 2048, 2**24, whole=True),
    Flag("hold_k", "Hold k fixed", "Otherwise k follows the paper's rule at each point.", False),
    Choice(
        "measure",
        "Measure",
        "What to plot.",
        "regret",
        {m: MEASURE_LABELS[m] for m in ("regret", "loss_regret", "movement")},
    ),
    Text("map", "Map of", "Whose map is shown.", "smb"),
    # Tour: the browser matches each control's value to its nearest stop.
    Choice("topic", "Topic", "The step of the tour.", None, {name: name for name in _TOPIC_NAMES}),
    Number("step", "Step", "Eight of the topics, by number.", 1, 1, 8, whole=True),
    *(Text(f"tour_{name}", "", "", None) for name in f"{_TOUR_CONTROLS} {_FORMER_TOUR_CONTROLS}".split()),
)
