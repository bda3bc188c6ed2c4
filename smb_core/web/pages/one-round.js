// One round: the five steps of Algorithm 1, forwards and back, with rebalancing and without.

import { button, element, Segments, setIcon, setText } from "../lib/dom.js";
import { grouped } from "../lib/numbers.js";
import { ByHand, takingOver } from "../views/by-hand.js";
import { ClockReading } from "../views/clock-reading.js";
import { millisecondsOf, RoundView, STEPS } from "../views/round.js";
import { Stage } from "./stage.js";

const LAST = STEPS.length - 1;
const READING_MILLISECONDS = 1800;
/** Each button, and why it may have nowhere to go. */
const JUMPS = {
  learns: ["Next round that learns", "No later round changes any probability."],
  far: ["Next far move", "No later round crosses to the other half of the tree."],
  truncated: ["Next truncated round", "No later round is truncated. A larger η makes that more common."],
};

/** @extends {Stage<RoundPicture>} */
export class OneRound extends Stage {
  /** @param {ParentNode} parent @param {Host} host */
  constructor(parent, host) {
    super(parent, host, "one-round");
    this.clock.zoom = "rounds";
    this.step = 0;
    this.rebalancing = true;
    /** Whether the user has stepped or switched. */
    this.used = false;
    /** The timer of the next step, while it plays. */
    this.timer = 0;
    /** Whether the step is to happen when its picture is up. */
    this.due = false;
    /** The Explorer's time, if the user came from there, until the clock moves. @type {number | null} */
    this.explorerTime = null;
    this.view = new RoundView(this.board);
    this.surfaces = [this.view.surface];

    const steps = element("div", "transport", this.board);
    const buttons = element("div", "buttons", steps);
    button(buttons, "Back", () => this.move(-1));
    this.playButton = button(buttons, "Play", () => this.toggle(), "play");
    button(buttons, "Next", () => this.move(1)).classList.add("main");
    this.menu = new Segments(steps, "Step", (step) => this.choose(Number(step)));
    const label = element("label", "switch", steps);
    this.switch = element("input", "", label, { type: "checkbox", role: "switch", onchange: () => this.rebalance() });
    label.append("Rebalancing");
    this.handButton = button(element("div", "extras", steps), "Set it by hand", () => this.takeOver());
    this.handButton.hidden = !host.live;

    const rounds = element("div", "transport", this.board);
    this.reading = new ClockReading(rounds, this.clock);
    this.jumpRow = element("div", "buttons jumps", rounds);
    this.jumps = Object.entries(JUMPS).map(([kind, [words, none]]) => ({
      kind,
      none,
      button: button(this.jumpRow, words, () => this.jump(kind, none)),
    }));
    this.byHand = new ByHand(rounds, host.change);
    this.listening.signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  /** @returns {Remembered} */
  get remembered() {
    if (!this.used) return super.remembered;
    return {
      ...super.remembered,
      "round-step": this.step ? this.step + 1 : null,
      "round-rebalance": this.rebalancing ? null : "false",
    };
  }

  /** @param {Opening} opening @param {RoundPicture} picture */
  open(opening, picture) {
    super.open(opening, picture);
    this.clock.position = { time: picture.time, of: picture.total, zoom: "rounds", anchor: 0 };
    Object.assign(this, { step: opening.step - 1, rebalancing: opening.rebalancing, used: false, due: true });
  }

  /** @param {RoundPicture} picture */
  show(picture) {
    const { start, stop, total, unit, warning, tails, round } = picture;
    this.clock.load({ zoom: "rounds", start, stop, times: [start] }, total);
    let { caption } = picture;
    const from = this.clock.touched ? null : this.explorerTime;
    if (from !== null && (from < start || from >= stop))
      caption = `You were at ${unit} ${grouped(from + 1)}; this is a nearby one in which more happens. ${caption}`;
    this.describe({ title: "", rule: "", caption, warning });
    this.handButton.ariaPressed = String(tails !== null);
    this.jumpRow.hidden = tails !== null;
    this.byHand.root.hidden = tails === null;
    if (tails !== null) this.byHand.show(round, tails);
    for (const { kind, none, button } of this.jumps) {
      button.title = picture.jumps?.[kind] === null ? none : "";
      button.hidden = Boolean(picture.jumps && !(kind in picture.jumps));
    }
    super.show(picture);
  }

  /** @param {RoundPicture} picture */
  render({ round, unit }) {
    setText(this.sentence, this.view.show(round, this.step, this.rebalancing));
    if (this.due && this.clock.covered) {
      this.due = false;
      this.view.animate();
    }
    this.menu.show(
      STEPS.map((name, step) => [String(step), `${step + 1} ${name}`]),
      String(this.step),
    );
    setIcon(this.playButton, this.timer ? "Pause" : "Play", this.timer ? "pause" : "play");
    this.switch.checked = this.rebalancing;
    this.reading.show(unit, this.clock.time);
  }

  /** @param {number} step @param {number} time */
  goTo(step, time = this.clock.time) {
    this.step = step;
    this.due = true;
    if (time === this.clock.time) this.onClock(true);
    else this.clock.goTo(time);
  }

  /** What the user chooses ends the playing. @param {number} step @param {number} time */
  choose(step, time = this.clock.time) {
    clearTimeout(this.timer);
    this.timer = 0;
    this.used = true;
    this.goTo(step, time);
  }

  /** Past either end it goes on into the next round, or back into the last. @param {1 | -1} by */
  move(by) {
    if (!this.picture || !this.clock.covered) return;
    const { start, stop, total, tails } = this.picture;
    const step = this.step + by;
    if (step >= 0 && step <= LAST) this.choose(step);
    else if (by > 0) this.choose(0, tails === null && stop < total ? stop : this.clock.time);
    else if (tails === null && start > 0) this.choose(LAST, start - 1);
  }

  /** @param {string} kind @param {string} none */
  jump(kind, none) {
    const time = this.picture?.jumps?.[kind];
    if (time === null) setText(this.sentence, none);
    else if (time !== undefined) this.choose({ far: 0, truncated: 3 }[kind] ?? this.step, time);
  }

  /** The two differ only from the third step on, and most in the last. */
  rebalance() {
    this.rebalancing = this.switch.checked;
    this.choose(this.step < 2 ? LAST : this.step);
  }

  takeOver() {
    if (this.picture) this.host.change(takingOver(this.picture.tails === null ? this.picture.round : null), true);
  }

  toggle() {
    if (this.timer) {
      clearTimeout(this.timer);
      this.timer = 0;
      this.onClock(true);
    } else {
      this.used = true;
      this.play(this.step === LAST ? 0 : this.step);
    }
  }

  /** Through the steps that are left. @param {number} step */
  play(step = 0) {
    if (!this.picture) return;
    const wait = millisecondsOf(this.picture.round, step) + (step === LAST ? 0 : READING_MILLISECONDS);
    this.timer = setTimeout(() => (step === LAST ? this.toggle() : this.play(step + 1)), wait);
    this.goTo(step);
  }

  /** @returns {KeyActions} */
  keys() {
    const back = () => this.move(-1);
    const forward = () => this.move(1);
    return { " ": () => this.toggle(), arrowleft: back, pageup: back, arrowright: forward, pagedown: forward };
  }
}
