import assert from "node:assert/strict";
import test from "node:test";

import { phaseAt, split, splitPoint, without, withStart } from "../../smb_core/web/lib/phases.js";

const THREE = { starts: [0, 0.5, 0.85], rows: [[1], [2], [3]] };

test("a phase begins in the round after its share of the run", () => {
  assert.deepEqual(
    [0, 499, 500, 849, 850, 999].map((time) => phaseAt(THREE, time, 1000)),
    [0, 0, 1, 1, 2, 2],
  );
});

test("a split comes after the clock's round, or halfway if the phase ends there", () => {
  assert.equal(splitPoint(THREE, 699, 1000), 0.7);
  assert.equal(splitPoint(THREE, 499, 1000), 0.25);
  assert.equal(splitPoint(THREE, 999, 1000), 0.925);
  assert.deepEqual(split(THREE, 0.7), { starts: [0, 0.5, 0.7, 0.85], rows: [[1], [2], [2], [3]] });
});

test("there is no ninth phase, and none without a round", () => {
  const eight = { starts: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], rows: [] };
  assert.equal(splitPoint(eight, 900, 1000), null);
  assert.equal(splitPoint(without(eight, 1), 900, 1000), 0.901);
  assert.equal(splitPoint({ starts: [0, 0.9], rows: [] }, 9, 10), null);
});

test("a start keeps to its steps, and between its neighbours", () => {
  const moved = (phase, start) => withStart(THREE, phase, { start, step: 0.005, total: 1000 }).starts[phase];
  assert.deepEqual([moved(1, 0.3012), moved(1, -1), moved(1, 0.99), moved(2, 2)], [0.3, 0.005, 0.845, 0.995]);
});

test("the phase before a removed one takes its time", () => {
  assert.deepEqual(without(THREE, 1), { starts: [0, 0.85], rows: [[1], [3]] });
});
