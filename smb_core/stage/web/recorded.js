// A stage that plays what recording.py computed beforehand.

import { clamp } from "./numbers.js";
import { Stage } from "./stage.js";
import { unpack } from "./unpack.js";

/** @param {ParentNode} parent @param {Recording} recording */
function recordedStage(parent, { scene, reels, rival }) {
  const fetch = () => {
    const { clock } = stage;
    /** @param {Reel} reel */
    const distance = ({ zoom, start, stop }) =>
      zoom === clock.zoom ? Math.max(0, start - clock.time, clock.time + 1 - stop) : Infinity;
    const reel = reels.reduce((best, other) => (distance(other) < distance(best) ? other : best));
    [clock.zoom, clock.time] = [reel.zoom, clamp(clock.time, reel.start, reel.stop - 1)];
    stage.show({ scene, reel, rival });
  };
  /** @param {string} name */
  const chooseRival = (name) => {
    rival = name;
    fetch();
  };
  const stage = new Stage(parent, { fetch, chooseRival, reachesAll: false });
  stage.rivalOptions = scene.scores.learners.slice(1).map(({ name, label }) => [name, label]);
  stage.transport.spans = reels.map(({ zoom }) => Number(zoom));
  stage.clock.position = { time: scene.total - 1, of: scene.total, zoom: "run", anchor: 0 };
  fetch();
  stage.fit();
  return stage;
}

/** @param {ParentNode} parent @param {string} text */
export function main(parent, text) {
  recordedStage(parent, unpack(text)).root.classList.add("named-above");
}
