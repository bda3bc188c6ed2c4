// Watches the work that a page has begun, so that tests can wait for its end instead of sleeping.

globalThis.activity ??= (() => {
  const LONGEST_DEBOUNCE_MILLISECONDS = 300;
  const MERGED_RERUN_MILLISECONDS = 500;
  // Field numbers in Streamlit's BackMsg and ForwardMsg.
  const SENT = { rerun: 11, uploadAddress: 16 };
  const RECEIVED = { runStarted: 4, runEnded: 6, uploadAddress: 19 };
  const ENDED_EARLY = 2;

  /** Short timers and requests that have not ended. */
  const pending = new Set();
  const sockets = new Map();
  const watchedSends = new WeakSet();
  let events = 0;

  function wrap(owner, name, replacement) {
    owner[name] = new Proxy(owner[name], { apply: replacement });
  }

  function begin(work) {
    pending.add(work);
    events++;
  }

  function end(work) {
    if (pending.delete(work)) events++;
  }

  wrap(globalThis, "setTimeout", (original, _, [action, delay = 0, ...more]) => {
    if (delay > LONGEST_DEBOUNCE_MILLISECONDS) return original(action, delay, ...more);
    const timer = original(() => {
      end(timer);
      action(...more);
    }, delay);
    begin(timer);
    return timer;
  });
  wrap(globalThis, "clearTimeout", (original, _, [timer]) => {
    end(timer);
    original(timer);
  });
  wrap(globalThis, "fetch", (original, _, given) => {
    const response = original(...given);
    begin(response);
    return response.finally(() => end(response));
  });
  wrap(XMLHttpRequest.prototype, "send", (original, request, given) => {
    begin(request);
    request.addEventListener("loadend", () => end(request));
    original.apply(request, given);
  });
  // This is how React schedules its work.
  wrap(MessagePort.prototype, "postMessage", (original, port, given) => {
    events++;
    original.apply(port, given);
  });

  /** A protobuf message's first field after its hash and metadata, and that field's value if it is a number. */
  function firstField(message) {
    const bytes = new Uint8Array(message);
    let place = 0;
    const varint = () => {
      const byte = bytes[place++];
      return byte >= 128 ? byte - 128 + 128 * varint() : byte;
    };
    while (place < bytes.length) {
      const field = varint() >> 3;
      const value = varint();
      if (field > 2) return { field, value };
      place += value;
    }
    return {};
  }

  /** What one socket has asked of Streamlit's server. */
  class Requests {
    reruns = 0;
    uploads = 0;
    endedAt = 0;

    sent({ field }) {
      if (field === SENT.uploadAddress) this.uploads++;
      if (field === SENT.rerun) {
        this.reruns++;
        this.endedAt = null;
      }
    }

    received({ field, value }) {
      if (field === RECEIVED.uploadAddress) this.uploads--;
      if (field === RECEIVED.runStarted) {
        this.reruns = Math.max(this.reruns - 1, 0);
        this.endedAt = null;
      }
      if (field === RECEIVED.runEnded && value !== ENDED_EARLY) this.endedAt = performance.now();
    }

    answered() {
      if (this.uploads > 0 || this.endedAt === null) return false;
      // The server may merge quick requests into one run, and does not say so.
      if (performance.now() - this.endedAt > MERGED_RERUN_MILLISECONDS) this.reruns = 0;
      return this.reruns === 0;
    }
  }

  function requestsOf(socket) {
    if (!sockets.has(socket)) {
      const requests = new Requests();
      sockets.set(socket, requests);
      socket.addEventListener("message", ({ data }) => {
        events++;
        requests.received(firstField(data));
      });
      socket.addEventListener("close", () => sockets.delete(socket));
    }
    return sockets.get(socket);
  }

  /** A test that intercepts sockets replaces their class, so this is called more than once. */
  function watchSockets() {
    if (watchedSends.has(WebSocket.prototype)) return;
    watchedSends.add(WebSocket.prototype);
    wrap(WebSocket.prototype, "send", (original, socket, [message]) => {
      events++;
      requestsOf(socket).sent(firstField(message));
      original.call(socket, message);
    });
  }
  watchSockets();

  /** What the page is still at work on, or null. */
  function waitingFor() {
    watchSockets();
    const all = (selector) => [...document.querySelectorAll(selector)];
    if (document.readyState !== "complete") return "the page to load";
    if (pending.size > 0) return "a timer or a request";
    const isApp = "prerenderReady" in globalThis;
    if (!isApp) return all('[aria-busy="true"]').length > 0 ? "a picture" : null;

    if (![...sockets.values()].every((requests) => requests.answered())) return "the server";
    if (all('[data-test-script-state="notRunning"]').length === 0) return "the script to end";
    if (all(".st-key-menu a").length === 0) return "the menu";
    if (all('[data-stale="true"], [data-testid="stSkeleton"]').length > 0) return "an element";
    if (all('[data-testid="stPlotlyChart"]').some((chart) => !chart.querySelector(".main-svg"))) return "a chart";
    const hosts = all(".st-key-stage *, .st-key-tour *, .st-key-toolbar *").filter((host) => host.shadowRoot);
    if (hosts.some((host) => !host.shadowRoot.querySelector('[aria-busy="false"]'))) return "a picture";
    return null;
  }

  /** To be called in each frame with the same `seen`. True once two whole frames have passed with nothing to do. */
  function settled(seen) {
    if (waitingFor()) events++;
    seen.frames = seen.events === events ? seen.frames + 1 : 0;
    seen.events = events;
    return seen.frames >= 2;
  }

  return { waitingFor, settled };
})();
