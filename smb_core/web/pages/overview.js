// The Explorer: two learners' trees, their paths, their regret, and a check on lazy sampling.

import { button, element, Segments, setText } from "../lib/dom.js";
import { phaseAt } from "../lib/phases.js";
import { saveSnapshot } from "../lib/snapshot.js";
import { LAPS_MEAN } from "../marks/laps.js";
import { benchmarkOf, BenchmarkSwitch } from "../views/benchmark.js";
import { FairnessChart } from "../views/fairness.js";
import { Key } from "../views/key.js";
import { LearnerView } from "../views/learner.js";
import { Paths } from "../views/paths.js";
import { Regret } from "../views/regret.js";
import { RivalMenu } from "../views/rival.js";
import { Switches } from "../views/switches.js";
import { Transport } from "../views/transport.js";
import { Stage } from "./stage.js";

const BROKEN = "smb-no-rebalancing";
const MAP_MEANS =
  "A place's size is its probability, and the more solid it is, the higher its loss. " +
  "Outlines are the groups of SMB's tree: point at one to find it there. Lines are the last moves of one run.";

/** @param {RunData} run */
function editingKey({ action, discrete }) {
  const dragging = discrete
    ? `Drag on the landscape to set its losses, or drag “all” to set every ${action}'s.`
    : "It has two kinds of buyer: drag one sideways to set its value, and up to set its share.";
  return {
    Phases:
      `Split starts a new one at the clock, and you edit the one that the clock is in. ${dragging} ` +
      "Drag a phase's start under the paths, or remove it with ×. Tab and the arrow keys do the same.",
    Attack: "Searches for the phases that give that learner the most regret, starting from those on the stage.",
  };
}

/** What the regret chart is measured against. @param {OverviewPicture} picture */
function basisOf(picture) {
  const { action, reacts } = picture.run;
  const benchmark = benchmarkOf(picture);
  if (benchmark === "moving") return `Against each phase's best ${action}.`;
  if (benchmark === "policy") return `Against one ${action} from the start.`;
  return reacts ? `Against the best ${action} as dealt.` : `Against the best fixed ${action}.`;
}

/** @param {RunData} run @param {boolean} editable */
function keyOf(run, editable) {
  const { action, outcome, draw, landscapeLabel, best, regretKey, seeds, axes, scores, map, reacts } = run;
  const climbs = Object.keys(axes).some((name) => name.startsWith("staircase"));
  const laps = climbs ? " Zoomed in, dotted lines part Staircase's laps, and shading marks its rests." : "";
  const trees = Object.values(axes);
  const fold = Math.max(...trees.map((axis) => axis.fold));
  const shared = trees.some((axis) => axis.shared) ? ` Brackets join leaves that play the same ${action}.` : "";
  const averaged =
    "Trees and paths show one run. " +
    `The charts average ${seeds} runs${reacts ? "" : " on the same sequence"}, with 95% intervals.`;
  return {
    Learners: scores.learners.map(({ fullName, summary }) => `${fullName}: ${summary}`).join(" "),
    Tree:
      `Numbers, edges and bars show each subtree's probability. ` +
      `The solid path leads to the ${action} played.${shared}${fold ? ` Folded below level ${fold}.` : ""}`,
    "Grey band": "The levels that this round's update leaves frozen. The dashed box holds the next draw.",
    "▲ ▼": "Round by round: the nodes that this round's update raises and lowers.",
    ...(map ? { Map: `${MAP_MEANS} ${best}` } : { Landscape: `The ${landscapeLabel}. ${best}` }),
    Paths:
      `A line is the ${action} played, and the stronger the grey behind it, the worse the ${outcome}, ` +
      `in a sample of the ${run.unit}s. ` +
      `Where moves are too many to draw, colour shows the time spent at each.${laps}`,
    ...(editable && editingKey(run)),
    ...("tracker" in axes && { Laps: LAPS_MEAN }),
    Regret: regretKey,
    Switches: `The share of ${draw}s that leave the subtree at a level. Level 0 is any change of ${action}.`,
    Fairness:
      `Each ${draw} counts 1/p for the ${action} played, where p is its probability. ` +
      "The mean tends to 1 if sampling is fair. It is noisy where p is small, also for a fair learner. " +
      "▲ is off the chart.",
    Runs: seeds > 1 ? averaged : "Everything shows one run.",
    Keys: "Space plays, ← and → step (ten with Shift), Home and End jump, Z zooms, + and − set the speed.",
  };
}

/** @extends {Stage<OverviewPicture>} */
export class Overview extends Stage {
  /** @param {ParentNode} parent @param {Host} host */
  constructor(parent, host) {
    super(parent, host, "overview");
    /** The phases as the user has drawn them, until the server has caught up. @type {Phases | null} */
    this.drawn = null;
    /** @type {AttackData | null} */
    this.attack = null;
    /** @type {Redrawn | null} */
    this.redrawn = null;
    this.part = "regret";
    /** Whether One round can open out of this picture. */
    this.explains = host.live;
    /** @type {RegretMoment["zoomed"]} */
    this.zoomed = null;

    const sides = element("div", "sides", this.board);
    const edit = this.editPhases.bind(this);
    const actions = { edit, redraw: this.redrawMap.bind(this), attack: this.toggleAttack.bind(this) };
    this.learners = [0, 1].map(() => new LearnerView(sides, actions));
    this.rivalMenu = new RivalMenu(this.learners, host.change);

    const timeline = element("div", "timeline", this.board);
    this.transport = new Transport(timeline, this.clock, true);
    const axis = element("div", "time-axis", timeline);
    axis.append(this.transport.scrubber);
    this.paths = new Paths(axis, this.clock, edit);
    const { extras } = this.transport;
    this.explainButton = button(extras, "Explain this round", () => host.openPage?.("./round", this.roundToExplain));
    this.key = new Key(extras);
    button(extras, "Save as PNG", () => saveSnapshot(this.board), "save");

    const charts = element("div", "charts", this.board);
    const overRegret = element("div", "heading", charts);
    element("strong", "printed", overRegret, { textContent: "Cumulative regret" });
    this.parts = new Segments(overRegret, "Part of the regret", (part) => this.choosePart(part));
    const underRegret = element("div", "under-heading", charts);
    this.basis = element("div", "state basis printed", underRegret);
    this.benchmark = new BenchmarkSwitch(underRegret, host.change);
    this.regret = new Regret(charts, this.clock);
    const overCheck = element("div", "heading", charts);
    element("strong", "printed", overCheck, { textContent: "Sampling" });
    this.checks = new Segments(overCheck, "Check on lazy sampling", (chart) =>
      host.change({ "lazy-chart": chart }, true),
    );
    this.checks.root.hidden = !host.live;
    const underCheck = element("div", "under-heading", charts);
    this.checkBasis = element("div", "state printed", underCheck);
    this.breakButton = button(underCheck, "Break SMB", () =>
      host.change({ rival: BROKEN, "lazy-chart": "fairness" }, true),
    );
    this.breakButton.title = "Set a fair SMB beside one that does not rebalance";
    this.switches = new Switches(charts);
    this.fairness = new FairnessChart(charts);
    this.surfaces = [
      ...this.learners,
      ...this.learners.map(({ map }) => map),
      this.paths,
      this.regret,
      this.switches,
      this.fairness,
    ].map(({ surface }) => surface);
  }

  /** @returns {Remembered} */
  get remembered() {
    const { clock, part } = this;
    const span = Number(clock.zoom);
    const atRest = clock.zoom === "run" && !clock.touched && (clock.playing || clock.time === clock.total - 1);
    return {
      ...(atRest ? { at: null } : this.position),
      zoom: clock.zoom === "rounds" ? clock.zoom : null,
      span: span || null,
      start: span ? (clock.covered ? clock.timeWindow.start : clock.anchor) + 1 : null,
      part: part === "regret" ? null : part,
    };
  }

  get timeShown() {
    return this.clock.frameTime;
  }

  /** The round that the user stepped to, or else a nearby one in which something happens. @returns {Remembered} */
  get roundToExplain() {
    const { clock, picture } = this;
    const lazy = picture?.timeWindow.framesOf.smb?.lazy;
    const time = !lazy || (clock.chosen && clock.stepwise) ? clock.time : lazy.eventful[clock.index];
    return { ...this.position, at: time + 1, by_hand: null, "round-step": null };
  }

  /** @param {Opening} opening @param {OverviewPicture} picture */
  open(opening, picture) {
    const { time, zoom, anchor } = opening.position;
    const { total } = picture.run;
    this.clock.position = { time: Math.min(time ?? total, total - 1), of: total, zoom, anchor };
    this.clock.touched = opening.namesTime;
    this.part = opening.part;
  }

  /** @param {OverviewPicture} picture */
  show(picture) {
    const { run, timeWindow, rival, preview, fairness } = picture;
    if (run !== this.picture?.run) this.key.show(keyOf(run, this.host.live && picture.editable !== null));
    this.clock.load(timeWindow, run.total);
    this.zoomed = timeWindow.zoom === "run" ? null : timeWindow;
    this.root.classList.toggle("preview", preview);
    this.holdWordsStill(preview);
    if (!(this.part in run.measures)) this.part = "regret";
    this.describe(run);
    this.benchmark.show(picture);
    let basis = basisOf(picture);
    // The switch takes the room of these words, which the key has too.
    if (this.benchmark.hidden) basis += run.seeds > 1 ? ` ${run.seeds} runs, 95% bands.` : " One run.";
    setText(this.basis, preview ? "Preview from one run" : basis);

    setText(this.checkBasis, fairness ? "Plays ÷ probability, so far" : `Switches per ${run.draw}, so far`);
    this.checks.show(
      [
        ["switches", "Switches"],
        ["fairness", "Fairness"],
      ],
      fairness ? "fairness" : "switches",
    );
    this.switches.surface.root.hidden = Boolean(fairness);
    this.fairness.surface.root.hidden = !fairness;
    const [leader] = run.scores.learners;
    this.breakButton.hidden = !this.host.live || leader.name !== "smb" || (rival === BROKEN && Boolean(fairness));
    this.rivalMenu.show(this.rivals, rival, rival === leader.name);
    this.explainButton.hidden = !this.explains || leader.name !== "smb";
    super.show(picture);
  }

  /** @param {OverviewPicture} picture */
  render(picture) {
    const { run, timeWindow, rival, fairness, editable } = picture;
    const { clock, part, drawn, redrawn, zoomed, attack } = this;
    const { index } = clock;
    const pair = run.scores.learners.filter((learner, i) => i === 0 || learner.name === rival);
    const moving = clock.playing || clock.scrubbing;
    const blurred = moving && !clock.stepwise && timeWindow.times.length < timeWindow.stop - timeWindow.start;
    const time = timeWindow.times[index];
    const { live } = this.host;
    const phases = live && editable ? (drawn ?? editable.phases) : null;
    /** @type {Moment} */
    const moment = {
      ...picture,
      ...{ pair, index, time, blurred, part, zoomed, live, redrawn, phases },
      drawn: phases && drawn,
      phase: phases ? phaseAt(phases, time, run.total) : 0,
      approximate: !drawn && Boolean(editable?.approximate),
      attacked: attack?.running ? attack.learner : null,
    };
    pair.forEach((learner, i) => this.learners[i].show(moment, learner));
    for (const view of [this.paths, this.regret, ...(fairness ? [] : [this.switches])]) view.show(moment);
    const onFairness = fairness && this.fairness.show(moment);
    if (!this.captionsAreDue) return;
    const onAttack = (attack?.running || attack?.found || time === run.total - 1) && attack?.sentence;
    setText(this.sentence, onAttack || (!clock.stepwise && onFairness) || timeWindow.sentences[rival][index]);
    this.parts.show(Object.entries(run.measures), part);
    pair.forEach((_, i) => this.learners[i].caption());
    this.transport.show(run.unit, moment.time);
  }

  /** @param {number} stride */
  keys(stride) {
    return this.transport.keys(stride);
  }

  /** Where SMB's tree is on the screen. @returns {Box} */
  get treeOnScreen() {
    const [{ surface, layout }] = this.learners;
    const corner = surface.element.getBoundingClientRect();
    return { ...layout.box, left: corner.left + layout.box.left, top: corner.top + layout.box.top };
  }

  /** @param {string} part */
  choosePart(part) {
    this.part = part;
    this.onClock(true);
  }

  /**
   * A preview's words may need a line more or less, which would move the picture under the hand.
   * @param {boolean} held
   */
  holdWordsStill(held) {
    const { notes, sentence } = this;
    if (held === Boolean(notes.style.height)) return;
    notes.style.height = held ? `${notes.getBoundingClientRect().height}px` : "";
    sentence.style.minHeight = held ? `${sentence.getBoundingClientRect().height}px` : "";
  }

  /** @type {EditPhases} */
  editPhases(phases, done) {
    this.drawn = phases;
    this.onClock(false);
    this.host.change({ "drawn-phases": phases }, done);
  }

  /** An attack is about the whole run, so the clock goes to its end. @param {string} learner */
  toggleAttack(learner) {
    const { clock, attack } = this;
    if (attack?.running && attack.learner === learner) return this.host.attack?.(null);
    clock.pause();
    clock.setZoom("run");
    clock.goTo(clock.total - 1);
    this.part = "regret";
    this.host.attack?.(learner);
  }

  /** @param {Redrawn} redrawn @param {boolean} done */
  redrawMap(redrawn, done) {
    this.redrawn = redrawn;
    this.host.change({ "drawn-places": redrawn.places }, done);
  }
}
