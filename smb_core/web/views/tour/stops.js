// A step with a control or two, for each of whose stops everything was computed beforehand.

import { element, Segments, setText } from "../../lib/dom.js";

/**
 * `chosen` has the index of each control's value. `cue` counts the entries of the script that have been shown.
 * @typedef {{cue: number, chosen: number[]}} Chosen
 */

/** An old link may name a number between two stops. @param {Control} control @param {string | null} wanted */
function stopNamed({ values }, wanted) {
  if (wanted === null) return -1;
  const distances = values.map((value) => (value === wanted ? 0 : Math.abs(Number(value) - Number(wanted))));
  return distances.indexOf(Math.min(...distances.filter((distance) => !Number.isNaN(distance))));
}

/**
 * Gives a way to show it at a stop.
 * @param {ParentNode} parent @param {Control} control @param {(index: number) => void} choose
 * @returns {(index: number) => void}
 */
function addControl(parent, { label, slider, labels }, choose) {
  const heading = element("div", "label", parent, { textContent: slider ? `${label}: ` : label });
  if (!slider) {
    const buttons = new Segments(parent, label, (index) => choose(Number(index)));
    return (index) => buttons.show(Object.entries(labels), String(index));
  }
  const reading = element("strong", "", heading);
  const input = element("input", "", parent, { type: "range", min: 0, max: labels.length - 1, ariaLabel: label });
  input.oninput = () => choose(input.valueAsNumber);
  return (index) => {
    input.valueAsNumber = index;
    input.ariaValueText = labels[index];
    setText(reading, labels[index]);
  };
}

/** @implements {Activity<Chosen>} */
export class Stops {
  /** @param {StopsContent} content */
  constructor(content) {
    this.content = content;
    this.first = { cue: -1, chosen: content.script[0] };
  }

  /** The answer comes first, to whatever was chosen. @param {Chosen} state */
  after({ cue, chosen }) {
    const { script } = this.content;
    let next = Math.max(cue, 0);
    if (String(script[next]) === String(chosen)) next++; // or a press would show the same stop again
    if (cue < 0) return { cue: next, chosen };
    return next < script.length ? { cue: next + 1, chosen: script[next] } : null;
  }

  /** @param {Chosen} scripted @param {URLSearchParams} parameters @returns {Chosen} */
  resumed({ cue }, parameters) {
    const named = this.content.controls.map((control) => stopNamed(control, parameters.get(control.parameter)));
    return { cue, chosen: named.map((index, i) => (index < 0 ? this.first.chosen[i] : index)) };
  }

  /** @param {Chosen} state */
  parametersOf({ chosen }) {
    const named = this.content.controls.map(({ parameter, values }, i) => [
      parameter,
      chosen[i] === this.first.chosen[i] ? null : values[chosen[i]],
    ]);
    return Object.fromEntries(named);
  }

  /** @param {Chosen} state */
  view({ chosen }) {
    const { controls, stops } = this.content;
    return stops[controls.reduce((index, { values }, i) => index * values.length + chosen[i], 0)];
  }

  /** @type {Activity<Chosen>["addControls"]} */
  addControls({ beside }, change) {
    const shows = this.content.controls.map((control, i) =>
      addControl(beside, control, (index) => change(({ cue, chosen }) => ({ cue, chosen: chosen.with(i, index) }))),
    );
    return ({ chosen }) => shows.forEach((show, i) => show(chosen[i]));
  }
}
