// The diagram of the lemmas in the app. It asks Streamlit for the claim that is pressed, and for the latest verdicts.

import { reducedMotion } from "../lib/animation.js";
import { element } from "../lib/dom.js";
import { LemmaDiagram } from "../views/lemmas.js";

const ASK_MILLISECONDS = 250;
const CONTROLS = ".st-key-lab_controls";

/** Only the link that loaded the app, since the menu carries `lab_` parameters from page to page. */
let linkedTo = /\/lab\/?\?(.*&)?lab_/.test(performance.getEntriesByType("navigation")[0]?.name ?? "");

class LiveLemmas {
  /** @param {ParentNode} parent */
  constructor(parent) {
    this.root = element("div", "stage diagram", parent);
    this.diagram = new LemmaDiagram(this.root, (name) => this.press(name));
    /** Streamlit passes on only the last of several quick messages, so each repeats this. @type {string | null} */
    this.pressed = null;
    this.timer = 0;
    /** @type {Mount["setTriggerValue"]} */
    this.trigger = () => {};
    this.listening = new AbortController();
    addEventListener("click", showDiagram, { capture: true, signal: this.listening.signal });
    if (linkedTo) holdInView(this.listening.signal);
    linkedTo = false;
  }

  /** @param {string} name */
  press(name) {
    if (name === this.diagram.opened && !this.pressed) return showClaim();
    this.pressed = name;
    this.ask();
  }

  ask() {
    this.root.ariaBusy = "true";
    this.trigger("wanted", this.pressed ?? "verdicts");
  }

  /** Not while the picture is in use, since each answer takes the browser a few frames to draw. */
  keepAsking() {
    this.timer = setTimeout(() => {
      if (!pictureIsInUse()) this.ask();
      this.keepAsking();
    }, ASK_MILLISECONDS);
  }

  /** @param {DiagramData} data */
  show({ nodes, opened, summary, busy }) {
    this.diagram.show(nodes, opened, summary);
    this.diagram.surface.refresh(); // the theme may have changed
    if (this.pressed && this.pressed === opened) showClaim();
    if (this.pressed === opened || !nodes.some(({ name }) => name === this.pressed)) this.pressed = null;
    this.root.ariaBusy = String(busy || this.pressed !== null);
    clearTimeout(this.timer);
    if (busy) this.keepAsking();
  }

  close() {
    clearTimeout(this.timer);
    this.listening.abort();
    this.root.remove();
  }
}

function pictureIsInUse() {
  const changing = '.board[aria-busy="true"], .preview:not(.outdated)';
  const hosts = [...document.querySelectorAll(".st-key-stage *")];
  return hosts.some((host) => host.matches(":active") || host.shadowRoot?.querySelector(changing));
}

/** The picture above is still growing, so scrolling once would not do. @param {AbortSignal} signal */
function holdInView(signal) {
  const page = document.querySelector('[data-testid="stMainBlockContainer"]');
  const observer = new ResizeObserver(() => document.querySelector(CONTROLS)?.scrollIntoView());
  if (page) observer.observe(page);
  signal.addEventListener("abort", () => observer.disconnect());
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(type, () => observer.disconnect(), { capture: true, passive: true, signal });
  }
}

/** On a narrow screen, it is below the diagram. */
function showClaim() {
  const claim = document.querySelector(".st-key-claim");
  if (claim && claim.getBoundingClientRect().left < innerWidth / 4) scrollTo(claim);
}

/** Its controls can be on the screen while the diagram is not. @param {MouseEvent} event */
function showDiagram({ target }) {
  const controls = target instanceof Element && target.closest("button")?.closest(CONTROLS);
  if (controls && controls.getBoundingClientRect().top > innerHeight / 3) scrollTo(controls);
}

/** @param {Element} target */
function scrollTo(target) {
  target.scrollIntoView({ behavior: reducedMotion() ? "auto" : "smooth" });
}

/** @type {WeakMap<ParentNode, LiveLemmas>} */
const diagrams = new WeakMap();

/** @param {Mount} mount */
export function main({ parentElement, data, setTriggerValue }) {
  const live = diagrams.get(parentElement) ?? new LiveLemmas(parentElement);
  diagrams.set(parentElement, live);
  live.trigger = setTriggerValue;
  live.show(JSON.parse(new TextDecoder().decode(data)));
  return () => {
    diagrams.delete(parentElement);
    live.close();
  };
}
