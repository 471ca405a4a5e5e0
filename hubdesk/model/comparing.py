"""Whether two studies ask the same question. Names, units and weights change no figure."""

from dataclasses import replace

import numpy as np

from hubdesk.model.network import Network, same_matrix
from hubdesk.model.results import Solution, Sweep
from hubdesk.model.study import Study

_COST_SETTINGS = ("discount", "collection", "distribution", "penalty", "unit_cost")


def same_traffic(first: Network, second: Network) -> bool:
    """The same sites, flows and distances."""
    if first.ids != second.ids or not same_matrix(first.given_distances, second.given_distances):
        return False
    same_places = first.geographic == second.geographic and same_matrix(first.coordinates, second.coordinates)
    return (same_places or first.given_distances is not None) and same_matrix(first.flows, second.flows)


def same_choices(first: Study, second: Study) -> bool:
    """The same hub sets to choose from, and the same cost for each state."""
    return (
        all(getattr(first.settings, name) == getattr(second.settings, name) for name in ("hub_count", *_COST_SETTINGS))
        and [site.role for site in first.network.sites] == [site.role for site in second.network.sites]
        and same_traffic(first.network, second.network)
    )


def same_problem(first: Study, second: Study) -> bool:
    """Whether a result for one is a result for the other."""
    return (
        replace(first.search, threads=None) == replace(second.search, threads=None)
        and same_choices(first, second)
        and np.array_equal(first.reliabilities, second.reliabilities)
    )


def current_solution(solution: Solution | None, study: Study) -> Solution | None:
    """The solution with the study's present names and units, or None if it is out of date."""
    return replace(solution, study=study) if solution and same_problem(solution.study, study) else None


def current_sweep(sweep: Sweep | None, study: Study) -> Sweep | None:
    if sweep is None:
        return None
    swept = {sweep.setting: sweep.values[0]}
    if not same_problem(sweep.study.with_settings(**swept), study.with_settings(**swept)):
        return None
    solutions = tuple(replace(one, study=replace(one.study, network=study.network)) for one in sweep.solutions)
    return replace(sweep, study=study, solutions=solutions)
