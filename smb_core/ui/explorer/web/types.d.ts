// What answers.py and desk.py send.

type Changes = Record<string, string | number | number[]>;

interface DialTerms {
  name: string;
  label: string;
  symbol: string | null;
  help: string;
  stops: number[];
  readings: string[];
  index: number;
  reset: { label: string; value: number } | null;
}

interface DeskTerms {
  game: { options: [string, string][]; value: string };
  source: { label: string; options: [string, string][]; value: string };
  dials: DialTerms[];
  rivals: [string, string][];
  reshapes: boolean;
  pinned: { short: string; long: string } | null;
  pin: string;
  presenting: boolean;
}

/** What a run of the page says: see live.py. */
interface Nudge {
  link: string;
  direct: { path: string; secret: string } | null;
  answer: Answer | null;
}

interface Answer {
  id: string;
  desk: DeskTerms;
  opening: { position: Position; part: string; plays: boolean };
  link: string;
  picture: Picture | null;
  progress: { share: number; label: string } | null;
  error: string | null;
}
