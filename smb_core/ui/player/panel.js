// One learner's half of the player: its heading, its canvas, and the exact numbers on hover.

function element(tag, className, parent, text = "") {
  const made = Object.assign(document.createElement(tag), { className, textContent: text });
  parent.append(made);
  return made;
}

class Panel {
  constructor(parent) {
    this.root = element("div", "panel", parent);
    const heading = element("div", "heading", this.root);
    this.swatch = element("span", "swatch", heading);
    this.name = element("strong", "name", heading);
    this.played = element("span", "played", heading);
    this.truncated = element("span", "truncated", heading, "truncated: no update");
    this.status = element("div", "status", this.root);
    this.canvas = element("canvas", "tree", this.root);
    this.canvas.setAttribute("role", "img");
    this.tip = element("div", "tip", this.root);
    this.pointer = null;
    for (const type of ["pointermove", "pointerdown", "pointerleave"]) {
      this.canvas.addEventListener(type, (event) => {
        const left = type === "pointerleave" && event.pointerType !== "touch";
        this.pointer = left ? null : [event.offsetX, event.offsetY];
        if (this.frame) this.draw();
      });
    }
  }

  // `previous` is the frame before, when the reel has one.
  show(data, panel, frame, previous, theme) {
    Object.assign(this, { data, panel, frame, previous, theme });
    this.draw();
  }

  caption() {
    const { data, panel, frame } = this;
    this.swatch.style.background = panel.colour;
    this.name.textContent = panel.label;
    this.played.textContent = `${data.noun} ${actionText(data, panel, armOf(panel, frame.leaf))}`;
    this.truncated.hidden = !frame.truncated;
    this.status.replaceChildren(...this.describe());
    this.canvas.setAttribute("aria-label", `${panel.label}, ${this.played.textContent}. ${this.status.textContent}`);
  }

  describe() {
    const { frame, panel } = this;
    const folded = frame.fold ? ` Folded below level ${frame.fold}.` : "";
    if (!panel.lazy) return [`Nothing is frozen: every draw is from the whole tree.${folded}`];
    if (frame.level === null) return ["The last draw: the game ends before it can teach."];
    const next =
      frame.level === 0
        ? `nothing changes, and the ${this.data.noun} stays`
        : frame.level === panel.depth
          ? "the next draw is from the whole tree"
          : `the next draw stays in the box`;
    const t = Object.assign(document.createElement("sub"), { textContent: "t" });
    return ["Random level d", t, ` = ${frame.level}: ${next}.${folded}`];
  }

  draw() {
    const { canvas, theme } = this;
    const [width, height, ratio] = [canvas.clientWidth, canvas.clientHeight, devicePixelRatio];
    if (!width) return;
    const [pixelsWide, pixelsHigh] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh) [canvas.width, canvas.height] = [pixelsWide, pixelsHigh];
    const context = canvas.getContext("2d", { alpha: false });
    context.setTransform(pixelsWide / width, 0, 0, pixelsHigh / height, 0, 0);
    const layout = new TreeLayout(width, height, theme.size, this.panel.depth, this.frame.fold);
    const hovered = this.pointer && layout.nodeAt(...this.pointer);
    new TreePainter(context, layout, theme, this.data, this.panel, this.frame).paint(hovered);
    this.tip.hidden = !hovered;
    if (hovered) this.explain(hovered, width);
  }

  explain({ level, index }, width) {
    const { data, panel, frame, previous, tip } = this;
    const [first, last] = [index << level, ((index + 1) << level) - 1].map((leaf) => armOf(panel, leaf));
    const [from, to] = [first, last].map((arm) => actionText(data, panel, arm));
    const p = frame.rows[level][index];
    const lines = [`Level ${level}: ${first === last ? `${data.noun} ${from}` : `${data.noun}s ${from} to ${to}`}`];
    lines.push(`probability ${p.toPrecision(12)}`);
    if (previous) {
      const change = p - previous.rows[level][index];
      lines.push(Math.abs(change) <= 1e-13 * p ? "same as in the previous frame" : `${change > 0 ? "up" : "down"} ${Math.abs(change).toPrecision(3)} since the previous frame`);
    }
    tip.textContent = lines.join("\n");
    tip.style.left = `${Math.max(0, Math.min(this.pointer[0] - tip.offsetWidth / 2, width - tip.offsetWidth))}px`;
    tip.style.top = `${this.canvas.offsetTop + this.pointer[1] + 26}px`;
  }
}
