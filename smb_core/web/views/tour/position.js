// Where the tour stands: a step, and its state. Before a class, each press shows a little more, and can be undone.

import { keep, recalled } from "../../lib/memory.js";
import { ArmsGame } from "./arms-game.js";
import { ChaseGame } from "./chase-game.js";
import { CoinsGame } from "./coins-game.js";
import { ShopGame } from "./shop-game.js";
import { Stops } from "./stops.js";

const CUE = "tour_cue";

/** @typedef {Activity<any>} AnyActivity */

/** @param {NonNullable<TourStep["content"]>} content @returns {AnyActivity} */
function activityOf(content) {
  if (content.kind === "arms") return new ArmsGame(content);
  if (content.kind === "chase") return new ChaseGame(content);
  if (content.kind === "shop") return new ShopGame(content);
  if (content.kind === "coins") return new CoinsGame(content);
  return new Stops(content);
}

/**
 * The last state before a cue, of those that a presenter's presses go through.
 * @param {AnyActivity} activity @param {number} cue @returns {StepState | null}
 */
function scriptedBefore(activity, cue) {
  let last = null;
  for (let state = activity.first; state && state.cue < cue; state = activity.after(state)) last = state;
  return last;
}

export class TourPosition {
  /** @param {TourStep[]} steps @param {TourAddress} address */
  constructor(steps, address) {
    this.steps = steps;
    this.address = address;
    this.presenting = false;
    this.index = 0;
    /** Null while the step is being computed. @type {AnyActivity | null} */
    this.activity = null;
    /** @type {StepState} */
    this.state = { cue: 0 };
    /** The state to open with, once the step has its content. @type {(activity: AnyActivity) => StepState | null} */
    this.opening = () => null;
    /** Where each of the presenter's presses began. @type {{index: number, state: StepState}[]} */
    this.undo = [];
  }

  get step() {
    return this.steps[this.index];
  }

  get revealed() {
    return !this.presenting || !this.activity || this.state.cue >= 0;
  }

  get atStart() {
    return this.index === 0 && !(this.presenting && (this.undo.length > 0 || this.earlier));
  }

  get atEnd() {
    return this.index === this.steps.length - 1 && !(this.presenting && this.later);
  }

  get earlier() {
    return this.activity && scriptedBefore(this.activity, this.state.cue);
  }

  get later() {
    return this.activity?.after(this.state);
  }

  /** A talk leaves a reader's games alone, and they do not spoil it. */
  get memoryName() {
    return `${this.presenting ? "talk" : "tour"}-${this.step.topic}`;
  }

  /** Open what the address names, by today's name or by a former one. */
  follow() {
    const parameters = this.address.read();
    const name = parameters.get("topic") ?? parameters.get("step") ?? "";
    const index = this.steps.findIndex(({ topic, formerly }) => topic === name || Object.hasOwn(formerly, name));
    const former = this.steps[index]?.formerly[name];
    this.undo = [];
    this.open(Math.max(0, index), (activity) => this.resumed(activity, former));
    // The address then says what a former name stood for, so that the step is found again as it was left.
    const renamed = this.activity && Object.keys(former ?? {}).length > 0;
    if (renamed || (!this.presenting && parameters.has(CUE))) this.remember();
  }

  /** @param {AnyActivity} activity @param {Record<string, string>} values for its controls, over the address's */
  resumed(activity, values = {}) {
    const parameters = new URLSearchParams({ ...Object.fromEntries(this.address.read()), ...values });
    const cue = Number((this.presenting && parameters.get(CUE)) || activity.first.cue);
    const kept = recalled(this.memoryName, null);
    const fits = !this.presenting || kept?.cue === cue;
    return activity.resumed(scriptedBefore(activity, cue + 1) ?? activity.first, parameters, fits ? kept : null);
  }

  /** The steps again, of which more may have their content. @param {TourStep[]} steps */
  load(steps) {
    this.steps = steps;
    if (this.activity || !this.step.content) return;
    this.open(this.index, this.opening);
    if (this.presenting) this.remember();
  }

  /** @param {number} index @param {TourPosition["opening"]} opening */
  open(index, opening) {
    this.index = index;
    this.opening = opening;
    this.activity = this.step.content && activityOf(this.step.content);
    if (this.activity) this.state = opening(this.activity) ?? this.activity.first;
  }

  /** @param {number} index @param {TourPosition["opening"]} opening */
  enter(index, opening) {
    const newEntry = index !== this.index;
    this.open(index, opening);
    this.remember(newEntry);
  }

  /** A reader finds a step as she left it, and a presenter at its beginning. @param {number} index */
  go(index) {
    this.undo = [];
    this.enter(index, (activity) => (this.presenting ? activity.first : this.resumed(activity)));
  }

  /** @param {StepState} state */
  change(state) {
    this.state = state;
    this.remember();
  }

  forward() {
    if (this.atEnd) return;
    if (!this.presenting) return this.go(this.index + 1);
    if (!this.activity) return; // a press must not skip a step that is still being computed
    const { index, state, later } = this;
    this.undo.push({ index, state });
    if (later) this.change(later);
    else this.enter(index + 1, (activity) => activity.first);
  }

  /** With no press to undo, as after a reload, it goes back through the presenter's script. */
  back() {
    if (this.atStart) return;
    if (!this.presenting) return this.go(this.index - 1);
    const { index, state } = this.undo.pop() ?? { index: this.index, state: this.earlier };
    if (!state) this.enter(index - 1, (activity) => scriptedBefore(activity, Infinity));
    else if (index === this.index) this.change(state);
    else this.enter(index, () => state);
  }

  /** A talk's address holds only the step in view, so that nothing of a rehearsal lingers. */
  remember(newEntry = false) {
    const { activity, state, presenting } = this;
    const parameters = this.address.read();
    for (const name of [...parameters.keys()]) {
      if (name === "step" || name === CUE || (presenting && name.startsWith("tour_"))) parameters.delete(name);
    }
    parameters.set("topic", this.step.topic);
    if (activity) {
      for (const [name, value] of Object.entries(activity.parametersOf?.(state) ?? {})) {
        if (value === null) parameters.delete(name);
        else parameters.set(name, value);
      }
      if (presenting && state.cue !== activity.first.cue) parameters.set(CUE, String(state.cue));
      keep(this.memoryName, state);
    }
    this.address.write(parameters, newEntry);
  }
}
