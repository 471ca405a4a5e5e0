"""Solving a study: plan, find both designs, and report their costs."""

import math
from collections.abc import Sequence
from dataclasses import asdict

from hubdesk.model.results import Design, Evaluation, Solution, cost_ratio
from hubdesk.model.settings import Method
from hubdesk.model.study import Study
from hubdesk.solver import kernels
from hubdesk.solver.costs import StateCosts
from hubdesk.solver.designs import SEARCH_SHARE, DesignFinder
from hubdesk.solver.evaluation import QUICK_SECONDS, evaluate_hubs, normal_cost
from hubdesk.solver.planning import plan
from hubdesk.solver.problem import Problem
from hubdesk.solver.reporting import OnProgress, Reporter
from hubdesk.solver.run import Cancel, Run
from hubdesk.solver.table_store import TableStore

# The work allowed for all final figures once a run has to stop.
_HURRIED_SECONDS = 0.2
# The most for each design, out of what is left of a time limit.
_TIMED_SECONDS = 3 * QUICK_SECONDS
_MOST_INSTANT_SITES = 300
_MOST_INSTANT_ENTRIES = 3_000_000
_TIE = 1 + 1e-12


def solve(study: Study, *, progress: OnProgress | None = None, cancel: Cancel | None = None) -> Solution:
    """Find the conventional and the resilient design.

    `progress` and `cancel` are called often, on the calling thread. Once `cancel` returns True or the
    time limit passes, the best hubs so far come back, and `stopped` says why.
    """
    return solve_levels([study], progress, cancel)[0]


def solve_levels(
    studies: Sequence[Study], progress: OnProgress | None, cancel: Cancel | None, store: TableStore | None = None
) -> list[Solution]:
    """Solve studies that differ only in their reliabilities, sharing the work."""
    first, search = studies[0], studies[0].search
    problem = Problem.of(first)
    levels = [problem.reliabilities(study) for study in studies]
    chosen = plan(problem, search, levels)
    with Run(search.threads, cancel) as run:
        costs = StateCosts(first, problem.candidates, run)
        reporter = Reporter(run, [first.network.ids[site] for site in problem.candidates], search.time_limit, progress)
        finder = DesignFinder(problem, search, levels, costs, reporter)
        finder.find(chosen, (store or TableStore()).tables_for(first))
        reporter.begin("Working out the final figures", 1.0)
        pairs = _final_designs(studies, finder, costs)
        reporter.advance(1)
        reporter.send()
        seconds = run.seconds
    return [
        Solution(
            study=study,
            conventional=conventional,
            resilient=resilient,
            method=chosen.method,
            method_note=chosen.note,
            seconds=seconds,
            stopped=run.stopped,
        )
        for study, (conventional, resilient) in zip(studies, pairs, strict=False)
    ]


def is_instant(study: Study, store: TableStore) -> bool:
    """Whether the store lets the study be solved within a frame or two."""
    if not kernels.is_loaded() or len(study.network.sites) > _MOST_INSTANT_SITES:
        return False
    problem = Problem.of(study)
    chosen = plan(problem, study.search, [problem.reliabilities(study)])
    if chosen.method is not Method.EXACT or chosen.table is None:
        return False
    return chosen.table.entries <= _MOST_INSTANT_ENTRIES and store.tables_for(study).holds(chosen.table)


def _final_designs(studies: Sequence[Study], finder: DesignFinder, costs: StateCosts) -> list[tuple[Design, Design]]:
    run, conventional = costs.run, finder.conventional
    with run.uninterrupted():
        if not conventional.proven:
            offered = dict.fromkeys(choice.hubs for choice in [conventional, *finder.resilient])
            conventional.hubs = min(offered, key=lambda hubs: normal_cost(costs, hubs))

    def figures(seconds_each: float) -> list[tuple[Design, Design]]:
        pairs = []
        for study, resilient in zip(studies, finder.resilient, strict=False):
            usual = safer = evaluate_hubs(study, costs, conventional.hubs, seconds=seconds_each)
            if resilient.hubs != conventional.hubs:
                other = evaluate_hubs(study, costs, resilient.hubs, seconds=seconds_each)
                # An estimate cannot overrule a proof, but of two equal sets the conventional one serves.
                if other.expected_cost * _TIE < usual.expected_cost or (
                    resilient.proven and not (usual.exact and other.exact)
                ):
                    safer = other
            pairs.append((_design(usual, usual, conventional.proven), _design(safer, usual, resilient.proven)))
        return pairs

    evaluations = 2 * len(finder.resilient)
    time_limit = studies[0].search.time_limit or math.inf
    left = max(time_limit - run.seconds, (1 - SEARCH_SHARE) * time_limit, _HURRIED_SECONDS)
    with run.until(math.inf):
        return figures(QUICK_SECONDS if time_limit == math.inf else min(_TIMED_SECONDS, left / evaluations))
    with run.uninterrupted():
        return figures(_HURRIED_SECONDS / evaluations)


def _design(evaluation: Evaluation, conventional: Evaluation, proven: bool) -> Design:
    resilience = cost_ratio(conventional.normal_cost, evaluation.expected_cost)
    return Design(**asdict(evaluation), resilience=resilience, proven_optimal=proven)
