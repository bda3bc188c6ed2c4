"""The five parts of SMB's regret that its proof bounds one by one. In every run they add up to the regret."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Part:
    name: str
    label: str
    colour: str
    lemmas: tuple[int, ...]  # those of the paper that bound it
    formula: str  # in one run; `_` starts a subscript
    meaning: str

    @property
    def source(self) -> str:
        return f"Lemma{'s' if self.lemmas[1:] else ''} {' and '.join(map(str, self.lemmas))}"


PARTS = {
    part.name: part
    for part in (
        Part(
            "movement",
            "Movement",
            "#5B8DD6",
            (8,),
            "Σ Δ(i_t, i_{t−1})",
            "What the moves cost. The coins make long ones rare.",
        ),
        Part(
            "finding",
            "Finding the best arm",
            "#2FA58B",
            (11,),
            "ln(p_{T+1}(i*)/p_1(i*))/η",
            "Raising its probability from 1/k. A larger η gets there sooner.",
        ),
        Part(
            "variance",
            "Variance",
            "#D1608F",
            (10, 11),
            "Σ (p_t·ℓ̃_t − m_t)",
            "Following noisy estimates. A larger η follows more of the noise.",
        ),
        Part(
            "truncation",
            "Truncation",
            "#C9A400",
            (9,),
            "Σ_{truncated} ℓ_t(i_t)",
            "Unlikely subtrees' losses, ignored to keep estimates above −1/η.",
        ),
        Part(
            "rest",
            "The rest",
            "#8A8F98",
            (9,),
            "Σ_{others} (ℓ_t(i_t) − p_t·ℓ̃_t) + Σ (ℓ̃_t(i*) − ℓ_t(i*))",
            "Luck, and the optimism that truncation gives.",
        ),
    )
}
