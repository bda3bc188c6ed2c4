// Filling the screen.

/**
 * Tells an element's style, as `--above`, how much of the screen is taken by what stands above it.
 * @param {HTMLElement} root
 */
export function fitToScreen(root) {
  let top = root.getBoundingClientRect().top;
  /** @type {Node | null} */
  let node = root;
  for (; node; node = node instanceof ShadowRoot ? node.host : node.parentNode) {
    if (node instanceof Element) top += node.scrollTop;
  }
  root.style.setProperty("--above", `${Math.round(top)}px`);
}
