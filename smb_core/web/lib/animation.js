// Changes that take a moment, unless the user prefers them not to.

const GLIDE_MILLISECONDS = 220;

export const reducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** Slow at both ends. @param {number} share from 0 to 1 */
export const eased = (share) => share * share * (3 - 2 * share);

/** A share that runs from 0 to 1, and is drawn in every frame on the way. */
export class Progress {
  /** @param {() => void} redraw */
  constructor(redraw) {
    this.redraw = redraw;
    this.share = 1;
    this.frame = 0;
  }

  /** @param {number} milliseconds */
  start(milliseconds) {
    const start = reducedMotion() ? -Infinity : performance.now();
    const tick = () => {
      this.share = Math.min(1, (performance.now() - start) / milliseconds);
      if (this.share < 1) this.frame = requestAnimationFrame(tick);
      this.redraw();
    };
    this.stop();
    tick();
  }

  stop() {
    cancelAnimationFrame(this.frame);
    this.share = 1;
  }
}

/** Numbers, such as the ends of an axis, that glide instead of jumping. */
export class Glide {
  /** @param {() => void} redraw */
  constructor(redraw) {
    this.redraw = redraw;
    this.from = this.to = [NaN, NaN];
    this.since = this.waiting = 0;
  }

  /** The values to draw now, on the way to these. @param {number[]} values */
  towards(values) {
    if (values.some((value, i) => value !== this.to[i])) {
      const atOnce = Number.isNaN(this.to[0]) || reducedMotion();
      this.from = this.now();
      this.to = values;
      this.since = atOnce ? -Infinity : performance.now();
    }
    const now = this.now();
    cancelAnimationFrame(this.waiting);
    if (now !== this.to) this.waiting = requestAnimationFrame(this.redraw);
    return now;
  }

  now() {
    const left = 1 - (performance.now() - this.since) / GLIDE_MILLISECONDS;
    return left > 0 ? this.to.map((end, i) => end + (this.from[i] - end) * left ** 3) : this.to;
  }
}
