// The actions that a learner played, over time.
// Round t fills the time from t to t + 1, and arm i the height from i to i + 1.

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
 * @param {Canvas} canvas @param {Box} box @param {{values: Numbers, bands: number, colour: string}} grid
 * @param {(value: number) => number} opacity
 */
function drawGrid(canvas, box, { values, bands, colour }, opacity) {
  const width = values.length / bands;
  const image = new ImageData(width, bands);
  values.forEach((value, i) => {
    image.data[4 * ((bands - 1 - (i % bands)) * width + Math.floor(i / bands)) + 3] = 255 * opacity(value);
  });
  const pixels = Object.assign(document.createElement("canvas"), { width, height: bands });
  const context = pixels.getContext("2d");
  if (!context) return;
  context.putImageData(image, 0, 0);
  Object.assign(context, { globalCompositeOperation: "source-in", fillStyle: colour });
  context.fillRect(0, 0, width, bands);
  canvas.ink().context.imageSmoothingEnabled = false;
  canvas.context.drawImage(pixels, box.left, box.top, box.width, box.height);
}

/** @param {Canvas} canvas @param {Box} box @param {Occupancy} occupancy @param {string} colour */
export function drawOccupancy(canvas, box, { shares, bands }, colour) {
  drawGrid(
    canvas,
    box,
    { values: shares, bands, colour },
    (share) => ((share / 65_535) * Math.min(4, bands / 2)) ** 0.7,
  );
}

/** The worse, the greyer. Draw it behind the path. @param {Canvas} canvas @param {Box} box @param {Shading} shading */
export function drawLosses(canvas, box, { losses, bands }) {
  drawGrid(
    canvas,
    box,
    { values: losses, bands, colour: canvas.theme.ink },
    (loss) => 0.03 + 0.24 * (loss / 255) ** 1.4,
  );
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
