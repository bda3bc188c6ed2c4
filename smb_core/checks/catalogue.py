"""Every claim that the lab can check: where it comes from, and how it reads."""

from typing import NamedTuple


class Claim(NamedTuple):
    title: str
    source: str
    formula: str  # LaTeX
    words: str
    why: str = ""  # how it is proved or what it is for, in Markdown


CLAIMS = {
    "draw": Claim(
        "Lazy draws",
        "Algorithm 1",
        r"i_t\sim p_t(\,\cdot\mid A_{d_{t-1}}(i_{t-1}))",
        "Each arm is drawn inside the subtree that the last level names, with the right chances.",
        "The first draw may be any arm. After level 0 the arm stays, and after level $D$ it may go anywhere.",
    ),
    "update": Claim(
        "The update",
        "Algorithm 1",
        r"\begin{aligned}\bar\ell_0(i)&=\mathbf 1\{i=i_t\}\,\ell_t(i_t)/p_t(i_t)\\"
        r"\bar\ell_d(i)&=-\tfrac1\eta\ln\textstyle\sum_{j\in A_d(i)}\frac{p_t(j)}{p_t(A_d(i))}"
        r"e^{-2\eta\bar\ell_{d-1}(j)}\\"
        r"\tilde\ell_t&=\bar\ell_0+\textstyle\sum_{d<d_t}\bar\ell_d-\bar\ell_{d_t}\\"
        r"p_{t+1}(i)&\propto p_t(i)\,e^{-\eta\tilde\ell_t(i)}\end{aligned}",
        "The probabilities start uniform, and each update follows these formulas.",
        r"If $d_t=D$, nothing is subtracted. If $p_t(A_d(i_t))<2^d\eta$ for some $d<D$, the round is *truncated*: "
        "the probabilities stay as they are, but its level still counts for the next draw.",
    ),
    "marginals": Claim(
        "Frozen marginals",
        "Lemma 6",
        r"p_{t+1}(A)=p_t(A)\ \text{at levels}\ d\ge d_t",
        "At and above the round's random level, the update changes no subtree's probability.",
        "By Lemma 7, the vector that the first tails subtracts gives back just what the others took.",
    ),
    "level_law": Claim(
        "Law of the level",
        "Algorithm 1",
        r"\Pr[d_t=d]=2^{-(d+1)},\quad \Pr[d_t=D]=2^{-D}",
        "Each level is half as likely as the one below, except the root, level D.",
        "A fair coin is tossed for each level from 0 up, in every round. The level is that of the first tails, "
        "or the root's if there is none.",
    ),
    "switching": Claim(
        "Switch frequency",
        "Lemma 8",
        r"\Pr[A_d(i_t)\ne A_d(i_{t-1})]\le 2^{-(d+1)}",
        "The played arm rarely leaves its subtree at a high level d.",
        "To leave it takes $d+1$ heads in a row. So a move that is twice as long is half as likely.",
    ),
    "inverse_weight": Claim(
        "Inverse weights",
        "Lemma 8",
        r"\mathbb E\left[\mathbf 1\{i_t\in A\}/p_t(A)\right]=1",
        "For every subtree A, a visit weighted by one over its probability averages 1, as under a fresh draw.",
        "Where the arm is held, Lemma 6 holds the probability too. Below that, the draw is fresh.",
    ),
    "balancing": Claim(
        "Balancing vectors",
        "Lemma 5",
        r"0\le\bar\ell_{t,d}\le 2^d/p_t(A_d(i_t)),\quad \tilde\ell_t\ge -1/\eta",
        "The balancing vectors are bounded and vanish above the round's level, so no estimate is very negative.",
        r"Each heads at most doubles a vector's weight. Truncation drops the rounds where one could pass $1/\eta$.",
    ),
    "balance": Claim(
        "Balance",
        "Lemma 7",
        r"\textstyle\sum_{A}p_te^{-\eta\bar\ell_{t,d}}=\sum_{A}p_te^{-\eta\tilde\ell_{t,d}}\ \text{for}\ d\le d_t",
        "On a subtree, its own balancing vector weighs exactly as much as all those below it together.",
        r"The update defines it so. Here $\tilde\ell_{t,d}$ is $\bar\ell_0$ plus the vectors of the levels below $d$.",
    ),
    "bias": Claim(
        "Bias of the estimate",
        "Lemma 9",
        r"\mathbb E[\tilde\ell_t(i)]\le\ell_t(i),\quad \mathbb E[\ell_t(i_t)-p_t\cdot\tilde\ell_t]\le\eta k\log_2k",
        "On average the estimate never exceeds an arm's true loss, and falls only a little short of the loss paid.",
        "Lemma 8 makes Exp3's estimate right on average, and the coins add a balancing vector as often as they "
        "subtract it. Only the truncated rounds are missing.",
    ),
    "second_moment": Claim(
        "Second moment",
        "Lemma 10",
        r"\mathbb E[p_t\cdot\tilde\ell_t^{\,2}]\le 2k\log_2k",
        "The estimate is noisier than Exp3's by no more than a logarithm.",
        "By Lemmas 5 and 8, each level's balancing vector is no noisier than the bound on Exp3's estimate.",
    ),
    "truncation": Claim(
        "Truncation rate",
        "Lemma 9's proof",
        r"\Pr[\text{round truncated}]\le\eta k\log_2k",
        "Few rounds are thrown away because the played arm's path was too unlikely.",
        "By Lemma 8 an unlikely subtree is seldom played, so no level can truncate many rounds.",
    ),
    "weights": Claim(
        "Multiplicative weights",
        "Lemma 11",
        r"\textstyle\sum_t(p_t\cdot\tilde\ell_t-\tilde\ell_t(i))\le\ln k/\eta+\eta\sum_tp_t\cdot\tilde\ell_t^{\,2}",
        "After every round of a game, regret on the estimates is within the bound. Shown is the largest ratio.",
        r"It is true of exponential weights on any estimates of at least $-1/\eta$. Its first term is finding the "
        "best arm, and its second bounds the variance.",
    ),
    "movement": Claim(
        "Movement",
        "Theorem 4",
        r"\mathbb E[\text{movement}]\le (T-1)(\log_2k+1)/(2k)",
        "The total tree distance moved in T rounds. The paper prints log₂k for log₂k + 1.",
        "Each level's distance, times Lemma 8's chance of a switch there, is the same small cost.",
    ),
    "loss_regret": Claim(
        "Loss regret",
        "Theorem 4",
        r"\mathbb E[\text{loss regret}]\le \ln k/\eta+3\eta Tk\log_2k",
        "The total loss above the best arm's. The paper prints 2 for 3, dropping the bias.",
        r"It is the sum of the other four parts. A larger $\eta$ finds the best arm sooner, and pays more in variance "
        "and truncation.",
    ),
    "teaching_blocks": Claim(
        "Pricing: teaching blocks",
        "Lemma 13",
        r"\text{Theorem 4 holds on }S\text{, with }T=\bar T/4",
        "On the quarter S of the seller's T̄ blocks that teach, lost revenue and price changes obey SMB's bounds.",
        "Their buyers see one price only, so the seller plays a plain bandit game there.",
    ),
    "all_blocks": Claim(
        "Pricing: all blocks",
        "Lemma 14",
        r"\mathbb E[\text{regret}]\le4\,\mathbb E[\text{regret on }S]+\mathbb E[\text{price changes}]",
        "The teaching blocks speak for all of them, and patient buyers gain no more than the price changes.",
        "The seller's own coins choose those blocks, so this needs nothing of SMB.",
    ),
    "lesson_law": Claim(
        "Law of the lessons",
        "Staircase, step 3",
        r"\Pr[\text{day }s\text{ is a lesson on }i]=p(i)L/M",
        "The rotation makes any day as likely as any other to test an arm. Shown is the ratio of the two sides.",
    ),
    "unbiased": Claim(
        "Unbiased estimate",
        "Staircase, step 5",
        r"\textstyle\mathbb E[\hat c(i)]=\sum_s\ell_s(i)",
        "On average, a lap's estimate is each arm's true loss over its M days. Shown is the ratio of the two sides.",
    ),
    "clean_lessons": Claim(
        "Clean lessons",
        "Staircase, step 4",
        r"\rho_{s+1},\dots,\rho_{s+P}\ge\rho_s\ \text{after a lesson}\ s",
        "No lower price follows within a buyer's patience. Shown is the most lessons spoiled in one lap.",
    ),
    "lesson_counts": Claim(
        "Fair shares",
        "Staircase, step 4",
        r"n(i)\le p(i)L+1",
        "No arm gets more than one lesson above its share. Shown is the largest excess.",
    ),
    "lap_variance": Claim(
        "Noise of the estimate",
        "Staircase, step 5",
        r"\textstyle\mathbb E\sum_ip(i)(\hat c(i)/M-m(i))^2\le1+k/L",
        "A lap's estimate is about as noisy as one look at every arm, however many arms there are.",
    ),
    "hedge": Claim(
        "AdaHedge",
        "Staircase, step 6",
        r"\textstyle\sum w\cdot\hat c-\min_iC(i)\le2\Delta",
        "Regret on the estimates is at most twice the gap that sets the learning rate. Shown is the largest ratio.",
    ),
    "lap_movement": Claim(
        "Movement in a lap",
        "Staircase, step 4",
        r"\text{line}\le3,\quad\text{tree}\le\log_2k+2",
        "One jump, one climb and one drop. Shown is the most that a lap moved, as a share of its bound.",
    ),
    "lap_lengths": Claim(
        "Lap lengths",
        "Tracker, step 1",
        r"L_0\le L\le\max\{2k,L_0,\min(4t^{2/3},32t/\Delta,32/z)\}",
        "No lap is shorter than Staircase's, or longer than its three limits allow. Shown is the largest ratio.",
    ),
    "wrong_adviser": Claim(
        "Regret under wrong advice",
        "Tracker's argument",
        r"\mathbb E[\text{loss regret}]\le\mathbb E[4\Delta+F],\ \Delta\le\sqrt{V\ln k}+(1+\tfrac23\ln k)S",
        "The adviser is made sure that the worst arm is best, and both bounds must still hold. Shown are the ratios.",
    ),
}

# On a map's tree, H takes the place of D = log₂k, and V that of k log₂k.
_ON_A_MAP = {
    "level_law": {
        "formula": r"\Pr[d_t=d]=2^{-(d+1)},\quad \Pr[d_t=H]=2^{-H}",
        "words": "Each level is half as likely as the one below, except the root, level H.",
    },
    "bias": {
        "formula": r"\mathbb E[\tilde\ell_t(i)]\le\ell_t(i),\quad \mathbb E[\ell_t(i_t)-p_t\cdot\tilde\ell_t]\le\eta V"
    },
    "second_moment": {
        "formula": r"\mathbb E[p_t\cdot\tilde\ell_t^{\,2}]\le 2V",
        "words": "The estimate's noise grows with V, which counts each group at level h as 2ʰ.",
    },
    "truncation": {"formula": r"\Pr[\text{round truncated}]\le\eta V"},
    "movement": {
        "formula": r"\mathbb E[\text{movement}]\le (T-1)(H+1)/2^{H+1}",
        "words": "The total tree distance moved in T rounds, which is never less than the distance on the map.",
    },
    "loss_regret": {
        "formula": r"\mathbb E[\text{loss regret}]\le \ln k/\eta+3\eta TV",
        "words": "The total loss above the best arm's.",
    },
}
MAP_CLAIMS = {name: claim._replace(**_ON_A_MAP.get(name, {})) for name, claim in CLAIMS.items()}
