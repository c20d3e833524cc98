"""A PettingZoo environment with any stations and APs as agents."""

from collections.abc import Sequence
from typing import Any

import pettingzoo
from gymnasium import spaces
from gymnasium.utils.seeding import np_random

from .._core import InputError
from ._game import Array, Game, put, seeds

Infos = dict[str, dict[str, Any]]


class ParallelEnv(pettingzoo.ParallelEnv):  # type: ignore[misc]
    """Each station plays as in CheatEnv, and each AP as in PoliceEnv.

    `agents` names stations, groups and APs, or "ap" for the first AP. A group of several stands for
    all its stations.
    """

    metadata = {"name": "wifi_policing_v0", "render_modes": [], "is_parallelizable": True}
    render_mode = None

    def __init__(self, agents: Sequence[str] = ("selfish", "ap"), **options: Any) -> None:
        self._game = Game([agents] if isinstance(agents, str) else agents, **options)
        self._seats = {seat.name: seat for seat in self._game.seats}
        self._random, _ = np_random()
        self.possible_agents = list(self._seats)
        self.agents: list[str] = []
        self.stations = self._game.stations

    def observation_space(self, agent: str) -> spaces.Space[Any]:
        return self._seats[agent].observation_space

    def action_space(self, agent: str) -> spaces.Space[Any]:
        return self._seats[agent].action_space

    def action_for(self, agent: str, **settings: int) -> Array:
        """A station's action for `cw_min`, `cw_max` and `aifsn`; those left out are fair."""
        return self._seats[agent].action_for(**settings)

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[dict[str, Array], Infos]:
        if seed is not None:
            self._random, _ = np_random(seed)
        self._game.player.reset(seeds(seed, self._random))
        self.agents = list(self.possible_agents)
        return self._observations(), self._infos()

    def step(
        self, actions: dict[str, Array]
    ) -> tuple[dict[str, Array], dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        if self.agents and actions.keys() != self._seats.keys():
            raise InputError(f"actions for {list(actions)}; allowed: one for each of {self.agents}")
        for name in self.agents:
            put(actions[name], self._seats[name].actions[0])
        ended = self._game.player.step()
        self.agents = [] if ended else self.agents
        return (
            self._observations(),
            {name: seat.rewards.item() for name, seat in self._seats.items()},
            dict.fromkeys(self._seats, False),
            dict.fromkeys(self._seats, ended),
            self._infos(),
        )

    def close(self) -> None:
        self._game.close()

    def _observations(self) -> dict[str, Array]:
        return {name: seat.observations[0].copy() for name, seat in self._seats.items()}

    def _infos(self) -> Infos:
        return {name: self._game.truth() for name in self._seats}


parallel_env = ParallelEnv
