// Writing to the browser's history. Safari throws after about 100 writes in 30 s, and Streamlit needs some of those.

const PERIOD = 30_000;
const WRITES_AT_ONCE = 30; // in a period; any more come a second apart
const PAUSE = 1000;

export class HistoryWriter {
  /** @param {AbortSignal} signal */
  constructor(signal) {
    /** `over` is the address that it is to replace. @type {{url: URL, over: string, newEntry: boolean} | null} */
    this.pending = null;
    /** @type {(() => void) | null} */
    this.afterwards = null;
    /** @type {number[]} */
    this.times = [];
    this.timer = 0;
    signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  /** The address as it will be. Back, or a change made by Streamlit, overtakes a write that is still waiting. */
  get url() {
    if (this.pending?.over !== location.href) this.pending = null;
    return new URL(this.pending?.url ?? location.href);
  }

  /** @param {string} address */
  write(address, newEntry = false) {
    const url = new URL(address, location.href);
    if (url.href === this.url.href) return;
    this.pending = { url, over: location.href, newEntry: newEntry || Boolean(this.pending?.newEntry) };
    this.times = this.times.filter((time) => time > performance.now() - PERIOD);
    const wait = this.times.length < WRITES_AT_ONCE ? 0 : (this.times.at(-1) ?? 0) + PAUSE - performance.now();
    if (wait > 0) this.flushIn(wait);
    else this.flush();
  }

  /** @param {() => void} action */
  whenWritten(action) {
    if (this.url.href === location.href) action();
    else this.afterwards = action;
  }

  /** @param {number} milliseconds */
  flushIn(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), milliseconds);
  }

  flush() {
    const { href } = this.url;
    const { pending, afterwards } = this;
    try {
      if (pending?.newEntry) history.pushState(null, "", href);
      else if (pending) history.replaceState(history.state, "", href);
    } catch {
      return this.flushIn(PAUSE);
    }
    if (pending) this.times.push(performance.now());
    this.pending = this.afterwards = null;
    afterwards?.();
  }

  /** Open another page of the app, without loading the app again. @param {string} address */
  leaveFor(address) {
    this.flush(); // for Back to return to
    try {
      history.pushState(null, "", address);
    } catch {
      return location.assign(address);
    }
    tellStreamlit();
  }
}

/** For a page that has no address of its own to write to. */
export class MemoryHistory extends HistoryWriter {
  address = new URL("file:///");

  get url() {
    return this.address;
  }

  /** @param {string} address */
  write(address) {
    this.address = new URL(address.replace(/^[^?#]*/, "/"), this.address);
  }
}

/** It reads the address again, as after Back. */
export function tellStreamlit() {
  dispatchEvent(new PopStateEvent("popstate"));
}

/** A click that asks for a new tab or window is left to the browser. @param {MouseEvent} event */
export const isPlainClick = (event) => !(event.ctrlKey || event.metaKey || event.shiftKey || event.button);
