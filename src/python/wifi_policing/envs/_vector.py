"""Gymnasium vector environments, which step all their episodes in one call to C++."""

from typing import Any

import numpy as np
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space

from .. import _core
from ._game import Array, Game, put, seeds


class _VectorEnv(VectorEnv):
    """All episodes end together. The step after that ignores its actions, and begins new ones."""

    metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP, "render_modes": []}

    def __init__(
        self, num_envs: int, threads: int | None, agent: str, ap: bool, options: dict[str, Any]
    ) -> None:
        threads = _core.available_cores() if threads is None else threads
        if num_envs < 1 or threads < 1:
            raise _core.InputError("num_envs and threads: allowed: 1 or more")
        self._game = Game([agent], num_envs, threads, **options)
        self._seat = self._game.only_seat(ap)
        self._ended = False
        self._none = np.zeros(num_envs, bool)
        self.num_envs = num_envs
        self.single_action_space = self._seat.action_space
        self.single_observation_space = self._seat.observation_space
        self.action_space = batch_space(self.single_action_space, num_envs)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.stations = self._game.stations

    def reset(
        self, *, seed: int | list[int] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Array, dict[str, Any]]:
        if options and "reset_mask" in options:
            raise _core.InputError("reset_mask is not allowed: all episodes begin together")
        if isinstance(seed, (list, tuple)):
            if len(seed) != self.num_envs:
                raise _core.InputError(f"{len(seed)} seeds; allowed: one, or {self.num_envs}")
            super().reset(seed=seed[0])
            chosen = list(seed)
        else:
            super().reset(seed=seed)
            chosen = seeds(seed, self.np_random, self.num_envs)
        self._game.player.reset(chosen)
        self._ended = False
        return self._seat.observations.copy(), self._truth()

    def step(self, actions: Array) -> tuple[Array, Array, Array, Array, dict[str, Any]]:
        if self._ended:
            self.reset()
        else:
            put(actions, self._seat.actions)
            self._ended = self._game.player.step()
        seen, rewards = self._seat.observations.copy(), self._seat.rewards.copy()
        return seen, rewards, self._none.copy(), self._none | self._ended, self._truth()

    def close_extras(self, **options: Any) -> None:
        self._game.close()

    def _truth(self) -> dict[str, Any]:
        return {
            "goodput_mbps": self._game.goodputs_mbps.copy(),
            "_goodput_mbps": ~self._none,
            "cheat": self._game.cheats.copy(),
            "_cheat": ~self._none,
        }


class CheatVectorEnv(_VectorEnv):
    """Many of CheatEnv, on `threads` threads; by default one for each core."""

    def __init__(
        self, num_envs: int = 1, threads: int | None = None, agent: str = "selfish", **options: Any
    ) -> None:
        super().__init__(num_envs, threads, agent, False, options)
        self.action_for = self._seat.action_for


class PoliceVectorEnv(_VectorEnv):
    """Many of PoliceEnv, on `threads` threads; by default one for each core."""

    def __init__(
        self, num_envs: int = 1, threads: int | None = None, agent: str = "ap", **options: Any
    ) -> None:
        super().__init__(num_envs, threads, agent, True, options)
