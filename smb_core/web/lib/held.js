// Which moment a site shows when it is asked for one that it may not hold, and what it says then.

import { clamp, grouped, nearest } from "./numbers.js";

/** @param {CloseView} view @param {number} time */
const distance = ({ start, stop }, time) => Math.abs(clamp(time, start, stop - 1) - time);

/**
 * Of two that hold the time, the one that goes on for longer.
 * @param {CloseView[]} views @param {number} time @returns {CloseView | undefined}
 */
export function nearestView(views, time) {
  return [...views].sort((a, b) => distance(a, time) - distance(b, time) || b.stop - a.stop)[0];
}

/** @param {CloseView[]} views @param {number} time */
export const holds = (views, time) => views.some((view) => distance(view, time) === 0);

/** @param {CloseView[]} views */
function listed(views) {
  /** @type {[number, number][]} */
  const spans = [];
  for (const { start, stop } of [...views].sort((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], stop);
    else spans.push([start, stop]);
  }
  const words = spans.map(([start, stop]) => `${grouped(start + 1)}–${grouped(stop)}`);
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words[0];
}

/** In the Market or One round. @param {CloseView[]} views @param {number} time @param {string} unit @returns {Held} */
export function closeMoment(views, time, unit) {
  const view = nearestView(views, time) ?? views[0];
  const shown = clamp(time, view.start, view.stop - 1);
  const instead =
    view.page === "market"
      ? `. It holds ${unit}s ${listed(views)}.`
      : `, so this is ${unit} ${grouped(shown + 1)}, the nearest that it holds.`;
  const lacks = shown === time ? null : `cannot show ${unit} ${grouped(time + 1)}${instead}`;
  return { view, time: shown, zoom: view.zoom, lacks };
}

/**
 * In the Explorer. Someone who named a time wants it more than the zoom.
 * @param {CloseView[]} views @param {number[]} frames the whole run's times
 * @param {{time: number, zoom: string, named: boolean}} wanted @param {string} unit @returns {Held}
 */
export function overviewMoment(views, frames, { time, zoom, named }, unit) {
  const frame = frames[nearest(frames, time)];
  if (zoom === "run" && (!named || frame === time)) return { view: null, time, zoom, lacks: null };
  const atZoom = views.filter((view) => view.zoom === (zoom === "run" ? "rounds" : zoom));
  const view = nearestView(atZoom, time);
  const asked = `${unit} ${grouped(time + 1)}`;
  const close = view && { view, time: clamp(time, view.start, view.stop - 1), zoom: view.zoom };
  if (close?.time === time) return { ...close, lacks: null };
  if (close && !named)
    return { ...close, lacks: `cannot show ${asked} at this zoom. It holds ${unit}s ${listed(atZoom)}.` };

  const closer = close && Math.abs(close.time - time) <= Math.abs(frame - time);
  const shown = closer ? close : { view: null, time: frame, zoom: "run" };
  const stepwise = views.filter((one) => one.zoom === "rounds");
  const spacing = Math.round((frames[frames.length - 1] + 1) / (frames.length - 1));
  const more = stepwise.length ? `all of ${unit}s ${listed(stepwise)}` : "closer views only for its opening settings";
  const cannot = shown.time === time ? `cannot zoom in on ${asked}` : `cannot show ${asked}`;
  return { ...shown, lacks: `${cannot}. It holds one ${unit} in ${grouped(spacing)}, and ${more}.` };
}
