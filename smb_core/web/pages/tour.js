// The tour's frame: its words, its picture, and the buttons and keys that lead through it.

import { Progress } from "../lib/animation.js";
import { button, element, Segments, setText } from "../lib/dom.js";
import { isPlainClick } from "../lib/history.js";
import { fitToScreen } from "../lib/screen.js";
import { Surface } from "../lib/surface.js";
import { ProofView } from "../views/proof.js";
import { RoundView } from "../views/round.js";
import { setMarkedText } from "../views/tour/marked-text.js";
import { drawPanels } from "../views/tour/panels.js";
import { TourPosition } from "../views/tour/position.js";
import { TableView } from "../views/tour/table.js";

const TOSS = 1; // the step of a round that comes before its update
const WITHOUT_THE_APP =
  "To go further, run SMB Explorer itself: it has live settings, a table of who wins where, " +
  "and a lab for the paper's claims.";

export class Tour {
  /** @param {ParentNode} parent @param {TourStep[]} steps @param {TourSurroundings} host */
  constructor(parent, steps, host) {
    this.host = host;
    this.position = new TourPosition(steps, host);
    /** What the words and controls were made for. @type {Pick<TourPosition, "index" | "activity"> | null} */
    this.built = null;
    /** @type {((state: StepState) => void) | undefined} */
    this.showControls = undefined;
    /** @type {StepView | undefined} */
    this.view = undefined;
    this.arrival = new Progress(() => this.display());

    this.root = element("div", "stage tour", parent, { tabIndex: -1 });
    this.bar = element("nav", "bar", this.root, { ariaLabel: "Steps of the tour" });
    this.menu = new Segments(this.bar, "Step", (index) => this.go(Number(index)));
    const words = element("div", "words", this.root);
    this.beyond = element("p", "beyond", words, {
      textContent: "Beyond the paper: ours, and unreviewed",
      hidden: true,
    });
    this.question = element("h1", "", words);
    this.setup = element("p", "", words);
    const beside = element("div", "controls", words);
    this.answer = element("p", "answer", words, { role: "status" });
    const picture = element("div", "picture", this.root);
    /** @type {ControlSlots} */
    this.slots = { beside, above: element("div", "above", picture), after: element("div", "after", words) };
    this.links = element("div", "links", words);
    this.surface = new Surface(picture, "", (canvas) =>
      this.view ? drawPanels(canvas, this.view, this.position.revealed) : canvas.clear(),
    );
    this.round = new RoundView(picture);
    this.proof = new ProofView(picture);
    this.table = new TableView(picture, steps, (index) => this.go(index));
    const paging = element("div", "paging", this.root);
    this.backButton = button(paging, "Back", () => this.back());
    this.nextButton = button(paging, "Next", () => this.forward());
    this.nextButton.className = "primary";

    this.listening = new AbortController();
    const options = { signal: this.listening.signal };
    document.addEventListener("keydown", (event) => this.onKey(event), options);
    addEventListener("resize", () => fitToScreen(this.root), options);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.refresh(), options);
    document.fonts.ready.then(() => this.refresh());
  }

  get presenting() {
    return this.position.presenting;
  }

  refresh() {
    this.surface.refresh();
    this.round.surface.refresh();
    this.proof.refresh();
  }

  close() {
    this.arrival.stop();
    this.listening.abort();
    this.root.remove();
  }

  /** Show what the address names. @param {boolean} presenting */
  follow(presenting) {
    this.root.classList.toggle("presenting", presenting);
    fitToScreen(this.root);
    this.position.presenting = presenting;
    this.position.follow();
    this.show();
  }

  /** @param {TourStep[]} steps */
  load(steps) {
    const waited = !this.position.activity;
    this.position.load(steps);
    if (waited) this.show();
  }

  /** @param {number} index */
  go(index) {
    this.position.go(index);
    this.show();
  }

  forward() {
    const { activity, state } = this.position;
    this.position.forward();
    if (this.position.activity !== activity || !activity) this.show();
    else if (this.position.state !== state) this.show(true);
  }

  back() {
    this.position.back();
    this.show();
  }

  /** @param {(state: any) => StepState} next */
  change(next) {
    const state = next(this.position.state);
    if (state === this.position.state) return;
    this.position.change(state);
    this.show(true);
  }

  show(animated = false) {
    const { index, activity, state, step } = this.position;
    if (index !== this.built?.index || activity !== this.built.activity) this.build();
    if (!activity) this.host.want?.(step.topic);
    this.showControls?.(state);
    this.arrival.stop();
    const milliseconds = animated && activity?.millisecondsTo?.(state);
    if (milliseconds) this.arrival.start(milliseconds);
    else this.display();
  }

  /** What stays the same throughout a step. */
  build() {
    const { index, activity, step } = this.position;
    const hadFocus = this.root.matches(":focus-within");
    const turned = this.built !== null && index !== this.built.index;
    this.built = { index, activity };
    this.beyond.hidden = !step.epilogue;
    setText(this.question, step.question);
    setMarkedText(this.setup, step.setup);
    for (const slot of Object.values(this.slots)) slot.replaceChildren();
    this.table.root.replaceChildren(); // its buttons may have the focus
    this.showControls = activity?.addControls(this.slots, (next) => this.change(next));
    this.showMenu();
    if (hadFocus && !this.root.matches(":focus-within")) this.root.focus({ preventScroll: true });
    // On a phone, Next is pressed at the end of a step.
    if (turned && this.root.getBoundingClientRect().top < 0) this.root.scrollIntoView();
  }

  /** The whole row is one stop for Tab, since the arrows go through the steps. */
  showMenu() {
    const { steps, index } = this.position;
    const row = this.menu.root;
    this.menu.show(Object.entries(steps.map(({ name }) => name)), String(index));
    const buttons = [...row.querySelectorAll("button")];
    buttons.forEach((one, i) => (one.tabIndex = i === index ? 0 : -1));
    if (row.matches(":focus-within")) buttons[index].focus({ preventScroll: true });
    // On a phone the row scrolls sideways. scrollIntoView would move the page too.
    const whole = row.getBoundingClientRect();
    const current = buttons[index].getBoundingClientRect();
    row.scrollLeft += current.left - whole.left - (whole.width - current.width) / 2;
  }

  display() {
    const { activity, state, step, revealed, atStart, atEnd } = this.position;
    this.view = activity?.view(state, this.arrival.share);
    const answer = revealed ? (this.view?.answer ?? "Computing…") : "What do you expect?";
    setMarkedText(this.answer, answer);
    setText(this.nextButton, revealed ? "Next" : "Show");
    this.backButton.ariaDisabled = String(atStart);
    this.nextButton.ariaDisabled = String(atEnd);
    this.root.ariaBusy = String(!this.view);
    this.drawPicture(`${step.question} ${this.answer.textContent}`);
    this.showLinks();
  }

  /** @param {string} label */
  drawPicture(label) {
    const { revealed } = this.position;
    const [panel] = this.view?.panels ?? [];
    this.round.root.hidden = panel?.kind !== "round";
    this.proof.root.hidden = panel?.kind !== "proof";
    this.table.root.hidden = panel?.kind !== "table";
    this.surface.root.hidden = [this.round, this.proof, this.table].some(({ root }) => !root.hidden);
    if (panel?.kind === "round") {
      this.round.show(panel.round, revealed ? panel.step : TOSS, panel.rebalancing);
      this.round.animate();
    } else if (panel?.kind === "proof") {
      this.proof.root.classList.toggle("withheld", !revealed);
      this.proof.show(panel.picture);
    } else if (panel?.kind === "table") this.table.show(panel, revealed);
    else this.surface.draw(label);
  }

  showLinks() {
    const { step, revealed } = this.position;
    const onward = Object.entries((step.content?.kind === "stops" && step.content.onward) || {});
    this.links.replaceChildren();
    if (!this.host.leaveFor) {
      if (onward.length > 1) setText(this.links, WITHOUT_THE_APP);
      return;
    }
    const links = this.view?.link && revealed ? [[`?${this.view.link}`, "Open this in the Explorer"]] : onward;
    for (const [path, words] of links) {
      const link = element("a", "", this.links, { href: `./${path}`, textContent: `${words} →` });
      link.onclick = (event) => {
        if (!isPlainClick(event)) return;
        event.preventDefault();
        this.host.leaveFor?.(link.href);
      };
    }
  }

  /**
   * A slider keeps its arrows, but a presenter's remote, which sends the page keys, always steps.
   * @param {KeyboardEvent} event
   */
  onKey(event) {
    const [target] = event.composedPath();
    const taken =
      target instanceof Element &&
      event.key.startsWith("Arrow") &&
      target.matches("input[type=range], [role=menuitem]");
    const by = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
    if (!by || taken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (by > 0) this.forward();
    else this.back();
  }
}
