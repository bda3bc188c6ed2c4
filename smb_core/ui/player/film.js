// Reading the data from payload.py: frames, and what a leaf stands for.

function unpack(text, ArrayType) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new ArrayType(bytes.buffer);
}

const unpacked = new WeakMap();

// `rows[level]` holds that level's marginals, for the levels from the fold up to the root.
function frameOf(film, index) {
  if (!unpacked.has(film)) {
    unpacked.set(film, [unpack(film.marginals, Float64Array), unpack(film.trails, Int32Array)]);
  }
  const [marginals, trail] = unpacked.get(film).map((all) => {
    const width = all.length / film.rounds.length;
    return all.subarray(index * width, (index + 1) * width);
  });
  const rows = [];
  rows[film.fold] = marginals;
  while (rows.at(-1).length > 1) {
    const below = rows.at(-1);
    rows.push(Float64Array.from({ length: below.length / 2 }, (_, i) => below[2 * i] + below[2 * i + 1]));
  }
  const level = film.levels[index];
  return {
    rows,
    trail,
    fold: film.fold,
    leaf: trail[0],
    level: level < 0 ? null : level,
    truncated: film.truncated[index],
    round: film.rounds[index],
  };
}

// As in tree.py: the first arms own two leaves each, and stretching multiplies every arm's leaves.
const doubledArms = (panel) => 2 ** (panel.depth - panel.stretch) - panel.arms;

function armOf(panel, leaf) {
  const base = leaf >> panel.stretch;
  return base < 2 * doubledArms(panel) ? base >> 1 : base - doubledArms(panel);
}

const firstLeafOf = (panel, arm) => (arm + Math.min(arm, doubledArms(panel))) << panel.stretch;

function actionText(data, panel, arm) {
  if (data.topAction === null) return data.names[arm] ?? String(arm);
  const value = ((arm + 1) / panel.arms) * data.topAction;
  const digits = value >= 1000 ? grouped(Math.round(value)) : String(Number(value.toPrecision(panel.arms > 64 ? 4 : 3)));
  return /\p{L}$/u.test(data.currency) ? `${digits} ${data.currency}` : data.currency + digits;
}

const grouped = (number) => number.toLocaleString("en-US");
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);
