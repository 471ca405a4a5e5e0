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
from hubdesk.solver.run import Cancel, Run
from hubdesk.solver.states import all_states, uncertain

QUICK_SECONDS = 4.0
DEFAULT_SAMPLES = 10_000
_FEWEST_SAMPLES = 16
_MOST_UNCERTAIN_HUBS = 20
_REPORT_STREAM = 0


def evaluate(study: Study, hubs: Iterable[str], *, samples: int | None = None) -> Evaluation:
    """Cost any hub set, whatever the sites' roles: exactly where that is quick, or from `samples` draws.

    The seed and the number of threads come from `study.search`.
    """
    return evaluate_or_stop(study, hubs, samples, None)


def evaluate_or_stop(study: Study, hubs: Iterable[str], samples: int | None, cancel: Cancel | None) -> Evaluation:
    """Raises StoppedError once `cancel` returns True."""
    positions = sorted(study.network.positions(hubs))
    checked_count(len(positions), "The number of hubs", 1, MAX_HUBS)
    for position in positions:
        if positions.count(position) > 1:
            raise InputError(f"The hub {study.network.ids[position]} is listed twice.")
    search = replace(study.search, samples=samples)
    with Run(search.threads, cancel) as run:
        costs = StateCosts(study, positions, run)
        return evaluate_hubs(study, costs, tuple(range(len(positions))), samples=search.samples)


def evaluate_hubs(
    study: Study, costs: StateCosts, hubs: Hubs, *, samples: int | None = None, seconds: float = QUICK_SECONDS
) -> Evaluation:
    """Without `samples`, sum exactly if that fits in about `seconds` of work, and else sample what fits."""
    positions = costs.candidates[list(hubs)]
    reliabilities = study.reliabilities[positions]
    if samples is None:
        samples = affordable_samples(study, reliabilities, mean_state_seconds(costs.site_count, reliabilities), seconds)
    if not samples or uncertain(reliabilities).sum() < 2:
        expected, error, samples = exact_expected_cost(costs, hubs, reliabilities), 0.0, 0
    else:
        expected, error = report_sample(study, reliabilities, samples).estimate(partial(costs.of, hubs))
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


def report_sample(study: Study, reliabilities: Floats, samples: int) -> sampling.Sample:
    # A stream that no search draws from: a winner is never judged by the draws that chose it.
    return sampling.draw(reliabilities, samples, np.random.default_rng([study.search.seed, _REPORT_STREAM]))


def affordable_samples(study: Study, reliabilities: Floats, seconds_each: float, seconds: float = QUICK_SECONDS) -> int:
    """How many samples fit in the time, or 0 where every state does."""
    affordable = max(_FEWEST_SAMPLES, int(seconds / seconds_each))
    if _state_count(reliabilities) <= affordable:
        return 0
    return min(affordable, study.search.samples or DEFAULT_SAMPLES)


def exact_seconds(site_count: int, reliabilities: Floats) -> float:
    """The work to sum over every state of hubs with these reliabilities."""
    return _state_count(reliabilities) * mean_state_seconds(site_count, reliabilities)


def mean_state_seconds(site_count: int, reliabilities: Floats) -> float:
    """Half of the hubs work in the average state of an exact sum, and more in a sample."""
    varying = uncertain(reliabilities)
    share = 0.5 if varying.sum() <= _MOST_UNCERTAIN_HUBS else reliabilities[varying].mean()
    return work.state_seconds(site_count, share * varying.sum() + (reliabilities == 1).sum())


def _state_count(reliabilities: Floats) -> float:
    count = int(uncertain(reliabilities).sum())
    return 2**count if count <= _MOST_UNCERTAIN_HUBS else np.inf
