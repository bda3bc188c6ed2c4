// The line to the server: one request in flight, the newest draft, and no finished change ever dropped.

const RESEND_MILLISECONDS = 3000;

export class Line {
  /** @param {() => Position} position */
  constructor(position) {
    this.position = position;
    /** @type {(request: object) => void} */
    this.send = () => {};
    /** Finished changes that are not yet sent. @type {Changes} */
    this.commit = {};
    /** What is being dragged. @type {Changes} */
    this.draft = {};
    /** @type {{id: string, commit: Changes} | null} */
    this.flying = null;
    this.due = false;
    this.timer = 0;
  }

  get unanswered() {
    return { ...this.flying?.commit, ...this.commit, ...this.draft };
  }

  /** @param {Changes} changes @param {boolean} done */
  change(changes, done) {
    if (done) for (const name in changes) delete this.draft[name];
    Object.assign(done ? this.commit : this.draft, changes);
    this.ask();
  }

  ask() {
    this.due = true;
    if (this.flying || this.timer) return;
    this.timer = setTimeout(() => this.fly()); // a key press gives a draft and its commit at once
  }

  fly() {
    const commit = { ...this.flying?.commit, ...this.commit };
    this.flying = { id: Math.random().toString(36).slice(2), commit };
    [this.commit, this.due] = [{}, false];
    this.send({ ...this.flying, draft: this.draft, position: this.position() });
    this.timer = setTimeout(() => this.fly(), RESEND_MILLISECONDS); // a rerun of the page can swallow a request
  }

  /** Whether an answer is to the request in flight. @param {string | null} id */
  landed(id) {
    if (id !== this.flying?.id) return false;
    this.hangUp();
    if (this.due) this.ask();
    return true;
  }

  hangUp() {
    clearTimeout(this.timer);
    [this.flying, this.timer] = [null, 0];
  }
}
