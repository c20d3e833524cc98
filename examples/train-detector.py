"""Trains a detector on `observations`, and plays it in an arena of networks that are new to it.

    pip install ".[examples]" && python examples/train-detector.py [SECONDS]
"""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from sklearn.linear_model import LogisticRegression

import wifi_policing as wp

FRAMES = 100  # of one station, for each verdict


def features(frames: Sequence[Any], window: int) -> list[float]:
    """A row of `observations` and a Sighting have the same names, so this serves both."""
    backoffs = np.array([frame.backoff for frame in frames], float) / window
    backoffs = backoffs[~np.isnan(backoffs)]
    retries = [min(frame.idle_slots / window, 8) for frame in frames if frame.after_failure]
    return [
        float(np.mean([0.5, *np.minimum(backoffs, 1)])),
        float(np.mean([0.25, *(backoffs > 0.75)])),
        float(np.mean([2, *retries])),
        len(retries) / len(frames),
    ]


def train(seconds: int) -> LogisticRegression:
    """On 802.11b without errors, with 3 to 12 stations."""
    rows, labels = [], []
    for seed, (honest, cheat) in enumerate(
        (honest, cheat)
        for honest in (2, 5, 11)
        for cheat in ({"cw_min": 15}, {"cw_min": 23}, {"cw_max": 31})
    ):
        scenario = {"duration": seconds, "policing.enabled": False,
                    "stations": [cheat, {"count": honest}]}
        for _, own in wp.observations(scenario, "slot", seed=seed).groupby("address"):
            frames = list(own.itertuples())
            for end in range(FRAMES, len(frames), FRAMES):
                rows.append(features(frames[end - FRAMES:end], 32))
                labels.append(frames[end].truth_cheat)
    return LogisticRegression(C=100, max_iter=1000).fit(rows, labels)


def main(seconds: int = 60) -> None:
    model = train(seconds)

    @wp.detector("learned", threshold=wp.Parameter(5.0, -100, 100))
    class Learned:
        def __init__(self, threshold: float) -> None:
            self.threshold = threshold
            self.frames: list[wp.Sighting] = []

        def judge(self, frame: wp.Sighting) -> wp.Verdict:
            self.frames.append(frame)
            if len(self.frames) < FRAMES:
                return wp.Verdict(score=-100)
            score = model.decision_function([features(self.frames, frame.fair_cw_min + 1)])[0]
            self.frames = []
            return wp.Verdict(score > self.threshold, score)

    cells = wp.arena({
        "runs": max(2, seconds // 10),
        "calibration_runs": 2 * seconds,
        "curves.cheat": "",
        "every": {"duration": seconds, "warmup": 0, "policing.response": "disassociate"},
        "schemes": {"none": {"policing": {"scheme": "paper", "enabled": False}},
                    "learned": {}, "robust": {}},
        "networks": {
            "lossy": {"size": 8, "each.frame_error_rate": 0.2},
            "a": {"size": 16, "standard": "802.11a", "rate": 12},
            "hidden": {"size": 4, "each.distance": 30},
        },
        "cheats": {"halved": {"window": 0.5}, "capped": {"last_window": 1}},
    }, out="train-detector")
    cheats = cells[cells["cheat"] != "none"]
    gains: pd.DataFrame = cheats.pivot(index=["network", "cheat"], columns="scheme",
                                       values="net_gain")
    print(gains.round(2))
    harm = ["scheme", "network", "false_alarms_per_hour", "policing_cost"]
    print(cells.loc[cells["cheat"] == "none", harm].round(3).to_string(index=False))
    axes = gains.plot.barh(xlabel="the cheat's gain", ylabel="")
    axes.axvline(1, color="black", linestyle=":")
    axes.figure.savefig("train-detector.svg", bbox_inches="tight")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
