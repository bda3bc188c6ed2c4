// The formulas of Algorithm 1 as MathML. A `data-term` ties a term to its region of the picture.

/** @param {string} tag @returns {(...parts: string[]) => string} */
const tagged =
  (tag) =>
  (...parts) =>
    `<${tag}>${parts.join("")}</${tag}>`;
const [row, name, number, text, sub, sup, fraction] = ["mrow", "mi", "mn", "mtext", "msub", "msup", "mfrac"].map(
  tagged,
);
/** @param {string} symbol */
const sign = (symbol) => `<mo stretchy="false">${symbol}</mo>`;
/** @param {string} which @param {string[]} parts */
const term = (which, ...parts) => `<mrow data-term="${which}">${parts.join("")}</mrow>`;
/** @param {string} outer @param {string[]} inner */
const of = (outer, ...inner) => row(outer, sign("("), ...inner, sign(")"));
/** @param {string[]} range */
const sumOver = (...range) =>
  `<munder><mo largeop="false" movablelimits="false" class="sum">∑</mo>${row(...range)}</munder>`;

const [t, d, i, j, eta] = ["t", "d", "i", "j", "η"].map((letter) => name(letter));
const [equals, plus, minus, below] = ["=", "+", "−", "&lt;"].map(sign);
const before = row(t, minus, number("1"));
const after = row(t, plus, number("1"));
const lower = row(d, minus, number("1"));
const p = sub(name("p"), t);
const nextP = sub(name("p"), after);
const arm = sub(i, t);
const level = sub(d, t);
const estimate = sub('<mover accent="true"><mi>ℓ</mi><mo stretchy="false" class="tilde">∼</mo></mover>', t);
/** @param {string} index */
const balancing = (index) => sub('<mi class="barred">ℓ</mi>', index);
/** @param {string} index */
const coin = (index) => sub(name("σ"), index);
/** @param {string} index @param {string} leaf */
const subtree = (index, leaf) => of(sub(name("A"), index), leaf);
const free = subtree(sub(d, before), sub(i, before));
const taken = row(balancing(number("0")), plus, sumOver(d, below, level), balancing(d));

/** By the names in stage/round_words.py. @type {Record<string, (level: string) => string>} */
const SYMBOLS = {
  arm: () => arm,
  probability: () => of(p, arm),
  free: () => of(p, name("A")),
  chance: () => of(p, arm, sign("|"), name("A")),
  coin,
  level: () => level,
  loss: () => of(sub(name("ℓ"), t), arm),
  balancing,
  eta: () => eta,
  taken: () => text("taken"),
  given: () => balancing(level),
  estimate: () => of(estimate, arm),
  truncation: () => of(p, sub(name("A"), d)),
  next: () => of(nextP, arm),
  subtree: () => of(p, sub(name("A"), level)),
  nextSubtree: () => of(nextP, sub(name("A"), level)),
};

const DRAW = [
  row(
    term("arm", arm),
    sign("∼"),
    term("chance", of(p, sign("⋅"), sign("|"), name("A"))),
    sign(","),
    '<mspace width="0.8em"></mspace>',
    term("free", name("A"), equals, free),
  ),
];
const TOSS = [
  row(
    term("level", level),
    equals,
    name("min"),
    sign("{"),
    d,
    sign(":"),
    term("coin", coin(d), equals, minus, number("1")),
    sign("}"),
  ),
];
const FIRST_TERM = row(
  term("balancing-0", of(balancing(number("0")), arm)),
  equals,
  fraction(term("loss", SYMBOLS.loss("")), term("probability", of(p, arm))),
);
const WIDER_TERMS = row(
  term("balancing", balancing(d)),
  equals,
  minus,
  fraction(number("1"), term("eta", eta)),
  name("ln"),
  sumOver(j, sign("∈"), sub(name("A"), d)),
  fraction(of(p, j), of(p, sub(name("A"), d))),
  of(name("w"), j),
);
const WEIGHT = row(
  of(name("w"), j),
  equals,
  sup(name("e"), row(minus, eta, of("", number("1"), plus, coin(lower)), of(balancing(lower), j))),
);
const ESTIMATE = row(term("estimate", estimate), equals, term("taken", taken), minus, term("given", balancing(level)));
const TRUNCATION = row(
  text("or 0, if some&nbsp;"),
  term("truncation", of(p, sub(name("A"), d)), below, sup(number("2"), d), eta),
);
const UPDATE = row(
  term("next", of(nextP, i)),
  sign("∝"),
  term("probability", of(p, i)),
  sup(name("e"), row(minus, eta, term("estimate", of(estimate, i)))),
);
/** @param {string} relation */
const kept = (relation) =>
  row(term("nextSubtree", SYMBOLS.nextSubtree("")), sign(relation), term("subtree", SYMBOLS.subtree("")));

/** The lines of a step, from 0. @param {number} step @param {boolean} rebalancing */
export function formulaOf(step, rebalancing) {
  const steps = rebalancing
    ? [DRAW, TOSS, [FIRST_TERM, WIDER_TERMS, WEIGHT], [ESTIMATE, TRUNCATION], [UPDATE, kept("=")]]
    : [
        DRAW,
        TOSS,
        [FIRST_TERM],
        [row(term("estimate", estimate), equals, term("taken", balancing(number("0"))))],
        [UPDATE, kept("≤")],
      ];
  return steps[step].map((line) => `<math display="block">${line}</math>`).join("");
}

/** @param {Term} which */
export const symbolOf = (which) => `<math>${SYMBOLS[which.name](number(String(which.level)))}</math>`;
