import assert from "node:assert/strict";
import { test } from "node:test";

import { bandsOf, extentOf } from "../../smb_core/web/marks/pile.js";

test("the first layer lies on top, and what is negative hangs below zero", () => {
  const layers = [
    { colour: "", values: [5, -1] },
    { colour: "", values: [2, -3] },
    { colour: "", values: [-4, 6] },
  ];
  const [first] = bandsOf(layers);
  assert.deepEqual(first.above.flat(), [2, 6, 7, 6]);
  assert.deepEqual(first.below.flat(), [-4, -3, -4, -4]);
  assert.deepEqual(extentOf(layers), [-4, 7]);
});
