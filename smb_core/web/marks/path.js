// The actions that a learner played, over time.
// Round t fills the time from t to t + 1, and arm i the height from i to i + 1.

import { channels } from "../lib/canvas.js";
import { drawVaryingLaps } from "./laps.js";

/**
 * @param {Canvas} canvas @param {Scales} scales @param {StepsData} steps @param {number} stop @param {string} colour
 */
export function drawSteps(canvas, { x, y }, { times, arms }, stop, colour) {
  /** @type {Point[]} */
  const corners = [];
  arms.forEach((arm, i) => corners.push([x(times[i]), y(arm + 0.5)], [x(times[i + 1] ?? stop), y(arm + 0.5)]));
  const crowded = times.length > (x(stop) - x(times[0])) / 3;
  canvas.ink(colour).trace(corners);
  canvas.stroke(crowded ? 0.6 : 0.11 * canvas.size);
  if (!crowded) return;
  // A long stay would be lost among the thin moves.
  for (let i = 0; i < corners.length; i += 2) {
    if (corners[i + 1][0] - corners[i][0] > 3)
      canvas.segment(...corners[i], ...corners[i + 1]).stroke(0.15 * canvas.size);
  }
}

/**
 * A pixel for each slice of time and band of arms.
 * @param {Canvas} canvas @param {Box} box @param {Occupancy} occupancy @param {string} colour
 */
export function drawOccupancy(canvas, box, { shares, bands }, colour) {
  const width = shares.length / bands;
  const rgb = channels(colour);
  const image = new ImageData(width, bands);
  shares.forEach((share, i) => {
    const pixel = 4 * ((bands - 1 - (i % bands)) * width + Math.floor(i / bands));
    image.data.set(rgb, pixel);
    image.data[pixel + 3] = 255 * ((share / 65_535) * Math.min(4, bands / 2)) ** 0.7;
  });
  const pixels = Object.assign(document.createElement("canvas"), { width, height: bands });
  pixels.getContext("2d")?.putImageData(image, 0, 0);
  canvas.ink().context.imageSmoothingEnabled = false;
  canvas.context.drawImage(pixels, box.left, box.top, box.width, box.height);
}

/**
 * Rests are shaded. Staircase's laps begin at dotted lines, and each of Tracker's is an arch. Draw them over the path.
 * @param {Canvas} canvas @param {Scale} x @param {Box} box @param {Laps} laps @param {string} colour
 */
export function drawLaps(canvas, x, box, { starts, rests, varying }, colour) {
  const { top, height } = box;
  canvas.ink(colour, 0.25);
  for (const [from, to] of rests) {
    if (!varying || x(to) - x(from) >= 1) canvas.context.fillRect(x(from), top, Math.max(1, x(to) - x(from)), height);
  }
  if (varying) return drawVaryingLaps(canvas, x, box, varying);
  canvas.grey(0.55);
  for (const start of starts) canvas.segment(x(start), top, x(start), top + height).stroke(1, [2, 3]);
}
