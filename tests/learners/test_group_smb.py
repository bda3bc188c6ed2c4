import math
from copy import deepcopy

import numpy as np
import pytest

from smb_core import SMB
from smb_core.checks import variants
from smb_core.learners import base, group_smb, printed
from smb_core.learners.group_smb import GroupSMB
from smb_core.learners.smb import unpack_notes
from smb_core.learners.wrong import EAGER_SAMPLING, NO_REBALANCING, REAL, UNIFORM_MIXING, WrongSMB
from smb_core.tree import GroupTree

# Each row names every place's group at one level. Place 1 is alone below the root; 0 and 3 are a group twice.
FIVE = [[0, 1, 2, 3, 4], [0, 1, 2, 0, 3], [0, 1, 2, 0, 2], [0, 0, 0, 0, 0]]
CROWD = [np.arange(1003), np.maximum(np.arange(1003), 999), np.arange(1003) // 1002, np.zeros(1003, int)]
COINCIDING = [[0, 1, 2], [0, 0, 0], [0, 0, 0], [0, 0, 0]]


def random_groups(seed):
    rng = np.random.default_rng(seed)
    rows = [np.arange(rng.integers(5, 14))]
    for _ in range(rng.integers(1, 5)):
        count = rows[-1].max() + 1
        rows.append(np.unique(rng.integers(count, size=count)[rows[-1]], return_inverse=True)[1])
    return [*rows, np.zeros_like(rows[0])]


SMALL = {"five": FIVE, "coinciding": COINCIDING, **{f"random-{seed}": random_groups(seed) for seed in range(6)}}


def on_each(trees):
    return pytest.mark.parametrize("groups", trees.values(), ids=trees)


def tree_of(groups):
    """Siblings are shuffled, so that a place and its leaf have different numbers."""
    return GroupTree.of(groups, np.random.default_rng(0).random(len(groups[0])))


def coins_for(level):
    """The uniform number whose first negative sign is at this level."""
    return 2.0 ** (level - 53)


def paper_step(groups, p, played, loss, signs, eta):
    """Steps 3 to 5 of Algorithm 1, on places and their groups' names alone."""
    places, levels = range(len(p)), range(len(signs))

    def group(d, i):
        return [j for j in places if groups[d][j] == groups[d][i]]

    def mass(d, i):
        return sum(p[j] for j in group(d, i))

    if any(mass(d, played) < 2**d * eta for d in levels):
        return p, True
    bars = [[loss / p[i] if i == played else 0 for i in places]]
    for d in levels[1:]:
        weighted = [p[j] * math.exp(-eta * (1 + signs[d - 1]) * bars[-1][j]) for j in places]
        bars.append([-math.log(sum(weighted[j] for j in group(d, i)) / mass(d, i)) / eta for i in places])
    weights = [p[i] * math.exp(-eta * (bars[0][i] + sum(signs[d] * bars[d][i] for d in levels))) for i in places]
    return np.array(weights) / sum(weights), False


@on_each(SMALL)
def test_the_printed_update_is_the_papers_on_uneven_trees(groups):
    tree, rng, truncations = tree_of(groups), np.random.default_rng(1), set()
    for _ in range(60):
        p, place, loss = rng.dirichlet(np.ones(tree.arms)), rng.integers(tree.arms), rng.random()
        signs, eta = rng.choice([1, -1], tree.depth, p=[0.7, 0.3]).tolist(), 10 ** rng.uniform(-3, -0.5)
        step = printed.step_on(tree, tree.spread(p), tree.first_leaf[place], loss, [*signs, -1].index(-1), eta)
        expected, truncated = paper_step(groups, p, place, loss, signs, eta)
        np.testing.assert_allclose(tree.gather(step.p_next), expected, rtol=1e-11)
        assert step.truncated == truncated
        truncations.add(truncated)
    assert truncations == {False, True}


def play_beside_the_printed_update(learner, code, rounds):
    """Gives the levels of the rounds that were not truncated, and the number that were."""
    tree, state, rng = learner.tree, learner.state, np.random.default_rng(2)
    p, leaves, levels, truncations = np.full(tree.arms, 1 / tree.arms), range(tree.arms), set(), 0
    np.testing.assert_allclose(learner.leaf_probabilities(), p, rtol=1e-13)
    for _ in range(rounds):
        p, u, loss, level = learner.leaf_probabilities(), rng.random(), rng.random(), rng.integers(tree.depth + 1)
        place, chance = base.draw(state, u)
        inside = np.cumsum(p[leaves])
        leaf = leaves[np.searchsorted(inside, u * inside[-1])]
        assert (place, chance) == (tree.leaf_arms[leaf], pytest.approx(p[leaf], rel=1e-11, abs=0))

        note = base.learn(state, place, chance, loss, coins_for(level))
        step = np.array([leaf]), np.array([loss]), np.array([level])
        (expected,), (truncated,) = variants.step_many(code, p[None], *step, learner.eta, tree)
        np.testing.assert_allclose(learner.leaf_probabilities(), expected, rtol=1e-10, atol=1e-90)
        assert unpack_notes(note) == (leaf, truncated, level)
        leaves = tree.subtree(leaf, tree.depth if code == EAGER_SAMPLING else level)
        levels, truncations = levels if truncated else levels | {level}, truncations + truncated
    return levels, truncations


@on_each(SMALL | {"crowd": CROWD})
def test_each_round_is_the_printed_one(groups):
    tree = tree_of(groups)
    levels, _ = play_beside_the_printed_update(GroupSMB(tree, 0.2 * tree.greatest_eta), REAL, 100)
    _, truncations = play_beside_the_printed_update(GroupSMB(tree, 0.9 * tree.greatest_eta), REAL, 100)
    assert levels == set(range(tree.depth + 1)) and 0 < truncations < 100


@pytest.mark.parametrize("code", [REAL, NO_REBALANCING, UNIFORM_MIXING, EAGER_SAMPLING])
@on_each({name: SMALL[name] for name in ("five", "random-0", "random-1")})
@pytest.mark.parametrize("share_of_greatest_eta", [0.1, 0.9])
def test_each_wrong_variant_plays_as_the_lab_prints_it(groups, code, share_of_greatest_eta):
    tree = tree_of(groups)
    learner = WrongSMB(code, tree, share_of_greatest_eta * tree.greatest_eta)
    assert max(play_beside_the_printed_update(learner, code, 60)[0]) > 0


@on_each(SMALL)
def test_draws_follow_p_within_the_last_group(groups):
    learner, rng, grid = GroupSMB(tree_of(groups), 0.01, seed=3), np.random.default_rng(3), 400
    for level, names in enumerate(np.array(groups)):
        for _ in range(20):
            learner.select()
            learner.update(rng.random())
        place, chance = group_smb.draw(learner.state, rng.random())
        group_smb.learn(learner.state, place, chance, 1.0, coins_for(level))
        allowed = learner.probabilities * (names == names[place])
        drawn = [group_smb.draw(learner.state, (n + 0.5) / grid)[0] for n in range(grid)]
        shares = np.bincount(drawn, minlength=learner.k) / grid
        np.testing.assert_allclose(shares, allowed / allowed.sum(), atol=1 / grid)
        ends = [group_smb.draw(learner.state, u)[0] for u in (0.0, 1 - 2.0**-53)]
        assert set(names[drawn + ends]) == {names[place]}


def enumerated(learner, losses, rounds):
    """For each round, E[1{i_t = i}/p_t(i)], the switch rate at each level, and the chance of truncation."""
    groups, order, depth = np.array(FIVE), learner.tree.order, len(FIVE) - 1
    weights, switches, truncation = np.zeros((rounds, 5)), np.zeros((rounds, depth + 1)), np.zeros(rounds)

    def follow(before, t, reached, previous, free):
        p = before.probabilities
        allowed = order[groups[free, order] == groups[free, previous]]
        shares = p[allowed] / p[allowed].sum()
        for expected, share, end in zip(allowed, shares, np.cumsum(shares), strict=True):
            # Both ends of its share of the uniform numbers give this place, so that share is its true chance.
            for u in (end - share + 1e-12, end - 1e-12):
                place, chance = base.draw(before.state, u)
                assert place == expected
            weights[t, place] += reached * share / chance
            switches[t] += reached * share * (groups[:, place] != groups[:, previous])
            for level in range(depth + 1 if t + 1 < rounds else 0):
                after, further = deepcopy(before), reached * share * 0.5 ** min(level + 1, depth)
                note = base.learn(after.state, place, chance, losses[place], coins_for(level))
                truncation[t] += further * unpack_notes(note)[1]
                follow(after, t + 1, further, place, level)

    follow(learner, 0, 1.0, 0, depth)
    return weights, switches[1:], truncation


def test_every_choice_on_five_places_gives_unit_weights_and_rare_switches():
    weights, switches, truncation = enumerated(GroupSMB(tree_of(FIVE), 0.045), [1, 0.7, 0.5, 0, 1], 4)
    np.testing.assert_allclose(weights, 1, atol=1e-12)
    assert np.all(switches <= 0.5 ** np.arange(1, 5)) and np.all(switches[:, :-1] > 0)
    assert 0 < truncation.max() < 0.5


def test_the_same_enumeration_exposes_a_plain_update():
    weights, _, _ = enumerated(WrongSMB(NO_REBALANCING, tree_of(FIVE), 0.045), [1, 0.7, 0.5, 0, 1], 3)
    assert np.abs(weights - 1).max() > 0.05


@pytest.mark.parametrize("depth", [1, 3, 6])
def test_on_a_complete_binary_tree_it_plays_as_smb(depth):
    """At so high a rate, a difference in the last bit would grow until the two part."""
    k = 2**depth
    tree = GroupTree.of([np.arange(k) >> level for level in range(depth + 1)], np.arange(k))
    learners = GroupSMB(tree, 0.1 / k, seed=4), SMB(k, 0.1 / k, seed=4)
    for losses in np.random.default_rng(4).random((2000, k)):
        place, arm = (learner.select() for learner in learners)
        assert place == arm
        for learner in learners:
            learner.update(losses[arm])
    assert np.array_equal(learners[0].probabilities, learners[1].probabilities)


def test_a_round_touches_few_of_a_thousand_children():
    learner = GroupSMB(tree_of(CROWD), 1e-5)
    for u in np.linspace(0, 1, 50, endpoint=False):
        before = learner.state.q.copy()
        group_smb.learn(learner.state, *group_smb.draw(learner.state, u), 1.0, coins_for(3))
        assert 0 < np.count_nonzero(learner.state.q != before) <= 2 * (10 + 2 + 1)  # a pair for each halving
