"""The lab's settings and games."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from smb_core import theory
from smb_core.checks.blocks import enumerate_blocks, sample_blocks
from smb_core.checks.claims import Check, check_claims, smb_statements
from smb_core.checks.enumeration import enumerate_games
from smb_core.checks.evidence import Evidence
from smb_core.checks.laps import enumerate_laps, sample_laps
from smb_core.checks.outside import Watched, play_own
from smb_core.checks.report import Report
from smb_core.checks.sampling import sample
from smb_core.checks.tracker import enumerate_tracker, sample_tracker
from smb_core.checks.variants import VARIANT, VARIANTS, Variant
from smb_core.fields import Choice, Number, by_name
from smb_core.games.layouts import laid_out
from smb_core.games.options import ETA_SCALE, ROUNDS
from smb_core.learners.base import SEED
from smb_core.own.code import OwnCode, own_code
from smb_core.support.arrays import Floats
from smb_core.support.errors import InputError, quoted
from smb_core.support.parallel import Progress
from smb_core.tree import GroupTree, Tree

MAP_TREE = "map"  # the setting `tree` for an uneven one
MAX_LAB_WORK = 200_000_000
OWN_DEFAULTS = {"games": 600, "rounds": 64}  # plain Python is a thousand times slower

# Losses span all of [0, 1] here, which strains the bounds more than the Explorer's adversaries do.
PROFILES: dict[str, tuple[str, Callable[[int], Floats]]] = {
    "ramp": ("Ramp from 0 to 1", lambda k: np.linspace(0, 1, k)),
    "needle": ("One arm 0, the rest 1", lambda k: 1.0 * (np.arange(k) != 2 * k // 3)),
    "two-ends": ("Both end arms 0, the rest 1", lambda k: np.where(np.arange(k) % (k - 1), 1.0, 0.0)),
    "equal": ("Every arm 1", np.ones),
}
# name -> losses, η, rounds
TINY_GAMES = {
    "two-arms": ((1, 1), 0.3, 5),
    "four-arms": ((0, 1, 0.5, 1), 0.12, 5),
    "eight-arms": ((0, 1, 0.5, 1, 1, 1, 0.2, 1), 0.06, 3),
}
TINY_MAP_GAME = ((0, 1, 0.5, 1, 0.8), 0.035, 4)
# The map game would choose a flat tree for games as short as the lab's. At this depth, level 1 has the four towns, and
# level 2 joins two of them and leaves the others as they are.
_MAP_DEPTH = 3

LAB_FIELDS = by_name(
    VARIANT,
    Choice(
        "method",
        "Method",
        "Sample many games of the compiled learner, or follow every random choice in a tiny game.",
        "sampled",
        {"sampled": "Monte Carlo", "exact": "Exact"},
    ),
    Choice(
        "tree",
        "Tree",
        "SMB's tree: the paper's, or the uneven one of a map of four towns.",
        "binary",
        {"binary": "Binary tree", MAP_TREE: "Map's tree"},
    ),
    Choice(
        "tiny_game",
        "Tiny game",
        "The game that the exact method enumerates.",
        "four-arms",
        {name: f"{len(losses)} arms, {rounds} rounds, η = {eta}" for name, (losses, eta, rounds) in TINY_GAMES.items()},
    ),
    Choice("profile", "Losses", "The same in every round.", "ramp", {name: p[0] for name, p in PROFILES.items()}),
    Number("k", "Arms k", "A power of two, unless the tree is a map's.", 8, 2, 64, whole=True),
    replace(ROUNDS, default=2000, low=2, high=100_000),
    replace(ETA_SCALE, low=0.05, high=1000),
    Number("games", "Games", "Independent games: the sample size.", 10_000, 10, 100_000, whole=True),
    SEED,
)


def run_checks(
    variant: str = "smb",
    *,
    own: Any = None,
    progress: Progress | None = None,
    watch: Callable[[Report], None] | None = None,
    **given: Any,
) -> Report:
    """Measure the quantities in the paper's lemmas, and compare each with what is claimed.

    Parameters
    ----------
    variant
        Who is checked: "smb", "staircase", "tracker", or a version that is wrong on purpose, such as "no-rebalancing".
    own
        Your own SMB to check instead, as a class or as "FILE.py:NAME".
    progress
        A function that is called with the share of the work done, from 0 to 1.
    watch
        A function that is called now and then with a report on the games so far, while SMB or one of its wrong
        variants is sampled. The games are then played on one thread.
    **given
        The settings in docs/checks.md. `method` is "sampled", for many games, or "exact", for every way to play a
        tiny one. `k`, `rounds`, `games` and `seed` shape the sampled games. `tree="map"` checks SMB on an uneven tree.

    Returns
    -------
    Report
        `passed` says whether no claim is violated, and `headline` gives the verdict in words.

    References
    ----------
    Koren, Livni and Mansour (2017). Bandits with movement costs and adaptive pricing.
    Conference on Learning Theory. docs/checks.md names the lemma behind each check.

    Examples
    --------
    >>> run_checks("smb", method="exact").passed
    True
    >>> run_checks("no-rebalancing", method="exact").passed
    False
    """
    for name in given.keys() - LAB_FIELDS.keys():
        raise InputError(f"{quoted(name)} is not a setting of the lab. It takes: {', '.join(LAB_FIELDS)}.", name)
    given = ({} if own is None else OWN_DEFAULTS) | given | {"variant": variant}
    settings = {name: field.check(given.get(name, field.default)) for name, field in LAB_FIELDS.items()}
    subject, (k, rounds, games, seed) = VARIANTS[variant], (settings[name] for name in ("k", "rounds", "games", "seed"))
    if own is not None and (variant, settings["method"]) != ("smb", "sampled"):
        raise InputError(
            "Your own learner is checked by sampling, as an SMB: give no variant or method with it.", "own"
        )
    on_a_map = settings["tree"] == MAP_TREE
    if on_a_map and (own is not None or subject.family != "smb"):
        who = subject.family.title() if own is None else "your own learner"
        raise InputError(f"Only SMB and its wrong variants are checked on a map's tree, not {who}.", "tree")
    if settings["method"] == "exact":
        return _exactly(subject, settings)
    if k & (k - 1) and not on_a_map:
        raise InputError(f"k must be a power of two from 2 to 64; got {k}.", "k")
    if games * rounds > MAX_LAB_WORK:
        raise InputError(f"games × rounds comes to {games * rounds:,}, and the limit is {MAX_LAB_WORK:,}.", "games")
    tree, losses = map_tree(k) if on_a_map else Tree(k), PROFILES[settings["profile"]][1](k)
    eta = settings["eta_scale"] * theory.smb_rate(max(tree.scaled_counts), rounds)
    if own is not None:
        code = _one_learner(own)
        return _report_on(code, play_own(code, losses, eta, rounds, games, seed, progress), settings)
    if subject.family == "staircase":
        evidence, statements = sample_laps(subject.code, k, games, seed, progress)
        return Report(settings, evidence, check_claims((evidence.games, statements)))
    if subject.family == "tracker":
        evidence, sources = sample_tracker(subject.code, k, games, seed, progress)
        return Report(settings, evidence, check_claims(*sources))

    def report_so_far(evidence: Evidence) -> None:
        if watch:
            watch(Report(settings, evidence, check_claims((evidence.games, smb_statements(evidence)))))

    evidence = sample(subject.code, tree, losses, eta, rounds, games, seed, progress, report_so_far if watch else None)
    pricing = [] if on_a_map else [sample_blocks(subject.code, k, settings["eta_scale"], rounds, games, seed)]
    return Report(settings, evidence, check_claims((games, smb_statements(evidence)), *pricing))


def map_tree(k: int) -> GroupTree:
    """The tree of k places in towns, numbered again from its left to its right."""
    return replace(laid_out("towns", k).geometry.tree(_MAP_DEPTH), leaf_arms=tuple(range(k)))


def _exactly(subject: Variant, settings: dict[str, Any]) -> Report:
    on_a_map = settings["tree"] == MAP_TREE
    losses, eta, rounds = TINY_MAP_GAME if on_a_map else TINY_GAMES[settings["tiny_game"]]
    if subject.family == "tracker":
        evidence, sources = enumerate_tracker(subject.code, len(losses), settings["seed"])
        return Report(settings, evidence, check_claims(*sources))
    if subject.family == "staircase":
        evidence, statements = enumerate_laps(subject.code, len(losses), settings["seed"])
    else:
        tree = map_tree(len(losses)) if on_a_map else Tree(len(losses))
        evidence = enumerate_games(subject.code, np.array(losses, dtype=float), eta, rounds, tree)
        statements = smb_statements(evidence) | ({} if on_a_map else enumerate_blocks(subject.code, len(losses), eta))
    return Report(settings, evidence, check_claims((None, statements)))


def _one_learner(own: Any) -> OwnCode:
    name = own.name if isinstance(own, OwnCode) else getattr(getattr(own, "func", own), "__name__", "Your learner")
    codes = own_code(own if isinstance(own, Mapping) else {name[:40]: own})
    if len(codes) != 1:
        raise InputError(f"One learner is checked at a time; got {len(codes)}.", "own")
    (code,) = codes.values()
    if code.only_sells:
        raise InputError(f"{code.name} is a seller. Only a learner, with select and update, can be checked.", "own")
    return code


def _report_on(code: OwnCode, watched: Watched, settings: dict[str, Any]) -> Report:
    checks = check_claims((watched.evidence.games, smb_statements(watched.evidence) | watched.statements))
    for name in checks:
        if lacking := watched.lacking_for(name):
            checks[name] = Check(name, [], tuple(lacking))
    return Report(settings, watched.evidence, checks, code.name, watched.departure)
