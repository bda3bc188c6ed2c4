// The stage in a static site or a page for a class. The # of the address names its page.

import { parsed } from "../lib/address.js";
import { Client } from "../lib/client.js";
import { button, element, setText } from "../lib/dom.js";
import { HistoryWriter, isPlainClick, MemoryHistory } from "../lib/history.js";
import { keep, recalled } from "../lib/memory.js";
import { SiteAnswers } from "../lib/site-answers.js";
import { Store } from "../lib/store.js";
import { HostedStage, PAGES } from "./hosted-stage.js";
import { Overview } from "./overview.js";

const REST_MILLISECONDS = 50; // for a new picture to be drawn first

/** @extends {HostedStage<Client>} */
class SiteStage extends HostedStage {
  /** @param {Site} site @param {Page} page */
  constructor(site, page) {
    super(site.parent, page, Client, { live: false, history: site.history });
    this.site = site;
    this.client.deliver = (request) =>
      site.answers.answer(request, this.stage.clock.chosen).then(
        (answer) => this.client.receive(answer),
        (error) => this.fail(request, error),
      );
    this.fixed = element("div", "fixed", this.toolbar.root);
    this.toolbar.sliderRow.after(this.fixed);
    this.notice = element("span", "notice warning", this.stage.notes, { role: "alert" });
    this.retry = element("button", "retry", this.stage.notes, { textContent: "Try again", hidden: true });
    /** @type {SiteAnswer | null} */
    this.answer = null;
    for (const type of ["pointerover", "focusin"])
      this.toolbar.sliderRow.addEventListener(type, () => this.anticipate());
    this.tour.href = "tour.html#topic=play";
    this.tour.hidden ||= !site.hasTour;
    setText(this.stage.caption, "Loading…");
    this.ask();
  }

  get plays() {
    return super.plays && !this.site.answers.contents.inOneFile;
  }

  /**
   * A game is left where its toolbar can lead, and not on a scene that only a link or another page has.
   * @param {SiteAnswer} answer
   */
  keep(answer) {
    if (this.page !== "overview") return;
    keep("explorer", answer.link);
    if (this.site.answers.scenes.inGrid(answer.scene)) super.keep(answer);
  }

  /** @param {SiteAnswer} answer @returns {Opening} */
  openingFor(answer) {
    return { ...this.opening, position: { ...answer.held, draw: null } };
  }

  /** @param {SiteAnswer} answer @param {boolean} committed */
  show(answer, committed) {
    const { stage } = this;
    const { clock } = stage;
    // Unless the clock has moved on since, in which case it asks again.
    if (answer.onTime && answer.asked.time === clock.time && answer.asked.zoom === clock.zoom) {
      clock.position = answer.held;
      clock.pause();
    }
    if (stage instanceof Overview) {
      stage.transport.closer = answer.zooms;
      stage.explains = answer.explains;
    }
    super.show(answer, committed);
    this.fixed.replaceChildren();
    for (const textContent of answer.fixed) element("span", "", this.fixed, { textContent });
    setText(this.notice, `${answer.onLink} ${answer.onTime}`.trim());
    this.retry.hidden = true;
    this.site.follow((this.answer = answer));
    setTimeout(() => this.anticipate(), REST_MILLISECONDS);
  }

  /** The stops on either side of the slider that is under the user's hand. A failure is told only if one is chosen. */
  anticipate() {
    if (!this.answer || this.client.busy) return;
    for (const { root, data } of this.toolbar.sliders.values()) {
      if (!root.matches(":hover, :focus-within")) continue;
      for (const stop of data.stops.slice(Math.max(0, data.index - 1), data.index + 2))
        this.site.answers.anticipate(this.answer, { [data.name]: stop }).catch(() => {});
    }
  }

  moved() {
    super.moved();
    setText(this.notice, this.answer?.onLink ?? "");
  }

  /** The toolbar goes back to the scene that is still shown. @param {BrowserRequest} request @param {Error} error */
  fail(request, error) {
    const { client, stage } = this;
    if (request.id !== client.inFlight?.id) return;
    client.cancel();
    if (client.due) return client.change(request.commit, true);
    stage.clock.held = false;
    this.toolbar.show(this.toolbar.data, client.unanswered);
    this.report({ progress: null, error: `The scene could not be loaded: ${error.message}.`, picture: stage.picture });
    setText(this.notice, "");
    this.retry.hidden = false;
    this.retry.onclick = () => this.change(request.commit, true);
  }

  /** The only page that a stage opens by itself is One round. @param {string} _path @param {Remembered} parameters */
  leaveFor(_path, parameters) {
    this.site.open(`?${this.address.parameters(parameters)}#round`);
  }
}

class Site {
  /** @param {HTMLElement} parent @param {HTMLElement} header @param {SiteAnswers} answers */
  constructor(parent, header, answers) {
    this.parent = parent;
    this.answers = answers;
    // A notebook's frame has no address that could be written.
    const { signal } = new AbortController();
    this.history = /^(https?|file):/.test(location.href) ? new HistoryWriter(signal) : new MemoryHistory(signal);
    const menu = header.querySelector("nav") ?? header;
    const tour = menu.querySelector("a");
    this.hasTour = Boolean(tour);
    const pages = /** @type {Page[]} */ (Object.keys(PAGES)).filter((page) => answers.scenesOn(page).length);
    this.links = new Map(pages.map((page) => [page, this.link(menu, page)]));
    if (tour) this.links.get("overview")?.after(tour);
    this.present = button(header, "Present", () =>
      this.shown.change({ present: this.present.ariaPressed === "true" ? null : "true" }, true),
    );
    addEventListener("popstate", () => this.page !== this.shown.page && this.mount());
    /** @type {SiteStage} */
    this.shown = new SiteStage(this, this.page);
    this.shown.stage.fit();
  }

  /** @returns {Page} */
  get page() {
    return [...this.links.keys()].find((page) => `#${page}` === this.history.url.hash) ?? "overview";
  }

  /** @param {HTMLElement} menu @param {Page} page */
  link(menu, page) {
    const link = element("a", "", menu, { textContent: PAGES[page].title });
    link.onclick = (event) => {
      const address = link.getAttribute("href");
      if (!address || !isPlainClick(event)) return;
      event.preventDefault();
      this.open(address);
    };
    return link;
  }

  /** @param {string} address */
  open(address) {
    this.shown.address.write();
    this.history.write(address, true);
    this.mount();
  }

  mount() {
    this.shown.close();
    this.shown = new SiteStage(this, this.page);
    this.shown.stage.fit();
  }

  /**
   * Each link leads to the opening scene of the game that is shown, or back to the Explorer as it was left.
   * @param {SiteAnswer} answer
   */
  follow(answer) {
    const { page: now } = this.shown;
    const { game } = answer.scene.settings;
    const { presenting } = answer.toolbar;
    const shown = parsed(answer.link);
    const explorer = recalled("explorer", "");
    for (const [page, link] of this.links) {
      const held = this.answers.scenesOn(page).filter((scene) => this.answers.scenes.inGrid(scene));
      const opening = held.find(({ settings }) => settings.game === game) ?? held[0];
      const left = page === "overview" && now !== page && parsed(explorer).game === game;
      const parameters = new URLSearchParams(left ? explorer : opening.settings);
      for (const name of ["present", "against", ...(opening.settings.game === game ? ["rival"] : [])]) {
        if (name in shown) parameters.set(name, shown[name]);
        else parameters.delete(name);
      }
      link.href = `?${parameters}${page === "overview" ? "" : `#${page}`}`;
      link.ariaCurrent = page === now ? "page" : null;
    }
    this.present.ariaPressed = String(presenting);
  }
}

/** The page is site/stage.html. */
export function main() {
  const [parent, header, data] = /** @type {HTMLElement[]} */ (
    ["main", "header", "#data"].map((selector) => document.querySelector(selector))
  );
  const store = new Store(JSON.parse(data.textContent));
  store.json(store.site.contents).then((contents) => new Site(parent, header, new SiteAnswers(store, contents)));
}
