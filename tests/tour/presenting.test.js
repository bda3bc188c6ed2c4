// A presenter's remote, through the whole tour. test_playing.py runs this, and names the steps' file in TOUR.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { env } from "node:process";
import { test } from "node:test";

import { TourPosition } from "../../smb_core/web/views/tour/position.js";

const STEPS = JSON.parse(readFileSync(env.TOUR, "utf-8"));
const indexOf = (topic) => STEPS.findIndex((step) => step.topic === topic);

function opened(link, { presenting = true, steps = STEPS } = {}) {
  const address = {
    link,
    read: () => new URLSearchParams(address.link),
    write: (parameters) => (address.link = String(parameters)),
  };
  const position = new TourPosition(steps, address);
  position.presenting = presenting;
  position.follow();
  return position;
}

/** All that the class sees. */
function screen({ step, activity, state, revealed }) {
  const { answer, panels } = activity.view(state, 1);
  return JSON.stringify([step.topic, revealed, answer, panels]);
}

/** The screens from here to the end, or back to the start. */
function through(position, direction = "forward") {
  const screens = [screen(position)];
  while (!(direction === "forward" ? position.atEnd : position.atStart)) {
    position[direction]();
    screens.push(screen(position));
    assert.ok(screens.length < 200);
  }
  return screens;
}

/** The press of the talk that shows each, which is easier to read than a whole picture. */
const pressesOf = (screens) => screens.map((one) => TALK.indexOf(one));

const TALK = through(opened(""));
const IN_ORDER = TALK.map((_, press) => press);

test("every press shows something new, and the last one is the end", () => {
  assert.deepEqual(pressesOf(TALK), IN_ORDER);
  const position = opened("");
  through(position);
  position.forward();
  position.back();
  assert.equal(TALK.indexOf(screen(position)), TALK.length - 2);
});

test("a remote alone shows each step's idea, after its question", () => {
  const ideas = {
    play: ["You paid"],
    hopping: ["In a tie it never stops", "far less often"],
    hold: ["holding wins", "no hold wins"],
    lazy: ["level 0. SMB stays", "level 1", "level 2", "twice as far is half as likely"],
    rebalancing: ["tails undoes it", "flows back", "miscounted"],
    proof: ["too late", "follow the noise", "√(kT)", "slack"],
    rates: ["too few", "too many", "is the best"],
    floor: ["Switch more", "Switch less", "least possible", "looking costs more than it gains"],
    oblivious: ["you are caught", "you pay to flee", "Every learner must"],
    sell: ["You earned"],
    patience: ["drops cost it", "Nobody waits"],
    blocks: ["see the drop", "A lesson"],
    limits: ["what SMB is for", "true worst can be higher", "holding is enough"],
    recap: ["Now write it", "slope"],
    beyond: ["rising price", "a surprise", "mostly calm", "crossing the country"],
  };
  for (const { topic, content } of STEPS) {
    const screens = TALK.map((one) => JSON.parse(one)).filter(([name]) => name === topic);
    const said = screens.flatMap(([, revealed, answer]) => (revealed ? [answer] : [])).join(" ");
    for (const idea of ideas[topic]) assert.ok(said.includes(idea), `${topic}: ${idea}`);
    assert.equal(screens[0][1], content.kind !== "stops");
  }
});

test("PageUp undoes exactly one PageDown, and a slip loses nothing", () => {
  const position = opened("");
  for (const press of IN_ORDER.slice(1)) {
    position.forward();
    position.back();
    assert.equal(TALK.indexOf(screen(position)), press - 1);
    position.forward();
    assert.equal(TALK.indexOf(screen(position)), press);
  }
  assert.deepEqual(pressesOf(through(position, "back")).reverse(), IN_ORDER);
  assert.deepEqual(pressesOf(through(position)), IN_ORDER);
});

test("a reload keeps the picture, and PageUp still goes back one at a time", () => {
  const position = opened("");
  for (const press of IN_ORDER) {
    const { link } = position.address;
    assert.deepEqual(pressesOf(through(opened(link), "back")).reverse(), IN_ORDER.slice(0, press + 1));
    assert.deepEqual(pressesOf(through(opened(link))), IN_ORDER.slice(press));
    position.forward();
  }
});

test("PageUp returns to what the class chose, and the script still follows", () => {
  const chosen = { play: { cue: 2, choices: [7, 7] }, patience: { cue: -1, chosen: [0] } };
  for (const [topic, state] of Object.entries(chosen)) {
    const position = opened(`topic=${topic}`);
    position.change(state);
    const before = screen(position);
    assert.ok(screen(opened(position.address.link)) === before);
    const forwards = through(position);
    assert.ok(forwards.some((one) => one.includes("drops cost it")));
    const backwards = through(position, "back").slice(0, forwards.length);
    assert.ok(String(backwards.reverse()) === String(forwards));
  }
});

test("a rehearsal does not spoil the talk", () => {
  for (const presenting of [true, false]) {
    const position = opened("", { presenting });
    for (const { topic } of STEPS) {
      while (position.later) position.change(position.later);
      assert.equal(position.step.topic, topic);
      position.forward();
    }
    for (const [index, { topic }] of STEPS.entries()) {
      const rest = IN_ORDER.slice(TALK.findIndex((one) => one.startsWith(`["${topic}"`)));
      assert.deepEqual(pressesOf(through(opened(`topic=${topic}`))), rest);
      const afterwards = opened(position.address.link);
      afterwards.go(index);
      assert.deepEqual(pressesOf(through(afterwards)), rest);
    }
  }
});

test("turning Present off and on starts a game afresh, and a reader's own game is kept", () => {
  const position = opened("topic=play", { presenting: false });
  const present = (presenting) => {
    position.presenting = presenting;
    position.follow();
    return position.state.choices;
  };
  position.change({ cue: 1, choices: [4] });
  assert.deepEqual(present(true), []);
  position.forward();
  assert.deepEqual(present(false), [4]);
  assert.deepEqual(present(true), []);
});

test("a reader goes a step at a time, and finds each as she left it", () => {
  const position = opened("topic=patience&tour_patience=3", { presenting: false });
  assert.equal(position.activity.parametersOf(position.state).tour_patience, "2");
  const before = screen(position);
  position.forward();
  assert.equal(position.step.topic, "blocks");
  position.back();
  assert.ok(screen(position) === before);
});

test("a step that is still being computed is not skipped, and opens where the press led", () => {
  const steps = STEPS.map((step) => (step.topic === "patience" ? step : { ...step, content: null }));
  const start = TALK.findIndex((one) => one.startsWith('["patience"'));
  const back = opened("topic=patience", { steps });
  back.back();
  back.forward();
  back.load(STEPS);
  assert.equal(TALK.indexOf(screen(back)), start - 1);

  const on = opened("topic=patience", { steps });
  for (let press = 0; press < 9; press++) on.forward();
  assert.equal(on.index, indexOf("blocks"));
  on.load(STEPS);
  on.back();
  assert.equal(TALK.indexOf(screen(on)), start + 2);
});

test("old links reach their topics", () => {
  const links = {
    "topic=tree": "lazy",
    "step=3": "lazy",
    "topic=trap": "limits",
    "step=6": "patience",
    "step=9": "play",
  };
  for (const [link, topic] of Object.entries(links)) assert.equal(opened(link).step.topic, topic);
});

test("the steps that became one open their own pictures, and are found again as they were left", () => {
  const links = {
    "topic=staircase": "rising price",
    "topic=staircase&tour_game=trap&tour_change=calm": "The trap catches UCB2",
    "topic=tracker": "is a surprise",
    "topic=tracker&tour_change=market&tour_game=switch": "slightly wrong price",
    "topic=map": "crossing the country",
    "topic=map&tour_map=square": "no towns",
  };
  for (const [link, said] of Object.entries(links)) {
    assert.ok(screen(opened(`${link}&tour_cue=1`)).includes(said), link);
    const position = opened(link, { presenting: false });
    assert.ok(screen(position).includes(said), link);
    position.back();
    position.forward();
    assert.ok(screen(position).includes(said), link);
  }
});
