// The Market: two sellers meet the same buyers, day by day.

import { button, element, setText } from "../lib/dom.js";
import { saveSnapshot } from "../lib/snapshot.js";
import { LAPS_MEAN } from "../marks/laps.js";
import { benchmarkOf, BenchmarkSwitch } from "../views/benchmark.js";
import { Key } from "../views/key.js";
import { Regret } from "../views/regret.js";
import { RivalMenu } from "../views/rival.js";
import { SellerView } from "../views/seller.js";
import { TakingsChart } from "../views/takings.js";
import { Transport } from "../views/transport.js";
import { Stage } from "./stage.js";

const DAYS_IN_HAND = 90; // with fewer left to play, the next are fetched

/** @param {RunData} run */
function keyOf({ regretKey, seeds, scores }) {
  return {
    Prices: "The line is the price of each day. It is dotted for days that are announced but have not come.",
    Buyers:
      "Each stands at her day and at the most that she would pay. " +
      "The grey box is what today's buyer can see and afford. She walks to the cheapest day in it, or leaves.",
    Gold: "A discount: she would have paid the price on her day, but waited. The bar is what the seller gave away.",
    Violet: "A sale won by waiting: she could not pay on her day, and would have left. The bar is what she pays.",
    Blocks:
      "Filled days are lessons, whose revenue teaches the seller. " +
      "▲ marks a new draw or a new lap. H and T are heads and tails.",
    ...(scores.learners.some(({ name }) => name === "tracker") && {
      Laps: `They are drawn for the whole run, with a line at today. ${LAPS_MEAN}`,
    }),
    Regret: regretKey,
    Runs:
      seeds > 1
        ? `The buyers are those of the first run. The charts average ${seeds} runs.`
        : "Everything shows one run.",
    Keys: "Space plays, ← and → step (ten with Shift), Home and End jump, + and − set the speed.",
  };
}

/** @extends {Stage<MarketPicture>} */
export class Market extends Stage {
  /** @param {ParentNode} parent @param {Host} host */
  constructor(parent, host) {
    super(parent, host, "market");
    Object.assign(this.clock, { smooth: true, zoom: "rounds", speeds: { lapse: 20, rounds: 5 } });
    /** @type {MarketDays | null} */
    this.fetchedAfter = null;

    const sides = element("div", "sides", this.board);
    this.sellers = [0, 1].map(() => new SellerView(sides));
    this.rivalMenu = new RivalMenu(this.sellers, host.change);

    this.transport = new Transport(this.board, this.clock, false);
    const { extras } = this.transport;
    this.dropButton = button(
      extras,
      "Next price drop",
      () => this.nextDrop !== undefined && this.clock.goToExactly(this.nextDrop),
    );
    this.key = new Key(extras);
    button(extras, "Save as PNG", () => saveSnapshot(this.board), "save");

    const charts = element("div", "totals", this.board);
    const [left, right] = [0, 1].map(() => element("div", "chart", charts));
    const overTakings = element("div", "heading", left);
    element("strong", "printed", overTakings, { textContent: "What drops cost and win" });
    this.basis = element("span", "caption basis printed", overTakings);
    this.takings = new TakingsChart(left);
    this.finding = element("div", "finding printed", left);
    const overRegret = element("div", "heading", right);
    element("strong", "printed", overRegret, { textContent: "Regret" });
    this.regretBasis = element("span", "caption printed", overRegret);
    this.benchmark = new BenchmarkSwitch(overRegret, host.change);
    this.regret = new Regret(right, this.clock);
    this.surfaces = [...this.sellers, this.takings, this.regret].map(({ surface }) => surface);
  }

  get nextDrop() {
    return this.picture?.days.beforeDrops.find((day) => day > this.clock.time);
  }

  /** @param {Opening} opening @param {MarketPicture} picture */
  open(opening, picture) {
    super.open(opening, picture);
    this.clock.position = { time: picture.time, of: picture.run.total, zoom: "rounds", anchor: 0 };
  }

  /** @param {MarketPicture} picture */
  show(picture) {
    const { run, days, rival, preview } = picture;
    const times = Array.from({ length: days.stop - days.start }, (_, i) => days.start + i);
    this.clock.load({ zoom: "rounds", start: days.start, stop: days.stop, times }, run.total);
    this.root.classList.toggle("preview", preview);
    this.key.show(keyOf(run));
    this.describe(run);
    const runs = run.seeds > 1 ? `Whole run, mean of ${run.seeds}` : "Whole run";
    setText(this.basis, preview ? "Preview from one run" : runs);
    setText(this.finding, days.finding);
    this.rivalMenu.show(this.rivals, rival, run.scores.learners.length === 1);
    this.benchmark.show(picture);
    this.takings.show(days, run.scores.learners);
    super.show(picture);
  }

  /** @param {MarketPicture} picture */
  render(picture) {
    const { run, days, pinned, preview, against } = picture;
    const { clock } = this;
    const today = days.start + clock.index;
    run.scores.learners.forEach((learner, i) =>
      this.sellers[i].show({ run, days, learner, today, now: today + clock.phase }),
    );
    if (
      clock.playing &&
      !preview &&
      days.stop - today < DAYS_IN_HAND &&
      days.stop < run.total &&
      this.fetchedAfter !== days
    ) {
      this.fetchedAfter = days;
      this.host.fetch();
    }
    if (this.regret.moment?.time !== today || this.regret.moment.run !== run) {
      this.regret.show({ run, pinned, preview, against, time: today, part: "regret", zoomed: null });
    }
    if (!this.captionsAreDue) return;
    setText(this.sentence, days.sentences[clock.index]);
    setText(this.regretBasis, this.regretCaption(picture));
    for (const seller of this.sellers) seller.caption();
    this.dropButton.ariaDisabled = String(this.nextDrop === undefined);
    const none = this.host.live ? "This seller's price does not drop again" : "No later drop is held here";
    this.dropButton.title = this.nextDrop === undefined ? none : "";
    this.transport.show(run.unit, today);
  }

  /** The sentence is about one buyer, so a negative regret is explained here. @param {MarketPicture} picture */
  regretCaption(picture) {
    if (benchmarkOf(picture) === "moving") return "Revenue lost against each phase's best price";
    if (picture.run.scores.benchmarks.length && this.regret.isNegative) return "Below 0? Try the moving benchmark.";
    return "Revenue lost against the best fixed price";
  }

  /** @param {number} stride */
  keys(stride) {
    return this.transport.keys(stride);
  }
}
