// The toolbar alone, above a page that Streamlit draws. Each finished change runs that page again.

import { element } from "../lib/dom.js";
import { keepGame, withGameAsLeft } from "../lib/games.js";
import { Toolbar } from "../views/toolbar.js";

class PageToolbar {
  /** @param {ParentNode} parent */
  constructor(parent) {
    this.root = element("div", "stage", parent);
    this.toolbar = new Toolbar(this.root, (changes, done) => done && this.send(withGameAsLeft(changes)));
    /** Streamlit passes on only the last of several quick messages, so each repeats those before. @type {Changes} */
    this.unanswered = {};
    this.id = "";
    this.session = "";
    /** @type {Mount["setTriggerValue"]} */
    this.trigger = () => {};
  }

  /** @param {Changes} changes */
  send(changes) {
    this.id = Math.random().toString(36).slice(2);
    this.unanswered = { ...this.unanswered, ...changes };
    this.root.ariaBusy = "true";
    this.trigger("changes", JSON.stringify([this.id, this.unanswered]));
  }

  /** @param {ToolbarPageData} data */
  show({ toolbar, link, session, answered }) {
    if (answered === this.id) this.unanswered = {};
    const waiting = Object.keys(this.unanswered).length > 0;
    if (waiting && session !== this.session) this.send({}); // the server has started again
    this.session = session;
    if (toolbar.choices.some(({ name }) => name === "game")) keepGame(link);
    this.root.ariaBusy = String(waiting);
    this.root.classList.toggle("presenting", toolbar.presenting);
    this.toolbar.show(toolbar, this.unanswered);
  }
}

/** @type {WeakMap<ParentNode, PageToolbar>} */
const toolbars = new WeakMap();

/** @param {Mount} mount */
export function main({ parentElement, data, setTriggerValue }) {
  const toolbar = toolbars.get(parentElement) ?? new PageToolbar(parentElement);
  toolbars.set(parentElement, toolbar);
  toolbar.trigger = setTriggerValue;
  toolbar.show(JSON.parse(new TextDecoder().decode(data)));
  return () => {
    toolbars.delete(parentElement);
    toolbar.root.remove();
  };
}
