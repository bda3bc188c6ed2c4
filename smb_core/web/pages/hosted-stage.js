// A stage with its toolbar and its address. It asks for its pictures, and the app or a site answers.

import { Address, openingOf } from "../lib/address.js";
import { reducedMotion } from "../lib/animation.js";
import { element, setText } from "../lib/dom.js";
import { keepGame, withGameAsLeft } from "../lib/games.js";
import { Toolbar } from "../views/toolbar.js";
import { Market } from "./market.js";
import { OneRound } from "./one-round.js";
import { Overview } from "./overview.js";
import { Proof } from "./proof.js";

export const PAGES = {
  overview: { title: "Explorer", Stage: Overview },
  round: { title: "One round", Stage: OneRound },
  proof: { title: "Lab", Stage: Proof },
  market: { title: "Market", Stage: Market },
};

/**
 * The Explorer as the user left it for One round, which opens out of its tree.
 * @type {{tree: Box, time: number | null} | null}
 */
let leftExplorer = null;

/** @template {import("../lib/client.js").Client} Asker */
export class HostedStage {
  /**
   * @param {ParentNode} parent @param {Page} page
   * @param {new (...given: ConstructorParameters<typeof import("../lib/client.js").Client>) => Asker} Client
   * @param {{live: boolean, history?: import("../lib/history.js").HistoryWriter}} options
   */
  constructor(parent, page, Client, { live, history }) {
    this.page = page;
    /** The search that is running, with the changes that would keep what it showed last. */
    this.attacking = /** @type {{request: AttackRequest, found: Changes | null} | null} */ (null);
    /** @type {Asker} */
    this.client = new Client(
      () => ({
        page,
        address: this.address.query,
        position: this.address.leads ? this.opening.position : stage.clock.position,
        attack: this.attacking?.request,
      }),
      (answer, committed) => this.show(answer, committed),
    );
    /** @type {import("./stage.js").Stage<any>} */
    const stage = (this.stage = new PAGES[page].Stage(parent, {
      live,
      fetch: () => this.ask(),
      change: (changes, done) => this.change(changes, done),
      attack: (learner) => this.attack(learner),
      moved: () => this.moved(),
      openPage: (path, parameters) => this.openPage(path, parameters),
    }));
    if (stage instanceof OneRound) stage.explorerTime = leftExplorer?.time ?? null;
    const { signal } = stage.listening;
    const travelled = () => {
      stage.clock.pause();
      this.attacking = null;
      this.client.cancel();
      this.ask();
    };
    /** @type {Address} */
    this.address = new Address(() => stage.remembered, signal, travelled, history);
    const whilePlaying = setInterval(() => stage.clock.playing && this.address.write(), 2000);
    signal.addEventListener("abort", () => clearInterval(whilePlaying));
    this.toolbar = new Toolbar(stage.root, (changes, done) => this.change(changes, done));
    stage.root.prepend(element("h1", "unseen", stage.root, { textContent: PAGES[page].title }), this.toolbar.root);
    this.bar = element("progress", "", this.toolbar.root, { hidden: true, ariaLabel: "Progress" });
    this.waiting = element("span", "waiting", stage.notes, { hidden: true });
    this.alert = element("span", "alert", stage.notes, { hidden: true, role: "alert" });
    this.tour = element("a", "tour", stage.headline, {
      textContent: "New here? Take the tour →",
      hidden: page !== "overview",
    });
  }

  /** @returns {Opening} */
  get opening() {
    return openingOf(this.address.query, this.page);
  }

  /** @param {Answer} _answer */
  openingFor(_answer) {
    return this.opening;
  }

  /** Whether the first picture plays by itself. */
  get plays() {
    return !this.address.query;
  }

  /** Notes where its game stands, for the user's return from another. @param {Answer} answer */
  keep({ link }) {
    keepGame(link);
  }

  ask() {
    this.stage.board.ariaBusy = "true";
    this.client.ask();
  }

  /** @param {Changes} changes @param {boolean} done */
  change(changes, done) {
    const { board, clock } = this.stage;
    this.endAttack();
    board.ariaBusy = "true";
    clock.held = true;
    // Or a reload would open on another day or round.
    clock.touched ||= ["market", "round"].includes(this.page) && !this.address.leads;
    this.client.change(withGameAsLeft(changes), done);
  }

  /** @param {string | null} learner */
  attack(learner) {
    this.change(learner ? { against: null } : {}, true); // the search is for regret against the best fixed action
    if (learner) this.attacking = { request: { id: String(Math.random()), learner }, found: null };
  }

  /** What it has found is kept as if the user had drawn it. */
  endAttack() {
    const found = this.attacking?.found;
    this.attacking = null;
    if (found) this.client.change(found, true);
  }

  /** Asks for its next picture, until it ends. @param {Overview} stage @param {Answer} answer */
  followAttack(stage, { attack, picture, progress }) {
    const { attacking } = this;
    if (!attacking || attack?.id !== attacking.request.id) {
      stage.attack = attack?.running || attack?.found ? null : attack;
      return;
    }
    stage.attack = attack;
    if (!attack.found) attacking.found = null;
    else if (picture && attack.preset) attacking.found = attack.preset;
    else if (picture && "editable" in picture) attacking.found = { "drawn-phases": picture.editable?.phases ?? null };
    if (progress || (attack.running && picture)) this.client.ask();
    else this.endAttack();
  }

  moved() {
    this.address.soon();
  }

  /** @param {string} path @param {Remembered} parameters */
  openPage(path, parameters) {
    const { stage } = this;
    const explains = stage instanceof Overview && path.endsWith("/round");
    leftExplorer = explains ? { tree: stage.treeOnScreen, time: parameters.at ? stage.timeShown : null } : null;
    this.leaveFor(path, parameters);
  }

  /** @param {string} path @param {Remembered} parameters */
  leaveFor(path, parameters) {
    this.address.leaveFor(this.address.linkTo(path, parameters));
  }

  /** @param {Answer} answer @param {boolean} committed */
  show(answer, committed) {
    const { stage, client, address } = this;
    const { link, picture, progress } = answer;
    const first = !stage.picture;
    if (address.leads && picture) {
      stage.open(this.openingFor(answer), picture);
      address.leads = false;
    }
    if (committed && link !== address.link) address.moveTo(link);
    address.link = link;
    this.keep(answer);
    this.toolbar.show(answer.toolbar, client.unanswered);
    stage.root.classList.toggle("presenting", answer.toolbar.presenting);
    stage.rivals = answer.rivals;
    if (stage instanceof Overview) {
      this.followAttack(stage, answer);
      if (!progress && !("drawn-phases" in client.unanswered)) stage.drawn = null;
      if (!progress && !("drawn-places" in client.unanswered)) stage.redrawn = null;
    }
    if (progress) client.ask();
    if (picture) stage.show(picture);
    else if (answer.attack && stage.picture) stage.render(stage.picture); // its sentence and its button
    stage.clock.held = client.dragging || Boolean(progress || stage.picture?.preview);
    if (picture && first) {
      if (stage instanceof OneRound && leftExplorer) stage.view.openFrom(leftExplorer.tree);
      if (this.plays && !reducedMotion()) stage.play();
      leftExplorer = null;
    }
    this.report(answer);
    address.soon();
  }

  /** @param {Pick<Answer, "progress" | "error" | "picture"> & Partial<Answer>} answer */
  report({ progress, error, picture, attack }) {
    this.waiting.hidden = !progress;
    if (progress) setText(this.waiting, `${progress.label}… ${Math.round(100 * progress.share)}%`);
    const share = this.attacking ? attack?.share : progress?.share;
    this.bar.hidden = share === undefined;
    this.bar.value = share ?? 0;
    this.alert.hidden = !error;
    setText(this.alert, error ?? "");
    this.stage.rule.hidden = this.stage.caption.hidden = Boolean(progress || error);
    this.stage.root.classList.toggle("outdated", !picture);
    this.stage.board.ariaBusy = String(this.client.busy);
  }

  close() {
    this.client.cancel();
    this.stage.close();
  }
}
