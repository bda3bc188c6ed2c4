// What Python sends, with packed arrays unpacked. Do not edit: python -m tests.payload_types writes it.

interface StageRequest {
  id: string;
  page: "overview" | "market" | "round" | "proof";
  address: string;
  position: Position | LinkedPosition;
  commit: Record<string, unknown>;
  draft: Record<string, unknown>;
  attack?: AttackRequest | null;
}

interface PageData {
  page: "overview" | "market" | "round" | "proof";
  link: string;
  direct: DirectRoute | null;
  answer: Answer | null;
}

interface ToolbarPageData {
  toolbar: ToolbarData;
  link: string;
  session: string;
  answered: string | null;
}

interface SiteData {
  contents: string;
  files: Record<string, string>;
  folder: string;
}

interface Contents {
  scenes: SceneEntry[];
  openings: Record<string, number>;
  games: ChoiceData;
  selling: string[];
  defaults: Record<string, Record<string, string>>;
  labels: Record<string, Record<string, string>>;
  options: Record<string, string>;
  tables: string[];
  views: Record<string, string>;
  inOneFile: boolean;
}

interface SceneData {
  toolbar: ToolbarData;
  rivals: Alternative[];
  rival: string;
  unit: string;
  wholeRun: Record<string, Record<string, string>>;
  closeViews: CloseView[];
  parts: Record<string, unknown>;
}

interface TourData {
  steps: TourStep[];
  presenting: boolean;
  link: string;
}

interface DiagramData {
  nodes: DiagramNode[];
  opened: string | null;
  summary: string;
  busy: boolean;
}

interface Position {
  time: number;
  of: number;
  zoom: string;
  anchor: number;
}

interface LinkedPosition {
  time: number | null;
  draw: number | null;
  zoom: string;
  anchor: number;
}

interface AttackRequest {
  id: string;
  learner: string;
}

interface DirectRoute {
  path: string;
  secret: string;
}

interface Answer {
  id: string;
  link: string;
  gameInstead: string | null;
  toolbar: ToolbarData;
  rivals: Alternative[];
  attack: AttackData | null;
  picture: OverviewPicture | MarketPicture | RoundPicture | ProofPicture | null;
  progress: Waiting | null;
  error: string | null;
}

interface ToolbarData {
  choices: ChoiceData[];
  sliders: SliderData[];
  pin: PinData | null;
  presenting: boolean;
}

interface SceneEntry {
  settings: Record<string, string>;
  synonyms: Record<string, string>;
  grid: number;
  controls: Record<string, number | string>;
  files: [string, string];
  hasProof: boolean;
}

interface ChoiceData {
  name: string;
  label: string;
  options: Alternative[];
  value: string;
  buttons: boolean;
  removable: boolean;
}

interface Alternative {
  value: string;
  label: string;
  group: string | null;
}

interface CloseView {
  page: "overview" | "market" | "round" | "proof";
  zoom: string;
  start: number;
  stop: number;
  opensAt: number;
  draw: number | null;
  file: string;
  pictures: Record<string, Record<string, string>>;
}

interface TourStep {
  topic: string;
  name: string;
  question: string;
  setup: string;
  formerly: Record<string, Record<string, string>>;
  epilogue: boolean;
  content: StopsContent | ArmsContent | ChaseContent | CoinsContent | ShopContent | null;
}

interface DiagramNode {
  name: string;
  source: string;
  title: string;
  row: number;
  column: number;
  span: number;
  verdict: string | null;
  vacuous: boolean;
  loose: boolean;
  colour: string | null;
  links: DiagramLink[];
}

interface AttackData {
  id: string;
  learner: string;
  running: boolean;
  found: boolean;
  preset: Record<string, string | number> | null;
  share: number;
  sentence: string;
}

interface OverviewPicture {
  run: RunData;
  timeWindow: WindowData;
  editable: Editable | null;
  rival: string;
  pinned: Scores | null;
  against: string;
  fairness: Record<string, Fairness | null> | null;
  preview: boolean;
}

interface MarketPicture {
  run: RunData;
  days: MarketDays;
  time: number;
  rival: string;
  pinned: Scores | null;
  against: string;
  preview: boolean;
}

interface RoundPicture {
  round: RoundData;
  time: number;
  start: number;
  stop: number;
  total: number;
  unit: string;
  caption: string;
  warning: string | null;
  jumps: Record<string, number | null> | null;
  tails: number | null;
}

interface ProofPicture {
  title: string;
  rule: string;
  caption: string;
  warning: string | null;
  basis: string;
  symbols: string;
  times: number[];
  parts: ProofRow[];
  regret: ProofRow;
  moments: ProofMoment[];
  scale: number;
  rates: ProofRates | null;
  preview: boolean;
}

interface Waiting {
  share: number;
  label: string;
}

interface SliderData {
  name: string;
  label: string;
  heading: string;
  help: string;
  stops: number[];
  readings: string[];
  index: number;
  reset: Reset | null;
}

interface PinData {
  link: string;
  shown: ControlValue[];
  pinned: ControlValue[] | null;
}

interface StopsContent {
  kind: "stops";
  controls: Control[];
  stops: Stop[];
  values: Record<string, string>[];
  script: number[];
  onward?: Record<string, string>;
}

interface ArmsContent {
  kind: "arms";
  losses: number[][];
  means: number[];
  costs: number[][];
  best: Best;
  scores: BarRow[];
}

interface ChaseContent {
  kind: "chase";
  rounds: number;
  first: number[];
  after: number[][];
  costs: number[][];
  scores: BarRow[];
  link: string;
}

interface CoinsContent {
  kind: "coins";
  colour: string;
  p: number[];
  start: number;
  chances: number[];
}

interface ShopContent {
  kind: "shop";
  values: number[];
  grid: number[];
  opening: number[];
  best: Best;
  scores: BarRow[];
}

interface DiagramLink {
  source: string;
  state: string;
}

interface RunData {
  title: string;
  total: number;
  unit: string;
  action: string;
  outcome: string;
  draw: string;
  landscapeLabel: string;
  discrete: boolean;
  reacts: boolean;
  money: [string, string];
  rule: string;
  caption: string;
  warning: string | null;
  best: string;
  regretKey: string;
  seeds: number;
  measures: Record<string, string>;
  axes: Record<string, Axis>;
  map: MapData | null;
  scores: Scores;
  bound: Record<string, Numbers>;
  trivial: Record<string, Numbers>;
  boundAsked: boolean;
  switchBounds: SwitchBound[];
}

interface WindowData {
  zoom: string;
  start: number;
  stop: number;
  times: number[];
  landscape: LandscapeData;
  framesOf: Record<string, LearnerFrames>;
  sentences: Record<string, string[]>;
}

interface Editable {
  phases: Phases;
  approximate: boolean;
}

interface Scores {
  times: number[];
  learners: Learner[];
  benchmarks: string[];
}

interface Fairness {
  ratios: Spread;
  positions: number[];
  labels: string[];
  ranges: (string | null)[];
}

interface MarketDays {
  first: number;
  start: number;
  stop: number;
  behind: number;
  ahead: number;
  top: number;
  best: number;
  sellers: Record<string, SellerDays>;
  sentences: string[];
  finding: string;
  beforeDrops: number[];
}

interface RoundData {
  action: string;
  discrete: boolean;
  colour: string;
  axis: Axis;
  before: Numbers;
  previousLeaf: number | null;
  previousLevel: number;
  leaf: number;
  loss: number;
  level: number;
  chances: Part[];
  parts: Part[];
  withRebalancing: UpdateData;
  withoutRebalancing: UpdateData;
}

interface ProofRow {
  name: string;
  label: string;
  colour: string;
  source: string;
  meaning: string;
  formula: string;
  boundFormula: string;
  mean: Numbers;
  bound: Numbers;
}

interface ProofMoment {
  index: number;
  sentence: string;
  values: string[];
  limits: string[];
}

interface ProofRates {
  stops: number[];
  readings: string[];
  stallsAbove: number;
  means: Record<string, Numbers>;
  boundScales: Numbers;
  bound: Numbers;
  leastRegret: Least;
  leastBound: Least;
  basis: string;
  sentence: string;
}

interface Reset {
  label: string;
  value: number;
}

interface ControlValue {
  name: string;
  value: string | number;
  words: string;
  short: string | null;
}

interface Control {
  parameter: string;
  label: string;
  slider: boolean;
  values: string[];
  labels: string[];
  about?: string;
}

interface Stop {
  answer: string;
  panels: (MapsPanel | BarsPanel | PathsPanel | MarketPanel | RoundPanel | ProofPanel | LinesPanel | TablePanel)[];
  link: string | null;
  beside: boolean;
}

interface Best {
  action: number;
  total: number;
}

interface BarRow {
  label: string;
  colour: string;
  mark?: string;
  parts: number[];
  text: string;
  target?: number;
}

interface Axis {
  arms: number;
  depth: number;
  fold: number;
  groups: number[][] | null;
  left: number;
  landscape: Numbers;
  actions: Numbers | null;
  shared: Numbers | null;
  ticks: Ticks;
  firsts: string[];
  lasts: string[];
  stars: Star[];
}

interface MapData {
  points: Numbers;
  arms: number[];
  names: string[];
  approximate: boolean;
  redraws: boolean;
  resizes: boolean;
}

interface SwitchBound {
  label: string;
  rates: Numbers;
}

interface LandscapeData {
  heights: Numbers;
  width: number;
  row: number[];
  shift: Numbers;
  top: number;
}

interface LearnerFrames {
  steps: StepsData | null;
  occupancy: Occupancy | null;
  laps: Laps;
  landscape: LandscapeData | null;
  shading: Shading;
  before: Numbers | null;
  after: Numbers | null;
  trails: Numbers;
  rounds: number[];
  now: string[];
  lately: string[];
  travel: string[] | null;
  states: string[] | null;
  lazy: LazyFrames | null;
}

interface Phases {
  starts: number[];
  rows: number[][];
}

interface Learner {
  name: string;
  label: string;
  fullName: string;
  summary: string;
  colour: string;
  mark: string;
  wrong: boolean;
  curves: Record<string, Spread>;
  rates: Spread;
  levels: number;
}

interface Spread {
  mean: Numbers;
  reach: Numbers;
}

interface SellerDays {
  prices: number[];
  buyers: Buyer[];
  stories: string[];
  blocks: BlockData[];
  laps: Laps | null;
  announced: number[];
  readouts: string[];
  schedule: string;
  discounts: Takings;
  won: Takings;
}

interface Part {
  start: number;
  stop: number;
  label: string;
  shortLabel: string;
  probability: number;
  text: string;
}

interface UpdateData {
  after: Numbers;
  flows: Flow[];
  taken: string;
  pathChanges: string[];
  balancing: string[];
  steps: StepWords[];
}

interface Least {
  scale: number;
  label: string;
}

interface MapsPanel {
  kind: "maps";
  weight: number;
  title: string;
  map: MapData;
  axis: Axis;
  losses: number[];
  travellers: Traveller[];
}

interface BarsPanel {
  kind: "bars";
  weight: number;
  title: string;
  rows: BarRow[];
  full?: number;
}

interface PathsPanel {
  kind: "paths";
  weight: number;
  title: string;
  rows: PathRow[];
  rounds: number;
  arms: number;
  ends: string[];
  landscape?: number[];
  trap?: number[];
  jump?: number;
}

interface MarketPanel {
  label: string;
  colour: string;
  mark?: string;
  kind: "market";
  weight: number;
  first: number;
  days: number;
  prices: number[];
  buyers: Buyer[];
  top: number;
  money: [string, string];
  blocks?: BlockData[];
  lit?: [number, number];
}

interface RoundPanel {
  kind: "round";
  round: RoundData;
  step: number;
  rebalancing: boolean;
}

interface ProofPanel {
  kind: "proof";
  picture: ProofPicture;
}

interface LinesPanel {
  kind: "lines";
  weight: number;
  title: string;
  xs: number[];
  xLabel: string;
  series: Series[];
  logarithmic: boolean;
  cursor?: number;
}

interface TablePanel {
  kind: "table";
  title: string;
  columns: string[];
  rows: TableRow[];
}

interface Ticks {
  positions: Numbers;
  labels: string[];
}

interface Star {
  position: number;
  height: number;
  best: boolean;
}

interface StepsData {
  times: number[];
  arms: number[];
}

interface Occupancy {
  shares: Numbers;
  bands: number;
}

interface Laps {
  starts: number[];
  rests: [number, number][];
  varying?: VaryingLaps;
}

interface Shading {
  losses: Numbers;
  bands: number;
}

interface LazyFrames {
  levels: number[];
  truncated: boolean[];
  eventful: number[];
}

interface Buyer {
  day: number;
  value: number;
  until: number;
  asked: number;
  kind: "bought" | "discount" | "won" | "left";
  on: number | null;
  paid: number | null;
}

interface BlockData {
  start: number;
  stop: number;
  heads: boolean | null;
  teaches: boolean;
  redraws: boolean;
  lap: number | null;
}

interface Takings {
  amount: number;
  text: string;
}

interface Flow {
  taken: number;
  given: number;
  takenText: string;
  netText: string;
  explanation: string;
}

interface StepWords {
  sentence: string;
  about: string;
  terms: Term[];
}

interface Traveller {
  label: string;
  colour: string;
  mark?: string;
  p: number[];
  trail: number[];
  outlined: boolean;
}

interface PathRow {
  label: string;
  colour: string;
  mark?: string;
  steps: StepsData | null;
  occupancy: Occupancy | null;
  laps: Laps;
  shading?: Shading;
}

interface Series {
  label: string;
  colour: string;
  mark?: string;
  values: number[];
  dashed?: boolean;
}

interface TableRow {
  words: string;
  cells: string[];
  topic?: string;
}

interface VaryingLaps {
  bounds: number[];
  surprises: number[];
  summary: string;
}

interface Term {
  name: string;
  level: number | null;
  meaning: string;
  value: string;
}
