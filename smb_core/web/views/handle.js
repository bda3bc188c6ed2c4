// A knob over a canvas, which a mouse, a finger or the keyboard can move. It may have a button at its side.

import { button, element, setText } from "../lib/dom.js";

/**
 * `move` gets a point of the parent. `keys` gets 1, or 5 while Shift is held.
 * @typedef {{
 *   move?: (x: number, y: number, done: boolean) => void, keys: (stride: number) => KeyActions, press?: () => void
 * }} HandleActions
 * @typedef {{x: number, y: number, label: string, value: number, reading: string, text?: string}} HandleState
 */

export class Handle {
  /** @param {HTMLElement} parent @param {string} className @param {HandleActions} actions */
  constructor(parent, className, { move, keys, press }) {
    this.root = element("div", `handle ${className}`, parent, { hidden: true });
    this.knob = element("div", "knob", this.root, { role: "slider", tabIndex: 0, ariaValueMin: 0, ariaValueMax: 1 });
    this.button = press ? button(this.root, "", press) : null;
    /** @type {HandleState | null} */
    this.state = null;
    this.knob.onkeydown = (event) => {
      const action = keys(event.shiftKey ? 5 : 1)[event.key.toLowerCase()];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation(); // or the clock would step too
      action();
    };
    if (move) this.knob.onpointerdown = (down) => this.drag(down, move);
  }

  /** @param {PointerEvent} down @param {NonNullable<HandleActions["move"]>} move */
  drag(down, move) {
    const { knob, state } = this;
    if (down.button !== 0 || !state) return;
    const listening = new AbortController();
    const options = { signal: listening.signal };
    /** @type {Point | null} */
    let reached = null;
    /** @param {PointerEvent} event */
    const follow = ({ clientX, clientY }) => {
      if (!reached && Math.hypot(clientX - down.clientX, clientY - down.clientY) <= 2) return;
      reached = [state.x + clientX - down.clientX, state.y + clientY - down.clientY];
      move(...reached, false);
    };
    knob.setPointerCapture(down.pointerId);
    knob.addEventListener("pointermove", follow, options);
    const end = () => {
      listening.abort();
      if (reached) move(...reached, true);
    };
    knob.addEventListener("pointerup", end, options);
    knob.addEventListener("pointercancel", end, options);
  }

  /** Null hides it. @param {HandleState | null} state */
  show(state) {
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    this.root.hidden = !state;
    if (!state) return;
    const { x, y, label, value, reading, text = "" } = state;
    Object.assign(this.root.style, { left: `${x}px`, top: `${y}px` });
    Object.assign(this.knob, { ariaLabel: label, ariaValueNow: value, ariaValueText: reading });
    this.knob.title = `${label}: ${reading}`;
    setText(this.knob, text);
  }
}
