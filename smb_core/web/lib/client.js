// Asks for pictures: one request in flight, the newest draft, and no finished change ever dropped.

export class Client {
  /**
   * @param {() => Pick<StageRequest, "page" | "address" | "position" | "attack">} subject what is on the stage now
   * @param {(answer: any, committed: boolean) => void} answered
   */
  constructor(subject, answered) {
    this.subject = subject;
    this.answered = answered;
    /** Finished changes that are not yet sent. @type {Changes} */
    this.commit = {};
    /** What is being dragged. @type {Changes} */
    this.draft = {};
    /** @type {{id: string, commit: Changes} | null} */
    this.inFlight = null;
    this.due = false;
    this.timer = 0;
  }

  get dragging() {
    return Object.keys(this.draft).length > 0;
  }

  get busy() {
    return this.due || this.inFlight !== null;
  }

  get unanswered() {
    return { ...this.inFlight?.commit, ...this.commit, ...this.draft };
  }

  /** @param {Changes} changes @param {boolean} done */
  change(changes, done) {
    if (done) for (const name in changes) delete this.draft[name];
    Object.assign(done ? this.commit : this.draft, changes);
    this.ask();
  }

  ask() {
    this.due = true;
    // Not at once, because a key gives a draft and its commit together.
    if (!this.inFlight && !this.timer) this.timer = setTimeout(() => this.send());
  }

  send() {
    const id = Math.random().toString(36).slice(2);
    const commit = { ...this.inFlight?.commit, ...this.commit };
    clearTimeout(this.timer);
    this.inFlight = { id, commit };
    this.commit = {};
    this.due = false;
    this.timer = 0;
    this.deliver({ id, commit, draft: { ...this.draft }, ...this.subject() });
  }

  /** Takes a request to whoever answers it, and calls `receive` with the answer. @param {BrowserRequest} _request */
  deliver(_request) {}

  /** @param {Answer} answer */
  receive(answer) {
    if (answer.id !== this.inFlight?.id) return;
    const committed = Object.keys(this.inFlight.commit).length > 0;
    // After a change, or the picture that an address led to, the next request must wait for the new address.
    const moved = committed || !("of" in this.subject().position);
    this.cancel();
    if (this.due && !moved) this.send(); // the server works on it while this answer is drawn
    this.answered(answer, committed);
    if (this.due) this.ask();
  }

  cancel() {
    clearTimeout(this.timer);
    this.inFlight = null;
    this.timer = 0;
  }
}
