// The stage in the app: its pictures come from the server, and Streamlit draws the page around it.

import { isPlainClick, tellStreamlit } from "../lib/history.js";
import { ServerClient } from "../lib/server-client.js";
import { unpack } from "../lib/unpack.js";
import { HostedStage } from "./hosted-stage.js";
import { Overview } from "./overview.js";

const FOLLOW_MILLISECONDS = 60;
const NO_ANSWER = "The app does not answer, so this is still the last result. Trying again…";

/**
 * Plotly saves a figure by clicking a link of its own, which a popover takes for a click outside.
 * @param {Event} event
 */
function keepPopoverOpen(event) {
  if (!event.isTrusted && event.target instanceof HTMLAnchorElement && event.target.download) event.stopPropagation();
}

/** @extends {HostedStage<ServerClient>} */
class LiveStage extends HostedStage {
  /** @param {ParentNode} parent @param {Page} page */
  constructor(parent, page) {
    super(parent, page, ServerClient, { live: true });
    const { signal } = this.stage.listening;
    this.tour.onclick = (event) => {
      if (!isPlainClick(event)) return;
      event.preventDefault();
      this.openPage("./tour", { topic: "play" });
    };
    addEventListener("click", keepPopoverOpen, { capture: true, signal });
    addEventListener("click", (event) => this.onMenuClick(event), { capture: true, signal });
    /** The settings that the rest of the page was last drawn for. */
    this.pageLink = "";
    this.following = 0;
    /** A page turns a game that it cannot show to its own. @type {{from: string, to: string | null} | null} */
    this.turned = null;
    this.client.runPage = tellStreamlit;
    this.client.stalled = () => this.report({ progress: null, error: NO_ANSWER, picture: null });
  }

  get plays() {
    return super.plays || (this.turned !== null && !this.opening.namesTime);
  }

  /**
   * Someone who only looked at the Market or the Lab goes on with the game that they came from.
   * @param {string} path @param {Remembered} parameters
   */
  leaveFor(path, parameters) {
    const { turned, address } = this;
    if (turned?.to === address.link && !this.stage.clock.touched) address.leaveFor(`${path}?${turned.from}`);
    else super.leaveFor(path, parameters);
  }

  /** The menu's links are Streamlit's, and do not know where the clock is now. @param {MouseEvent} event */
  onMenuClick(event) {
    const link = event.target instanceof Element ? event.target.closest(".st-key-menu a") : null;
    if (!(link instanceof HTMLAnchorElement) || !isPlainClick(event)) return;
    event.preventDefault();
    event.stopPropagation();
    const { stage, address } = this;
    // The Explorer's link has no path, and so would lead to the page that is open.
    const path = new URL(link.getAttribute("href")?.split("?")[0] || "./", location.href).pathname;
    if (path === address.page) return;
    if (stage instanceof Overview && stage.clock.playing && path.endsWith("/round"))
      return this.openPage(path, stage.roundToExplain);
    // Other pages do not read these.
    const ownName = { overview: "", proof: "", market: "day", round: "round" }[this.page];
    this.openPage(path, address.parameters().has(ownName) && !address.leads ? stage.position : {});
  }

  /** @param {PageData} data */
  hear(data) {
    this.client.hear(data);
    // After a restart the stage may be mounted anew, on the answer to its predecessor's request.
    const hasAsked = this.address.link || this.client.busy;
    if (data.answer && hasAsked) return;
    this.pageLink = data.link;
    if (data.link !== this.address.link) this.ask();
    this.stage.fit();
    this.stage.refresh(); // the theme may have changed
  }

  /** @param {Answer} answer @param {boolean} committed */
  show(answer, committed) {
    const { address } = this;
    const { link, gameInstead } = answer;
    if (location.pathname !== address.page) return;
    if (gameInstead && committed) return address.leaveFor(`./?${link}`);
    if (gameInstead) {
      this.keep(answer);
      this.turned = { from: address.query, to: null };
      return this.change({ game: gameInstead }, true);
    }
    if (this.turned?.to === null) {
      this.turned.to = link;
      address.moveTo(link, false);
    }
    super.show(answer, committed);
    this.tour.href = address.linkTo("./tour", { topic: "play" });
    this.follow();
  }

  /** The menu's links and More follow a finished change, once its picture is up. */
  follow() {
    clearTimeout(this.following);
    if (this.pageLink === this.address.link || this.client.dragging) return;
    this.following = setTimeout(() => {
      this.pageLink = this.address.link;
      this.address.write();
      this.address.history.whenWritten(tellStreamlit);
    }, FOLLOW_MILLISECONDS);
  }

  close() {
    clearTimeout(this.following);
    super.close();
  }
}

/** @type {WeakMap<ParentNode, LiveStage>} */
const stages = new WeakMap();

/**
 * Streamlit calls this whenever the data or the theme changes, and what it returns when the stage leaves the page.
 * @param {Mount} mount
 */
export function main({ parentElement, data, setTriggerValue }) {
  /** @type {PageData} */
  const pageData = unpack(new TextDecoder().decode(data));
  const known = stages.get(parentElement);
  if (known && known.page !== pageData.page) known.close();
  const live = known?.page === pageData.page ? known : new LiveStage(parentElement, pageData.page);
  stages.set(parentElement, live);
  live.client.trigger = (request) => setTriggerValue("request", request);
  live.hear(pageData);
  return () => {
    stages.delete(parentElement);
    live.close();
  };
}
