import assert from "node:assert/strict";
import { test } from "node:test";
import { keepGame, withGameAsLeft, withKeptPin } from "../../smb_core/web/lib/games.js";
import { pinWords } from "../../smb_core/web/views/toolbar.js";

test("a game comes back as it was left, even where there is no storage", () => {
  keepGame("game=one&k=64&pin=k%3D8");
  assert.deepEqual(withGameAsLeft({ game: "one" }), { game: "one", left: "game=one&k=64&pin=k%3D8" });
  assert.deepEqual(withGameAsLeft({ game: "new" }), { game: "new", left: null });
  assert.deepEqual(withGameAsLeft({ k: 4 }), { k: 4 });
});

test("a preset keeps its game's pin until the user lets it go", () => {
  keepGame("game=two&k=64&pin=k%3D8");
  keepGame("game=two&k=4&pin=kept");
  assert.equal(withKeptPin("game=two&k=2&pin=kept"), "game=two&k=2&pin=k%3D8");
  assert.equal(withKeptPin("game=two&k=2"), "game=two&k=2");
  keepGame("game=two&k=2");
  assert.equal(withKeptPin("game=two&k=2&pin=kept"), "game=two&k=2");
});

test("the pin's label names the one slider that differs", () => {
  const values = (adversary, k, eta) => [
    { name: "adversary", value: adversary, words: `The ${adversary}`, short: null },
    { name: "k", value: k, words: "", short: `k ${k}` },
    { name: "eta_scale", value: eta, words: "", short: `η ${eta}×` },
  ];
  const words = (pinned) => pinWords({ link: "", shown: values("needle", 8, 1), pinned });
  assert.equal(words(null).label, "Pin to compare");
  assert.deepEqual(words(values("needle", 64, 1)), {
    label: "Pinned: k 64",
    help: "Pinned: The needle, k 64. Press to let it go.",
  });
  for (const pinned of [values("needle", 8, 1), values("needle", 64, 2), values("trap", 8, 1), values("trap", 64, 1)])
    assert.equal(words(pinned).label, "Pinned");
  assert.equal(words(values("trap", 64, 2)).help, "Pinned: The trap, k 64, η 2×. Press to let it go.");
});
