// The clock's controls and keys.

import { SPEEDS } from "../lib/clock.js";
import { button, element, Segments, setIcon, setOptions } from "../lib/dom.js";
import { capitalised, grouped } from "../lib/numbers.js";
import { ClockReading } from "./clock-reading.js";

const SPEED_OPTIONS = SPEEDS.map((speed) => ({ value: String(speed), label: `${speed} / s`, group: null }));

export class Transport {
  /**
   * Without `zooms`, its scrubber spans the whole run.
   * @param {ParentNode} parent @param {Clock} clock @param {boolean} zooms
   */
  constructor(parent, clock, zooms) {
    this.clock = clock;
    this.root = element("div", "transport", parent);
    const buttons = element("div", "buttons", this.root);
    button(buttons, "Step back", () => clock.step(-1), "back");
    this.playButton = button(buttons, "Play", () => clock.toggle(), "play");
    this.playButton.classList.add("main");
    button(buttons, "Step forward", () => clock.step(1), "forward");
    this.speed = element("select", "speed", buttons, { ariaLabel: "Speed", title: "Frames a second" });
    this.speed.onchange = () => (clock.speed = Number(this.speed.value));
    this.zooms = zooms ? new Segments(this.root, "Zoom", (zoom) => clock.setZoom(zoom)) : null;
    /** The zooms that are offered beside the whole run: lengths of time, and "rounds". */
    this.closer = ["10000", "1000", "rounds"];
    this.reading = new ClockReading(this.root, clock);
    this.scrubber = element("input", "scrubber", this.root, { type: "range", ariaLabel: "Position" });
    this.scrubber.oninput = () => clock.scrub(this.scrubber.valueAsNumber - 1);
    this.scrubber.onchange = this.scrubber.onpointerup = () => clock.release();
    this.extras = element("div", "extras", this.root);
  }

  /** @param {string} unit @param {number} time */
  show(unit, time) {
    const { clock, scrubber } = this;
    setIcon(this.playButton, clock.playing ? "Pause" : "Play", clock.playing ? "pause" : "play");
    setOptions(this.speed, SPEED_OPTIONS, String(clock.speed));
    const spans = [...new Set([...this.closer, clock.zoom].map(Number))].filter((span) => span < clock.total);
    /** @type {[string, string][]} */
    const lengths = spans.sort((a, b) => b - a).map((span) => [String(span), grouped(span)]);
    if (this.zooms) {
      this.zooms.show([["run", "Whole run"], ...lengths, ["rounds", "Round by round"]], clock.zoom);
      this.zooms.root.hidden = !this.closer.length;
    }
    this.reading.show(unit, time);
    const { start, stop } = this.zooms ? clock.timeWindow : { start: 0, stop: clock.total };
    Object.assign(scrubber, { min: start + 1, max: stop });
    if (!clock.scrubbing || this.zooms) scrubber.valueAsNumber = time + 1;
    scrubber.ariaValueText = `${capitalised(unit)} ${grouped(time + 1)} of ${grouped(clock.total)}`;
  }

  /**
   * A presenter's remote sends the page keys: one plays, also from the end, and the other goes back.
   * @param {number} stride @returns {KeyActions}
   */
  keys(stride) {
    const { clock } = this;
    const byRounds = this.zooms !== null && clock.stepwise && clock.time < clock.total - 1;
    /** @param {number} by */
    const faster = (by) => (clock.speed = SPEEDS[SPEEDS.indexOf(clock.speed) + by] ?? clock.speed);
    return {
      " ": () => clock.toggle(),
      arrowleft: () => clock.step(-stride),
      arrowright: () => clock.step(stride),
      pagedown: () => (byRounds ? clock.step(1) : clock.toggle()),
      pageup: () => (clock.stepwise ? clock.step(-1) : clock.goToExactly(clock.timeWindow.start)),
      home: () => clock.goTo(0),
      end: () => clock.goTo(clock.total - 1),
      "+": () => faster(1),
      "=": () => faster(1),
      "-": () => faster(-1),
      ...(this.zooms && { z: () => clock.setZoom(clock.zoom === "rounds" ? "run" : "rounds") }),
    };
  }
}
