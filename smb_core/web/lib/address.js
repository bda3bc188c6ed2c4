// Keeps what the stage shows in the address. Only a finished change adds an entry to the history.

import { withKeptPin } from "./games.js";
import { HistoryWriter } from "./history.js";

const SETTLE_MILLISECONDS = 100;
const ROUND_STEPS = 5;
const POSITION = ["at", "zoom", "span", "start", "part", "day", "round", "round-step", "round-rebalance"];

/** @param {string} link */
export const parsed = (link) => Object.fromEntries(new URLSearchParams(link));

/**
 * Where an address opens a page, and how. What is no good in it counts as absent.
 * @param {string} query @param {Page} page @returns {Opening}
 */
export function openingOf(query, page) {
  const link = parsed(query);
  /** @param {string} name */
  const whole = (name) => (Number.isSafeInteger(Number(link[name])) ? Math.max(0, Number(link[name])) : 0);
  const at = (page === "market" && whole("day")) || whole("at");
  const draw = (page === "round" && whole("round")) || null;
  const span = page === "overview" ? whole("span") : 0;
  const anchor = span && Math.max(0, whole("start") - 1);
  const shown = at || anchor + span; // a span opens at its end
  const zoom = link.zoom === "rounds" ? "rounds" : String(span || "run");
  return {
    position: { time: shown && !draw ? shown - 1 : null, draw, zoom, anchor },
    namesTime: at > 0,
    part: link.part ?? "regret",
    step: whole("round-step") <= ROUND_STEPS ? whole("round-step") || 1 : 1,
    rebalancing: !/^(false|0)$/i.test(link["round-rebalance"]),
  };
}

/** @param {URLSearchParams} parameters @param {Remembered} changes */
function withChanges(parameters, changes) {
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) parameters.delete(name);
    else parameters.set(name, String(value));
  }
  return parameters;
}

export class Address {
  /**
   * @param {() => Remembered} remembered the stage's position @param {AbortSignal} signal @param {() => void} travelled
   */
  constructor(remembered, signal, travelled, history = new HistoryWriter(signal)) {
    this.remembered = remembered;
    this.history = history;
    this.page = location.pathname;
    /** The settings shown, spelled out. */
    this.link = "";
    /** At first, and after Back or Forward, the address leads the stage, until its picture has come. */
    this.leads = true;
    this.timer = 0;
    signal.addEventListener("abort", () => clearTimeout(this.timer));
    /** @param {PopStateEvent} event */
    const onTravel = (event) => {
      if (!event.isTrusted || location.pathname !== this.page) return;
      this.leads = true;
      travelled();
    };
    addEventListener("popstate", onTravel, { signal });
  }

  get query() {
    return withKeptPin(this.history.url.search.slice(1));
  }

  /** The address with the stage's position, and some more. @param {Remembered} more */
  parameters(more = {}) {
    const changes = { ...(this.leads ? {} : this.remembered()), ...more };
    const any = Object.values(changes).some((value) => value !== null);
    return withChanges(new URLSearchParams(any && !this.query ? this.link : this.query), changes);
  }

  soon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.write(), SETTLE_MILLISECONDS);
  }

  write(parameters = this.parameters(), newEntry = false) {
    clearTimeout(this.timer);
    if (location.pathname !== this.page || String(parameters) === String(this.history.url.searchParams)) return;
    this.history.write(`${this.page}${parameters.size ? "?" : ""}${parameters}${this.history.url.hash}`, newEntry);
  }

  /** @param {string} link */
  moveTo(link, newEntry = true) {
    const now = this.parameters();
    const position = Object.fromEntries(POSITION.map((name) => [name, now.get(name)]));
    this.write(withChanges(new URLSearchParams(link), position), newEntry);
    this.link = link;
  }

  /** @param {string} path @param {Remembered} more */
  linkTo(path, more = {}) {
    const parameters = this.parameters(more);
    return parameters.size ? `${path}?${parameters}` : path;
  }

  /** @param {string} link */
  leaveFor(link) {
    this.write();
    this.history.leaveFor(link);
  }
}
