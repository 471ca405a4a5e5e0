"""The normal and expected cost of one hub set."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from hubdesk.model.arrays import Floats
from hubdesk.model.checks import InputError, checked_count
from hubdesk.model.limits import MAX_HUBS
from hubdesk.model.results import Evaluation
from hubdesk.model.study import Study
from hubdesk.solver import sampling, work
from hubdesk.solver.costs import Hubs, StateCosts
from hubdesk.solver.run import Run
from hubdesk.solver.states import all_states, uncertain

QUICK_SECONDS = 4.0
DEFAULT_SAMPLES = 10_000
_FEWEST_SAMPLES = 8
_MOST_UNCERTAIN_HUBS = 20
_REPORT_STREAM = 0


def evaluate(study: Study, hubs: Iterable[str], *, samples: int | None = None) -> Evaluation:
    """Cost any hub set, whatever the sites' roles: exactly where that is quick, or from `samples` draws.

    The seed and the number of threads come from `study.search`.
    """
    positions = sorted(study.network.positions(hubs))
    checked_count(len(positions), "The number of hubs", 1, MAX_HUBS)
    for position in positions:
        if positions.count(position) > 1:
            raise InputError(f"The hub {study.network.ids[position]} is listed twice.")
    search = replace(study.search, samples=samples)
    with Run(search.threads) as run:
        costs = StateCosts(study, positions, run)
        return evaluate_hubs(study, costs, tuple(range(len(positions))), samples=search.samples)


def evaluate_hubs(
    study: Study, costs: StateCosts, hubs: Hubs, *, samples: int | None = None, seconds: float = QUICK_SECONDS
) -> Evaluation:
    """Without `samples`, sum exactly if that fits in about `seconds` of work, and else sample what fits."""
    positions = costs.candidates[list(hubs)]
    reliabilities = study.reliabilities[positions]
    uncertain_count = int(uncertain(reliabilities).sum())
    if samples is None and exact_seconds(costs.site_count, reliabilities) > seconds:
        affordable = int(seconds / work.state_seconds(costs.site_count, reliabilities.sum()))
        samples = max(_FEWEST_SAMPLES, min(affordable, study.search.samples or DEFAULT_SAMPLES))
    if samples is None or uncertain_count < 2:
        expected, error, samples = exact_expected_cost(costs, hubs, reliabilities), 0.0, 0
    else:
        # A stream that no search draws from: a winner is never judged by the draws that chose it.
        random = np.random.default_rng([study.search.seed, _REPORT_STREAM])
        expected, error = sampling.estimate(partial(costs.of, hubs), reliabilities, samples, random)
    return Evaluation(
        hubs=tuple(study.network.ids[position] for position in positions),
        normal_cost=normal_cost(costs, hubs),
        expected_cost=expected,
        standard_error=error,
        samples=samples,
    )


def normal_cost(costs: StateCosts, hubs: Hubs) -> float:
    return float(costs.of(hubs, np.ones((1, len(hubs)), np.bool_))[0])


def exact_expected_cost(costs: StateCosts, hubs: Hubs, reliabilities: Floats) -> float:
    working, weights = all_states(reliabilities)
    return float((weights * costs.of(hubs, working)).sum())


def exact_seconds(site_count: int, reliabilities: Floats) -> float:
    """The work to sum over every state of hubs with these reliabilities."""
    count = int(uncertain(reliabilities).sum())
    if count > _MOST_UNCERTAIN_HUBS:
        return np.inf
    return 2**count * work.state_seconds(site_count, count / 2 + (reliabilities == 1).sum())
