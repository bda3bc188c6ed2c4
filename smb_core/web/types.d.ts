// The browser's own types. Those of what Python sends are in payloads.d.ts.

type Numbers = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;
type Point = [number, number];
type Box = { left: number; top: number; width: number; height: number };
type Theme = { ink: string; paper: string; font: string; size: number };
type Scale = ((value: number) => number) & { invert(place: number): number };
type Scales = { x: Scale; y: Scale };
type EndLabel = { text: string; y: number; colour?: string; mark?: string };
type Canvas = import("./lib/canvas.js").Canvas;
type Clock = import("./lib/clock.js").Clock;

/** Settings and view options by name. Null takes an option back to its default. */
type Changes = Record<string, string | number | boolean | Phases | DrawnPlace[] | null>;
type Change = (changes: Changes, done: boolean) => void;
type EditPhases = (phases: Phases, done: boolean) => void;
/** Parameters of the address. Null takes one out. */
type Remembered = Record<string, string | number | null>;

/** By the key's name, in lower case. */
type KeyActions = Record<string, (() => void) | undefined>;

/** What Streamlit hands to a component. */
interface Mount {
  parentElement: ParentNode;
  data: Uint8Array;
  setTriggerValue(name: string, value: string): void;
}

/** Where a stage's pictures come from. */
interface Host {
  /** Call `show` with a picture for the clock's position. */
  fetch(): void;
  change: Change;
  /** Whether there is a server, which can make any change. */
  live: boolean;
  moved?(): void;
  /** Ends any attack, keeping what it has found, and starts one on that learner. */
  attack?(learner: string | null): void;
  openPage?(path: string, parameters: Remembered): void;
}

type Page = StageRequest["page"];

/** What an address says about the things that the browser keeps up to date. */
interface Opening {
  position: LinkedPosition;
  namesTime: boolean;
  part: string;
  step: number;
  rebalancing: boolean;
}

type BrowserRequest = StageRequest & { commit: Changes; draft: Changes };
type SiteState = { scene: SceneEntry; views: Changes };
type Pictures = SceneData["wholeRun"];
/** A moment that a site holds, in a close view or else in the whole run. `lacks` says why it is not the one asked for. */
type Held = { view: CloseView | null; time: number; zoom: string; lacks: string | null };

interface SiteAnswer extends Answer {
  scene: SceneEntry;
  /** The settings that have no control, in words. */
  fixed: string[];
  zooms: string[];
  /** Whether it holds any of One round. */
  explains: boolean;
  /** What is not held of the link, and of the position that was `asked` for. */
  onLink: string;
  onTime: string;
  asked: StageRequest["position"];
  held: Position;
}

/** What the regret chart needs. */
interface RegretMoment {
  run: RunData;
  pinned: Scores | null;
  against: string;
  preview: boolean;
  time: number;
  part: string;
  /** The span that the other views have zoomed to. */
  zoomed: { start: number; stop: number } | null;
}

/** Everything that a view of the Explorer needs to draw itself. */
interface Moment extends OverviewPicture, RegretMoment {
  pair: Learner[];
  index: number;
  /** Frames are passing that are many rounds apart, so no single round may be drawn. */
  blurred: boolean;
  live: boolean;
  /** Those that the user can edit, and the one that the clock is in. */
  phases: Phases | null;
  phase: number;
  /** Whether they only resemble what is being played. */
  approximate: boolean;
  /** The same phases, while they are ahead of the picture. */
  drawn: Phases | null;
  redrawn: Redrawn | null;
  /** The learner for which a search is running. */
  attacked: string | null;
}

/** A landscape on which phases can be edited. Only the left-hand one has handles. */
interface Editing {
  moment: Moment;
  phases: Phases;
  axis: Axis;
  layout: import("./marks/tree.js").TreeLayout;
  band: import("./marks/landscape.js").Band;
  hasHandles: boolean;
}

/** A place's x, y and name. */
type DrawnPlace = [number, number, string];
/** A map as the user has changed it, until the server has caught up. It keeps its scales, so that it holds still. */
type Redrawn = { places: DrawnPlace[]; scales: Scales };

type TreeShape = Pick<Axis, "depth" | "fold" | "groups">;
type TreeNode = { level: number; index: number };

/** One learner's tree at one moment. `rows[level]` exists from the fold up. */
interface Frame extends TreeShape {
  /** Empty for a learner that shows no probabilities. */
  rows: Numbers[];
  after: Numbers[] | null;
  leaf: number | null;
  level: number | null;
}

/** One step of a round, part of the way through. */
interface RoundMoment {
  round: RoundData;
  /** From 0. */
  step: number;
  rebalancing: boolean;
  progress: number;
}

/** Where each term of the formulas is in the picture. */
type Regions = Record<string, Box[]>;
