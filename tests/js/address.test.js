import assert from "node:assert/strict";
import { test } from "node:test";
import { openingOf } from "../../smb_core/web/lib/address.js";
import { Clock } from "../../smb_core/web/lib/clock.js";
import { HistoryWriter } from "../../smb_core/web/lib/history.js";

const NOWHERE = { time: null, draw: null, zoom: "run", anchor: 0 };

for (const [page, query, position] of [
  ["overview", "k=8", {}],
  ["overview", "at=3210&day=7&round=9", { time: 3209 }],
  ["overview", "at=1e3&zoom=rounds", { time: 999, zoom: "rounds" }],
  ["overview", "span=100&start=1235", { time: 1333, zoom: "100", anchor: 1234 }],
  ["overview", "span=100&start=1235&at=1240", { time: 1239, zoom: "100", anchor: 1234 }],
  ["overview", "at=noon&span=-4&start=7&zoom=in", {}],
  ["overview", "at=2.5", {}],
  ["market", "at=50&day=7", { time: 6 }],
  ["market", "span=100&round=9", {}],
  ["round", "at=50&day=7", { time: 49 }],
  ["round", "at=50&round=9", { draw: 9 }],
]) {
  test(`where ${page}?${query} opens`, () => {
    assert.deepEqual(openingOf(query, page).position, { ...NOWHERE, ...position });
  });
}

test("an address gives the step, the switch and the part of the regret, or their defaults", () => {
  const read = (query) => {
    const { step, rebalancing, part, namesTime } = openingOf(query, "round");
    return [step, rebalancing, part, namesTime];
  };
  assert.deepEqual(read("round-step=5&round-rebalance=0&part=movement&at=1"), [5, false, "movement", true]);
  assert.deepEqual(read("round-step=6&round-rebalance=maybe"), [1, true, "regret", false]);
});

test("between two frames, the clock's frame is the earlier one", () => {
  const clock = new Clock(() => {});
  clock.position = { time: 3209, of: 4000, zoom: "run", anchor: 0 };
  assert.equal(clock.frameTime, 3209);
  clock.load({ zoom: "run", start: 0, stop: 4000, times: [0, 2999, 3499, 3999] }, 4000);
  assert.equal(clock.frameTime, 2999);
});

test("a browser that limits writes to its history gets fewer, and the last is never lost", async () => {
  const writes = [];
  let refusing = false;
  const write = (kind) => (_state, _title, href) => {
    if (refusing) throw new Error("Too many writes");
    writes.push(kind);
    globalThis.location = { href };
  };
  globalThis.location = { href: "http://127.0.0.1/" };
  globalThis.history = { pushState: write("push"), replaceState: write("replace") };
  const writer = new HistoryWriter(new AbortController().signal);
  for (let at = 1; at <= 200; at++) writer.write(`?at=${at}`);
  assert.equal(writes.length, 30);
  assert.equal(writer.url.search, "?at=200");

  refusing = true;
  writer.write("?k=12", true);
  writer.flush();
  writer.write("?k=12&at=7");
  refusing = false;
  await new Promise((written) => writer.whenWritten(written));
  assert.deepEqual([writes.slice(30), location.href], [["push"], "http://127.0.0.1/?k=12&at=7"]);
});
