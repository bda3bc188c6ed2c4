// Draws one frame of one learner on a canvas: the tree, a bar per leaf, and the trail of recent actions.

class TreeLayout {
  constructor(width, height, size, depth, fold) {
    Object.assign(this, { width, height, size, depth, fold });
    this.left = 2 * size;
    this.span = width - this.left - 8;
    this.top = 1.9 * size;
    this.bottom = 0.5 * height;
    this.barsTop = this.bottom + 1.2 * size;
    this.barsBottom = 0.68 * height;
    this.trailTop = this.barsBottom + 2.3 * size;
    this.rowHeight = (this.bottom - this.top) / (depth - fold);
  }

  cellWidth(level) {
    return this.span / 2 ** (this.depth - level);
  }

  x(level, index) {
    return this.left + (index + 0.5) * this.cellWidth(level);
  }

  y(level) {
    return this.bottom - (level - this.fold) * this.rowHeight;
  }

  nodeAt(x, y) {
    if (x < this.left || x >= this.left + this.span || y > this.trailTop) return null;
    const above = Math.round((this.bottom - y) / this.rowHeight);
    const level = Math.min(this.depth, this.fold + Math.max(0, above));
    return { level, index: Math.floor((x - this.left) / this.cellWidth(level)) };
  }
}

class TreePainter {
  constructor(context, layout, theme, data, panel, frame) {
    Object.assign(this, { context, layout, theme, data, panel, frame });
  }

  paint(hovered) {
    const { context, layout, theme } = this;
    context.globalAlpha = 1;
    context.fillStyle = theme.paper;
    context.fillRect(0, 0, layout.width, layout.height);
    context.lineCap = context.lineJoin = "round";
    context.textBaseline = "middle";
    this.levels();
    this.freeSubtree();
    this.edges();
    this.bars();
    this.actions();
    this.trail();
    this.best();
    this.nodes(hovered);
  }

  ink(colour, opacity = 1) {
    this.context.fillStyle = this.context.strokeStyle = colour;
    this.context.globalAlpha = opacity;
  }

  font(scale = 1, weight = 400) {
    this.context.font = `${weight} ${this.layout.size * scale}px ${this.theme.font}`;
  }

  text(words, x, y, align = "center", widest = undefined) {
    this.context.textAlign = align;
    this.context.fillText(words, x, y, widest);
  }

  line(points, width, dashes = []) {
    const { context } = this;
    context.lineWidth = width;
    context.setLineDash(dashes);
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    context.stroke();
    context.setLineDash([]);
  }

  dot(x, y, radius) {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.fill();
  }

  levels() {
    const { context, layout, theme, frame } = this;
    this.font(0.92);
    if (frame.level !== null) {
      const lowest = Math.max(frame.level, layout.fold);
      const edge = layout.y(lowest) + Math.min(layout.rowHeight / 2, layout.size);
      this.ink(theme.ink, 0.075);
      context.beginPath();
      context.roundRect(0, 0, layout.width, edge, 6);
      context.fill();
      this.ink(theme.ink, 0.75);
      const which = frame.level === layout.depth ? "only the root" : `level ${frame.level} and up`;
      this.text(`frozen: ${which}`, layout.width - 8, 0.75 * layout.size, "right");
    }
    this.ink(theme.ink, 0.7);
    this.text("level", 4, 0.75 * layout.size, "left");
    for (let level = layout.fold; level <= layout.depth; level++) this.text(level, layout.size, layout.y(level));
  }

  freeSubtree() {
    const { context, layout, panel, frame } = this;
    if (panel.lazy && frame.level === null) return;
    const level = Math.max(frame.level ?? layout.depth, layout.fold);
    const width = Math.max(layout.cellWidth(level), 7);
    const top = layout.y(level) - 0.95 * layout.size;
    context.beginPath();
    context.roundRect(layout.x(level, frame.leaf >> level) - width / 2, top, width, layout.barsBottom + 3 - top, 6);
    this.ink(panel.colour, panel.lazy ? 0.13 : 0.04);
    context.fill();
    this.ink(panel.colour, panel.lazy ? 1 : 0.6);
    context.lineWidth = 1.3;
    context.setLineDash([4, 4]);
    context.stroke();
    context.setLineDash([]);
  }

  edges() {
    const { context, layout, panel, frame } = this;
    const edge = (level, index) => {
      const [x, y] = [layout.x(level, index), layout.y(level)];
      const [parentX, parentY] = [layout.x(level + 1, index >> 1), layout.y(level + 1)];
      context.beginPath();
      context.moveTo(parentX, parentY);
      // Straight where edges are too short for a curve to show, which is most of a wide tree.
      if (layout.cellWidth(level) < 8) context.lineTo(x, y);
      else context.bezierCurveTo(parentX, (y + parentY) / 2, x, (y + parentY) / 2, x, y);
      context.stroke();
    };
    this.ink(panel.colour, 0.42);
    for (let level = layout.fold; level < layout.depth; level++) {
      frame.rows[level].forEach((p, index) => {
        context.lineWidth = 0.35 + 11 * p ** 0.7;
        edge(level, index);
      });
    }
    this.ink(this.theme.ink);
    context.lineWidth = 2;
    for (let level = layout.fold; level < layout.depth; level++) edge(level, frame.leaf >> level);
  }

  nodes(hovered) {
    const { context, layout, theme, panel, frame } = this;
    this.font(0.92, 600);
    for (let level = layout.fold; level <= layout.depth; level++) {
      const cell = layout.cellWidth(level);
      const labelled = cell >= 2.15 * layout.size && layout.rowHeight >= 1.35 * layout.size;
      frame.rows[level].forEach((p, index) => {
        const [x, y] = [layout.x(level, index), layout.y(level)];
        const played = index === frame.leaf >> level;
        if (labelled) this.pill(x, y, p, Math.min(cell - 2, 3.1 * layout.size), played);
        else if (cell >= 5 || played) {
          this.ink(played ? theme.ink : panel.colour);
          this.dot(x, y, played ? 3 : Math.min(cell / 2, 1 + 7 * Math.sqrt(p)));
        }
      });
    }
    if (hovered) {
      this.ink(theme.ink);
      context.lineWidth = 1.5;
      context.beginPath();
      context.arc(layout.x(hovered.level, hovered.index), layout.y(hovered.level), 1.5 * layout.size, 0, 2 * Math.PI);
      context.stroke();
    }
  }

  pill(x, y, p, width, played) {
    const { context, layout, theme, panel } = this;
    context.beginPath();
    context.roundRect(x - width / 2, y - 0.65 * layout.size, width, 1.3 * layout.size, layout.size);
    this.ink(played ? theme.ink : theme.paper);
    context.fill();
    this.ink(played ? theme.ink : panel.colour);
    context.lineWidth = 1;
    context.stroke();
    this.ink(played ? theme.paper : theme.ink);
    const percent = 100 * p;
    const roomy = width >= 3 * layout.size && percent < 99.95;
    this.text(roomy ? `${percent.toFixed(1)}%` : percent < 0.5 ? "<1%" : `${Math.round(percent)}%`, x, y + 0.5, "center", width - 3);
  }

  bars() {
    const { context, layout, panel, frame } = this;
    const row = frame.rows[layout.fold];
    const cell = layout.cellWidth(layout.fold);
    const width = Math.max(1, Math.min(0.75 * cell, 44));
    const fullScale = Math.max(...row, Math.min(1, 3 / row.length));
    row.forEach((p, index) => {
      const height = Math.max(0.6, (p / fullScale) * (layout.barsBottom - layout.barsTop));
      this.ink(index === frame.leaf >> layout.fold ? this.theme.ink : panel.colour, 0.9);
      context.fillRect(layout.x(layout.fold, index) - width / 2, layout.barsBottom - height, width, height);
    });
  }

  // A bracket under each arm's leaves where some share an arm, and as many names as fit.
  actions() {
    const { context, layout, data, panel } = this;
    const leafWidth = layout.cellWidth(0);
    const y = layout.barsBottom + 6;
    const ends = (arm) => [arm, arm + 1].map((a) => layout.left + firstLeafOf(panel, a) * leafWidth);
    if (panel.arms < 2 ** panel.depth && layout.span / panel.arms >= 4) {
      this.ink(this.theme.ink, 0.7);
      for (let arm = 0; arm < panel.arms; arm++) {
        const [from, to] = ends(arm);
        this.line([[from + 1.5, y - 3], [from + 1.5, y], [to - 1.5, y], [to - 1.5, y - 3]], 1);
      }
    }
    this.ink(this.theme.ink, 0.75);
    this.font(0.92);
    const label = (arm) => actionText(data, panel, arm).replace(/^(.{9}).{2,}$/su, "$1…");
    const widest = Math.max(...[0, panel.arms >> 1, panel.arms - 1].map((arm) => context.measureText(label(arm)).width));
    const step = 2 ** Math.max(0, Math.ceil(Math.log2((widest + 8) / (leafWidth * 2 ** panel.stretch))));
    let free = 0;
    for (let arm = data.topAction === null ? 0 : step - 1; arm < panel.arms; arm += step) {
      const [from, to] = ends(arm);
      const half = context.measureText(label(arm)).width / 2;
      const x = Math.max(half, Math.min((from + to) / 2, layout.width - half));
      if (x - half < free) continue;
      this.text(label(arm), x, y + 0.85 * layout.size);
      free = x + half + 3;
    }
  }

  trail() {
    const { context, layout, panel, frame } = this;
    const step = (layout.height - 6 - layout.trailTop) / (frame.trail.length - 1);
    const points = [...frame.trail].filter((leaf) => leaf >= 0).map((leaf, age) => [layout.x(0, leaf), layout.trailTop + age * step]);
    points.forEach((point, age) => {
      const fade = 1 - (0.75 * age) / frame.trail.length;
      this.ink(panel.colour, 0.7 * fade);
      if (age) this.line([points[age - 1], point], 1.3);
      this.ink(panel.colour, fade);
      this.dot(...point, 2);
    });
    this.ink(this.theme.ink);
    this.dot(...points[0], 3.2);
    this.ink(this.theme.ink, 0.7);
    context.save();
    context.translate(layout.size, (layout.trailTop + layout.height) / 2);
    context.rotate(-Math.PI / 2);
    this.text("← earlier", 0, 0);
    context.restore();
  }

  best() {
    const { layout } = this;
    const x = layout.left + this.panel.bestAt * layout.span;
    this.ink(this.theme.ink, 0.55);
    this.line([[x, layout.trailTop + 8], [x, layout.height - layout.size]], 1, [2, 4]);
    this.ink(this.theme.ink);
    this.font(1.25);
    this.text("★", x, layout.height - 0.6 * layout.size);
  }
}
