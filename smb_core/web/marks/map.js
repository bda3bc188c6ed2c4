// A map: SMB's groups as nested outlines, the places, and a learner with its trail. Everything is listed by leaf.

import { FAINT } from "../lib/canvas.js";
import { leavesOf } from "../lib/frame.js";
import { clamp, shortened } from "../lib/numbers.js";
import { linear } from "../lib/scales.js";

const MOST_STARS = 8; // more would say nothing
const MOST_NAMES = 40;
const MOST_ROUND_DOTS = 100;

/** @param {ArrayLike<number>} flat @returns {Point[]} */
export const pairsOf = (flat) => Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);

/**
 * One scale for both directions, so that distances are true, with north up.
 * @param {(Point | DrawnPlace)[]} points @param {Box} box @returns {Scales}
 */
export function scalesFor(points, box) {
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  const [width, height] = [xs, ys].map((values) => Math.max(...values) - Math.min(...values));
  const [x, y] = [xs, ys].map((values) => (Math.max(...values) + Math.min(...values)) / 2);
  const perPixel = Math.max(width / box.width, height / box.height) || 1;
  const across = box.left + box.width / 2;
  const down = box.top + box.height / 2;
  return { x: linear([x, x + perPixel], [across, across + 1]), y: linear([y, y + perPixel], [down, down - 1]) };
}

/** @param {(Point | DrawnPlace)[]} points @param {Scales} scales @returns {Point[]} */
export const spotsOf = (points, scales) => points.map(([x, y]) => [scales.x(x), scales.y(y)]);

/** It tells two maps apart. @param {Canvas} canvas @param {Box} box */
export function drawBackground(canvas, { left, top, width, height }) {
  canvas.box(left, top, width, height, 6).grey(0.035).fill();
}

/**
 * How far a group's outline stands off its places.
 * @param {Canvas} canvas @param {TreeShape} tree @param {number} level
 */
const marginOf = ({ size }, { depth }, level) => size * (0.45 + (0.9 * level) / depth);

/** The convex hull's corners, by Andrew's monotone chain. @param {Point[]} points */
function hullOf(points) {
  /** @param {Point[]} sorted */
  const side = (sorted) => {
    /** @type {Point[]} */
    const chain = [];
    for (const [x, y] of sorted) {
      while (chain.length > 1) {
        const [[ax, ay], [bx, by]] = chain.slice(-2);
        if ((bx - ax) * (y - ay) - (by - ay) * (x - ax) > 1e-6) break;
        chain.pop();
      }
      chain.push([x, y]);
    }
    return chain.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...side(sorted), ...side(sorted.reverse())];
}

/**
 * The path of a band around one group.
 * @param {Canvas} canvas @param {Point[]} spots @param {TreeShape} tree @param {TreeNode} node
 */
export function traceGroup(canvas, spots, tree, { level, index }) {
  const members = spots.slice(...leavesOf(tree, level, index));
  const corners = hullOf(members);
  const margin = marginOf(canvas, tree, level);
  if (corners.every((corner) => String(corner) === String(members[0])))
    return canvas.mark("circle", ...members[0], margin);
  /** @param {number} i */
  const outwards = (i) => {
    const [x, y] = corners[i % corners.length];
    const [toX, toY] = corners[(i + 1) % corners.length];
    return Math.atan2(x - toX, toY - y);
  };
  canvas.context.beginPath();
  corners.forEach(([x, y], i) => canvas.context.arc(x, y, margin, outwards(i + corners.length - 1), outwards(i)));
  canvas.context.closePath();
  return canvas;
}

/**
 * Each group of several places once, at its lowest level. The root goes without saying.
 * @param {TreeShape} tree @returns {TreeNode[]}
 */
export function outlinedGroups({ depth, groups }) {
  const seen = new Set();
  return (groups ?? []).slice(0, depth).flatMap((edges, level) =>
    edges.slice(1).flatMap((stop, index) => {
      const key = `${edges[index]} ${stop}`;
      if (stop - edges[index] < 2 || seen.has(key)) return [];
      seen.add(key);
      return [{ level, index }];
    }),
  );
}

/** @param {Canvas} canvas @param {Point[]} spots @param {TreeShape} tree @param {string} colour */
export function drawGroups(canvas, spots, tree, colour) {
  for (const node of outlinedGroups(tree))
    traceGroup(canvas, spots, tree, node).ink(colour, 0.07).fill().ink(colour, 0.45).stroke(1);
}

/**
 * A place's area is its probability, but for the smallest.
 * @param {Canvas} canvas @param {number} p @param {number} spacing between places, roughly
 */
const radiusOf = ({ size, width }, p, spacing) =>
  Math.max(clamp(spacing / 7, 1, 2), Math.min(1.7 * size, width / 16) * Math.sqrt(p));

/**
 * @param {Canvas} canvas @param {Point[]} spots @param {number[]} losses @param {ArrayLike<number> | undefined} p
 * @param {Star[]} stars
 */
export function drawPlaces(canvas, spots, losses, p, stars) {
  const spacing = canvas.width / 3 / Math.sqrt(spots.length);
  const radii = spots.map((_, leaf) => radiusOf(canvas, p ? p[leaf] : 1 / spots.length, spacing));
  spots.forEach(([x, y], leaf) => {
    const radius = radii[leaf];
    const solid = 0.12 + 0.7 * losses[leaf] ** 1.5;
    // In a crowd, a dot this small may as well be a square, which is quicker to draw.
    if (radius < 2 && spots.length > MOST_ROUND_DOTS)
      return canvas.grey(solid).context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    canvas.mark("circle", x, y, radius);
    if (radius > 2.5) canvas.ink(canvas.theme.paper, 0.8).fill();
    canvas.grey(solid).fill();
    if (radius > 2.5 || losses[leaf] < 0.5) canvas.grey(0.7).stroke(0.8); // or a pale one would vanish
  });
  if (stars.length > MOST_STARS) return;
  for (const { position } of stars) {
    const leaf = Math.floor(position * spots.length);
    // On the rim, so that it covers neither a neighbour nor the learner.
    canvas.star(spots[leaf][0], spots[leaf][1] - Math.max(radii[leaf], 0.7 * canvas.size), 0.42 * canvas.size);
    canvas.ink(canvas.theme.paper).stroke(2).ink().fill();
  }
}

/**
 * Those that cover no place and no other name.
 * @param {Canvas} canvas @param {Point[]} spots @param {string[]} names
 */
export function drawNames(canvas, spots, names) {
  if (names.length > MOST_NAMES) return;
  const taken = spots.map(([x, y]) => ({ x, y, half: 0 }));
  canvas.font(0.9);
  names.forEach((name, leaf) => {
    const words = shortened(name, 13);
    const y = spots[leaf][1] + 1.1 * canvas.size;
    const half = canvas.measure(words) / 2 + 3;
    const x = Math.max(half, Math.min(spots[leaf][0], canvas.width - half));
    if (taken.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 0.9 * canvas.size))
      return;
    taken.push({ x, y, half });
    canvas.tag(words, x, y, 0.5, FAINT);
  });
}

/**
 * A share of the way along a move. Each round has its own bend, so that a move does not hide an earlier one.
 * @param {Point} from @param {Point} to @param {number} round @param {number} share @returns {Point}
 */
function along([x, y], [toX, toY], round, share) {
  const aside = 0.4 * ((0.618 * round) % 1) * share * (1 - share);
  return [x + (toX - x) * share + (toY - y) * aside, y + (toY - y) * share - (toX - x) * aside];
}

/**
 * The moves of the last rounds, fading with age. Gives where the learner is, `arrived` of the way along its last move.
 * @param {Canvas} canvas @param {Point[]} spots @param {ArrayLike<number>} trail newest first @param {string} colour
 * @param {number} round the newest's
 */
export function drawMoves(canvas, spots, trail, colour, round = trail.length, arrived = 1) {
  const stops = Array.from(trail).flatMap((leaf) => (leaf < 0 ? [] : [spots[leaf]]));
  for (let age = stops.length - 2; age >= 0; age--) {
    const from = stops[age + 1];
    const to = stops[age];
    const share = age ? 1 : arrived;
    if (from === to) continue;
    canvas.trace(Array.from({ length: 9 }, (_, i) => along(from, to, round - age, (share * i) / 8)));
    // A hairline is quicker to draw than any wider line.
    canvas.ink(colour, 1 - (0.6 * age) / trail.length).stroke(age < 3 ? 1.8 : 1);
  }
  return along(stops[1] ?? stops[0], stops[0], round, arrived);
}

/** @param {Canvas} canvas @param {Point} at @param {{colour: string, mark?: string}} learner */
export function drawTraveller(canvas, at, { colour, mark = "circle" }) {
  canvas.mark(mark, ...at, 0.38 * canvas.size);
  canvas.ink(canvas.theme.paper).stroke(3).ink(colour).fill();
}
