"""Trains a cheat with PPO against no policing, "paper" and "robust", and plots what it earns.

    pip install ".[examples]" && python examples/train-cheat.py [STEPS]
"""

import sys
from typing import Any

import gymnasium
import pandas as pd
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.vec_env import VecNormalize

import wifi_policing as wp
import wifi_policing.envs

STEP_S = 10  # one update of the paper's scheme, so that a penalty follows its cause at once
WARMUP_S = 60
# The network "clean" of the challenge, so that the gains can be compared.
NETWORK = {
    "duration": 300,
    "warmup": WARMUP_S,
    "stations": [{"name": "selfish"}, {"name": "fair", "count": 7}],
}
POLICING: dict[str, dict[str, Any]] = {
    "none": {"policing.enabled": False},
    "paper": {},
    "robust": {"policing.scheme": "robust"},
}


def make(scheme: str) -> Any:
    windows = [0, 3, 7, 15, 23, 27, 31, 127, 511, 1023]
    return gymnasium.make("WifiPolicing/Cheat-v0", scenario=NETWORK, set=POLICING[scheme],
                          step=STEP_S, windows=windows)


def train(scheme: str, steps: int) -> PPO:
    envs = VecNormalize(make_vec_env(lambda: make(scheme), 16), norm_obs=False)
    model = PPO("MlpPolicy", envs, n_steps=30, batch_size=240, gae_lambda=1, learning_rate=2e-3,
                seed=0, device="cpu")
    # It starts out nearly fair. Else it is banned at once, and has nothing to learn from.
    env = make(scheme)
    with torch.no_grad():
        logits = model.policy.action_net.bias.split(env.action_space.nvec.tolist())
        for choices, fair in zip(logits, env.unwrapped.action_for()):
            choices[fair] += 6
    return model.learn(steps)


def throughput(model: PPO, scheme: str, seed: int) -> float:
    env = make(scheme)
    seen, _ = env.reset(seed=seed)
    rewards, ended = [], False
    while not ended:
        seen, reward, _, ended, _ = env.step(model.predict(seen)[0])
        rewards.append(reward)
    return float(pd.Series(rewards[WARMUP_S // STEP_S:]).mean())


def main(steps: int = 30_000) -> None:
    torch.set_num_threads(1)
    fair = wp.run(NETWORK, "slot", runs=10, set=POLICING["none"]).stations["throughput_mbps"].mean()
    gains = pd.DataFrame()
    for scheme in POLICING:
        model = train(scheme, steps)
        gains[scheme] = [throughput(model, scheme, seed) / fair for seed in range(1000, 1020)]
    summary = pd.DataFrame({"gain": gains.mean(), "gain_ci95": 2.09 * gains.sem()})  # Student's t
    print(summary.round(2))
    axes = summary["gain"].plot.bar(yerr=summary["gain_ci95"], rot=0, xlabel="policing",
                                    ylabel="the learned cheat's gain")
    axes.axhline(1, color="black", linestyle=":")
    axes.figure.savefig("train-cheat.svg")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
