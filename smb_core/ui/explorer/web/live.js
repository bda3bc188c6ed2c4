// The stage in the app: its pictures come from the server, and it has controls.

import { element, setText } from "../../../stage/web/dom.js";
import { Stage } from "../../../stage/web/stage.js";
import { unpack } from "../../../stage/web/unpack.js";
import { Address, tellStreamlit } from "./address.js";
import { Desk } from "./desk.js";
import { Line } from "./line.js";

const FOLLOW_MILLISECONDS = 60;

/** Plotly saves a figure by clicking a link of its own, which a popover takes for a click outside. @param {Event} event */
function keepPopoverOpen(event) {
  if (!event.isTrusted && event.target instanceof HTMLAnchorElement && event.target.download) event.stopPropagation();
}

class LiveStage {
  /** @param {ParentNode} parent */
  constructor(parent) {
    /** @type {Line} */
    this.line = new Line(
      () => (this.address.leads ? null : stage.clock.position),
      (answer, committed) => this.show(answer, committed),
    );
    /** @type {Stage} */
    const stage = (this.stage = new Stage(parent, {
      reachesAll: true,
      fetch: () => this.ask(),
      chooseRival: (rival) => this.change({ rival }, true),
      reshape: (row, done) => this.change({ row }, done),
      moved: () => this.address.soon(),
      explain: (round) =>
        this.address.leaveFor(this.address.linkTo("round", { round: String(round), by_hand: "false" })),
    }));
    /** @type {Address} */
    this.address = new Address(stage, stage.listening.signal, () => {
      stage.clock.pause();
      this.line.hangUp();
      this.ask();
    });
    this.desk = new Desk(
      stage.root,
      (changes, done) => this.change(changes, done),
      (pin) => {
        this.address.setPin(pin);
        this.ask();
      },
    );
    stage.root.prepend(element("h1", "unseen", stage.root, { textContent: "Explorer" }), this.desk.root);
    this.bar = element("progress", "", this.desk.root, { hidden: true, ariaLabel: "Progress" });
    this.waiting = element("span", "waiting", stage.notes, { hidden: true });
    this.alert = element("span", "alert", stage.notes, { hidden: true, role: "alert" });
    this.tour = element("a", "tour", stage.headline, { textContent: "New here? Take the tour →" });
    this.tour.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.address.leaveFor(this.tour.href);
    };
    addEventListener("click", keepPopoverOpen, { capture: true, signal: stage.listening.signal });
    this.playsFirst = false;
    /** The settings that the rest of the page was last drawn for. */
    this.pageLink = "";
    this.following = 0;
  }

  ask() {
    this.stage.board.ariaBusy = "true";
    this.line.ask();
  }

  /** @param {Changes} changes @param {boolean} done */
  change(changes, done) {
    [this.stage.board.ariaBusy, this.stage.clock.held] = ["true", true];
    this.line.change(changes, done);
  }

  /** @param {Nudge} nudge */
  hear(nudge) {
    this.line.hear(nudge);
    if (nudge.answer) return;
    this.pageLink = nudge.link;
    if (nudge.link !== this.address.link) this.ask();
    this.stage.fit();
    this.stage.refresh(); // the theme may have changed
  }

  /** @param {Answer} answer @param {boolean} committed */
  show({ desk, opening, link, picture, progress, error }, committed) {
    const { stage, line, address } = this;
    if (location.pathname !== address.page) return;
    if (address.leads) {
      [stage.clock.position, stage.part, address.leads] = [opening.position, opening.part, false];
      this.playsFirst = opening.plays && !stage.picture && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    }
    if (committed && link !== address.link) {
      address.write(); // for Back to return to
      address.push(link);
    }
    address.link = link;
    this.tour.href = address.linkTo("tour", { topic: "play" });
    this.desk.show(desk, line.unanswered);
    stage.root.classList.toggle("presenting", desk.presenting);
    stage.rivalOptions = desk.rivals;
    for (const panel of stage.panels) panel.reshapes = desk.reshapes;
    if (progress) line.ask();
    else if (!("row" in line.unanswered)) stage.shaped = null;
    if (picture) stage.show(picture);
    stage.clock.held = line.dragging || Boolean(stage.picture?.preview);
    if (picture && this.playsFirst) stage.clock.play();
    this.playsFirst &&= !picture;
    this.report(progress, error, picture !== null);
    address.soon();
    this.follow();
  }

  /** The menu's links and More follow a finished change, once its picture is up. */
  follow() {
    clearTimeout(this.following);
    if (this.pageLink === this.address.link || this.line.dragging) return;
    this.following = setTimeout(() => {
      this.pageLink = this.address.link;
      tellStreamlit();
    }, FOLLOW_MILLISECONDS);
  }

  /** @param {Answer["progress"]} progress @param {string | null} error @param {boolean} pictured */
  report(progress, error, pictured) {
    this.bar.hidden = this.waiting.hidden = !progress;
    if (progress) {
      this.bar.value = progress.share;
      setText(this.waiting, `${progress.label}… ${Math.round(100 * progress.share)}%`);
    }
    this.alert.hidden = !error;
    setText(this.alert, error ?? "");
    this.stage.caption.hidden = Boolean(progress || error);
    this.stage.root.classList.toggle("outdated", !pictured);
    this.stage.board.ariaBusy = String(this.line.busy);
  }

  close() {
    clearTimeout(this.following);
    this.line.hangUp();
    this.stage.close();
  }
}

/** @type {WeakMap<ParentNode, LiveStage>} */
const stages = new WeakMap();

/**
 * Streamlit calls this whenever the data or the theme changes, and what it returns when the stage leaves the page.
 * @param {{parentElement: ParentNode, data: Uint8Array, setTriggerValue: (name: string, value: string) => void}} mount
 */
export function main({ parentElement, data, setTriggerValue }) {
  const live = stages.get(parentElement) ?? new LiveStage(parentElement);
  stages.set(parentElement, live);
  live.line.trigger = (request) => setTriggerValue("request", request);
  live.hear(unpack(new TextDecoder().decode(data)));
  return () => {
    stages.delete(parentElement);
    live.close();
  };
}
