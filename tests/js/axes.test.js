import assert from "node:assert/strict";
import { test } from "node:test";

import { logTicks, ticksBetween } from "../../smb_core/web/lib/numbers.js";
import { linear, logarithmic } from "../../smb_core/web/lib/scales.js";

test("a scale places a value, and reads it back", () => {
  const upwards = linear([-10, 30], [200, 0]);
  assert.deepEqual([-10, 0, 30].map(upwards), [200, 150, 0]);
  assert.equal(upwards.invert(50), 20);

  const byPowers = logarithmic([10, 1000], [0, 80]);
  assert.equal(byPowers(100), 40);
  assert.equal(byPowers.invert(120), 10_000);
});

test("ticks are round numbers between the ends", () => {
  assert.deepEqual(ticksBetween(-130, 470, 4), [0, 200, 400]);
  assert.deepEqual(ticksBetween(0, 2, 10, 1), [0, 1, 2]);
});

test("a logarithmic axis has 1, 2 and 5 if they fit, and else only the powers of ten", () => {
  assert.deepEqual(logTicks(15, 1000, 6), [20, 50, 100, 200, 500, 1000]);
  assert.deepEqual(logTicks(10, 1000, 6), [10, 100, 1000]);
  assert.deepEqual(logTicks(110, 190, 6), [120, 140, 160, 180]);
});
