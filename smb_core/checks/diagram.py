"""Which claim's proof uses which, and so what a violated claim leaves without support."""

from typing import NamedTuple, TypedDict

from smb_core.checks.catalogue import CLAIMS
from smb_core.checks.judging import HOLDS, UNCHECKED, VIOLATED
from smb_core.checks.report import Report
from smb_core.checks.variants import VARIANTS
from smb_core.experiments.proof_parts import PARTS

CHECKING, CHANGED, UNCHANGED = "checking", "changed", "unchanged"  # in place of a verdict
INTACT, SNAPPED, LOOSE = "intact", "snapped", "loose"


class Place(NamedTuple):
    """On a grid of ten columns, counted from 1."""

    row: int
    column: int
    rests_on: tuple[str, ...] = ()
    span: int = 2


# Each comes after all that it rests on. A link that others imply is left out, such as from the coins to Lemma 10.
_THEOREM_4 = {
    "draw": Place(1, 1),
    "level_law": Place(1, 3),
    "update": Place(1, 7),
    "balance": Place(2, 5, ("update",)),
    "balancing": Place(2, 9, ("update",)),
    "marginals": Place(3, 5, ("balance", "balancing")),
    "switching": Place(4, 1, ("draw", "level_law")),
    "inverse_weight": Place(4, 5, ("draw", "level_law", "marginals")),
    "truncation": Place(5, 5, ("inverse_weight",)),
    "bias": Place(5, 3, ("inverse_weight", "truncation")),
    "second_moment": Place(5, 7, ("inverse_weight", "balancing")),
    "weights": Place(5, 9, ("balancing",)),
    "part:movement": Place(6, 1, ("switching",)),
    "part:rest": Place(6, 3, ("bias",)),
    "part:truncation": Place(6, 5, ("truncation",)),
    "part:variance": Place(6, 7, ("second_moment", "weights")),
    "part:finding": Place(6, 9, ("weights",)),
    "movement": Place(7, 1, ("part:movement",)),
    "loss_regret": Place(7, 5, ("part:rest", "part:truncation", "part:variance", "part:finding"), span=4),
}
_THEOREM_3 = {
    "teaching_blocks": Place(8, 2, ("movement", "loss_regret"), span=3),
    "all_blocks": Place(8, 8, span=3),
    "theorem_3": Place(8, 5, ("teaching_blocks", "all_blocks"), span=3),
}
_STEPS = ("draw", "level_law", "update")  # the algorithm itself


class DiagramLink(TypedDict):
    source: str
    state: str


class DiagramNode(TypedDict):
    name: str
    source: str
    title: str
    row: int
    column: int
    span: int
    verdict: str | None  # only a claim has one
    vacuous: bool  # no algorithm could break its bound at these settings
    loose: bool  # it is not violated, but its proof uses a claim that is
    colour: str | None  # a part's
    links: list[DiagramLink]


class DiagramData(TypedDict):
    nodes: list[DiagramNode]
    opened: str | None
    summary: str
    busy: bool


def diagram(variant: str, report: Report | None, finished: bool, pricing: bool) -> list[DiagramNode]:
    """`report` is on the games so far. Our own learners' claims have no links, since only SMB has a published proof."""
    if VARIANTS[variant].family == "smb":
        places = _THEOREM_4 | (_THEOREM_3 if pricing else {})
    else:
        names = report.checks if report else ()
        places = {name: Place(1 + i // 2, 1 + i % 2 * 5, span=5) for i, name in enumerate(names)}
    nodes: dict[str, DiagramNode] = {}
    for name, place in places.items():
        verdict = _verdict(name, variant, report, finished) if name in CLAIMS else None
        links: list[DiagramLink] = [
            {"source": source, "state": _link_state(nodes[source], verdict)} for source in place.rests_on
        ]
        source, title, colour = _label(name)
        nodes[name] = {
            "name": name,
            "source": source,
            "title": title,
            "row": place.row,
            "column": place.column,
            "span": place.span,
            "verdict": verdict,
            "vacuous": report is not None and name in report.checks and report.checks[name].vacuous,
            "loose": verdict != VIOLATED and any(link["state"] == LOOSE for link in links),
            "colour": colour,
            "links": links,
        }
    return list(nodes.values())


def summary(nodes: list[DiagramNode]) -> str:
    """What the links show, in words."""
    titles = {node["name"]: node["title"].lower() for node in nodes}
    snapped = [
        f"from {titles[link['source']]} to {titles[node['name']]}"
        for node in nodes
        for link in node["links"]
        if link["state"] == SNAPPED
    ]
    loose = [titles[node["name"]] for node in nodes if node["loose"] and node["verdict"]]
    words = f"The proof snaps {' and '.join(snapped)}." if snapped else "No link of the proof has snapped."
    return f"{words} Left without support: {', '.join(loose)}." if loose else words


def _verdict(name: str, variant: str, report: Report | None, finished: bool) -> str:
    if report and name in report.checks:
        verdict = report.checks[name].verdict
        return verdict if finished or verdict in (HOLDS, VIOLATED) else CHECKING
    if name == VARIANTS[variant].changed_step:
        return CHANGED
    if report and name in _STEPS:
        return UNCHANGED
    return UNCHECKED if finished else CHECKING


def _link_state(source: DiagramNode, verdict: str | None) -> str:
    if source["name"] in _STEPS and source["verdict"] in (CHANGED, VIOLATED) and verdict == VIOLATED:
        return SNAPPED
    return LOOSE if source["verdict"] == VIOLATED or source["loose"] else INTACT


def _label(name: str) -> tuple[str, str, str | None]:
    if name in CLAIMS:
        return "SMB's rule" if name in _STEPS else CLAIMS[name].source, CLAIMS[name].title, None
    if name == "theorem_3":
        return "Theorem 3", "Regret in pricing", None
    part = PARTS[name.removeprefix("part:")]
    return "", part.label, part.colour
