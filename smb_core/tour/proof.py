"""The step that says why SMB's regret is small: the Lab's picture, at a few learning rates."""

from smb_core.experiments.settings import Settings
from smb_core.experiments.split import split_regret
from smb_core.stage.cache import Cache
from smb_core.stage.proof_picture import still_proof
from smb_core.support.formatting import amount
from smb_core.tour.panels import control, link_to, stop, stops
from smb_core.tour.payloads import Stop, StopsContent

VALLEY = Settings("bandit", adversary="valley", k=32)
_SCALES: dict[float, str] = {
    0.25: "¼ of the paper's",
    0.5: "half the paper's",
    1: "the paper's, 1/√(kT)",
    **{scale: f"{scale} times the paper's" for scale in (2, 4, 8, 16)},
}


def five_parts() -> StopsContent:
    cache = Cache()
    splits = {scale: split_regret(VALLEY.replace(eta_scale=scale)) for scale in _SCALES}

    def at(scale: float) -> Stop:
        split = splits[scale]
        finding, variance, truncation = (
            amount(split.parts[name].mean) for name in ("finding", "variance", "truncation")
        )
        answer = f"Finding the best arm costs {finding}, variance {variance} and truncation {truncation}. "
        if scale < 1:
            answer += "Such small steps find it too late."
        elif scale == 1:
            answer += (
                "The proof bounds the first by about 1/η, and the others by about ηkT. "
                "This η makes each √(kT), and moving adds T/k."
            )
        elif split.regret.mean < splits[1].regret.mean:
            answer += "That beats the paper's η on one valley, because the bounds on the last two are slack."
        else:
            answer += "Such large steps follow the noise, and many rounds are thrown away."
        picture = still_proof(VALLEY.replace(eta_scale=scale), cache, lambda share: None)
        return stop(answer, [{"kind": "proof", "picture": picture}])

    sizes = f"T = {VALLEY.rounds:,} rounds, k = {VALLEY.arms} arms and D = {VALLEY.tree.depth} levels"
    about = f"The losses form one valley, with {sizes}."
    eta = control("tour_eta", "η", _SCALES, slider=True) | {"about": about}
    onward = {f"lab?{link_to(VALLEY)}": "See the lemmas in the Lab"}
    return stops([eta], map(at, _SCALES), [[0.25], [16], [1], [2]]) | {"onward": onward}
