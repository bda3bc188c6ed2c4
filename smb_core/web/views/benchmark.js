// The switch between the two benchmarks of regret. It is shown only where they differ.

import { button } from "../lib/dom.js";

/** @param {RegretMoment | MarketPicture | OverviewPicture} shown */
function benchmarksDiffer({ run, pinned }) {
  return run.scores.benchmarksDiffer || Boolean(pinned?.benchmarksDiffer);
}

/**
 * Whether any curve on the chart is against a moving benchmark.
 * @param {RegretMoment | MarketPicture | OverviewPicture} shown
 */
export function isMoving(shown) {
  return shown.against === "moving" && benchmarksDiffer(shown);
}

export class BenchmarkSwitch {
  /** @param {ParentNode} parent @param {Change} change */
  constructor(parent, change) {
    this.button = button(parent, "Moving benchmark", () =>
      change({ against: this.button.ariaPressed === "true" ? null : "moving" }, true),
    );
    this.button.hidden = true;
  }

  /** @param {MarketPicture | OverviewPicture} picture */
  show(picture) {
    this.button.hidden = !benchmarksDiffer(picture);
    this.button.ariaPressed = String(isMoving(picture));
    this.button.title = `Measure regret against the best ${picture.run.action} of each phase`;
  }
}
