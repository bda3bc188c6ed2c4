// The proof as a diagram: a button for each claim, and an arrow to each claim whose proof uses it.

import { element, setText } from "../lib/dom.js";
import { Surface } from "../lib/surface.js";

const RED = "#e0443e";
const AMBER = "#c9830a";
const HOW_TO_READ =
  "Arrows lead to what a claim helps to prove. The rounded row is the regret's five parts: each opens its lemma.";

/** For each look, its sign in a box and its words in the key. @type {Record<string, [string, string]>} */
const LOOKS = {
  holds: ["✓", "holds"],
  violated: ["✕", "violated"],
  loose: ["✓", "measures true, but has lost its proof"],
  vacuous: ["○", "the bound says nothing here"],
  changed: ["≠", "changed on purpose"],
  "too few samples": ["?", "too few samples"],
  "not checked": ["–", "not checked"],
  checking: ["…", "checking"],
};

/** @param {DiagramNode} node */
function lookOf({ verdict, loose, vacuous }) {
  if (verdict !== "holds") return verdict ?? "";
  if (loose) return "loose";
  return vacuous ? "vacuous" : verdict;
}

export class LemmaDiagram {
  /** @param {ParentNode} parent @param {(name: string) => void} open */
  constructor(parent, open) {
    this.open = open;
    this.grid = element("div", "lemmas", parent, { role: "group", ariaLabel: "The claims" });
    this.surface = new Surface(this.grid, "links", (canvas) => this.paint(canvas));
    this.key = element("div", "looks", parent);
    /** @type {DiagramNode[]} */
    this.nodes = [];
    /** @type {Map<string, HTMLElement>} */
    this.boxes = new Map();
    /** @type {string | null} */
    this.opened = null;
  }

  /** @param {DiagramNode[]} nodes @param {string | null} opened @param {string} summary */
  show(nodes, opened, summary) {
    this.nodes = nodes;
    this.opened = opened;
    for (const [name, box] of this.boxes) {
      if (nodes.some((node) => node.name === name)) continue;
      box.remove();
      this.boxes.delete(name);
    }
    for (const node of nodes) this.showNode(node);
    this.showKey();
    this.surface.draw(summary);
  }

  /** Boxes are kept, so that the keyboard's focus stays where it is. @param {DiagramNode} node */
  showNode(node) {
    const { name, source, title, verdict, loose } = node;
    const box = this.boxes.get(name) ?? this.newBox(node);
    const look = lookOf(node);
    box.style.gridArea = `${node.row} / ${node.column} / auto / span ${node.span}`;
    box.dataset.look = look;
    box.classList.toggle("unsupported", loose);
    setText(box.children[0], `${LOOKS[look]?.[0] ?? ""} ${source}`.trim());
    if (!verdict) return;
    box.ariaLabel = `${source} ${title}: ${verdict}${loose ? ", without support" : ""}`;
    box.ariaPressed = String(name === this.opened);
  }

  /** An outcome has no claim of its own, so it opens the first lemma that bounds it. @param {DiagramNode} node */
  newBox({ name, title, verdict, colour, links }) {
    const onclick = () => this.open(verdict ? name : links[0].source);
    const box = element("button", verdict ? "box" : "box outcome", this.grid, { type: "button", onclick });
    if (colour) box.style.setProperty("--tint", colour);
    element("small", "", box);
    box.append(" ");
    element("span", "", box, { textContent: title });
    this.boxes.set(name, box);
    return box;
  }

  showKey() {
    const looks = new Set(this.nodes.flatMap((node) => [lookOf(node), node.loose ? "loose" : ""]));
    this.key.replaceChildren();
    for (const [look, [sign, words]] of Object.entries(LOOKS)) {
      if (!looks.has(look)) continue;
      const className = look === "loose" ? "box unsupported" : "box";
      element("span", className, this.key, { textContent: `${sign} ${words}` }).dataset.look = look;
    }
    if (this.nodes.some((node) => node.colour)) element("span", "", this.key, { textContent: HOW_TO_READ });
  }

  /** @param {string} name @returns {Box} */
  placeOf(name) {
    const box = /** @type {HTMLElement} */ (this.boxes.get(name));
    return { left: box.offsetLeft, top: box.offsetTop, width: box.offsetWidth, height: box.offsetHeight };
  }

  /** @param {import("../lib/canvas.js").Canvas} canvas */
  paint(canvas) {
    canvas.clear();
    const gap = parseFloat(getComputedStyle(this.grid).rowGap);
    for (const { name, links } of this.nodes) {
      for (const { source, state } of links) {
        const chosen = this.opened === name || this.opened === source;
        if (state === "intact") canvas.grey(chosen ? 1 : 0.5);
        else canvas.ink(state === "snapped" ? RED : AMBER);
        drawLink(canvas, route(this.placeOf(source), this.placeOf(name), gap), state, chosen ? 2.4 : 1.5);
      }
    }
  }
}

/**
 * Straight across within a row. Otherwise down from the source, turning only in the last gap, where no box stands.
 * @param {Box} from @param {Box} to @param {number} gap @returns {Point[]}
 */
function route(from, to, gap) {
  const fromMiddle = from.left + from.width / 2;
  const toMiddle = to.left + to.width / 2;
  if (to.top < from.top + from.height) {
    const side = Math.sign(toMiddle - fromMiddle) / 2;
    const y = to.top + to.height / 2;
    return [
      [fromMiddle + side * from.width, y],
      [toMiddle - side * to.width, y],
    ];
  }
  // Each end leans towards the other, so that the links of one box stay apart.
  const lean = 0.4 * Math.tanh((toMiddle - fromMiddle) / (3 * from.width));
  const startX = fromMiddle + lean * from.width;
  const endX = toMiddle - lean * to.width;
  /** @type {Point[]} */
  const turn = Array.from({ length: 21 }, (_, i) => {
    const share = i / 20;
    const across = share * share * (3 - 2 * share);
    return [startX + across * (endX - startX), to.top - gap * (1 - 0.7 * share)];
  });
  return [[startX, from.top + from.height], ...turn, [endX, to.top]];
}

/**
 * @param {import("../lib/canvas.js").Canvas} canvas
 * @param {Point[]} points @param {string} state @param {number} width
 */
function drawLink(canvas, points, state, width) {
  const [[lastX, lastY], [x, y]] = points.slice(-2);
  const radius = 0.27 * canvas.size;
  const angle = Math.atan2(y - lastY, x - lastX);
  canvas.trace(points).stroke(state === "snapped" ? 2.4 : width, state === "loose" ? [3, 5] : undefined);
  const centre = [x - radius * Math.cos(angle), y - radius * Math.sin(angle)];
  canvas.around(centre[0], centre[1], [radius, 1.3 * radius, 1.3 * radius], angle / (2 * Math.PI)).fill();
  if (state !== "snapped") return;
  const [breakX, breakY] = points[points.length >> 1];
  canvas
    .ink(canvas.theme.paper)
    .mark("circle", breakX, breakY, 0.8 * canvas.size)
    .fill();
  const arm = 0.35 * canvas.size;
  for (const slope of [arm, -arm])
    canvas
      .ink(RED)
      .segment(breakX - arm, breakY - slope, breakX + arm, breakY + slope)
      .stroke(2.6);
}
