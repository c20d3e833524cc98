"""Gymnasium environments with one agent."""

from typing import Any

import gymnasium

from ._game import Array, Game, put, seeds


class _Env(gymnasium.Env):
    def __init__(self, agent: str, ap: bool, options: dict[str, Any]) -> None:
        self._game = Game([agent], **options)
        self._seat = self._game.only_seat(ap)
        self._action = self._seat.actions[0]
        self._observation = self._seat.observations[0]
        self.action_space = self._seat.action_space
        self.observation_space = self._seat.observation_space
        self.stations = self._game.stations
        """The names of all stations, in the order of the arrays in `info`."""

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Array, dict[str, Any]]:
        super().reset(seed=seed)
        self._game.player.reset(seeds(seed, self.np_random))
        return self._observation.copy(), self._game.truth()

    def step(self, action: Array) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        put(action, self._action)
        ended = self._game.player.step()
        reward = self._seat.rewards.item()
        return self._observation.copy(), reward, False, ended, self._game.truth()

    def close(self) -> None:
        self._game.close()


class CheatEnv(_Env):
    """The agent is a station, and its reward is its goodput in Mb/s.

    An action is [CWmin, CWmax, AIFSN], with the first two as places in `windows`. It observes the
    share of its attempts that failed, its share of the airtime, whether it is associated, and its
    last action. All are from 0 to 1.
    """

    def __init__(self, agent: str = "selfish", **options: Any) -> None:
        super().__init__(agent, False, options)
        self.action_for = self._seat.action_for


class PoliceEnv(_Env):
    """The agent is an AP, and its reward is the mean goodput of its honest stations in Mb/s.

    An action is each station's P_NACK. For each it observes a row: its rate over the fair one, its
    share of the frames received, its P_NACK, and whether it is associated.
    """

    def __init__(self, agent: str = "ap", **options: Any) -> None:
        super().__init__(agent, True, options)
        self.policed = self._seat.stations
        """The names of the AP's own stations, in the order of actions and observations."""
