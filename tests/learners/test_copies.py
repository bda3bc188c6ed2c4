"""A restored or copied learner owns its memory: it plays on as the original would, and changes nothing else."""

import copy
import gc
import mmap
import pickle
import threading

import numpy as np
import pytest

from smb_core import SMB, Exp3, Seller, Staircase, Tracker
from tests.test_stored_pickles import play_on

PLAYERS = {
    "SMB": lambda: SMB(6, 0.02, seed=0, stretch=1),
    "Exp3": lambda: Exp3(6, 0.02, seed=0),
    "Staircase": lambda: Staircase(6, seed=0),
    "Tracker": lambda: Tracker(6, seed=0),
    **{
        f"seller-{name}": lambda name=name: Seller(name, price_list=[10, 20, 30, 40, 50], patience=2, days=5000, seed=0)
        for name in ("smb", "exp3", "exp3-epochs", "tracker", "ucb2")
    },
}
players = pytest.mark.parametrize("name", PLAYERS)


def in_mid_game(name):
    player = PLAYERS[name]()
    play_on(player, 100)
    return player


def out_of_band(player):
    buffers = []
    return pickle.dumps(player, 5, buffer_callback=buffers.append), [bytes(buffer.raw()) for buffer in buffers]


@players
def test_it_does_not_write_into_a_pickles_buffers(name):
    original = in_mid_game(name)
    stream, buffers = out_of_band(original)
    before = [buffer.hex() for buffer in buffers]
    assert play_on(pickle.loads(stream, buffers=buffers), 300) == play_on(original, 300)
    assert buffers and [buffer.hex() for buffer in buffers] == before


@players
def test_it_lets_go_of_a_read_only_file(name, tmp_path):
    """As joblib maps one. A map cannot be closed while any array rests on it."""
    original = in_mid_game(name)
    stream, buffers = out_of_band(original)
    (tmp_path / "arrays").write_bytes(b"".join(buffers))
    edges = np.cumsum([0, *map(len, buffers)])
    with (tmp_path / "arrays").open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        restored = pickle.loads(stream, buffers=np.split(np.frombuffer(mapped, np.uint8), edges[1:-1]))
        gc.collect()
    assert play_on(restored, 300) == play_on(original, 300)
    np.testing.assert_array_equal(restored.probabilities, original.probabilities)


@players
def test_a_shallow_copy_plays_on_by_itself(name):
    original, expected = in_mid_game(name), play_on(in_mid_game(name), 700)
    assert play_on(copy.copy(original), 700) == expected
    assert play_on(original, 700) == expected


def test_a_shallow_copy_shares_what_a_subclass_adds():
    class Guarded(Tracker):
        __slots__ = ("lock",)

    learner = Guarded(4, seed=0)
    learner.lock, learner.log = threading.Lock(), []
    twin = copy.copy(learner)
    assert twin.lock is learner.lock and twin.log is learner.log
