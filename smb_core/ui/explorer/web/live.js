// The stage in the app: its pictures come from the server, and it has controls.

import { element, setText } from "../../../stage/web/dom.js";
import { Stage } from "../../../stage/web/stage.js";
import { unpack } from "../../../stage/web/unpack.js";
import { Address } from "./address.js";
import { Desk } from "./desk.js";
import { Line } from "./line.js";

class LiveStage {
  /** @param {ParentNode} parent */
  constructor(parent) {
    const line = (this.line = new Line(() => stage.clock.position));
    /** @param {Changes} changes @param {boolean} done */
    const change = (changes, done) => {
      if (done) this.address.write(); // for Back to return to
      stage.board.ariaBusy = "true";
      line.change(changes, done);
    };
    /** @type {Stage} */
    const stage = (this.stage = new Stage(parent, {
      reachesAll: true,
      fetch: () => line.ask(),
      chooseRival: (rival) => change({ rival }, true),
      reshape: (row, done) => change({ row }, done),
      moved: () => this.address.soon(),
      explain: (round) =>
        this.address.leaveFor(this.address.linkTo("round", { round: String(round), by_hand: "false" })),
    }));
    this.address = new Address(stage, stage.listening.signal, () => {
      stage.clock.pause();
      line.hangUp();
    });
    this.desk = new Desk(stage.root, change, (pin) => this.address.setPin(pin));
    stage.root.prepend(this.desk.root);
    this.bar = element("progress", "", this.desk.root, { hidden: true, ariaLabel: "Progress" });
    this.waiting = element("span", "waiting", stage.notes, { hidden: true });
    this.alert = element("span", "alert", stage.notes, { hidden: true, role: "alert" });
    this.tour = element("a", "tour", stage.headline, { textContent: "New here? Take the tour →" });
    this.tour.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.address.leaveFor(this.tour.href);
    };
    this.playsFirst = false;
    this.said = "";
  }

  /** @param {string} said */
  hear(said) {
    const { stage, line, address } = this;
    if (said === this.said && !address.leads) return stage.refresh(); // the theme has changed
    this.said = said;
    /** @type {Answer} */
    const { id, desk, opening, link, picture, progress, error } = unpack(said);
    const asked = line.landed(id);
    if (id && !asked && stage.picture) return; // overtaken by a later request
    const adopts = address.leads;
    if (adopts) {
      [stage.clock.position, stage.part, address.leads] = [opening.position, opening.part, false];
      this.playsFirst = opening.plays && !stage.picture && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    }
    address.link = link;
    this.tour.href = address.linkTo("tour", { step: "1" });
    this.desk.show(desk, line.unanswered);
    stage.root.classList.toggle("presenting", desk.presenting);
    stage.rivalOptions = desk.rivals;
    for (const panel of stage.panels) panel.reshapes = desk.reshapes;
    this.report(progress, error, picture !== null);
    stage.fit();
    // A run of the whole page knows neither what is being dragged nor where the clock is.
    const misplaced =
      picture &&
      !asked &&
      !adopts &&
      (picture.reel.zoom !== "run" || stage.clock.zoom !== "run" || Object.keys(line.draft).length > 0);
    if (progress || misplaced) line.ask();
    else if (!("row" in line.unanswered)) stage.shaped = null;
    if (picture && !misplaced) stage.show(picture);
    if (picture && this.playsFirst) stage.clock.play();
    this.playsFirst &&= !picture;
    address.soon();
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
    this.stage.board.ariaBusy = String(this.line.due || this.line.flying !== null || progress !== null);
  }

  close() {
    this.line.hangUp();
    this.stage.close();
  }
}

/** @type {WeakMap<ParentNode, LiveStage>} */
const stages = new WeakMap();

/**
 * Streamlit calls this whenever the data or the theme changes, and what it returns when the stage leaves the page.
 * @param {{parentElement: ParentNode, data: Uint8Array, setTriggerValue: (name: string, value: object) => void}} mount
 */
export function main({ parentElement, data, setTriggerValue }) {
  const live = stages.get(parentElement) ?? new LiveStage(parentElement);
  stages.set(parentElement, live);
  live.line.send = (request) => setTriggerValue("request", request);
  live.hear(new TextDecoder().decode(data));
  return () => {
    stages.delete(parentElement);
    live.close();
  };
}
