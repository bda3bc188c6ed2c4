// From values to positions on a canvas. The marks of one view share its scales.

/** @param {number[]} domain its two ends @param {number[]} range theirs on the canvas @returns {Scale} */
export function linear([low, high], [from, to]) {
  const slope = (to - from) / (high - low);
  /** @param {number} value */
  const scale = (value) => from + (value - low) * slope;
  return Object.assign(scale, { invert: (/** @type {number} */ position) => low + (position - from) / slope });
}

/** @param {number[]} domain @param {number[]} range @returns {Scale} */
export function logarithmic(domain, range) {
  const powers = linear(domain.map(Math.log10), range);
  /** @param {number} value */
  const scale = (value) => powers(Math.log10(value));
  return Object.assign(scale, { invert: (/** @type {number} */ position) => 10 ** powers.invert(position) });
}

/** Left to right. @param {Box} box */
export const across = ({ left, width }) => [left, left + width];

/** Bottom to top. @param {Box} box */
export const upwards = ({ top, height }) => [top + height, top];
