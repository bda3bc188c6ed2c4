"""The diagram's links against the paper, and what each fault leaves without support."""

import pytest

from smb_core import run_checks
from smb_core.checks.diagram import diagram, summary
from smb_core.checks.variants import VARIANTS
from smb_core.experiments.proof_parts import PARTS
from tests.checks.test_checks import checked
from tests.checks.test_own_checks import slipped

LOSS_PARTS = {"part:rest", "part:truncation", "part:variance"}


def drawn(variant, report, finished=True, pricing=True):
    return {node["name"]: node for node in diagram(variant, report, finished, pricing)}


def snapped(nodes):
    return {(link["source"], name) for name in nodes for link in nodes[name]["links"] if link["state"] == "snapped"}


def loose(nodes):
    return {name for name in nodes if nodes[name]["loose"]}


def supports(nodes, name):
    direct = {link["source"] for link in nodes[name]["links"]}
    return direct.union(*(supports(nodes, source) for source in direct))


def test_each_result_rests_on_the_lemmas_that_its_proof_in_the_paper_cites():
    nodes = drawn("smb", None)

    def lemmas(name):
        sources = (nodes[one]["source"] for one in supports(nodes, name))
        return {int(source.split()[1].removesuffix("'s")) for source in sources if source.startswith("Lemma")}

    assert lemmas("marginals") == {5, 7}
    assert lemmas("inverse_weight") == {5, 6, 7}
    assert lemmas("switching") == lemmas("all_blocks") == set()
    assert lemmas("weights") == {5}
    assert lemmas("second_moment") == lemmas("truncation") == {5, 6, 7, 8}
    assert lemmas("movement") == {8}
    assert lemmas("loss_regret") == {5, 6, 7, 8, 9, 10, 11}
    assert supports(nodes, "theorem_3") == nodes.keys() - {"theorem_3"}
    for name, part in PARTS.items():
        sources = [nodes[link["source"]]["source"].removesuffix("'s proof") for link in nodes[f"part:{name}"]["links"]]
        assert sources == [f"Lemma {number}" for number in part.lemmas]


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_check_has_a_box_of_its_own(variant):
    report = checked(variant, games=30)
    nodes = drawn(variant, report)
    assert all(nodes[name]["verdict"] == check.verdict for name, check in report.checks.items())
    cells = [(node["row"], node["column"] + i) for node in nodes.values() for i in range(node["span"])]
    assert len(cells) == len(set(cells)) and max(column for _, column in cells) <= 10


@pytest.mark.parametrize(
    ("variant", "snaps", "hangs"),
    [
        ("smb", set(), set()),
        (
            "no-rebalancing",
            {("update", "balance")},
            {"truncation", "second_moment", *LOSS_PARTS, "loss_regret", "teaching_blocks", "theorem_3"},
        ),
        ("eager-sampling", {("draw", "switching")}, {"part:movement", "theorem_3"}),
    ],
)
def test_what_snaps_and_what_hangs_loose(variant, snaps, hangs):
    nodes = drawn(variant, checked(variant, games=3000))
    assert (snapped(nodes), loose(nodes)) == (snaps, hangs)
    assert all(nodes[name]["verdict"] in ("holds", None) for name in hangs)


def test_the_summary_says_the_same():
    assert summary(diagram("no-rebalancing", checked("no-rebalancing", games=3000), True, False)) == (
        "The proof snaps from the update to balance. Left without support: truncation rate, second moment, loss regret."
    )


def test_a_bound_that_says_nothing_is_marked():
    nodes = drawn("smb", checked("smb", games=150, eta_scale=16))
    assert [name for name in nodes if nodes[name]["vacuous"]] == ["truncation", "loss_regret"]


def test_a_users_slip_snaps_the_link_from_its_step():
    nodes = drawn("smb", run_checks(own=slipped("else -balancing", "else 0"), games=10), pricing=False)
    assert ("update", "balance") in snapped(nodes) and {source for source, _ in snapped(nodes)} == {"update"}
    assert "loss_regret" in loose(nodes) and not {"switching", "movement"} & loose(nodes)


def test_verdicts_fill_in_and_end_as_the_commands():
    seen = []
    report = run_checks(games=1000, watch=seen.append)
    assert report.rows() == checked("smb", games=1000).rows()
    assert [one.evidence.games for one in seen] == [195, 390, 780]
    assert seen[1].evidence.means["switch"].values == pytest.approx(
        run_checks(games=390).evidence.means["switch"].values
    )
    early = drawn("smb", seen[0], finished=False)
    assert [early[name]["verdict"] for name in ("marginals", "inverse_weight", "all_blocks")] == [
        "holds",
        "checking",
        "checking",
    ]
