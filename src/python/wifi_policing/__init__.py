"""Selfish 802.11 stations, and an access point that polices them.

`run`, `sweep`, `observations`, `arena` and `challenge` do what the command does, and return pandas
frames. `detector` and `strategy` add classes of your own. `wifi_policing.envs` has the environments
for learning agents.
"""

from pathlib import Path

from . import _core
from ._calls import Findings, Result, arena, challenge, observations, plot, run, sweep
from ._command import ScenarioWarning
from ._core import (
    Access,
    Activity,
    InputError,
    Move,
    Period,
    Question,
    Response,
    Sighting,
    Situation,
    Tricks,
    Verdict,
    schemes,
    strategies,
)
from ._parts import Parameter, detector, strategy

__version__: str = _core.version()

EXAMPLES: Path = Path(_core.data_folder()) / "examples"
"""The folder of the shipped scenarios, sweeps and scripts."""

__all__ = [
    "EXAMPLES",
    "Access",
    "Activity",
    "Findings",
    "InputError",
    "Move",
    "Parameter",
    "Period",
    "Question",
    "Response",
    "Result",
    "ScenarioWarning",
    "Sighting",
    "Situation",
    "Tricks",
    "Verdict",
    "arena",
    "challenge",
    "detector",
    "observations",
    "plot",
    "run",
    "schemes",
    "strategies",
    "strategy",
    "sweep",
]
