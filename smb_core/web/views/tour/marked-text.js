// The tour's words, which may be **bold**, a _{subscript} or a ^{superscript}.

import { element } from "../../lib/dom.js";

const MARKED = /(\*\*.+?\*\*|[_^]\{(?:\{.+?\}|.)+?\}|ℓ̄|ℓ̃)/;

/** @param {HTMLElement} target @param {string} text */
export function setMarkedText(target, text) {
  if (target.dataset.text === text) return; // or a screen reader would say it again
  target.dataset.text = text;
  target.replaceChildren();
  for (const part of text.split(MARKED)) {
    if (part.startsWith("**")) element("strong", "", target, { textContent: part.slice(2, -2) });
    else if (part.startsWith("_{")) setMarkedText(element("sub", "", target), part.slice(2, -1));
    else if (part.startsWith("^{")) element("sup", "", target, { textContent: part.slice(2, -1) });
    else if (part === "ℓ̄") element("span", "accent bar-over", target, { textContent: "ℓ" });
    else if (part === "ℓ̃") element("span", "accent tilde-over", target, { textContent: "ℓ" });
    else target.append(part);
  }
}
