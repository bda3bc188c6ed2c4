// The stage as a PNG: its canvases and its printed words, where they stand.

/** @param {HTMLElement} root */
export function saveSnapshot(root) {
  const frame = root.getBoundingClientRect();
  const margin = 12;
  const picture = document.createElement("canvas");
  [picture.width, picture.height] = [frame.width, frame.height].map((side) => (side + 2 * margin) * devicePixelRatio);
  const context = picture.getContext("2d");
  if (!context) return;
  context.fillStyle = getComputedStyle(root).backgroundColor;
  context.fillRect(0, 0, picture.width, picture.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(margin - frame.left, margin - frame.top);
  context.textBaseline = "middle";
  for (const part of root.querySelectorAll("canvas, .printed, select.rival")) {
    const box = part.getBoundingClientRect();
    const style = getComputedStyle(part);
    if (!box.width) continue;
    if (part instanceof HTMLCanvasElement) {
      context.drawImage(part, box.left, box.top, box.width, box.height);
      continue;
    }
    const text = part instanceof HTMLSelectElement ? part.selectedOptions[0]?.text : part.textContent;
    context.fillStyle = style.color;
    context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    context.fillText(text ?? "", box.left, box.top + box.height / 2, box.width);
  }
  Object.assign(document.createElement("a"), { href: picture.toDataURL(), download: "stage.png" }).click();
}
