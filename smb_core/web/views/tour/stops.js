// A step with a control or two, for each of whose stops everything was computed beforehand.

import { element, Segments, setText } from "../../lib/dom.js";
import { setMarkedText } from "./marked-text.js";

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
function addControl(parent, { label, slider, labels, about }, choose) {
  if (about) setMarkedText(element("p", "about", parent), about);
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
    // Each control opens on its first value in the script.
    const scripted = content.script.map((stop) => content.values[stop]);
    const chosen = content.controls.map(({ parameter, values }) =>
      values.indexOf(scripted.find((one) => parameter in one)?.[parameter] ?? values[0]),
    );
    this.first = { cue: -1, chosen };
  }

  /** The index of the stop in view. @param {number[]} chosen */
  stopAt(chosen) {
    const { controls, values } = this.content;
    const now = Object.fromEntries(controls.map((control, i) => [control.parameter, control.values[chosen[i]]]));
    return values.findIndex((its) => Object.keys(its).every((parameter) => its[parameter] === now[parameter]));
  }

  /** @param {(parameter: string) => string | null | undefined} valueOf A control without one is as the step opens. */
  chosenBy(valueOf) {
    const named = this.content.controls.map((control) => stopNamed(control, valueOf(control.parameter) ?? null));
    return named.map((index, i) => (index < 0 ? this.first.chosen[i] : index));
  }

  /** The answer comes first, to whatever was chosen. @param {Chosen} state */
  after({ cue, chosen }) {
    const { script, values } = this.content;
    let next = Math.max(cue, 0);
    if (script[next] === this.stopAt(chosen)) next++; // or a press would show the same stop again
    if (cue < 0) return { cue: next, chosen };
    if (next >= script.length) return null;
    return { cue: next + 1, chosen: this.chosenBy((parameter) => values[script[next]][parameter]) };
  }

  /** @param {Chosen} scripted @param {URLSearchParams} parameters @returns {Chosen} */
  resumed({ cue }, parameters) {
    return { cue, chosen: this.chosenBy((parameter) => parameters.get(parameter)) };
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
    return this.content.stops[this.stopAt(chosen)];
  }

  /** @type {Activity<Chosen>["addControls"]} */
  addControls({ beside }, change) {
    const { controls, values } = this.content;
    const holders = controls.map(() => element("div", "control", beside));
    const shows = controls.map((control, i) =>
      addControl(holders[i], control, (index) => change(({ cue, chosen }) => ({ cue, chosen: chosen.with(i, index) }))),
    );
    return ({ chosen }) => {
      const applying = values[this.stopAt(chosen)];
      controls.forEach(({ parameter }, i) => {
        holders[i].hidden = !(parameter in applying);
        shows[i](chosen[i]);
      });
    };
  }
}
