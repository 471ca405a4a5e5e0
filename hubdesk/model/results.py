"""What the solver returns. Each result carries the study it came from."""

import math
from dataclasses import dataclass
from enum import StrEnum

from hubdesk.model.settings import Method
from hubdesk.model.study import Study

SWEPT_SETTINGS = ("reliability", "hub_count", "discount", "penalty")


class Stop(StrEnum):
    """Why a search ended before its work was done."""

    CANCELLED = "cancelled"
    TIME_LIMIT = "time limit"


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """The costs of one hub set. The normal cost is always exact."""

    hubs: tuple[str, ...]
    normal_cost: float
    expected_cost: float
    standard_error: float
    samples: int

    @property
    def exact(self) -> bool:
        """Whether the expected cost is a sum over every state, and not an estimate from samples."""
        return self.samples == 0

    @property
    def retention(self) -> float:
        return cost_ratio(self.normal_cost, self.expected_cost)


@dataclass(frozen=True, kw_only=True)
class Design(Evaluation):
    """A hub set that a search chose."""

    resilience: float
    proven_optimal: bool


@dataclass(frozen=True, kw_only=True)
class Solution:
    study: Study
    conventional: Design
    resilient: Design
    method: Method
    method_note: str
    seconds: float
    stopped: Stop | None


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """One solution for each value of one setting. A cancelled sweep holds the values that it reached."""

    study: Study
    solutions: tuple[Solution, ...]
    seconds: float
    stopped: Stop | None
    setting: str = "reliability"

    @property
    def values(self) -> tuple[float, ...]:
        return tuple(getattr(solution.study.settings, self.setting) for solution in self.solutions)


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A report from a running search.

    `hubs` is the best set so far for `design` ("conventional" or "resilient"), and `cost` its normal or
    expected cost as the search sees it, once known. `level` counts a sweep's levels from 0.
    """

    activity: str
    fraction: float
    seconds: float
    design: str
    level: int
    hubs: tuple[str, ...]
    cost: float | None


def cost_ratio(normal_cost: float, expected_cost: float) -> float:
    if expected_cost == 0:
        return 1.0 if normal_cost == 0 else math.inf
    return normal_cost / expected_cost
