"""Finding the conventional hubs, and the resilient hubs for each level of reliability."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from hubdesk.model.arrays import Floats
from hubdesk.model.results import Stop
from hubdesk.model.settings import Method, Search, Tabu
from hubdesk.solver.costs import Hubs, StateCosts
from hubdesk.solver.enumeration import TableShape
from hubdesk.solver.evaluation import QUICK_SECONDS, exact_expected_cost, exact_seconds
from hubdesk.solver.objective import Objective, default_samples
from hubdesk.solver.planning import Plan
from hubdesk.solver.problem import Problem
from hubdesk.solver.reporting import Reporter
from hubdesk.solver.table_store import Tables
from hubdesk.solver.tabu import Effort, TabuSearch, greedy_hubs

SEARCH_SHARE = 0.95
_CONVENTIONAL_SHARE = 0.3
# A proof longer than this is preceded by a short search, so that a stop still has good hubs to return.
_UNATTENDED_PROOF_SECONDS = 1.0
_DESCENT = Tabu(runs=1, patience=1)
_FINALISTS = 10
_RESTART_STREAM = 3


@dataclass
class Choice:
    """The best hubs so far for one design."""

    design: str
    level: int
    hubs: Hubs
    proven: bool = False


class DesignFinder:
    """`conventional` and `resilient` hold valid hub sets at every moment, whenever the run stops."""

    def __init__(
        self,
        problem: Problem,
        search: Search,
        levels: Sequence[Floats],
        costs: StateCosts,
        reporter: Reporter,
    ) -> None:
        self._problem, self._search, self._levels = problem, search, levels
        self._costs, self._run, self._reporter = costs, costs.run, reporter
        self._deadline = SEARCH_SHARE * (search.time_limit or math.inf)
        sites = costs.candidates
        self._traffic = costs.flows.sum(axis=1)[sites] + costs.flows.sum(axis=0)[sites]
        busiest = problem.completed(-self._traffic)
        self.conventional = Choice("conventional", 0, busiest, proven=not problem.has_choice)
        self.resilient: list[Choice] = []

    def find(self, plan: Plan, tables: Tables) -> None:
        if self._problem.has_choice:
            if plan.method is Method.EXACT:
                assert plan.table is not None
                self._prove(plan.table, tables)
            else:
                self._search_conventional(plan.table, tables)
                self._search_resilient(plan.method)
        # A cancelled sweep drops the levels that it did not reach.
        wanted = 1 if self._run.stopped is Stop.CANCELLED else len(self._levels)
        while len(self.resilient) < wanted:
            self._add_level().proven = not self._problem.has_choice
        for choice in self.resilient:
            if (self._levels[choice.level] == 1).all():
                choice.hubs, choice.proven = self.conventional.hubs, self.conventional.proven

    def _add_level(self) -> Choice:
        start = self.resilient[-1] if self.resilient else self.conventional
        self.resilient.append(Choice("resilient", len(self.resilient), start.hubs))
        return self.resilient[-1]

    def _prove(self, shape: TableShape, tables: Tables) -> None:
        with self._run.until(self._deadline):
            if not tables.holds(shape):
                self._reporter.begin("Finding a first design", 0.02)
                self._start_greedily()
                if shape.seconds > _UNATTENDED_PROOF_SECONDS:
                    self._tabu(self.conventional, self._normal_objective(), _DESCENT)
                    self._tabu(self._add_level(), self._objective(0, sampled=False), _DESCENT)
            self._reporter.begin("Checking every hub set", 0.8)
            table = tables.table(self._costs, shape, self._reporter.advance)
            self._accept(self.conventional, *table.best_normal(), proven=True)
            self._reporter.begin("Weighing every failure", SEARCH_SHARE)
            for level, reliabilities in enumerate(self._levels):
                best = table.best_expected(reliabilities, self._run)[0]
                choice = self.resilient[level] if level < len(self.resilient) else self._add_level()
                self._accept(choice, *best, proven=True)
                self._reporter.advance((level + 1) / len(self._levels))

    def _search_conventional(self, shape: TableShape | None, tables: Tables) -> None:
        alone = all((level == 1).all() for level in self._levels)
        with self._run.until(self._deadline * (1 if alone else _CONVENTIONAL_SHARE)):
            self._reporter.begin("Finding a first design", 0.02)
            self._start_greedily()
            share = SEARCH_SHARE if alone else _CONVENTIONAL_SHARE / len(self._levels)
            self._reporter.begin("Searching for the conventional design", max(0.03, share))
            self._tabu(self.conventional, self._normal_objective(), _DESCENT if shape else self._search.tabu)
            if shape is not None:
                table = tables.table(self._costs, shape, self._reporter.advance)
                self._accept(self.conventional, *table.best_normal(), proven=True)

    def _search_resilient(self, method: Method) -> None:
        count = len(self._levels)
        for level, reliabilities in enumerate(self._levels):
            if self._run.stopped is Stop.CANCELLED:
                return
            choice = self._add_level()
            if (reliabilities == 1).all():
                continue
            now = self._run.seconds
            with self._run.until(now + (self._deadline - now) / (count - level)):
                which = f", level {level + 1} of {count}" if count > 1 else ""
                self._reporter.begin(f"Searching for the resilient design{which}", SEARCH_SHARE * (level + 1) / count)
                objective = self._objective(level, sampled=method is Method.MC_TABU)
                self._tabu(choice, objective, self._search.tabu)
                if method is Method.MC_TABU:
                    self._judge_finalists(choice, objective)
                self._offer_to_conventional(choice)

    def _start_greedily(self) -> None:
        def fill_with_busiest(opened: Hubs) -> None:
            preference = -self._traffic
            preference[list(opened)] = -np.inf
            self._accept(self.conventional, self._problem.completed(preference), None)

        greedy_hubs(self._costs, self._problem, fill_with_busiest)

    def _normal_objective(self) -> Objective:
        always = np.ones(len(self._problem.candidates))
        return Objective(self._costs, always, self._problem.hub_count, None, self._search.seed)

    def _objective(self, level: int, sampled: bool) -> Objective:
        problem, search = self._problem, self._search
        samples = (search.samples or default_samples(problem.site_count, problem.hub_count)) if sampled else None
        return Objective(self._costs, self._levels[level], problem.hub_count, samples, search.seed)

    def _tabu(self, choice: Choice, objective: Objective, settings: Tabu) -> None:
        effort = Effort.suited(settings, self._problem, objective.iteration_seconds)
        stream = [self._search.seed, _RESTART_STREAM, choice.level, choice is self.conventional]
        search = TabuSearch(self._problem, objective, effort, np.random.default_rng(stream))
        search.search(choice.hubs, partial(self._accept, choice), self._reporter.advance)

    def _judge_finalists(self, choice: Choice, objective: Objective) -> None:
        """Samples cannot part sets that are very close, so the best few get an exact sum where it is quick."""
        finalists = sorted(objective.values, key=objective.values.__getitem__)[:_FINALISTS]
        chances = {hubs: self._levels[choice.level][list(hubs)] for hubs in finalists}
        if sum(exact_seconds(self._problem.site_count, q) for q in chances.values()) <= QUICK_SECONDS:
            choice.hubs = min(finalists, key=lambda hubs: exact_expected_cost(self._costs, hubs, chances[hubs]))

    def _offer_to_conventional(self, choice: Choice) -> None:
        objective = self._normal_objective()
        if not self.conventional.proven and objective.value(choice.hubs) < objective.value(self.conventional.hubs):
            self.conventional.hubs = choice.hubs
            self._tabu(self.conventional, objective, _DESCENT)

    def _accept(self, choice: Choice, hubs: Hubs, cost: float | None, proven: bool = False) -> None:
        choice.hubs, choice.proven = hubs, proven
        self._reporter.best(choice.design, choice.level, hubs, cost)
