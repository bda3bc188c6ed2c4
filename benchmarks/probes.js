// Measurements made inside the page, since a driver that polls from outside is held up by the page's own work.

const part = (selector) =>
  [...document.querySelectorAll(".st-key-stage *")].find((host) => host.shadowRoot)?.shadowRoot.querySelector(selector);
const regret = () => part(".regret canvas")?.ariaLabel;
const frame = () => new Promise(requestAnimationFrame);
const finished = () => part('.board[aria-busy="false"]') && !part(".preview, .outdated");

async function until(seen) {
  while (!seen()) await frame();
  await frame();
}

function move(label, index, type) {
  const dial = part(`input[aria-label^="${label}"]`);
  dial.value = index;
  dial.dispatchEvent(new Event(type));
}

window.probes = {
  firstSight: (async () => {
    while (!part(".switches canvas")?.ariaLabel) await new Promise((wake) => setTimeout(wake, 20));
    await frame();
    return Date.now();
  })(),

  // Each stop is new to the server, and the hand moves on as soon as the last one is drawn.
  async drag(label, stops) {
    const start = performance.now();
    for (const stop of stops) {
      const before = regret();
      move(label, stop, "input");
      while (regret() === before) await frame();
    }
    await frame();
    const released = performance.now();
    move(label, stops.at(-1), "change");
    await until(finished);
    return [(1000 * stops.length) / (released - start), (performance.now() - released) / 1000];
  },

  // A hand that does not wait.
  async sweep(label, stops) {
    for (const stop of stops) {
      move(label, stop, "input");
      await new Promise((wake) => setTimeout(wake, 300));
    }
    move(label, stops.at(-1), "change");
  },

  // The screen's frames in which every view showed a new moment.
  async frameRate() {
    const views = () =>
      [".tree", ".panel + .panel .tree", ".paths", ".regret", ".switches"].map(
        (view) => part(`${view} canvas`).ariaLabel,
      );
    let [frames, shown] = [0, views()];
    const start = performance.now();
    while (performance.now() - start < 2500) {
      await frame();
      frames += views().every((label, i) => label !== shown[i]);
      shown = views();
    }
    return frames / 2.5;
  },

  async jump(round) {
    const [typed, start] = [part(".clock input"), performance.now()];
    typed.value = round;
    typed.dispatchEvent(new Event("change"));
    const wanted = `Round ${round.toLocaleString("en-US")}:`;
    await until(() => part(".sentence").textContent.startsWith(wanted));
    return (performance.now() - start) / 1000;
  },
};
