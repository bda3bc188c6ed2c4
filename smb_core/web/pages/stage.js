// What the Explorer, the Market, One round and the Lab share: one screen, one clock, a sentence, and the keyboard.

import { Clock } from "../lib/clock.js";
import { element, setText } from "../lib/dom.js";
import { fitToScreen } from "../lib/screen.js";

const CAPTION_MILLISECONDS = 45;

/** @template Picture */
export class Stage {
  /** @param {ParentNode} parent @param {Host} host @param {string} name */
  constructor(parent, host, name) {
    this.host = host;
    this.clock = new Clock((settled) => this.onClock(settled));
    /** @type {Picture | null} */
    this.picture = null;
    /** Those who could take the right-hand side. @type {Alternative[]} */
    this.rivals = [];
    /** @type {import("../lib/surface.js").Surface[]} */
    this.surfaces = [];
    /** @type {{picture: Picture | null, at: number}} */
    this.captioned = { picture: null, at: 0 };

    this.root = element("div", `stage screen empty ${name}`, parent, { tabIndex: -1 });
    this.board = element("div", "board", this.root);
    this.notes = element("div", "notes", this.board);
    this.title = element("strong", "title printed", this.notes);
    this.rule = element("span", "rule printed", this.notes);
    this.caption = element("span", "caption printed", this.notes);
    this.headline = element("div", "headline", this.board);
    this.sentence = element("p", "sentence printed", this.headline, { role: "status" });

    this.listening = new AbortController();
    const options = { signal: this.listening.signal };
    document.addEventListener("keydown", (event) => this.onKey(event), options);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.refresh(), options);
    addEventListener("resize", () => this.fit(), options);
    new ResizeObserver(() => requestAnimationFrame(() => this.picture && this.render(this.picture))).observe(
      this.board,
    );
    document.fonts.ready.then(() => this.refresh());
  }

  /**
   * What the address should say of the clock. Until the user moves it, the address stays as it came.
   * @returns {Remembered}
   */
  get remembered() {
    return this.clock.touched ? this.position : {};
  }

  get timeShown() {
    return this.clock.time;
  }

  get position() {
    return { at: this.timeShown + 1, day: null, round: null };
  }

  /** Start from what the address says. @param {Opening} _opening @param {Picture} _picture */
  open(_opening, _picture) {
    this.clock.touched = false;
  }

  /** @param {Picture} picture */
  show(picture) {
    this.picture = picture;
    this.root.classList.remove("empty");
    this.render(picture);
    if (!this.clock.covered) this.host.fetch();
  }

  /** Draw the clock's moment. @param {Picture} _picture */
  render(_picture) {}

  /** @param {number} _stride @returns {KeyActions} */
  keys(_stride) {
    return {};
  }

  play() {
    this.clock.play();
  }

  /** @param {{title: string, rule: string, caption: string, warning: string | null}} words */
  describe({ title, rule, caption, warning }) {
    setText(this.title, title);
    setText(this.rule, rule);
    setText(this.caption, warning ?? caption);
    this.caption.classList.toggle("warning", Boolean(warning));
  }

  /** Changing text lays out the page again, and nobody can read it sixty times a second. */
  get captionsAreDue() {
    const { clock, picture, captioned } = this;
    if (clock.playing && captioned.picture === picture && performance.now() - captioned.at < CAPTION_MILLISECONDS)
      return false;
    this.captioned = { picture, at: performance.now() };
    this.sentence.ariaLive = clock.playing || clock.scrubbing ? "off" : "polite";
    return true;
  }

  /** @param {boolean} settled */
  onClock(settled) {
    if (this.picture && this.clock.covered) this.render(this.picture);
    else this.host.fetch();
    if (settled) this.host.moved?.();
  }

  /**
   * A focused control keeps the keys that work it, but a presenter's remote always steps.
   * @param {KeyboardEvent} event
   */
  onKey(event) {
    const path = event.composedPath();
    const key = event.key.toLowerCase();
    const [target] = path;
    if (!this.picture || !(target instanceof Element) || event.ctrlKey || event.metaKey || event.altKey) return;
    const onScrubber = target.matches(".scrubber");
    const ours = path.includes(this.root) || target.matches("body, section, main");
    const taken = target.matches(key === " " ? "select, input, button, summary" : "select, input") && !onScrubber;
    const remote = key.startsWith("page") && this.root.matches(".presenting");
    const sideways = onScrubber ? { arrowdown: "arrowleft", arrowup: "arrowright" }[key] : undefined;
    const action = this.keys(event.shiftKey ? 10 : 1)[sideways ?? key];
    if (!action || !(remote || (ours && !taken))) return;
    event.preventDefault();
    action();
  }

  fit() {
    fitToScreen(this.root);
  }

  refresh() {
    for (const surface of this.surfaces) surface.refresh();
  }

  close() {
    this.listening.abort();
    cancelAnimationFrame(this.clock.animation);
    this.root.remove();
  }
}
