// Making and changing elements. Text is only ever set as text.

const ICONS = {
  play: "M7 4v16l13-8z",
  pause: "M6 4h4v16H6zM14 4h4v16h-4z",
  back: "M6 5h2.5v14H6zM19 5v14l-10-7z",
  forward: "M15.5 5H18v14h-2.5zM5 5v14l10-7z",
  save: "M11 4h2v8h4l-5 5-5-5h4zM5 18h14v2H5z",
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} className @param {ParentNode} parent
 * @param {Record<string, unknown>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, className, parent, properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  if (className) made.className = className;
  parent.append(made);
  return made;
}

/** @param {ParentNode} parent @param {string} label @param {() => void} action @param {keyof ICONS} [icon] */
export function button(parent, label, action, icon) {
  const made = element("button", icon ? "icon" : "", parent, { type: "button", onclick: action });
  if (icon) setIcon(made, label, icon);
  else made.textContent = label;
  return made;
}

/** @param {HTMLElement} target @param {string} label @param {keyof ICONS} icon */
export function setIcon(target, label, icon) {
  if (target.title === label) return; // replacing the icon mid-click would swallow the click
  target.title = target.ariaLabel = label;
  target.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[icon]}"/></svg>`;
}

/**
 * Leaves unchanged text alone, which spares a layout and keeps a selection.
 * @param {Node} target @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** @param {HTMLSelectElement} select @param {Alternative[]} choices @param {string} value */
export function setOptions(select, choices, value) {
  const signature = JSON.stringify(choices);
  if (select.dataset.options !== signature) {
    select.dataset.options = signature;
    select.replaceChildren();
    for (const group of new Set([null, ...choices.map((choice) => choice.group)])) {
      const parent = group ? element("optgroup", "", select, { label: group }) : select;
      for (const choice of choices) if (choice.group === group) parent.append(new Option(choice.label, choice.value));
    }
  }
  if (select.value !== value) select.value = value;
}

/** A row of buttons, of which one is pressed. */
export class Segments {
  /** @param {ParentNode} parent @param {string} label @param {(name: string) => void} choose */
  constructor(parent, label, choose) {
    this.root = element("div", "segments", parent, { role: "group", ariaLabel: label });
    this.choose = choose;
    this.signature = "";
  }

  /** @param {[string, string][]} options @param {string} value */
  show(options, value) {
    const signature = JSON.stringify(options);
    if (signature !== this.signature) {
      this.signature = signature;
      this.root.replaceChildren();
      for (const [name, label] of options) button(this.root, label, () => this.choose(name)).value = name;
    }
    for (const one of this.root.querySelectorAll("button")) {
      if (one.ariaPressed !== String(one.value === value)) one.ariaPressed = String(one.value === value);
    }
  }
}
