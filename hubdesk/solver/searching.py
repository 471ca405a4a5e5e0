"""One design's search: many runs at a quick fidelity, then descents from the best at a fine one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hubdesk.model.settings import Method, Search, Tabu
from hubdesk.solver import fidelity
from hubdesk.solver.costs import Hubs, StateCosts
from hubdesk.solver.failures import Failures
from hubdesk.solver.objective import Objective
from hubdesk.solver.problem import Problem
from hubdesk.solver.tabu import Effort, TabuSearch

_DESCENT = Tabu(runs=1, patience=1)
_MOST_RUNS, _MOST_TIMED_RUNS = 30, 400
# The default effort, in seconds of work, grows with the number of sites.
_SITES, _SECONDS = (100, 200, 1000), (1.6, 6.0, 20.0)
# With a time limit the clock ends the search, so the plan is for more than fits.
_OVERBOOKING = 4
_EXPLORING_SHARE = 0.85
_FINALISTS, _MOST_DESCENTS = 12, 3
_RESTART_STREAM = 3


@dataclass(frozen=True)
class Goal:
    """`stream` tells one search's random numbers from another's, and `share` scales its default effort."""

    failures: Failures
    sampled: bool
    stream: tuple[int, ...]
    share: float
    on_best: Callable[[Hubs, float], None]


class Searcher:
    def __init__(
        self, problem: Problem, search: Search, costs: StateCosts, on_progress: Callable[[float], None]
    ) -> None:
        self._problem, self._search, self._costs, self._on_progress = problem, search, costs, on_progress

    def objective(self, failures: Failures, sampled: bool, quick: bool = False) -> Objective:
        samples = (self._search.samples or fidelity.default_samples(self._problem)) if sampled else None
        chosen = fidelity.fine(self._problem, failures, samples)
        return Objective(self._costs, failures, fidelity.quick(chosen) if quick else chosen, self._search.seed)

    def descend(self, goal: Goal, start: Hubs) -> None:
        objective = self.objective(goal.failures, goal.sampled, quick=True)
        self._tabu(goal, objective, _DESCENT, 1).search(start, goal.on_best, lambda _: None)

    def search(self, goal: Goal, starts: Sequence[Hubs], deadline: float) -> Objective | None:
        """Start from the first of `starts`, and consider them all. Returns the objective that judged."""
        run, judge = self._costs.run, None
        seconds = goal.share * float(np.interp(self._problem.site_count, _SITES, _SECONDS))
        planned = seconds if deadline == math.inf else _OVERBOOKING * (deadline - run.seconds)
        with run.until(deadline):
            judge = explorer = self.objective(goal.failures, goal.sampled)
            # A method that was asked for by name searches on its own values throughout.
            if self._search.method is Method.AUTO and fidelity.quick(judge.fidelity) != judge.fidelity:
                explorer = self.objective(goal.failures, goal.sampled, quick=True)
            else:
                planned = max(planned, goal.share * _SECONDS[1] * (deadline == math.inf))
            tabu = self._tabu(goal, explorer, self._search.tabu, planned, timed=deadline < math.inf)
            if explorer is judge:
                tabu.search(starts[0], goal.on_best, self._on_progress)
                return judge
            with run.until(run.seconds + _EXPLORING_SHARE * (deadline - run.seconds)):
                tabu.search(starts[0], goal.on_best, lambda done: self._on_progress(_EXPLORING_SHARE * done))
            winners = sorted(tabu.winners, key=tabu.winners.__getitem__)
            self._settle(goal, judge, [*explorer.best(3), *winners], starts, max(seconds, planned / _OVERBOOKING))
        return judge

    def _settle(
        self, goal: Goal, judge: Objective, leaders: list[Hubs], starts: Sequence[Hubs], seconds: float
    ) -> None:
        close = judge.fidelity
        count = int(np.clip(seconds / 4 / close.value_seconds, 2, _FINALISTS))
        finalists = list(dict.fromkeys([*list(dict.fromkeys(leaders))[:count], *starts]))
        tabu = self._tabu(goal, judge, _DESCENT, seconds)
        for hubs in finalists:
            tabu.visit(hubs, goal.on_best)
        descents = int(np.clip(seconds / 6 / close.iteration_seconds, 1, _MOST_DESCENTS))
        tabu.effort = replace(tabu.effort, iterations=max(3, int(seconds / close.iteration_seconds)))
        for number, hubs in enumerate(sorted(finalists, key=judge.value)[:descents], 1):
            tabu.search(hubs, goal.on_best, lambda _: None)
            self._on_progress(_EXPLORING_SHARE + (1 - _EXPLORING_SHARE) * number / descents)

    def _tabu(
        self, goal: Goal, objective: Objective, settings: Tabu, seconds: float, timed: bool = False
    ) -> TabuSearch:
        effort = Effort.suited(settings, objective.fidelity, seconds, _MOST_TIMED_RUNS if timed else _MOST_RUNS)
        random = np.random.default_rng([self._search.seed, _RESTART_STREAM, *goal.stream])
        return TabuSearch(self._problem, objective, effort, random)
