// One learner on the map, under its tree and the places' losses. Pointing at a group in either lights it in both.

import { eased, Progress } from "../lib/animation.js";
import { landscapeOf, leavesOf, nodeOver } from "../lib/frame.js";
import { clamp, grouped } from "../lib/numbers.js";
import { Surface } from "../lib/surface.js";
import { rowOf } from "../lib/unpack.js";
import { drawLandscape } from "../marks/landscape.js";
import {
  drawBackground,
  drawGroups,
  drawMoves,
  drawNames,
  drawPlaces,
  drawTraveller,
  outlinedGroups,
  pairsOf,
  scalesFor,
  spotsOf,
  traceGroup,
} from "../marks/map.js";
import { drawLearnersTree, TreeLayout } from "../marks/tree.js";

const TRAVEL_MILLISECONDS = 300;

/** @typedef {import("./learner.js").LearnerMoment} LearnerMoment */
/** @typedef {(redrawn: Redrawn, done: boolean) => void} Redraw */

export class MapView {
  /**
   * @param {ParentNode} parent @param {Surface} treeSurface @param {Redraw} redraw
   * @param {(node: TreeNode | null) => string | null} describe
   */
  constructor(parent, treeSurface, redraw, describe) {
    this.surface = new Surface(parent, "map", (canvas) => this.paint(canvas));
    this.surface.root.hidden = true;
    this.surface.explain = (x, y) => describe(this.nodeAt(x, y));
    this.treeSurface = treeSurface;
    this.lightUnderPointer(treeSurface, (x, y) => this.nodeInTreeAt(x, y));
    this.lightUnderPointer(this.surface, (x, y) => this.nodeAt(x, y));
    /** Only this map follows the hand at once, so that drawing leaves the server some time. @type {Redraw} */
    const follow = (redrawn, done) => {
      if (this.shown) this.shown.moment.redrawn = redrawn;
      this.surface.draw();
      redraw(redrawn, done);
    };
    this.surface.onDrag((x, y) => this.dragPlace(x, y, follow));
    const { element } = this.surface;
    element.addEventListener("dblclick", ({ offsetX, offsetY }) => this.addOrRemove(offsetX, offsetY, follow));
    element.addEventListener("pointermove", ({ offsetX, offsetY }) => {
      element.style.cursor = this.shown?.editable && this.spotAt(offsetX, offsetY) !== null ? "grab" : "";
    });
    this.travel = new Progress(() => this.surface.draw());
    this.layout = TreeLayout.empty();
    this.band = { top: 0, bottom: 0 };
    /** @type {TreeNode | null} */
    this.lit = null;
    /** @type {LearnerMoment & {map: MapData} | null} */
    this.shown = null;
    /** Where the leaves are on the canvas. @type {Point[]} */
    this.spots = [];
    /** @type {Scales | null} */
    this.scales = null;
  }

  /** @param {Surface} surface @param {(x: number, y: number) => TreeNode | null} nodeAt */
  lightUnderPointer(surface, nodeAt) {
    /** @param {TreeNode | null} node */
    const light = (node) => {
      if (JSON.stringify(node) === JSON.stringify(this.lit)) return;
      this.lit = node;
      this.treeSurface.draw();
      this.surface.draw();
    };
    surface.element.addEventListener("pointerleave", () => light(null));
    surface.element.addEventListener("pointermove", ({ offsetX, offsetY }) =>
      light(this.shown && !surface.dragging ? nodeAt(offsetX, offsetY) : null),
    );
  }

  /** @param {LearnerMoment} shown */
  show(shown) {
    const { moment, learner } = shown;
    const map = /** @type {MapData} */ (moment.run.map);
    const { run, timeWindow, index, time } = moment;
    const frames = timeWindow.framesOf[learner.name];
    const before = this.shown?.moment.time;
    this.shown = { ...shown, map };
    this.surface.root.hidden = false;
    if (time !== before) this.travel.stop();
    if (time - 1 === before && timeWindow.zoom === "rounds") this.travel.start(TRAVEL_MILLISECONDS);
    const where = `${learner.label} on the map of ${grouped(map.arms.length)} places`;
    this.surface.draw(`${where} at ${run.unit} ${grouped(time + 1)}: ${frames.now[index]}; ${frames.travel?.[index]}.`);
  }

  hide() {
    this.shown = null;
    this.surface.root.hidden = true;
  }

  /** @param {Canvas} canvas */
  paintTree(canvas) {
    if (!this.shown) return;
    const { moment, learner, frame } = this.shown;
    const { size } = canvas;
    this.band = { top: 0.7 * canvas.height, bottom: canvas.height - 0.7 * size };
    const box = {
      left: 1.2 * size,
      top: 0.9 * size,
      width: canvas.width - 1.6 * size,
      height: this.band.top - 1.8 * size,
    };
    this.layout = new TreeLayout(box, frame);
    canvas.clear();
    drawLandscape(canvas, this.layout, this.band, moment.run.axes[learner.name], landscapeOf(moment, learner.name));
    drawLearnersTree(canvas, this.layout, frame, learner);
    const lit = this.litIn(frame);
    if (!lit) return;
    const { left, top, width, height } = this.layout.around(leavesOf(frame, lit.level, lit.index)[0], lit.level, size);
    canvas.box(left, top, width, height, 6).ink().stroke(1.6);
  }

  /** @param {string[]} shares of the root's children */
  describeRoot(shares) {
    return `${shares.length} groups under its root, starting with ${shares.slice(0, 4).join(", ")}`;
  }

  /** @param {{action: string, count: number}} leaves */
  nameSeveral({ action, count }) {
    return `${count} ${action}s`;
  }

  /** @param {number} x @param {number} y */
  nodeInTreeAt(x, y) {
    return this.layout.nodeAt(x, y);
  }

  /** Every leaf has a loss of its own. @param {TreeNode} node */
  columnUnder({ index }) {
    return index;
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.shown) return;
    const { moment, learner, frame, map, editable } = this.shown;
    const { size } = canvas;
    const { run, timeWindow, index, redrawn } = moment;
    const frames = timeWindow.framesOf[learner.name];
    const box = {
      left: 1.9 * size,
      top: 2.8 * size,
      width: canvas.width - 3.8 * size,
      height: canvas.height - 5.6 * size,
    };
    // A place that was added or removed has to wait for its tree.
    const own = redrawn?.places.length === map.arms.length && redrawn;
    const points = own ? map.arms.map((arm) => own.places[arm]) : pairsOf(map.points);
    this.scales = own ? own.scales : scalesFor(points, box);
    const spots = (this.spots = spotsOf(points, this.scales));

    this.surface.backdrop(canvas, [run, learner, redrawn, editable], (behind) => {
      drawBackground(behind, { left: 0, top: 0.1 * size, width: canvas.width, height: canvas.height - 0.3 * size });
      if (frames.lazy) drawGroups(behind, spots, frame, learner.colour);
      const hint = this.hints().find((words) => behind.font().measure(words) < canvas.width);
      behind.grey().text(hint ?? "", canvas.width / 2, canvas.height - 0.85 * size);
    });
    if (frame.leaf !== null && frame.level !== null) {
      const free = { level: frame.level, index: nodeOver(frame, frame.leaf, frame.level) };
      traceGroup(canvas, spots, frame, free).ink(learner.colour, 0.1).fill().ink(learner.colour).stroke(1.4, [4, 4]);
    }
    const lit = this.litIn(frame);
    if (lit) traceGroup(canvas, spots, frame, lit).ink().stroke(1.6);
    const trail = rowOf(frames.trails, timeWindow.times.length, index);
    const at = drawMoves(canvas, spots, trail, learner.colour, moment.time, eased(this.travel.share));
    drawPlaces(canvas, spots, landscapeOf(moment, learner.name), frame.rows[0], run.axes[learner.name].stars);
    drawNames(canvas, spots, map.names);
    drawTraveller(canvas, at, learner);
    canvas.lettering(learner.colour).font(1, 600);
    canvas.text(frames.travel?.[index] ?? "", 0.4 * size, 0.85 * size, "left", canvas.width - 0.8 * size);
    if (canvas.width > 30 * size && learner === moment.pair[0])
      canvas
        .grey()
        .font()
        .text(`last ${trail.length} ${run.draw}s`, canvas.width - 0.4 * size, 0.85 * size, "right");
  }

  /** The group under the pointer, unless the tree has changed and lacks it. @param {TreeShape} tree */
  litIn({ groups }) {
    const { lit } = this;
    return lit && groups?.[lit.level]?.[lit.index + 1] ? lit : null;
  }

  /** What the margin says, from the longest wording to the shortest. Each thing is said under one of the two maps. */
  hints() {
    if (!this.shown) return [];
    const { moment, learner, map, editable } = this.shown;
    if (learner !== moment.pair[0])
      return ["large: likely · solid: high loss · ★ best", "large: likely · solid: high loss", "large: likely"];
    if (map.approximate) return ["an approximate picture of your distances", "approximate picture"];
    if (!editable) return [];
    const dragging = moment.phases ? "drag a place, or the grey losses above" : "drag a place";
    if (!map.resizes) return [dragging, "drag a place"];
    return [`${dragging} · double-click to add or remove`, dragging, "drag, or double-tap"];
  }

  /** Which of some spots is under a point. @param {number} x @param {number} y */
  spotAt(x, y, spots = this.spots) {
    const distances = spots.map((spot) => Math.hypot(spot[0] - x, spot[1] - y));
    const least = Math.min(...distances);
    return least < 0.75 * (this.surface.theme?.size ?? 0) ? distances.indexOf(least) : null;
  }

  /**
   * A place, or else the smallest outline around a point.
   * @param {number} x @param {number} y @returns {TreeNode | null}
   */
  nodeAt(x, y) {
    const leaf = this.spotAt(x, y);
    const canvas = this.surface.canvasOn(this.surface.element);
    if (leaf !== null) return { level: 0, index: leaf };
    if (!canvas || !this.shown) return null;
    const { moment, learner, frame } = this.shown;
    if (!moment.timeWindow.framesOf[learner.name].lazy) return null;
    const { x: atX, y: atY } = canvas.context.getTransform().transformPoint({ x, y });
    /** @param {TreeNode} node */
    const holds = (node) => traceGroup(canvas, this.spots, frame, node).context.isPointInPath(atX, atY);
    return outlinedGroups(frame).find(holds) ?? null;
  }

  /** The places in their own order, with the changes that are still on their way. @returns {Redrawn | null} */
  get drawing() {
    if (!this.shown?.editable || !this.scales) return null;
    const { moment, map } = this.shown;
    /** @type {DrawnPlace[]} */
    const places = [];
    pairsOf(map.points).forEach((point, leaf) => (places[map.arms[leaf]] = [...point, map.names[leaf] ?? ""]));
    return moment.redrawn ?? { places, scales: this.scales };
  }

  /** @param {Redrawn} drawing @param {number} x @param {number} y */
  placeAt({ places, scales }, x, y) {
    return this.spotAt(x, y, spotsOf(places, scales));
  }

  /** @param {Scales} scales @param {number} x @param {number} y @returns {DrawnPlace} */
  placed(scales, x, y, name = "") {
    const { width, height } = this.surface;
    return [scales.x.invert(clamp(x, 4, width - 4)), scales.y.invert(clamp(y, 4, height - 4)), name];
  }

  /** @param {number} startX @param {number} startY @param {Redraw} redraw */
  dragPlace(startX, startY, redraw) {
    const { drawing } = this;
    const place = drawing && this.placeAt(drawing, startX, startY);
    if (!drawing || place === null) return null;
    let { places } = drawing;
    /** @param {number} x @param {number} y */
    const move = (x, y) => {
      places = places.with(place, this.placed(drawing.scales, x, y, places[place][2]));
      redraw({ ...drawing, places }, false);
    };
    return { move, end: () => redraw({ ...drawing, places }, true), holds: true };
  }

  /** @param {number} x @param {number} y @param {Redraw} redraw */
  addOrRemove(x, y, redraw) {
    const { drawing } = this;
    if (!drawing || !this.shown?.map.resizes) return;
    const { places, scales } = drawing;
    const place = this.placeAt(drawing, x, y);
    redraw(
      { scales, places: place === null ? [...places, this.placed(scales, x, y)] : places.toSpliced(place, 1) },
      true,
    );
  }
}
