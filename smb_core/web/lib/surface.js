// A canvas that keeps its own size, says what it shows, and gives exact values under the pointer.

import { element, setText } from "./dom.js";
import { clamp } from "./numbers.js";
import { Canvas, themeOf } from "./canvas.js";

const TOUCH_TIP_MILLISECONDS = 2000;

/** @typedef {{move: (x: number, y: number) => void, end: () => void, taps?: boolean, holds?: boolean}} Drag */

export class Surface {
  /** @param {ParentNode} parent @param {string} className @param {(canvas: Canvas) => void} paint */
  constructor(parent, className, paint) {
    this.root = element("div", `surface ${className}`, parent);
    this.element = element("canvas", "", this.root, { role: "img" });
    this.tip = element("div", "tip", this.root, { hidden: true });
    this.paint = paint;
    this.behind = document.createElement("canvas");
    /** @type {unknown[]} */
    this.drawnFor = [];
    /** The text for a point, if it has any. @type {(x: number, y: number) => string | null} */
    this.explain = () => null;
    /** @type {Point | null} */
    this.pointer = null;
    /** @type {Theme | null} */
    this.theme = null;
    this.width = this.height = 0;
    this.dragging = false;
    new ResizeObserver(([{ contentRect }]) => {
      this.width = Math.floor(contentRect.width);
      this.height = Math.floor(contentRect.height);
      // Whole pixels, since a canvas that must be scaled is blurred, and slow to show.
      Object.assign(this.element.style, { width: `${this.width}px`, height: `${this.height}px` });
      this.refresh();
    }).observe(this.root);
    this.tipTimer = 0;
    for (const type of /** @type {const} */ (["pointermove", "pointerdown", "pointerleave", "pointercancel"])) {
      this.element.addEventListener(type, (event) => this.onPointer(event));
    }
  }

  /** A finger leaves as soon as it lifts, so its tip stays for a moment. @param {PointerEvent} event */
  onPointer({ type, pointerType, offsetX, offsetY }) {
    clearTimeout(this.tipTimer);
    if (type === "pointerleave") {
      this.tipTimer = setTimeout(() => this.pointAt(null), pointerType === "touch" ? TOUCH_TIP_MILLISECONDS : 0);
    } else this.pointAt(type === "pointercancel" ? null : [offsetX, offsetY]);
  }

  /** @param {Point | null} pointer */
  pointAt(pointer) {
    this.pointer = pointer;
    this.showTip();
  }

  /** After a change of theme or of type size. */
  refresh() {
    this.theme = null;
    if (this.element.ariaLabel) this.draw();
  }

  /** @param {string} label */
  draw(label = this.element.ariaLabel ?? "") {
    if (this.element.ariaLabel !== label) this.element.ariaLabel = label;
    const canvas = this.canvasOn(this.element);
    if (canvas) this.paint(canvas);
    this.showTip();
  }

  /**
   * Starts a picture with the part of it that stays the same from frame to frame, drawn again only when
   * something that it depends on has changed.
   * @param {Canvas} canvas @param {unknown[]} dependencies @param {(canvas: Canvas) => void} paint
   */
  backdrop(canvas, dependencies, paint) {
    const now = [canvas.theme, canvas.width, canvas.height, devicePixelRatio, ...dependencies];
    const behind = now.some((value, i) => value !== this.drawnFor[i]) ? this.canvasOn(this.behind) : null;
    if (behind) {
      behind.clear();
      paint(behind);
      this.drawnFor = now;
    }
    canvas.ink().context.drawImage(this.behind, 0, 0, canvas.width, canvas.height);
  }

  /** @param {HTMLCanvasElement} target */
  canvasOn(target) {
    const { width, height } = this;
    const context = width && height && this.element.isConnected ? target.getContext("2d", { alpha: false }) : null;
    if (!context) return null;
    const wide = Math.round(width * devicePixelRatio);
    const high = Math.round(height * devicePixelRatio);
    if (target.width !== wide || target.height !== high) {
      target.width = wide;
      target.height = high;
    }
    context.setTransform(wide / width, 0, 0, high / height, 0, 0);
    return new Canvas(context, (this.theme ??= themeOf(this.root)), width, height);
  }

  showTip() {
    const { tip, pointer } = this;
    const text = pointer && !this.dragging && this.theme ? this.explain(...pointer) : null;
    if (tip.hidden !== !text) tip.hidden = !text;
    if (!pointer || !text) return;
    setText(tip, text);
    const [x, y] = pointer;
    tip.style.left = `${clamp(x - tip.offsetWidth / 2, 0, this.width - tip.offsetWidth)}px`;
    tip.style.top = `${y > 0.45 * this.height ? y - tip.offsetHeight - 14 : y + 22}px`;
  }

  /**
   * `start` may decline a drag by returning null. A finger's drag begins only once it moves sideways, so that the
   * page can still be scrolled, unless it `holds` something.
   * @param {(x: number, y: number) => Drag | null} start
   */
  onDrag(start) {
    const target = this.element;
    let holding = false;
    // A browser heeds only a listener that was there before the finger came down.
    target.addEventListener("touchmove", (event) => holding && event.preventDefault(), { passive: false });
    target.addEventListener("pointerdown", (down) => {
      const drag = down.button === 0 && this.theme ? start(down.offsetX, down.offsetY) : null;
      holding = Boolean(drag?.holds);
      if (!drag) return;
      const listening = new AbortController();
      const options = { signal: listening.signal };
      const touch = down.pointerType === "touch";
      /** @param {PointerEvent} event */
      const move = (event) => {
        this.dragging = true;
        drag.move(event.offsetX, event.offsetY);
      };
      /** @param {PointerEvent} event */
      const end = (event) => {
        listening.abort();
        if (drag.taps && !this.dragging && event.type === "pointerup") move(event);
        if (this.dragging) {
          this.pointer = null; // or its tip would hide what was just done
          drag.end();
        }
        this.dragging = false;
      };
      /** @param {PointerEvent} event */
      const begun = (event) =>
        touch && !holding
          ? Math.abs(event.offsetX - down.offsetX) > 8
          : Math.hypot(event.offsetX - down.offsetX, event.offsetY - down.offsetY) > 2;
      target.setPointerCapture(down.pointerId);
      target.addEventListener("pointermove", (event) => (this.dragging || begun(event)) && move(event), options);
      target.addEventListener("pointerup", end, options);
      target.addEventListener("pointercancel", end, options);
      if (drag.taps && !touch) move(down);
    });
  }
}
