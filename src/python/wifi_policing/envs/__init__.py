"""Environments for learning agents. Importing this registers them with Gymnasium.

    gymnasium.make("WifiPolicing/Cheat-v0", scenario="my.toml", agent="selfish", step=1.0)
    gymnasium.make("WifiPolicing/Police-v0", scenario="my.toml", step=1.0)
    gymnasium.make_vec("WifiPolicing/Cheat-v0", num_envs=256, scenario="my.toml", step=0.01)
    parallel_env(scenario="my.toml", agents=["selfish", "ap"], step=1.0)

All take `scenario`, a file or a dict; `step`, in simulated seconds; `set`, as `run` does; `engine`,
"slot" or "ns3"; and `windows`, the values of CW from which a station chooses.
"""

try:
    import gymnasium
    import pettingzoo  # noqa: F401
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError(
        f"{missing}; the environments need the extra rl: pip install 'wifi-policing[rl]'",
        name=missing.name,
    ) from None

from ._game import WINDOWS
from ._parallel import ParallelEnv, parallel_env
from ._single import CheatEnv, PoliceEnv
from ._vector import CheatVectorEnv, PoliceVectorEnv

__all__ = [
    "WINDOWS",
    "CheatEnv",
    "CheatVectorEnv",
    "ParallelEnv",
    "PoliceEnv",
    "PoliceVectorEnv",
    "parallel_env",
]

for _name in ("Cheat", "Police"):
    gymnasium.register(
        f"WifiPolicing/{_name}-v0",
        entry_point=f"{__name__}:{_name}Env",
        vector_entry_point=f"{__name__}:{_name}VectorEnv",
    )
