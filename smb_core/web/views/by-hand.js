// Setting a round by hand: the leaf played, its loss, and each coin.

import { button, element, setText } from "../lib/dom.js";
import { capitalised } from "../lib/numbers.js";
import { Slider } from "./slider.js";

const LOSSES = Array.from({ length: 101 }, (_, i) => i / 100);

/**
 * @param {string} name @param {string} label @param {number[]} stops @param {string[]} readings @param {number} index
 * @returns {SliderData}
 */
const sliderData = (name, label, stops, readings, index) => ({
  name,
  label,
  heading: label,
  help: "",
  stops,
  readings,
  index,
  reset: null,
});

/**
 * The changes that take over a round as it stands, or hand it back to the run.
 * @param {RoundData | null} round @returns {Changes}
 */
export function takingOver(round) {
  if (!round) return { by_hand: null, hand_leaf: null, hand_loss: null, hand_signs: null };
  const tails = (1 << round.level) % (1 << round.axis.depth);
  return { by_hand: true, hand_leaf: round.leaf, hand_loss: Math.round(100 * round.loss) / 100, hand_signs: tails };
}

export class ByHand {
  /** @param {ParentNode} parent @param {Change} change */
  constructor(parent, change) {
    this.change = change;
    this.root = element("div", "by-hand", parent, { hidden: true });
    this.sliders = [
      ["hand_leaf", "Arm played"],
      ["hand_loss", "Loss"],
    ].map(([name, label]) => new Slider(this.root, sliderData(name, label, [0], [""], 0), change));
    this.coins = element("div", "buttons", this.root, { role: "group", ariaLabel: "Coins" });
    this.tails = 0;
  }

  /** Bit d of `tails` is set where the coin of level d shows tails. @param {RoundData} round @param {number} tails */
  show({ action, axis, leaf, loss }, tails) {
    this.tails = tails;
    const leaves = Array.from({ length: axis.firsts.length << axis.fold }, (_, i) => i);
    const names = leaves.map((each) => (axis.fold ? `at leaf ${each}` : axis.firsts[each]));
    this.sliders[0].show(sliderData("hand_leaf", `${capitalised(action)} played`, leaves, names, leaf));
    const losses = [...new Set([...LOSSES, loss])].sort((a, b) => a - b);
    this.sliders[1].show(sliderData("hand_loss", "Loss", losses, losses.map(String), losses.indexOf(loss)));
    if (this.coins.querySelectorAll("button").length !== axis.depth) {
      this.coins.replaceChildren("Coins");
      for (let d = 0; d < axis.depth; d++)
        button(this.coins, "", () => this.change({ hand_signs: (this.tails ^= 1 << d) }, true));
    }
    this.coins.querySelectorAll("button").forEach((coin, d) => {
      const heads = !((tails >> d) & 1);
      setText(coin, heads ? "H" : "T");
      coin.className = heads ? "coin heads" : "coin";
      coin.title = coin.ariaLabel = `Coin of level ${d}: ${heads ? "heads" : "tails"}`;
    });
  }
}
