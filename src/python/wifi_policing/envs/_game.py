"""What all the environments stand on: episodes in C++, and each agent's part of their arrays."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from .. import _core
from .._child import Child, Tell
from .._command import IN_PROCESS, warn
from .._input import Settings, Source, as_file, assignments

Array = NDArray[Any]

WINDOWS = tuple(2**exponent - 1 for exponent in range(11))
"""0, 1, 3 and so on to 1023: the values that a beacon can carry."""

DEFAULT_SCENARIO = Path(_core.data_folder()) / "examples" / "scenarios" / "halved-cwmin.toml"

_OUTPUTS = ("observations", "rewards", "goodputs_mbps", "cheats")


class _EpisodesApart:
    """Episodes in a process of their own, which each on ns-3 needs."""

    def __init__(self, episodes: _core.Episodes) -> None:
        def serve(request: tuple[str, Any, Array], tell: Tell) -> Any:
            method, arguments, episodes.actions[:] = request
            ended = getattr(episodes, method)(*arguments)
            return ended, [getattr(episodes, name) for name in _OUTPUTS]

        self._episodes = episodes
        self._serve = serve
        self._child: Child | None = None

    def _ask(self, method: str, *arguments: Any) -> bool:
        if self._child is None:
            raise RuntimeError("no episode is under way; call reset()")
        ended, outputs = self._child.ask((method, arguments, self._episodes.actions))
        for name, values in zip(_OUTPUTS, outputs):
            getattr(self._episodes, name)[:] = values
        return bool(ended)

    def reset(self, seeds: list[int]) -> None:
        self._child = Child(self._serve, outlives_thread=True)
        self._ask("reset", seeds)

    def step(self) -> bool:
        return self._ask("step")


class Seat:
    """One agent's spaces, and views of its columns, with a row for each episode."""

    def __init__(self, game: "Game", index: int, agent: _core.Agent, rules: _core.Rules) -> None:
        self.name = agent.name
        self.is_ap = agent.ap is not None
        self.stations = [rules.stations[station] for station in agent.stations]
        self._windows = game.windows
        self._fair = rules.fair_settings(agent.stations[0])
        self.action_space: spaces.Space[Any]
        if self.is_ap:
            row = np.array([_core.MOST_RATE_RATIO, 1, 1, 1], np.float32)
            most = np.tile(row, (len(self.stations), 1))
            self.action_space = spaces.Box(0, 1, (agent.actions,), np.float32)
        else:
            most = np.ones(agent.observations, np.float32)
            self.action_space = spaces.MultiDiscrete([len(game.windows)] * 2 + [_core.AIFSNS])
        self.observation_space = spaces.Box(np.zeros_like(most), most, dtype=np.float32)

        episodes = game.episodes
        self.actions = episodes.actions[:, agent.first_action:][:, :agent.actions]
        seen = episodes.observations[:, agent.first_observation:][:, :agent.observations]
        self.observations = seen.reshape(-1, *most.shape)  # splits an axis, so it is still a view
        self.rewards = episodes.rewards[:, index]

    def action_for(
        self, cw_min: int | None = None, cw_max: int | None = None, aifsn: int | None = None
    ) -> Array:
        """A station's action for these settings, and the fair ones for those left out."""
        if self.is_ap:
            raise _core.InputError(f"{self.name} is an AP, and has no windows")
        given = (cw_min, cw_max, aifsn)
        least, most, wait = (fair if own is None else own for own, fair in zip(given, self._fair))
        for window in (least, most):
            if window not in self._windows:
                raise _core.InputError(f"{window} is not among windows = {self._windows}")
        return np.array([self._windows.index(least), self._windows.index(most), wait])


def put(action: Any, into: Array) -> None:
    """NumPy alone would spread one number over all places."""
    action = np.asarray(action)
    if action.shape != into.shape:
        raise _core.InputError(f"an action of shape {action.shape}; allowed: {into.shape}")
    into[...] = action


class Game:
    def __init__(
        self,
        agents: Sequence[str],
        count: int = 1,
        threads: int = 1,
        *,
        scenario: Source = DEFAULT_SCENARIO,
        step: float = 1.0,
        set: Settings = None,
        engine: str = "slot",
        windows: Sequence[int] = WINDOWS,
        render_mode: None = None,
    ) -> None:
        if render_mode is not None:
            raise _core.InputError(f"render_mode = {render_mode!r} is not allowed; allowed: None")
        if engine not in IN_PROCESS and count > 1:
            raise _core.InputError(
                "ns-3 has room for one episode in a process; use vectorization_mode = \"async\""
            )
        if any(window < 0 or window != int(window) for window in windows):
            raise _core.InputError("windows: allowed: rising whole numbers from 0 to 32767")
        self.windows = [int(window) for window in windows]
        with as_file(scenario) as file:
            rules = _core.Rules(file, assignments(set), engine, list(agents), step, self.windows)
        for warning in rules.warnings:
            warn(warning)
        self.stations = rules.stations
        self.episodes = _core.Episodes(rules, count, threads)
        self.seats = [Seat(self, i, agent, rules) for i, agent in enumerate(rules.agents)]
        self.goodputs_mbps = self.episodes.goodputs_mbps
        self.cheats = self.episodes.cheats.view(bool)
        self.player: _core.Episodes | _EpisodesApart = self.episodes
        if engine not in IN_PROCESS:
            self.player = _EpisodesApart(self.episodes)

    def only_seat(self, ap: bool) -> Seat:
        seat = self.seats[0]
        if len(self.seats) > 1:
            raise _core.InputError(
                f"the group has {len(self.seats)} stations; name one, as in agent = "
                f'"{seat.name}", or use parallel_env'
            )
        if seat.is_ap != ap:
            raise _core.InputError(f"the agent {seat.name} is no {'AP' if ap else 'station'}")
        return seat

    def truth(self) -> dict[str, Any]:
        """Of the first episode."""
        return {"goodput_mbps": self.goodputs_mbps[0].copy(), "cheat": self.cheats[0].copy()}

    def close(self) -> None:
        self.player = self.episodes  # which ends any process


def seeds(seed: int | None, random: np.random.Generator, count: int = 1) -> list[int]:
    """A seed that is given is the command's --seed, and each further episode's is one more."""
    if seed is not None:
        return [seed + i for i in range(count)]
    return [int(drawn) for drawn in random.integers(2**48, size=count)]
