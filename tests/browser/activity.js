// Watches the work that a page has begun, so that tests can wait for its end instead of sleeping.

globalThis.activity ??= (() => {
  const LONGEST_DEBOUNCE_MILLISECONDS = 300;
  const MERGED_RERUN_MILLISECONDS = 500;
  // Field numbers in Streamlit's BackMsg, FileURLsRequest and ForwardMsg.
  const FIELD = { rerun: 11, uploadRequest: 16, fileNames: 2, runStarted: 4, runEnded: 6 };
  const ENDED_EARLY = 2;

  /** Short timers and requests that have not ended. */
  const pending = new Set();
  const sockets = new Map();
  const watchedSends = new WeakSet();
  const unwatchedTimeout = setTimeout;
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
    if (given[0] instanceof FormData) end("an upload");
    request.addEventListener("loadend", () => end(request));
    original.apply(request, given);
  });
  // This is how React schedules its work.
  wrap(MessagePort.prototype, "postMessage", (original, port, given) => {
    events++;
    original.apply(port, given);
  });

  /** A protobuf message's fields by their numbers. Each of Streamlit's is a whole number or some bytes. */
  function fieldsOf(message) {
    const bytes = new Uint8Array(message);
    const fields = new Map();
    let place = 0;
    const varint = () => {
      const byte = bytes[place++];
      return byte >= 128 ? byte - 128 + 128 * varint() : byte;
    };
    while (place < bytes.length) {
      const key = varint();
      const value = varint();
      const isLength = key % 8 === 2;
      fields.set(key >> 3, isLength ? bytes.subarray(place, place + value) : value);
      if (isLength) place += value;
    }
    return fields;
  }

  /** What one socket has asked of Streamlit's server. */
  class Requests {
    reruns = 0;
    endedAt = 0;

    sent(fields) {
      if (fieldsOf(fields.get(FIELD.uploadRequest)).has(FIELD.fileNames)) begin("an upload");
      if (fields.has(FIELD.rerun)) {
        this.reruns++;
        this.endedAt = null;
      }
    }

    received(fields) {
      if (fields.has(FIELD.runStarted)) {
        this.reruns = Math.max(this.reruns - 1, 0);
        this.endedAt = null;
      }
      if (fields.has(FIELD.runEnded) && fields.get(FIELD.runEnded) !== ENDED_EARLY) this.endedAt = performance.now();
    }

    answered() {
      if (this.endedAt === null) return false;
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
        requests.received(fieldsOf(data));
      });
    }
    return sockets.get(socket);
  }

  /** A test that intercepts sockets replaces their class, so this is called more than once. */
  function watchSockets() {
    if (watchedSends.has(WebSocket.prototype)) return;
    watchedSends.add(WebSocket.prototype);
    wrap(WebSocket.prototype, "send", (original, socket, [message]) => {
      events++;
      requestsOf(socket).sent(fieldsOf(message));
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

    for (const [socket, requests] of sockets) {
      if (socket.readyState === WebSocket.OPEN && !requests.answered()) return "the server";
    }
    if (all('[data-test-script-state="notRunning"]').length === 0) return "the script to end";
    if (all(".st-key-menu a").length === 0) return "the menu";
    if (all('[data-stale="true"], [data-testid="stSkeleton"]').length > 0) return "an element";
    if (all('[data-testid="stPlotlyChart"]').some((chart) => !chart.querySelector(".main-svg"))) return "a chart";
    const hosts = all(".st-key-stage *, .st-key-tour *, .st-key-toolbar *, .st-key-lemmas *").filter(
      (host) => host.shadowRoot,
    );
    if (hosts.some((host) => !host.shadowRoot.querySelector('[aria-busy="false"]'))) return "a picture";
    return null;
  }

  /** Resolves once two whole frames have passed with nothing to do. */
  async function settled() {
    let before;
    do {
      while (waitingFor()) await new Promise((resume) => unwatchedTimeout(resume, 20));
      before = events;
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
    } while (waitingFor() || events !== before);
    return true;
  }

  // With no GPU, drawing a spinner takes a third of a core from the server that it waits for.
  const style = new CSSStyleSheet();
  style.replaceSync("*, ::before, ::after { animation-iteration-count: 1 !important; }");
  document.adoptedStyleSheets.push(style);

  return { waitingFor, settled };
})();
