// The Lab's opening: SMB's regret in the five parts that its proof bounds.

import { setText } from "../lib/dom.js";
import { ProofView } from "../views/proof.js";
import { Transport } from "../views/transport.js";
import { Stage } from "./stage.js";

/** @extends {Stage<ProofPicture>} */
export class Proof extends Stage {
  /** @param {ParentNode} parent @param {Host} host */
  constructor(parent, host) {
    super(parent, host, "proof");
    this.view = new ProofView(this.board, { clock: this.clock, change: host.change });
    this.transport = new Transport(this.view.left.root, this.clock, false);
    this.surfaces = this.view.surfaces;
  }

  /** @param {Opening} opening @param {ProofPicture} picture */
  open(opening, picture) {
    super.open(opening, picture);
    const total = picture.times[picture.times.length - 1];
    this.clock.position = {
      time: Math.min(opening.position.time ?? total, total - 1),
      of: total,
      zoom: "run",
      anchor: 0,
    };
  }

  get timeShown() {
    return this.clock.frameTime;
  }

  /** It opens on the whole run, which is what the theorem is about. */
  play() {}

  /** @param {ProofPicture} picture */
  show(picture) {
    const { times, preview } = picture;
    const total = times[times.length - 1];
    this.clock.load({ zoom: "run", start: 0, stop: total, times: times.map((time) => time - 1) }, total);
    this.root.classList.toggle("preview", preview);
    this.describe(picture);
    super.show(picture);
  }

  /** @param {ProofPicture} picture */
  render(picture) {
    const { index, sentence } = this.view.show(picture, this.clock.time);
    this.transport.show("round", picture.times[index] - 1);
    if (this.captionsAreDue) setText(this.sentence, sentence);
  }

  /** @param {boolean} settled */
  onClock(settled) {
    this.clock.zoom = "run"; // a round that is typed in asks for a closer view, and there is none
    super.onClock(settled);
  }

  /** The page goes on below, so the keys that scroll are left to it. @param {number} stride @returns {KeyActions} */
  keys(stride) {
    const keys = this.transport.keys(stride);
    return { ...keys, pagedown: undefined, pageup: undefined, home: undefined, end: undefined };
  }
}
