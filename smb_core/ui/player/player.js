// The player: transport controls over two zooms, a time-lapse of the whole run and round by round.
//
// `host.requestWindow(time)` asks for the rounds around a time, which arrive through `update`. Without it,
// the player makes do with the windows that it was given. `host.explain(round)` is optional too.

const SPEEDS = [1, 2, 5, 10, 20, 60];
const CAPTION_MILLISECONDS = 80;
const ICONS = {
  play: "M7 4v16l13-8z",
  pause: "M6 4h4v16H6zM14 4h4v16h-4z",
  back: "M6 5h2.5v14H6zM19 5v14l-10-7z",
  forward: "M15.5 5H18v14h-2.5zM5 5v14l10-7z",
  save: "M11 4h2v8h4l-5 5-5-5h4zM5 18h14v2H5z",
};

class Player {
  constructor(parent) {
    this.zoom = "lapse";
    this.speeds = { lapse: 20, rounds: 2 };
    this.playing = this.waiting = false;
    this.panels = [];
    this.captionedAt = 0;
    this.root = element("div", "player", parent);
    this.root.tabIndex = 0;
    this.buildBar(element("div", "bar", this.root));
    this.stage = element("div", "stage", this.root);
    this.buildFooter(element("div", "footer", this.root));
    this.root.addEventListener("keydown", (event) => this.onKey(event));
    this.root.addEventListener("keyup", (event) => event.key === " " && event.preventDefault()); // or it clicks, too
    new ResizeObserver(() => this.data && this.render()).observe(this.root);
  }

  button(parent, label, action, icon) {
    const button = element("button", icon ? "icon" : "", parent, icon ? "" : label);
    button.addEventListener("click", action);
    if (icon) this.setIcon(button, label, icon);
    return button;
  }

  setIcon(button, label, icon) {
    if (button.title === label) return; // replacing the icon mid-click would swallow the click
    button.title = button.ariaLabel = label;
    button.innerHTML = `<svg viewBox="0 0 24 24"><path d="${ICONS[icon]}"/></svg>`;
  }

  buildBar(bar) {
    const zooms = element("div", "zooms", bar);
    this.zoomButtons = {
      lapse: this.button(zooms, "Time-lapse", () => this.setZoom("lapse")),
      rounds: this.button(zooms, "Round by round", () => this.setZoom("rounds")),
    };
    this.button(bar, "Step back", () => this.step(-1), "back");
    this.playButton = this.button(bar, "Play", () => this.setPlaying(!this.playing), "play");
    this.playButton.classList.add("main");
    this.button(bar, "Step forward", () => this.step(1), "forward");
    this.scrubber = Object.assign(element("input", "scrubber", bar), { type: "range", ariaLabel: "Position" });
    this.scrubber.addEventListener("input", () => this.goTo(this.reel.times[this.scrubber.valueAsNumber]));
    this.clock = element("span", "clock", bar);
    this.speed = Object.assign(element("select", "speed", bar), { ariaLabel: "Speed", title: "Frames a second" });
    for (const speed of SPEEDS) this.speed.add(new Option(`${speed} / s`, speed));
    this.speed.addEventListener("change", () => (this.speeds[this.zoom] = Number(this.speed.value)));
  }

  buildFooter(footer) {
    this.key = element("span", "key", footer);
    this.explainButton = this.button(footer, "Explain this round", () => this.host.explain(this.frames[0].round + 1));
    this.button(footer, "Save as PNG", () => this.savePicture(), "save");
  }

  update(data, host = {}) {
    if (!this.data) this.time = data.total - 1;
    else if (data.total !== this.data.total) this.time = Math.round(((this.time + 1) / this.data.total) * (data.total - 1));
    Object.assign(this, { data, host, waiting: false });
    while (this.panels.length > data.panels.length) this.panels.pop().root.remove();
    while (this.panels.length < data.panels.length) this.panels.push(new Panel(this.stage));
    this.explainButton.hidden = !(host.explain && data.panels[0].lazy);
    this.goTo(this.time);
  }

  goTo(time) {
    this.time = Math.max(0, Math.min(time, this.data.total - 1));
    const distance = (reel) => Math.max(0, reel.times[0] - this.time, this.time - (reel.stop - 1));
    const reels = this.zoom === "lapse" ? [this.data.lapse] : this.data.windows;
    this.reel = reels.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    const elsewhere = distance(this.reel) > 0;
    if (elsewhere && this.host.requestWindow) {
      if (!this.waiting) this.host.requestWindow(this.time);
      this.waiting = true;
      this.clock.textContent = "Replaying…";
      return;
    }
    if (elsewhere) this.time = this.reel.times[0];
    this.waiting = false;
    this.render();
  }

  get index() {
    return Math.max(0, this.reel.times.findLastIndex((time) => time <= this.time));
  }

  // Returns whether there was anywhere to go.
  advance(frames) {
    if (this.waiting) return true;
    const { times, stop } = this.reel;
    const wanted = this.index + frames;
    const within = Math.max(0, Math.min(wanted, times.length - 1));
    const beyond = wanted < 0 ? times[0] - 1 : stop;
    if (within !== this.index) this.goTo(times[within]);
    else if (this.host.requestWindow && beyond >= 0 && beyond < this.data.total) this.goTo(beyond);
    else return false;
    return true;
  }

  step(frames) {
    this.setPlaying(false);
    this.advance(frames);
  }

  setZoom(zoom) {
    this.zoom = zoom;
    const atEnd = this.time >= this.data.total - 1;
    // The very end leaves nothing to play, so start a twentieth of the run earlier.
    this.goTo(zoom === "rounds" && atEnd ? (this.data.lapse.times.at(-13) ?? 0) : this.time);
  }

  setPlaying(playing) {
    this.playing = playing;
    cancelAnimationFrame(this.animation);
    this.setIcon(this.playButton, playing ? "Pause" : "Play", playing ? "pause" : "play");
    if (!playing) return this.render();
    if (!this.advance(1)) this.goTo(this.reel.times[0]);
    let last = performance.now();
    let due = 0;
    const tick = (now) => {
      due += (Math.max(0, Math.min(now - last, 250)) / 1000) * this.speeds[this.zoom];
      last = now;
      const frames = Math.round(due);
      due -= frames;
      if (!this.root.isConnected || (frames > 0 && !this.advance(frames))) this.setPlaying(false);
      else this.animation = requestAnimationFrame(tick);
    };
    this.animation = requestAnimationFrame(tick);
  }

  changeSpeed(by) {
    this.speed.value = this.speeds[this.zoom] = SPEEDS[SPEEDS.indexOf(this.speeds[this.zoom]) + by] ?? this.speeds[this.zoom];
  }

  onKey(event) {
    if (event.target === this.speed || event.ctrlKey || event.metaKey || event.altKey) return;
    const stride = event.shiftKey ? 10 : 1;
    const action = {
      " ": () => this.setPlaying(!this.playing),
      arrowleft: () => this.step(-stride),
      arrowright: () => this.step(stride),
      home: () => this.goTo(0),
      end: () => this.goTo(this.data.total - 1),
      "+": () => this.changeSpeed(1),
      "=": () => this.changeSpeed(1),
      "-": () => this.changeSpeed(-1),
      z: () => this.setZoom(this.zoom === "lapse" ? "rounds" : "lapse"),
    }[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  render() {
    if (this.waiting) return;
    const { data, reel, index } = this;
    const style = getComputedStyle(this.root);
    const theme = { ink: style.color, paper: style.backgroundColor, font: style.fontFamily, size: 0.87 * parseFloat(style.fontSize) };
    this.frames = reel.films.map((film) => frameOf(film, index));
    this.panels.forEach((panel, i) => {
      panel.show(data, data.panels[i], this.frames[i], index ? frameOf(reel.films[i], index - 1) : null, theme);
    });
    // Changing text lays out the whole page again, and nobody can read it sixty times a second.
    if (!this.playing || performance.now() - this.captionedAt >= CAPTION_MILLISECONDS) this.caption();
  }

  caption() {
    const { data, reel, index } = this;
    this.captionedAt = performance.now();
    for (const panel of this.panels) panel.caption();
    for (const [zoom, button] of Object.entries(this.zoomButtons)) button.ariaPressed = zoom === this.zoom;
    Object.assign(this.scrubber, { max: reel.times.length - 1, value: index });
    this.speed.value = this.speeds[this.zoom];
    const ownRound = data.unit === "day" && this.zoom === "rounds" ? `, draw ${grouped(this.frames[0].round + 1)}` : ` of ${grouped(data.total)}`;
    this.clock.textContent = `${capitalised(data.unit)} ${grouped(reel.times[index] + 1)}${ownRound}`;
    this.key.textContent = this.legend();
  }

  legend() {
    const { data, reel } = this;
    const shared = data.panels.some((panel) => panel.arms < 2 ** panel.depth);
    return [
      `Nodes show each subtree's probability, and the bold path leads to the ${data.noun} played.`,
      `★ is the best fixed ${data.noun}: ${data.best}.`,
      shared ? `Brackets join leaves that play the same ${data.noun}.` : "",
      this.zoom === "rounds" ? `The slider spans ${data.unit}s ${grouped(reel.times[0] + 1)}–${grouped(reel.stop)}.` : "",
      "After a click here: space plays, arrows step, Z zooms, + and − set the speed.",
    ].join(" ");
  }

  savePicture() {
    const [{ canvas: first, theme }] = this.panels;
    const title = 2.2 * theme.size * devicePixelRatio;
    const picture = Object.assign(document.createElement("canvas"), { width: first.width * this.panels.length, height: first.height + title });
    const context = picture.getContext("2d");
    context.fillStyle = theme.paper;
    context.fillRect(0, 0, picture.width, picture.height);
    context.fillStyle = theme.ink;
    context.font = `600 ${title / 2}px ${theme.font}`;
    this.panels.forEach(({ canvas, panel }, i) => {
      context.fillText(`${panel.label}: ${this.clock.textContent.toLowerCase()}`, i * first.width + 4, 0.65 * title);
      context.drawImage(canvas, i * first.width, title);
    });
    Object.assign(document.createElement("a"), { href: picture.toDataURL(), download: "trees.png" }).click();
  }
}
