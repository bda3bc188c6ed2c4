// Tracker's laps: an arch for each, as wide as it is long, and a mark where a surprise shortened one.

import { clamp } from "../lib/numbers.js";

/** For the Key. */
export const LAPS_MEAN =
  "Each arch is one of Tracker's laps. They lengthen while all is calm. " +
  "▼ marks a surprise: an arm's loss was far from what Tracker expected, so this lap is short.";

/** @param {Canvas} canvas @param {Scale} x @param {Box} box @param {VaryingLaps} laps */
export function drawVaryingLaps(canvas, x, box, { bounds, surprises }) {
  const { left, top, width, height } = box;
  const { size, context } = canvas;
  const radii = bounds.slice(1).map((stop, i) => (x(stop) - x(bounds[i])) / 2);
  // So that narrow arches show.
  const steepness = clamp((0.5 * height) / radii.reduce((a, b) => Math.max(a, b)), 1, 2.5);
  canvas.within(box, () => {
    context.beginPath();
    radii.forEach((radius, i) => {
      const rise = Math.min(steepness * radius, 0.9 * height);
      context.ellipse(x(bounds[i]) + radius, top + height, radius, rise, 0, Math.PI, 0);
    });
    canvas.grey(0.55).stroke(1); // not filled, since grey stands for loss
  });
  for (const time of surprises) {
    canvas.ink().mark("triangle-down", x(time), top + 0.3 * size, 0.26 * size);
    canvas.fill();
  }
  // Named once, in the first gap that has room.
  const room = canvas.font(0.9).measure("surprise") + 1.2 * size;
  const named = surprises.find((time, i) => x(time) - (i ? x(surprises[i - 1]) : left) > room);
  const last = surprises.at(-1);
  if (named !== undefined) canvas.tag("surprise", x(named) - 0.4 * size, top + 0.55 * size);
  else if (last !== undefined && left + width - x(last) > room)
    canvas.tag("surprise", x(last) + 0.4 * size, top + 0.55 * size, 0);
}
