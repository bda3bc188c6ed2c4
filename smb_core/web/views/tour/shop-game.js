// Sell: the student announces the prices.

import { sum } from "../../lib/numbers.js";
import { BEST_COLOUR, ByTurns, YOU } from "./by-turns.js";

const WAIT_MILLISECONDS = 450;

/**
 * What a buyer does, as pricing/calendar.py has it.
 * @param {number[]} prices @param {number} day @param {number} value @param {number} patience @returns {Buyer}
 */
function meet(prices, day, value, patience) {
  const buyer = { day, value, until: day + patience, asked: prices[day] };
  const paid = Math.min(...prices.slice(day, buyer.until + 1));
  if (paid > value) return { ...buyer, kind: "left", on: null, paid: null };
  const on = prices.indexOf(paid, day);
  if (on === day) return { ...buyer, kind: "bought", on, paid };
  return { ...buyer, kind: buyer.asked <= value ? "discount" : "won", on, paid };
}

/** @param {number} amount */
const money = (amount) => `$${Number.isInteger(amount) ? amount : amount.toFixed(2)}`;

/** @param {Buyer} buyer */
function outcomeOf({ day, kind, asked, on, paid }) {
  if (on === null || paid === null) return "and leaves";
  if (kind === "bought") return `and pays ${money(paid)} at once`;
  const wait = `waits ${on - day} ${on - day > 1 ? "days" : "day"}`;
  return kind === "discount" ? `${wait}, and gets ${money(asked - paid)} off` : `${wait}, and pays ${money(paid)}`;
}

export class ShopGame extends ByTurns {
  /** A presenter holds the best price, tries one low day, and then goes back. @param {ShopContent} content */
  constructor(content) {
    const { values, grid, best } = content;
    const usual = grid.indexOf(best.action);
    const labels = grid.map((price) => `Announce ${money(price)}`);
    super(labels, [Array(7).fill(usual), [usual, usual, usual, 0], Array(values.length - 11).fill(usual)]);
    this.content = content;
  }

  millisecondsTo() {
    return WAIT_MILLISECONDS;
  }

  /** @param {import("./by-turns.js").Turns} state @param {number} progress @returns {StepView} */
  view({ choices }, progress) {
    const { values, grid, opening, best, scores } = this.content;
    const prices = [...opening, ...choices.map((i) => grid[i])];
    const buyers = choices.map((_, day) => meet(prices, day, values[day], opening.length));
    const discounted = buyers.filter(({ kind }) => kind === "discount");
    const earned = sum(buyers.map(({ paid }) => paid ?? 0));
    const given = sum(discounted.map(({ asked, paid }) => asked - (paid ?? 0)));
    /** @type {StepPanel} */
    const picture = {
      ...YOU,
      label: "Your prices",
      kind: "market",
      weight: 1.9,
      first: 0,
      days: values.length + opening.length,
      prices,
      buyers,
      top: grid[grid.length - 1],
      money: ["$", ""],
      arriving: progress,
    };
    const last = buyers.at(-1);
    if (!last) {
      const answer = `The first ${opening.length} days are announced at ${money(opening[0])}. Announce the next.`;
      return { answer, panels: [picture] };
    }
    const takings = `${money(earned)}, and gave ${money(given)} away`;
    if (choices.length < values.length) {
      const story = `she would pay ${money(last.value)}, sees ${money(last.asked)} today, ${outcomeOf(last)}`;
      const answer = `Day ${choices.length} of ${values.length}: ${story}. So far you have ${takings}.`;
      return { answer, panels: [picture] };
    }
    const always = { label: `${money(best.action)} always`, colour: BEST_COLOUR, parts: [best.total] };
    const rows = [{ ...YOU, parts: [earned] }, ...scores, always].map((row) => ({
      ...row,
      text: money(Math.round(row.parts[0])),
    }));
    const answer =
      `You earned ${takings}, to ${discounted.length} who could have paid on arrival. ` +
      `The best of these prices, never changed, earns ${money(best.total)}.`;
    const title = "Revenue in three weeks. Higher is better.";
    return { answer, panels: [picture, { kind: "bars", weight: 1, title, rows }] };
  }
}
