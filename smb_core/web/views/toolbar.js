// The main controls, at the top of every page: choices, sliders, and the pin.

import { button, element, Segments, setOptions, setText } from "../lib/dom.js";
import { Slider } from "./slider.js";

/**
 * A row of buttons or a menu. Gives a way to show it anew.
 * @param {ParentNode} parent @param {ChoiceData} data @param {Change} change
 */
function choice(parent, { name, label, buttons }, change) {
  /** @param {string} value */
  const choose = (value) => change({ [name]: value }, true);
  if (buttons) {
    const segments = new Segments(parent, label, choose);
    return (/** @type {ChoiceData} */ { options, value }) =>
      segments.show(
        options.map((option) => [option.value, option.label]),
        value,
      );
  }
  const menu = element("div", "menu", parent);
  const select = element("select", "", menu, { onchange: () => choose(select.value) });
  const remove = button(menu, "×", () => change({ remove: name }, true));
  return (/** @type {ChoiceData} */ data) => {
    select.ariaLabel = select.title = data.label;
    setOptions(select, data.options, data.value);
    remove.hidden = !data.removable;
    remove.ariaLabel = remove.title = `Remove ${select.selectedOptions[0]?.text} from this menu`;
  };
}

/** The pin's label names the one slider in which the pinned result differs, if that is all. @param {PinData} pin */
export function pinWords({ shown, pinned }) {
  if (!pinned)
    return { label: "Pin to compare", help: "Keep this result as dotted lines, to compare the next one with." };
  const apart = pinned.filter(({ name, value }) => value !== shown.find((one) => one.name === name)?.value);
  const named = pinned.filter((one) => !one.short || apart.includes(one)).map(({ short, words }) => short ?? words);
  return {
    label: apart.length === 1 && apart[0].short ? `Pinned: ${apart[0].short}` : "Pinned",
    help: `Pinned: ${named.join(", ")}. Press to let it go.`,
  };
}

/** @param {{name: string}[]} controls */
const namesOf = (controls) => controls.map(({ name }) => name).join();

export class Toolbar {
  /** @param {ParentNode} parent @param {Change} change */
  constructor(parent, change) {
    this.change = change;
    this.root = element("div", "bar toolbar", parent, { role: "group", ariaLabel: "Main controls" });
    this.choiceRow = element("div", "choices", this.root);
    this.sliderRow = element("div", "sliders", this.root);
    this.pin = button(this.root, "", () => this.togglePin());
    this.pin.className = "pin";
    this.pin.hidden = true;
    /** @type {ToolbarData} */
    this.data = { choices: [], sliders: [], pin: null, presenting: false };
    /** @type {((data: ChoiceData) => void)[]} */
    this.choices = [];
    /** @type {Map<string, Slider>} */
    this.sliders = new Map();
  }

  togglePin() {
    const { pin } = this.data;
    if (pin) this.change({ pin: pin.pinned ? null : pin.link }, true);
  }

  /**
   * Controls whose changes are still on their way keep what the user set.
   * @param {ToolbarData} data @param {Changes} unanswered
   */
  show(data, unanswered) {
    if (namesOf(data.choices) !== namesOf(this.data.choices)) {
      this.choiceRow.replaceChildren();
      this.choices = data.choices.map((one) => choice(this.choiceRow, one, this.change));
    }
    data.choices.forEach((one, i) => this.choices[i]({ ...one, value: String(unanswered[one.name] ?? one.value) }));
    if (namesOf(data.sliders) !== namesOf(this.data.sliders)) {
      this.sliderRow.replaceChildren();
      this.sliders = new Map(data.sliders.map((one) => [one.name, new Slider(this.sliderRow, one, this.change)]));
    }
    for (const one of data.sliders) if (!(one.name in unanswered)) this.sliders.get(one.name)?.show(one);
    this.pin.hidden = !data.pin;
    if (data.pin) {
      const { label, help } = pinWords(data.pin);
      setText(this.pin, label);
      this.pin.title = help;
      this.pin.ariaPressed = String(data.pin.pinned !== null);
    }
    this.data = data;
  }
}
