// Numbers for axes and for hovering. Sentences and readouts come formatted from Python.

const WHOLE = new Intl.NumberFormat("en-US");
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const PRECISE = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });

/** @param {number} value */
export const grouped = (value) => WHOLE.format(value);

/** @param {number} value */
export const compact = (value) => COMPACT.format(value).replace("K", "k").replace("-", "−");

/** @param {number} value @param {[string, string]} money what stands before and after the digits */
export function precise(value, [before, after] = ["", ""]) {
  const size = Math.abs(value) < 1e-9 ? 0 : Math.abs(value);
  return `${size && value < 0 ? "−" : ""}${before}${PRECISE.format(size)}${after}`;
}

/** @param {string} word */
export const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Round numbers between two ends. @param {number} low @param {number} high @param {number} most */
export function ticksBetween(low, high, most, finest = 0) {
  const rough = Math.max((high - low) / most, finest);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * For a logarithmic axis: 1, 2 and 5 times the powers of ten if they fit, and else only the powers. A range with too
 * few of those gets even steps.
 * @param {number} low @param {number} high @param {number} most
 */
export function logTicks(low, high, most) {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => 10 ** (first + i));
  /** @param {number[]} values */
  const inRange = (values) => values.filter((tick) => low <= tick && tick <= high);
  const fine = inRange(powers.flatMap((power) => [power, 2 * power, 5 * power]));
  const ticks = fine.length <= most ? fine : inRange(powers);
  return ticks.length < 3 ? ticksBetween(low, high, 4) : ticks;
}

/**
 * The last of some rising values that is at most `value`, or else the first.
 * @param {ArrayLike<number>} values @param {number} value
 */
export function lastAtMost(values, value) {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** @param {ArrayLike<number>} values rising @param {number} value */
export function nearest(values, value) {
  const below = lastAtMost(values, value);
  return values[below + 1] - value < value - values[below] ? below + 1 : below;
}

/**
 * On the straight line between two points, or level beyond the last.
 * @param {ArrayLike<number>} xs rising @param {ArrayLike<number>} ys @param {number} x
 */
export function interpolated(xs, ys, x) {
  const i = lastAtMost(xs, x);
  return xs[i + 1] > xs[i] ? ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]) : ys[i];
}

/** Cut to some characters and an ellipsis, if that makes it shorter. @param {string} text @param {number} kept */
export function shortened(text, kept) {
  const characters = [...text];
  return characters.length > kept + 1 ? `${characters.slice(0, kept).join("")}…` : text;
}
