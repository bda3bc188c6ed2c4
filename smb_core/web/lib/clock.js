// The one clock: where in the run the stage is, at which zoom, and whether it plays.

import { clamp, lastAtMost, nearest } from "./numbers.js";

export const SPEEDS = [1, 2, 5, 10, 20, 60];

export class Clock {
  /** @param {(settled: boolean) => void} changed told of every move, and whether it is one to remember */
  constructor(changed) {
    this.changed = changed;
    this.time = this.anchor = this.animation = 0;
    this.total = 1;
    this.zoom = "run";
    this.speeds = { lapse: 20, rounds: 2 };
    this.playing = this.scrubbing = false;
    /** Whether the user came to this very round on purpose. */
    this.chosen = false;
    /** Whether the user has moved it at all. */
    this.touched = false;
    /** While it plays, how far it has got to the next frame, from −½ to ½. */
    this.phase = 0;
    /** Whether a view moves between frames too. */
    this.smooth = false;
    /** Time stands still while a setting is dragged, so that only the setting changes the picture. */
    this.held = false;
    /** @type {Pick<WindowData, "zoom" | "start" | "stop" | "times">} */
    this.timeWindow = { zoom: "", start: 0, stop: 1, times: [0] };
  }

  /** @returns {Position} */
  get position() {
    return { time: this.time, of: this.total, zoom: this.zoom, anchor: this.anchor };
  }

  /** @param {Position} position */
  set position({ time, of, zoom, anchor }) {
    Object.assign(this, { time, total: of, zoom, anchor, chosen: true });
  }

  get covered() {
    return this.timeWindow.zoom === this.zoom && this.timeWindow.start <= this.time && this.time < this.timeWindow.stop;
  }

  get index() {
    return lastAtMost(this.timeWindow.times, this.time);
  }

  /** The time of the frame on screen, which may be before the clock's own. */
  get frameTime() {
    return this.covered ? this.timeWindow.times[this.index] : this.time;
  }

  get stepwise() {
    return this.timeWindow.zoom === "rounds";
  }

  get speed() {
    return this.speeds[this.zoom === "rounds" ? "rounds" : "lapse"];
  }

  set speed(speed) {
    this.speeds[this.zoom === "rounds" ? "rounds" : "lapse"] = speed;
    this.changed(false);
  }

  /**
   * A new horizon keeps the share of the run that has been played.
   * @param {Clock["timeWindow"]} timeWindow @param {number} total
   */
  load(timeWindow, total) {
    this.time = clamp(Math.round(((this.time + 1) / this.total) * total) - 1, 0, total - 1);
    this.timeWindow = timeWindow;
    this.total = total;
    if (Number(this.zoom) >= total) this.zoom = "run";
  }

  /** @param {number} time */
  goTo(time, settled = true) {
    this.time = clamp(time, 0, this.total - 1);
    this.chosen = !this.playing && this.zoom === "rounds";
    this.touched ||= !this.playing;
    this.changed(settled);
  }

  /** To that very time, zooming in if no frame stands there. @param {number} time */
  goToExactly(time) {
    this.pause();
    if (!this.timeWindow.times.includes(clamp(time, 0, this.total - 1))) this.zoom = "rounds";
    this.goTo(time);
  }

  /** @param {number} time */
  scrub(time) {
    const { times, start, stop } = this.timeWindow;
    this.pause();
    this.scrubbing = true;
    this.goTo(!this.stepwise && start <= time && time < stop ? times[nearest(times, time)] : time, false);
  }

  release() {
    this.scrubbing = false;
    this.changed(true);
  }

  /** @param {string} zoom */
  setZoom(zoom) {
    if (!this.stepwise) this.time = this.frameTime;
    this.zoom = zoom;
    this.anchor = 0;
    this.chosen = false;
    this.changed(true);
  }

  /** @param {number} frames */
  step(frames) {
    this.pause();
    this.advance(frames, true);
  }

  /** Returns whether there was anywhere to go. @param {number} frames @param {boolean} settled */
  advance(frames, settled) {
    if (!this.covered) return true;
    const { times, start, stop } = this.timeWindow;
    const within = clamp(this.index + frames, 0, times.length - 1);
    const beyond = frames < 0 ? start - 1 : stop;
    if (within !== this.index) this.goTo(times[within], settled);
    else if (beyond >= 0 && beyond < this.total) this.goTo(beyond, settled);
    else return false;
    return true;
  }

  pause() {
    if (!this.playing) return;
    this.playing = false;
    this.phase = 0;
    cancelAnimationFrame(this.animation);
    this.changed(true);
  }

  play() {
    if (this.playing) return;
    this.playing = true;
    if (!this.advance(1, true)) this.goTo(this.timeWindow.start);
    let last = performance.now();
    let due = 0;
    /** @param {number} now */
    const tick = (now) => {
      if (!this.held) due += (clamp(now - last, 0, 250) / 1000) * this.speed;
      const frames = Math.round(due);
      last = now;
      due = due - frames;
      this.animation = requestAnimationFrame(tick);
      if (this.covered) this.phase = due;
      if (frames > 0) {
        if (!this.advance(frames, false)) this.pause();
      } else if (this.smooth && this.covered) this.changed(false);
    };
    this.animation = requestAnimationFrame(tick);
  }

  toggle() {
    this.touched = true;
    if (this.playing) this.pause();
    else this.play();
  }
}
