// Measurements made inside the page, since a driver that polls from outside is held up by the page's own work.

const part = (selector) =>
  [...document.querySelectorAll(".st-key-stage *")].find((host) => host.shadowRoot)?.shadowRoot.querySelector(selector);
const result = () => part(".regret canvas, .round canvas");
const frame = () => new Promise(requestAnimationFrame);
const finished = () => part('.board[aria-busy="false"]') && !part(".preview, .outdated");

async function until(seen) {
  while (!seen()) await frame();
  await frame();
}

function move(label, index, type) {
  const slider = part(`input[aria-label$=" ${label}"]`);
  slider.value = index;
  slider.dispatchEvent(new Event(type));
}

// The hand passes twelve stops a second, each of them new to the server, and lets go at the last.
async function drag(stops, moveTo, letGo) {
  const seen = new Set([result().ariaLabel]);
  const start = performance.now();
  const watch = new MutationObserver(() => seen.add(result().ariaLabel));
  watch.observe(result(), { attributeFilter: ["aria-label"] });
  for (const [i, stop] of stops.entries()) {
    moveTo(stop);
    await new Promise((wake) => setTimeout(wake, start + ((i + 1) * 1000) / 12 - performance.now()));
  }
  const rate = (1000 * (seen.size - 1)) / (performance.now() - start);
  watch.disconnect();
  await until(() => part('.board[aria-busy="false"]'));
  await new Promise((wake) => setTimeout(wake, 200));
  const released = performance.now();
  letGo();
  await until(finished);
  return [rate, (performance.now() - released) / 1000];
}

window.probes = {
  async firstSight() {
    while (!part(".switches canvas")?.ariaLabel) await new Promise((wake) => setTimeout(wake, 20));
    await frame();
    return Date.now();
  },

  drag(label, stops) {
    return drag(
      stops,
      (stop) => move(label, stop, "input"),
      () => move(label, stops.at(-1), "change"),
    );
  },

  // Twelve steps of so many pixels, from a handle's place.
  dragHandle(selector, [right, down]) {
    const knob = part(`${selector} .knob`);
    const point = (type, step) =>
      knob.dispatchEvent(new PointerEvent(type, { clientX: step * right, clientY: step * down }));
    knob.setPointerCapture = () => {}; // which only a real pointer allows
    point("pointerdown", 0);
    const steps = Array.from({ length: 12 }, (_, i) => i + 1);
    return drag(
      steps,
      (step) => point("pointermove", step),
      () => point("pointerup", 12),
    );
  },

  // Until the stage shows other phases than it started with.
  async attack(label) {
    const before = result().ariaLabel;
    const start = performance.now();
    part(`[aria-label="Attack ${label}"]`).click();
    await until(() => part(".sentence").textContent.includes("Worst so far") && result().ariaLabel !== before);
    const seconds = (performance.now() - start) / 1000;
    part(".attack.running")?.click();
    await until(finished);
    return seconds;
  },

  // The hand finds a place by its cursor, and takes it across the map for two seconds, moving in every frame.
  async dragPlace() {
    const map = part(".map canvas");
    const { left, top, width, height } = map.getBoundingClientRect();
    const point = (type, x, y) => map.dispatchEvent(new PointerEvent(type, { clientX: left + x, clientY: top + y }));
    let x = 0;
    let y = 0;
    for (let i = 0; map.style.cursor !== "grab"; i += 8)
      point("pointermove", (x = i % width), (y = 8 * Math.floor(i / width)));
    map.setPointerCapture = () => {}; // which only a real pointer allows
    const seen = new Set([result().ariaLabel]);
    const start = performance.now();
    point("pointerdown", x, y);
    for (let share = 0; share < 1; share = (performance.now() - start) / 2000) {
      point("pointermove", x + share * (width - 2 * x), y + share * (height / 2 - y));
      await frame();
      seen.add(result().ariaLabel);
    }
    return (1000 * (seen.size - 1)) / (performance.now() - start);
  },

  // A slower hand.
  async sweep(label, stops) {
    for (const stop of stops) {
      move(label, stop, "input");
      await new Promise((wake) => setTimeout(wake, 300));
    }
    move(label, stops.at(-1), "change");
  },

  // The screen's frames in which every view showed a new moment.
  async frameRate(selectors) {
    const views = () => selectors.map((view) => part(`${view} canvas`).ariaLabel);
    let frames = 0;
    let shown = views();
    const start = performance.now();
    while (performance.now() - start < 2500) {
      await frame();
      frames += views().every((label, i) => label !== shown[i]);
      shown = views();
    }
    return frames / 2.5;
  },

  // A step of One round keeps its label while it moves, so this counts the frames in which it was drawn again.
  async paintRate(step) {
    const context = result().getContext("2d");
    let frames = 0;
    let painted = false;
    context.fillRect = (...box) => {
      painted = true;
      CanvasRenderingContext2D.prototype.fillRect.apply(context, box);
    };
    part(`[aria-label="Step"] button:nth-child(${step})`).click();
    const start = performance.now();
    while (performance.now() - start < 1250) {
      painted = false;
      await frame();
      frames += painted;
    }
    return frames / 1.25;
  },

  async jump(round) {
    const typed = part(".clock input");
    const start = performance.now();
    typed.value = round;
    typed.dispatchEvent(new Event("change"));
    const wanted = `Round ${round.toLocaleString("en-US")}:`;
    await until(() => part(".sentence").textContent.startsWith(wanted));
    return (performance.now() - start) / 1000;
  },
};
