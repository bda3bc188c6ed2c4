// Editing phases. Each function gives new ones, and leaves those that it was given as they are.

import { clamp, lastAtMost } from "./numbers.js";

export const MAX_PHASES = 8; // as in games/phases.py

/** Counted from 0, as in games/phases.py. @param {number} start a share of the run @param {number} total */
export const firstRound = (start, total) => Math.floor(start * total + 0.5);

/** @param {Phases} phases @param {number} time @param {number} total */
export function phaseAt({ starts }, time, total) {
  return lastAtMost(
    starts.map((start) => firstRound(start, total)),
    time,
  );
}

/** With no more digits than tell the rounds apart. @param {number} share @param {number} total */
const shortened = (share, total) => Number(share.toFixed(String(total).length + 1));

/**
 * Where a split at a time would start a phase: after that round, or halfway if its phase ends there anyway.
 * Null if there is no room for another.
 * @param {Phases} phases @param {number} time @param {number} total
 */
export function splitPoint(phases, time, total) {
  const phase = phaseAt(phases, time, total);
  const first = firstRound(phases.starts[phase], total);
  const stop = firstRound(phases.starts[phase + 1] ?? 1, total);
  if (phases.starts.length >= MAX_PHASES || stop - first < 2) return null;
  return shortened((time + 1 < stop ? time + 1 : Math.floor((first + stop) / 2)) / total, total);
}

/** The new phase begins as a copy. @param {Phases} phases @param {number} start @returns {Phases} */
export function split({ starts, rows }, start) {
  const phase = lastAtMost(starts, start);
  return { starts: starts.toSpliced(phase + 1, 0, start), rows: rows.toSpliced(phase + 1, 0, rows[phase]) };
}

/** The phase before it takes its time. @param {Phases} phases @param {number} phase @returns {Phases} */
export function without({ starts, rows }, phase) {
  return { starts: starts.toSpliced(phase, 1), rows: rows.toSpliced(phase, 1) };
}

/**
 * The start goes to a multiple of `step`, and keeps a step away from its neighbours.
 * @param {Phases} phases @param {number} phase @param {{start: number, step: number, total: number}} to
 * @returns {Phases}
 */
export function withStart({ starts, rows }, phase, { start, step, total }) {
  const earliest = starts[phase - 1] + step;
  const latest = (starts[phase + 1] ?? 1) - step;
  if (earliest > latest) return { starts, rows };
  return {
    starts: starts.with(phase, shortened(clamp(Math.round(start / step) * step, earliest, latest), total)),
    rows,
  };
}

/** @param {Phases} phases @param {number} phase @param {number[]} row @returns {Phases} */
export function withRow({ starts, rows }, phase, row) {
  return { starts, rows: rows.with(phase, row) };
}
