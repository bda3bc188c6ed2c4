// The tour's own types. Those of what Python sends are in payloads.d.ts.

/** All that changes within a step. `cue` says how far it has got, and is below 0 while its answer is held back. */
type StepState = { cue: number };

/** What a reader or a presenter can do in one step. A state is never changed, so an earlier one can be shown again. */
interface Activity<State extends StepState> {
  readonly first: State;
  /** Where a presenter's next press leads, if anything is left to show. */
  after(state: State): State | null;
  /** A step that is opened again, from the presenter's state at its cue, its address, and what the tab has kept. */
  resumed(scripted: State, parameters: URLSearchParams, kept: State | null): State;
  /** What the address says of a state. Null takes a parameter out. */
  parametersOf?(state: State): Record<string, string | null>;
  /** How long it takes to arrive at a state, if that is animated. */
  millisecondsTo?(state: State): number;
  /** `progress` runs from 0 to 1 while it arrives. */
  view(state: State, progress: number): StepView;
  /** Gives a way to make the controls show a state. */
  addControls(slots: ControlSlots, change: (next: (state: State) => State) => void): (state: State) => void;
}

/** Where a step puts its controls: beside its words, right above its picture, or after its answer. */
type ControlSlots = { beside: HTMLElement; above: HTMLElement; after: HTMLElement };

type StepView = { answer: string; panels: StepPanel[]; beside?: boolean; link?: string | null };

/** `arriving` is how far the last buyer has got, from 0 to 1. */
type StepPanel = Stop["panels"][number] | PulledArms | ChasedPulls | TossedTree | (MarketPanel & { arriving: number });

type Pull = { arm: number; loss: number; cost: number };

/** `dealt` has every arm's loss in each round played, and in the next. */
type ChasedPulls = { kind: "chased"; weight: number; rounds: number; pulls: Pull[]; dealt: number[][] };

type PulledArms = {
  kind: "pulls";
  weight: number;
  count: number;
  rounds: number;
  pulls: Pull[];
  means: number[] | null;
  best: number;
};

/** `level` is null before the first toss, and `progress` is how far the toss has got. */
type TossedTree = {
  kind: "coins";
  weight: number;
  p: number[];
  colour: string;
  before: number;
  leaf: number;
  level: number | null;
  progress: number;
};

interface TourAddress {
  read(): URLSearchParams;
  write(parameters: URLSearchParams, newEntry: boolean): void;
}

/** The app, a site or a single file. */
interface TourSurroundings extends TourAddress {
  /** Ask for a step that has no content yet. */
  want?(topic: string): void;
  /** Open another page. */
  leaveFor?(link: string): void;
}
