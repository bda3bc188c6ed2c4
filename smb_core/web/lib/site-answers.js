// What a site says to the stage, in place of ui/stage/answers.py. It computes nothing: it looks pictures up.

import { parsed } from "./address.js";
import { closeMoment, holds, overviewMoment } from "./held.js";
import { Scenes } from "./scenes.js";

const VIEWS = ["rival", "against", "pin", "present", "bound"];
/** View options that only the app can follow. */
const APP_ONLY = [
  ["bound", "true", "SMB's bound"],
  ["lazy-chart", "fairness", "the fairness chart"],
  ["by_hand", "true", "a round set by hand"],
];

/** @param {SceneEntry} scene @param {Record<string, unknown>} views */
function linkOf({ settings }, views) {
  const link = new URLSearchParams(settings);
  for (const [name, value] of Object.entries(views)) if (value) link.set(name, String(value));
  return String(link);
}

/** @param {Pictures} pictures @param {string} against @param {string} rival */
function partFor(pictures, against, rival) {
  const byRival = pictures[against] ?? pictures.fixed;
  return { part: byRival[rival] ?? Object.values(byRival)[0] };
}

/** The settings that have no control. @param {SceneData} data @param {ToolbarData} toolbar */
function fixedIn(data, { choices, sliders }) {
  const live = [...choices, ...sliders].map(({ name }) => name);
  return (data.toolbar.pin?.shown ?? []).filter(({ name }) => !live.includes(name)).map(({ words }) => words);
}

export class SiteAnswers {
  /** @param {import("./store.js").Store} store @param {Contents} contents */
  constructor(store, contents) {
    this.store = store;
    this.contents = contents;
    this.scenes = new Scenes(contents);
    this.name = contents.inOneFile ? "This page" : "This site";
  }

  /** @param {SceneEntry} scene @returns {Promise<SceneData>} */
  async dataOf({ files }) {
    const [data, shared] = await Promise.all(files.map((name) => this.store.json(name)));
    return { ...data, parts: { ...data.parts, ...shared } };
  }

  /** Only opening scenes have close views, and the proof at each η. @param {Page} page */
  scenesOn(page) {
    if (page === "overview") return this.scenes.all;
    if (page === "proof") return this.scenes.all.filter(({ hasProof }) => hasProof);
    return Object.values(this.scenes.openings).filter(({ settings }) =>
      page === "market" ? this.contents.selling.includes(settings.game) : settings.learners.split(",")[0] === "smb",
    );
  }

  /** @param {SiteState} state @param {Changes} changes @param {Page} page @returns {SiteState} */
  changed({ scene, views }, { game, left, ...changes }, page) {
    if (game && (game !== scene.settings.game || !this.scenes.inGrid(scene))) {
      const link = page === "overview" && left ? parsed(String(left)) : null;
      scene = link ? this.scenes.find(link).scene : (this.scenes.openings[String(game)] ?? scene);
      views = { ...views, rival: link?.rival ?? null, pin: link?.pin ?? null };
    }
    const named = Object.entries(changes);
    const moves = named.filter(([name]) => !VIEWS.includes(name));
    return {
      scene: moves.length ? this.scenes.moved(scene, Object.fromEntries(moves)) : scene,
      views: { ...views, ...Object.fromEntries(named.filter(([name]) => VIEWS.includes(name))) },
    };
  }

  /**
   * @param {BrowserRequest} request @param {boolean} chosen whether the user came to this very time on purpose
   * @returns {Promise<SiteAnswer>}
   */
  async answer(request, chosen) {
    const { page, commit, draft } = request;
    const query = parsed(request.address);
    const link = this.scenes.settingsIn(query) ? query : { ...this.contents.views, ...query };
    const found = this.scenes.find(link, this.scenesOn(page));
    const asked = Object.fromEntries(VIEWS.map((name) => [name, link[name] ?? null]));
    asked.rival ??= link.seller ?? null;
    const committed = this.changed({ scene: found.scene, views: asked }, commit, page);
    const { scene, views } = this.changed(committed, draft, page);

    const data = await this.dataOf(scene);
    const rival = data.rivals.find(({ value }) => value === views.rival)?.value ?? data.rival;
    const against = ["moving", "policy"].find((name) => name === views.against) ?? "fixed";
    const total = Number(scene.settings.rounds);
    const pin = page === "overview" && views.pin ? this.scenes.find(parsed(String(views.pin))) : null;
    const pinnedScene = pin && !pin.differs && pin.scene.settings.game === scene.settings.game ? pin.scene : null;
    const [{ held, picture }, pinned] = await Promise.all([
      this.picture(request, data, { total, chosen, against, rival }),
      pinnedScene && this.pinned(pinnedScene, against, [scene.settings.learners.split(",")[0], rival]),
    ]);

    const followsLink = !Object.keys(commit).length;
    const appOnly = APP_ONLY.filter(([name, on]) => link[name] === on && this.contents.views[name] !== on);
    const lacks = followsLink ? appOnly.map(([, , words]) => words) : [];
    const expected = followsLink || found.scene.settings.learners.split(",").includes(String(views.rival));
    if (expected && views.rival && views.rival !== rival) lacks.push(`the rival ${views.rival}`);
    if (pin && !pinned) lacks.push("the pinned result");
    const kept = {
      ...committed.views,
      bound: this.contents.views.bound,
      rival: views.rival === rival && rival,
      pin: pinned && views.pin,
    };
    const toolbar = this.toolbar(page, scene, data, pinned?.data ?? null);
    const closeViews = data.closeViews.filter((view) => view.page === "overview");
    return {
      id: request.id,
      link: linkOf(committed.scene, kept),
      gameInstead: null,
      toolbar: { ...toolbar, presenting: views.present === "true" },
      rivals: data.rivals,
      attack: null,
      picture: { ...picture, time: held.time, against, pinned: pinned?.scores ?? null },
      progress: null,
      error: null,
      scene,
      fixed: fixedIn(data, toolbar),
      zooms: closeViews.map(({ zoom }) => zoom),
      explains: data.closeViews.some((view) => view.page === "round"),
      onLink: this.onLink(followsLink ? found.differs : null, lacks),
      onTime: held.lacks ? `${this.name} ${held.lacks}` : "",
      asked: request.position,
      held: { time: held.time, of: total, zoom: held.zoom, anchor: request.position.anchor },
    };
  }

  /**
   * @param {string | null} differs how the scene's settings do
   * @param {string[]} lacks the view options that are left out
   */
  onLink(differs, lacks) {
    const said = [];
    if (differs) said.push(`${this.name} does not hold the link's settings. This is the nearest scene: ${differs}.`);
    if (lacks.length) said.push(`${this.name} leaves out what it does not hold: ${lacks.join(", ")}.`);
    return said.join(" ");
  }

  /** Fetches a scene that may be wanted next. @param {SiteAnswer} shown @param {Changes} moves */
  async anticipate({ scene, picture }, moves) {
    const data = await this.dataOf(this.scenes.moved(scene, moves));
    if (picture && "rival" in picture)
      await this.store.joined(partFor(data.wholeRun, picture.against, picture.rival), data.parts);
  }

  /**
   * @param {BrowserRequest} request @param {SceneData} data
   * @param {{total: number, chosen: boolean, against: string, rival: string}} wanted
   */
  async picture({ page, position }, data, { total, chosen, against, rival }) {
    const { store } = this;
    const { zoom } = position;
    const fromClock = "of" in position;
    const time = fromClock
      ? Math.max(0, Math.round(((position.time + 1) / position.of) * total) - 1)
      : Math.min(position.time ?? total, total - 1);
    const views = data.closeViews.filter((view) => view.page === page);
    /** @type {Held} */
    let held;
    if (page === "overview") {
      /** @type {OverviewPicture} */
      const { run, timeWindow } = await store.joined(partFor(data.wholeRun, against, rival), data.parts);
      const named = fromClock ? chosen && zoom === "rounds" : position.time !== null;
      const wanted = { time, zoom: Number(zoom) >= total ? "run" : zoom, named };
      held = overviewMoment(views, timeWindow.times, wanted, run.unit);
    } else if (!views.length) {
      throw new Error("the run is too short for SMB to learn from any round");
    } else if (!fromClock && position.draw) {
      const away = (/** @type {CloseView} */ { draw }) => Math.abs(Number(draw) - Number(position.draw));
      const [view] = [...views].sort((a, b) => away(a) - away(b));
      const lacks = away(view) ? `cannot show draw ${position.draw}, so this is the nearest that it holds.` : null;
      held = { view, time: view.start, zoom: view.zoom, lacks };
    } else {
      held = closeMoment(views, position.time === null ? views[0].opensAt : time, data.unit);
    }
    const parts = held.view ? { ...data.parts, ...(await store.json(held.view.file)) } : data.parts;
    const picture = await store.joined(partFor(held.view?.pictures ?? data.wholeRun, against, rival), parts);

    // A button is not offered if it leads to what is not held.
    if (page === "market") picture.days.beforeDrops = picture.days.beforeDrops.filter(holds.bind(null, views));
    if (page === "round") {
      const jumps = Object.entries(picture.jumps).filter(([, to]) => to === null || holds(views, to));
      picture.jumps = Object.fromEntries(jumps);
    }
    return { held, picture };
  }

  /** @param {SceneEntry} scene @param {string} against @param {string[]} pair */
  async pinned(scene, against, pair) {
    const data = await this.dataOf(scene);
    /** @type {OverviewPicture} */
    const { run } = await this.store.joined(partFor(data.wholeRun, against, pair[1]), data.parts);
    const shown = run.scores.learners.filter(({ name }) => pair.includes(name));
    return { data, scores: { ...run.scores, learners: shown.length ? shown : run.scores.learners.slice(0, 1) } };
  }

  /**
   * @param {Page} page @param {SceneEntry} scene @param {SceneData} data @param {SceneData | null} pinned
   * @returns {ToolbarData}
   */
  toolbar(page, scene, data, pinned) {
    const { games } = this.contents;
    const { game } = scene.settings;
    const open = this.scenesOn(page).filter((one) => one === this.scenes.openings[one.settings.game]);
    const options = games.options.filter(({ value }) => value === game || open.some((s) => s.settings.game === value));
    const choices = options.length > 1 ? [{ ...games, options, value: game }] : [];
    const sliders = data.toolbar.sliders.filter(({ name }) => page === "proof" && name === "eta_scale");
    if (page !== "overview") return { choices, sliders, pin: null, presenting: false };
    const offered = this.scenes.all.length > 1 ? data.toolbar.pin : null;
    const pin = offered && { ...offered, pinned: pinned?.toolbar.pin?.shown ?? null };
    return { ...data.toolbar, choices: [...choices, ...data.toolbar.choices], pin };
  }
}
