"""Both forms of Algorithm 1, against the vectors and against each other."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from smb_core import SMB, InputError, smb_step
from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.sequence import cycling
from smb_core.learners import smb
from smb_core.tree import Tree
from tests.helpers import vectors


def state_at(p, arm, eta):
    """A compiled learner that holds `p` and has just drawn `arm`."""
    p = np.array(p)
    k = len(p)
    state = smb.new_state(Tree(k), eta)
    nodes = np.concatenate((np.zeros(k), p))
    for node in range(k - 1, 0, -1):
        nodes[node] = nodes[2 * node] + nodes[2 * node + 1]
    state.q[2:] = nodes[2:] / nodes[np.arange(2, 2 * k) // 2]
    drawn, chance = smb.draw(state, p[:arm].sum() + p[arm] / 2)
    assert drawn == arm
    return state, chance


def leaves_of(state):
    nodes = np.empty(len(state.q))
    smb.write_marginals(state, nodes)
    return nodes[len(nodes) // 2 :]


@pytest.mark.parametrize("case", vectors("steps"))
def test_printed_step_matches_vectors(case):
    step = smb_step(case["p"], case["arm"], case["loss"], case["level"], case["eta"])
    assert step.truncated is case["truncated"]
    np.testing.assert_allclose(step.p_next, case["p_next"], rtol=1e-12)
    # The vectors take the logarithm of a sum near 1 and divide it by η, which costs them this much.
    np.testing.assert_allclose(step.estimate, case["estimate"], rtol=1e-12, atol=2e-15 / case["eta"])


@pytest.mark.parametrize("case", vectors("steps"))
def test_compiled_step_matches_vectors(case):
    state, chance = state_at(case["p"], case["arm"], case["eta"])
    note = smb.learn(state, case["arm"], chance, case["loss"], 2.0 ** (case["level"] - 53))
    assert smb.unpack_notes(note) == (case["arm"], case["truncated"], case["level"])
    np.testing.assert_allclose(leaves_of(state), case["p_next"], rtol=1e-12)


@pytest.mark.parametrize(
    ("k", "stretch", "eta"), [(2, 0, 0.1), (8, 0, 0.02), (64, 0, 0.004), (5, 0, 0.02), (3, 2, 0.04)]
)
def test_compiled_follows_printed_along_a_run(k, stretch, eta):
    losses = np.random.default_rng(k).random((1500, k)) * np.linspace(0.2, 1, k)
    run = BanditRun(SMB(k, eta, seed=1, stretch=stretch), cycling(losses, 1500))
    uniforms = np.random.Generator(np.random.SFC64(1)).random((1500, 2))
    p = np.full(run.tree.leaves, 1 / run.tree.leaves)
    leaf, level, truncations = 0, run.tree.depth, 0
    for t in range(1500):
        first = leaf >> level << level
        inside = np.cumsum(p[first : first + 2**level])
        expected_leaf = first + np.searchsorted(inside, uniforms[t, 0] * inside[-1], side="right")
        trace = run.advance(1)
        leaf, truncated, level = (int(part[0]) for part in smb.unpack_notes(trace.notes))
        assert leaf == expected_leaf
        assert trace.arms[0] == run.tree.arm_of_leaf[leaf]
        step = smb_step(p, leaf, losses[t, trace.arms[0]], level, eta)
        assert step.truncated == truncated
        p, truncations = step.p_next, truncations + truncated
        assert np.all(np.abs(run.leaf_probabilities() - p) <= 1e-9 * p)
    assert 0 < truncations < 1500


def test_level_has_its_law():
    run = BanditRun(SMB(16, 0.001, seed=0), cycling(np.zeros((1, 16)), 100_000))
    counts = np.bincount(smb.unpack_notes(run.advance(100_000).notes)[2])
    assert stats.chisquare(counts, 100_000 * np.array([1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 16])).pvalue > 0.001


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.floats(0.05, 1), min_size=8, max_size=8), st.integers(0, 7), st.floats(0, 1), st.integers(0, 3))
def test_nothing_at_or_above_the_level_changes_by_a_bit(weights, arm, loss, level):
    state, chance = state_at(np.array(weights) / sum(weights), arm, 0.005)
    before = state.q.copy()
    smb.learn(state, arm, chance, loss, 2.0 ** (level - 53))
    assert np.array_equal(state.q[: 16 >> level], before[: 16 >> level])


@pytest.mark.parametrize(("eta", "learns"), [(0.25, True), (0.2501, False)])
def test_learning_stops_exactly_above_one_over_k(eta, learns):
    run = BanditRun(SMB(4, eta, seed=0), cycling(np.ones((1, 4)), 100))
    run.skip_to()
    assert np.all(run.leaf_probabilities() == 0.25) != learns


def test_printed_step_is_pure_and_finite_at_extremes():
    p = np.array([1 - 1e-12, 1e-12, 0, 0])
    step = smb_step(p, 1, 1.0, 2, 1000.0)
    assert step.truncated
    assert np.isfinite(step.balancing).all()
    assert p[1] == 1e-12


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"p": [0.5, 0.25, 0.25]}, "p"),
        ({"p": [0.5, 0.6]}, "p"),
        ({"p": [np.nan, 1]}, "p"),
        ({"p": [0, 1]}, "arm"),
        ({"arm": -1}, "arm"),
        ({"level": 2}, "level"),
        ({"loss": 1.1}, "loss"),
        ({"eta": 0}, "eta"),
    ],
)
def test_printed_step_refuses_bad_input(change, field):
    with pytest.raises(InputError, match=f"^{field} "):
        smb_step(**{"p": [0.5, 0.5], "arm": 0, "loss": 0.5, "level": 0, "eta": 0.1} | change)
