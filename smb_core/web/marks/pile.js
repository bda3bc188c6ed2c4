// Parts that add up, as bands on top of each other. What is negative hangs below zero.

/** @typedef {{colour: string, values: ArrayLike<number>}} Layer */

/**
 * Each layer's band above zero and its band below, as a pair of edges. The first layer is on top.
 * @param {Layer[]} layers @returns {{above: number[][], below: number[][]}[]}
 */
export function bandsOf(layers) {
  let top = Array.from(layers[0].values, () => 0);
  let bottom = top;
  const bands = [...layers].reverse().map(({ values }) => {
    const above = [top, top.map((height, i) => height + Math.max(0, values[i]))];
    const below = [bottom, bottom.map((depth, i) => depth + Math.min(0, values[i]))];
    top = above[1];
    bottom = below[1];
    return { above, below };
  });
  return bands.reverse();
}

/** The lowest and the highest edge. @param {Layer[]} layers */
export function extentOf(layers) {
  const [{ above, below }] = bandsOf(layers);
  return [Math.min(...below[1]), Math.max(...above[1])];
}

/**
 * With their sum as a line.
 * @param {Canvas} canvas
 * @param {{xs: number[], y: Scale, layers: Layer[], sum: ArrayLike<number>, opacity: number}} pile
 */
export function drawPile(canvas, { xs, y, layers, sum, opacity }) {
  /** @param {ArrayLike<number>} values @returns {Point[]} */
  const line = (values) => xs.map((x, i) => [x, y(values[i])]);
  bandsOf(layers).forEach(({ above, below }, i) => {
    for (const [near, far] of [above, below]) {
      canvas.trace([...line(near), ...line(far).reverse()]);
      canvas.ink(layers[i].colour, 0.85 * opacity).fill();
    }
  });
  canvas.grey(opacity).trace(line(sum)).stroke(2);
}
