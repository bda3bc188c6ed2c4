// Where this tab left each game: the link with its settings, its rival and its pin.

import { keep, recalled } from "./memory.js";

const KEPT_PIN = "kept"; // as in ui/views.py

/** @param {unknown} game @returns {string | null} */
const leftAt = (game) => recalled(`game ${game}`, null);

/** A page that changes the game by itself, as a preset does, cannot know that game's pin. @param {string} link */
export function withKeptPin(link) {
  const parameters = new URLSearchParams(link);
  if (parameters.get("pin") !== KEPT_PIN) return link;
  const pin = new URLSearchParams(leftAt(parameters.get("game")) ?? "").get("pin");
  if (pin) parameters.set("pin", pin);
  else parameters.delete("pin");
  return String(parameters);
}

/** @param {string} link with every setting spelled out */
export function keepGame(link) {
  keep(`game ${new URLSearchParams(link).get("game")}`, withKeptPin(link));
}

/** @param {Changes} changes @returns {Changes} */
export function withGameAsLeft(changes) {
  return "game" in changes ? { ...changes, left: leftAt(changes.game) } : changes;
}
