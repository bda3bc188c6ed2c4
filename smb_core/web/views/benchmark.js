// The switches from the fixed benchmark of regret to the others. Each is shown only where it differs.

import { button } from "../lib/dom.js";

/** @typedef {Pick<RegretMoment, "run" | "pinned" | "against">} Charted */

const LABELS = { moving: "Moving benchmark", policy: "Policy regret" };

/** @param {Charted} charted @param {string} benchmark */
function differs({ run, pinned }, benchmark) {
  return [run.scores, pinned].some((scores) => scores?.benchmarks.includes(benchmark));
}

/** The one that was chosen, if it changes any curve on the chart. @param {Charted} charted */
export function benchmarkOf(charted) {
  return differs(charted, charted.against) ? charted.against : "fixed";
}

export class BenchmarkSwitch {
  /** @param {ParentNode} parent @param {Change} change */
  constructor(parent, change) {
    this.buttons = Object.entries(LABELS).map(([value, label]) => {
      const made = button(parent, label, () => change({ against: made.ariaPressed === "true" ? null : value }, true));
      return Object.assign(made, { value, hidden: true });
    });
  }

  get hidden() {
    return this.buttons.every(({ hidden }) => hidden);
  }

  /** @param {Charted} charted */
  show(charted) {
    const { action } = charted.run;
    for (const one of this.buttons) {
      one.hidden = !differs(charted, one.value);
      one.ariaPressed = String(benchmarkOf(charted) === one.value);
      one.title =
        one.value === "policy"
          ? `Measure regret against the best ${action} if it had been played from the start`
          : `Measure regret against the best ${action} of each phase`;
    }
  }
}
