// Finds the scene of a site that a link names, or that a change leads to.

import { grouped, sum } from "./numbers.js";

/** @typedef {Record<string, string | undefined>} Wanted */

const MOST_NAMED = 3;

/**
 * For numbers it is about the logarithm of their ratio, but finite at 0.
 * @param {unknown} one @param {unknown} other
 */
function gap(one, other) {
  if (one === other) return 0;
  const apart = Math.abs(Math.asinh(10 * Number(one)) - Math.asinh(10 * Number(other)));
  return Number.isNaN(apart) ? 1 : apart;
}

/** @param {SceneEntry} scene @param {string} name @param {string | undefined} text */
function agrees({ settings, synonyms }, name, text) {
  return gap(text, settings[name]) === 0 || (name in synonyms && text === synonyms[name]);
}

/** @param {SceneEntry[]} scenes @param {(scene: SceneEntry) => number} distance */
function nearest(scenes, distance) {
  const distances = scenes.map(distance);
  return scenes[distances.indexOf(Math.min(...distances))];
}

export class Scenes {
  /** @param {Contents} contents */
  constructor(contents) {
    this.contents = contents;
    this.all = contents.scenes;
    /** By game. */
    this.openings = Object.fromEntries(Object.entries(contents.openings).map(([game, i]) => [game, this.all[i]]));
    this.names = new Set(Object.values(contents.labels).flatMap(Object.keys));
    /** What makes it another problem, and not only another setting of the same. @type {Record<string, number>} */
    this.weights = { game: 1e6, adversary: 1e3, ...Object.fromEntries(contents.tables.map((name) => [name, 1e3])) };
  }

  /** Whether the toolbar leads to it, and not only a link. @param {SceneEntry} scene */
  inGrid(scene) {
    return scene.grid === this.openings[scene.settings.game]?.grid;
  }

  /**
   * As in the app, what a link leaves out has the library's default. Null if it names no setting.
   * @param {Record<string, string>} link @returns {Wanted | null}
   */
  settingsIn(link) {
    const named = Object.fromEntries(Object.entries(link).filter(([name]) => this.names.has(name)));
    if (!Object.keys(named).length) return null;
    const { defaults, tables } = this.contents;
    const game = named.game ?? defaults["row" in named ? "row" : ""].game;
    const settings = { ...(defaults[`${game} ${named.adversary}`] ?? defaults[game]) };
    delete settings.learners; // who else plays changes nobody's numbers
    const absent = Object.fromEntries(["eta", ...tables].map((name) => [name, undefined]));
    return { ...(tables.some((name) => name in named) ? { game } : settings), ...absent, ...named };
  }

  /** @param {SceneEntry} scene @param {Wanted} wanted */
  differences(scene, wanted) {
    return Object.keys(wanted).filter((name) => !agrees(scene, name, wanted[name]));
  }

  /**
   * The scene of a link, or else the nearest, with words on how that differs.
   * @param {Record<string, string>} link @param {SceneEntry[]} among
   * @returns {{scene: SceneEntry, differs: string | null}}
   */
  find(link, among = this.all) {
    const wanted = this.settingsIn(link);
    if (!wanted) return { scene: among[0], differs: null };
    const named = Object.entries(wanted);
    const exact = among.find((scene) => named.every(([name, text]) => agrees(scene, name, text)));
    if (exact) return { scene: exact, differs: null };
    const scene = nearest(
      among.filter((one) => this.inGrid(one)),
      (one) =>
        sum(this.differences(one, wanted).map((name) => this.weights[name] ?? gap(wanted[name], one.settings[name]))),
    );
    return { scene, differs: this.words(scene, wanted) };
  }

  /** @param {SceneEntry} scene @param {Wanted} wanted */
  words(scene, wanted) {
    const { settings } = scene;
    const all = this.differences(scene, wanted);
    const labels = this.contents.labels[settings.game];
    /** @param {string} name @param {string} text */
    const readable = (name, text) =>
      this.contents.options[`${settings.game} ${name} ${text}`] ??
      (/^\d{1,9}$/.test(text) ? grouped(Number(text)) : text.slice(0, 40));
    const ofProblem = all.filter((name) => name in this.weights);
    // Another game's or adversary's own settings go without saying.
    const names = all.includes("game")
      ? ["game"]
      : [...ofProblem, ...all.filter((name) => !(name in this.weights) && (name in settings || !ofProblem.length))];
    const said = names.slice(0, MOST_NAMED).map((name) => {
      const label = labels[name] ?? name;
      if (!(name in settings)) return `it lacks the link's ${label[0].toLowerCase()}${label.slice(1)}`;
      const asked = wanted[name];
      if (asked === undefined || this.contents.tables.includes(name)) return `${label} differs`;
      return `${label} is ${readable(name, settings[name])}, not ${readable(name, asked)}`;
    });
    return said.join("; ") + (names.length > MOST_NAMED ? `; and ${names.length - MOST_NAMED} more` : "");
  }

  /** With some controls moved, and the others as near as may be. @param {SceneEntry} from @param {Changes} moves */
  moved(from, moves) {
    const wanted = Object.entries({ ...from.controls, ...moves });
    return nearest(
      this.all.filter(({ grid }) => grid === from.grid),
      ({ controls }) => sum(wanted.map(([name, at]) => (name in moves ? 1e3 : 1) * gap(at, controls[name]))),
    );
  }
}
