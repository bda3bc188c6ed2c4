// Takes the stage's requests to the server: by its direct route, or else through a rerun of the page.

import { Client } from "./client.js";
import { unpack } from "./unpack.js";

const RESEND_MILLISECONDS = 4000;

export class ServerClient extends Client {
  /** @type {PageData["direct"]} */
  direct = null;
  wentDirect = false;
  /** The last secret with which the direct route failed. */
  failedSecret = "";
  /** The way round, through a rerun of the stage alone. @type {(request: string) => void} */
  trigger = () => {};
  /** A server that has started again ignores both ways until the whole page has run. */
  runPage = () => {};
  /** Called while a request goes unanswered. */
  stalled = () => {};

  /** @param {StageRequest} asked */
  deliver(asked) {
    const { direct } = this;
    const request = JSON.stringify(asked);
    this.wentDirect = direct !== null;
    if (direct) {
      fetch(direct.path, { method: "POST", body: request, headers: { "x-tab": direct.secret } })
        .then((response) => (response.ok ? response.text() : Promise.reject(new Error(response.statusText))))
        .then(
          (text) => this.receive(unpack(text)),
          () => this.fallBack(asked.id, direct.secret),
        );
    } else {
      this.trigger(request);
      this.timer = setTimeout(() => this.resend(), RESEND_MILLISECONDS);
    }
  }

  resend() {
    this.stalled();
    this.send();
    this.runPage();
  }

  /** Until the page next offers the direct route. @param {string} id @param {string} secret */
  fallBack(id, secret) {
    if (secret === this.direct?.secret) this.direct = null;
    if (id !== this.inFlight?.id) return;
    this.send();
    if (secret !== this.failedSecret) this.runPage();
    this.failedSecret = secret;
  }

  /** @param {PageData} pageData */
  hear({ direct, answer }) {
    if (direct?.secret !== this.failedSecret) this.direct = direct;
    if (answer) return this.receive(answer);
    this.direct = direct;
    if (this.inFlight && !this.wentDirect) this.send(); // a run of the whole page may have swallowed it
  }
}
