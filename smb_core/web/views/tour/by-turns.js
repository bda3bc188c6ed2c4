// What the games that a student plays have in common: a row of choices, one of which is made in each turn.

import { button } from "../../lib/dom.js";

export const YOU = { label: "You", colour: "#8a6fe8" };
export const BEST_COLOUR = "#858b94";

/** @typedef {{cue: number, choices: number[]}} Turns */

/** @param {number[]} choices @returns {Turns} */
const turnsOf = (choices) => ({ cue: choices.length, choices });

export class ByTurns {
  /**
   * Each of a presenter's presses plays one of the `demonstrations`.
   * @param {string[]} labels @param {number[][]} demonstrations
   */
  constructor(labels, demonstrations) {
    this.labels = labels;
    this.demonstrations = demonstrations;
    this.first = turnsOf([]);
  }

  /** The rest of a demonstration, if the class has called some of its turns. @param {Turns} state */
  after({ choices }) {
    let played = 0;
    for (const turns of this.demonstrations) {
      played += turns.length;
      if (played > choices.length) return turnsOf([...choices, ...turns.slice(choices.length - played)]);
    }
    return null;
  }

  /** @type {Activity<Turns>["resumed"]} */
  resumed(scripted, _parameters, kept) {
    return kept ?? scripted;
  }

  /** @type {Activity<Turns>["addControls"]} */
  addControls({ above, after }, change) {
    const buttons = this.labels.map((label, i) =>
      button(above, label, () => change((state) => (this.after(state) ? turnsOf([...state.choices, i]) : state))),
    );
    // Below everything else, so that its coming moves no button from under a finger.
    const again = button(after, "Start again", () => {
      buttons[0].focus();
      change(() => this.first);
    });
    return (state) => {
      // Not disabled, which would drop the keyboard's focus in the last round.
      for (const one of buttons) one.ariaDisabled = String(!this.after(state));
      again.hidden = state.choices.length === 0;
    };
  }
}
