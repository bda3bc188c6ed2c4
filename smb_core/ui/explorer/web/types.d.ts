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
  pinned: string | null;
  pin: string;
  presenting: boolean;
}

interface Answer {
  /** The request's, or null when the page ran for another reason. */
  id: string | null;
  desk: DeskTerms;
  opening: { position: Position; part: string; plays: boolean };
  link: string;
  picture: Picture | null;
  progress: { share: number; label: string } | null;
  error: string | null;
}
