from dataclasses import replace

import numpy as np
import pytest

from hubdesk import Hazard, InputError, Network, Settings, Site, Stop, Study, evaluate, solve, sweep
from hubdesk.analysis.hazard_effects import given_that
from hubdesk.model.generating import random_network
from tests.studies import small_study, with_hazards, with_site_costs
from tests.twins import Twin


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-9)


def check_against_brute_force(study):
    twin, solution = Twin(study), solve(study)
    assert solution.conventional.total_normal_cost == close(twin.least_normal())
    assert solution.resilient.total_expected_cost == close(twin.least_expected())
    for design in filter(None, (solution.conventional, solution.resilient, solution.ignoring_hazards)):
        hubs = study.network.positions(design.hubs)
        assert (design.expected_cost, design.opening_cost) == close((twin.expected(hubs), twin.opening(hubs)))
    if solution.resilient.expected_cost:
        assert solution.resilient.resilience == close(
            solution.conventional.normal_cost / solution.resilient.expected_cost
        )
    return solution


@pytest.mark.parametrize("method", ["exact", "tabu", "mc-tabu"])
@pytest.mark.parametrize("seed", range(36))
def test_hazards(seed, method):
    study = with_hazards(small_study(seed), seed).with_search(method=method)
    blind, unaware = check_against_brute_force(study).ignoring_hazards, Twin(replace(study, hazards=()))
    assert (blind is not None) == any(hazard.matters for hazard in study.hazards)
    assert blind is None or unaware.expected(study.network.positions(blind.hubs)) == close(unaware.least_expected())


@pytest.mark.parametrize("method", ["exact", "tabu", "mc-tabu"])
@pytest.mark.parametrize("seed", range(24))
def test_opening_costs(seed, method):
    study = with_site_costs(small_study(seed), seed).with_search(method=method)
    check_against_brute_force(with_hazards(study, seed) if seed % 4 == 3 else study)


@pytest.mark.parametrize("seed", range(0, 32, 2))
def test_choosing_the_number_of_hubs(seed):
    study = with_site_costs(small_study(seed), seed).with_settings(hub_range=(1, 3))
    solution = check_against_brute_force(with_hazards(study, seed) if seed % 4 else study)
    assert [len(one.resilient.hubs) for one in solution.by_hub_count] == [1, 2, 3] and solution.resilient.proven_optimal
    found = [one.resilient.total_expected_cost for one in sweep(study, [1, 0.4]).solutions]
    assert found == close([Twin(study.with_settings(reliability=level)).least_expected() for level in (1, 0.4)])


def test_a_cancelled_range_proves_nothing():
    study = with_site_costs(Study(random_network(12)), 0).with_settings(hub_range=(1, 4))
    reports = []
    solution = solve(study, progress=reports.append, cancel=lambda: any("3 of 4" in step.activity for step in reports))
    assert solution.stopped is Stop.CANCELLED and len(solution.by_hub_count) == 3
    assert not solution.conventional.proven_optimal and not solution.resilient.proven_optimal


def test_costs_that_are_off_and_hazards_that_are_off_change_nothing():
    plain = small_study(2)
    off = replace(
        with_site_costs(plain, 0), hazards=[Hazard("h", probability=1, severity=1, sites=["s0"], active=False)]
    )
    assert solve(off.with_settings(use_opening_costs=False)).resilient == solve(plain).resilient


def test_hazards_alone_make_perfect_hubs_fail():
    sites = [Site("a", x=0, y=0), Site("b", x=3, y=4), Site("c", x=6, y=8)]
    storm = Hazard("storm", probability=0.1, severity=1, x=0, y=0, radius=5)
    study = Study(Network(sites, [[0, 0, 1], [0] * 3, [0] * 3]), Settings(reliability=1), hazards=[storm])
    # b is on the circle, and so inside.
    assert evaluate(study, ["a", "b"]).expected_cost == close(0.9 * 7.5 + 0.1 * 100)
    assert given_that(study, storm, ["a", "c"]).expected_cost == close(10)


def many_hazards(count, probability, severity, reliability):
    network, random = random_network(20, seed=4), np.random.default_rng(count)
    lists = [[str(site) for site in 1 + random.permutation(9)[:4]] for _ in range(count)]
    hazards = [
        Hazard(f"h{n}", probability=probability, severity=severity, sites=sites) for n, sites in enumerate(lists)
    ]
    return Study(network, Settings(hub_count=4, reliability=reliability), hazards=hazards)


@pytest.mark.parametrize(
    "case", [(3, 0.2, 0.8, 0.9), (3, 1e-4, 1, 1), (2, 0.3, 1e-3, 1), (25, 0.02, 0.7, 0.9999)], ids=str
)
def test_the_standard_error_is_honest_under_hazards(case):
    study, hubs = many_hazards(*case), list("12345678")
    exact = evaluate(study, hubs)
    estimates = [evaluate(study.with_search(seed=seed), hubs, samples=600) for seed in range(80)]
    assert exact.exact and all(estimate.standard_error > 0 for estimate in estimates)
    misses = np.array(
        [(estimate.expected_cost - exact.expected_cost) / estimate.standard_error for estimate in estimates]
    )
    assert abs(misses.mean()) < 0.5 and 0.6 < misses.std() < 1.5


def test_every_method_copes_with_many_hazards():
    study = many_hazards(40, 0.05, 0.9, 0.9)
    proven, *others = (solve(study.with_search(method=method)).resilient for method in ("exact", "tabu", "mc-tabu"))
    assert proven.proven_optimal and [design.hubs for design in others] == [proven.hubs] * 2


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Hazard("h", probability=1.5, severity=1, sites=["1"]), "probability of the hazard h"),
        (lambda: Hazard("h", probability=1, severity=1, x=0, y=0, radius=-1), "radius of the hazard h"),
        (lambda: Hazard("h", probability=1, severity=1, x=0, y=0), "either a centre and a radius"),
        (lambda: Hazard("h", probability=1, severity=1), "either a centre and a radius"),
        (
            lambda: solve(replace(small_study(2), hazards=[Hazard("h", probability=1, severity=1, sites=["Z"])])),
            "h.*'Z'",
        ),
        (lambda: solve(small_study(2).with_settings(use_opening_costs=True)), "no site has one"),
        (lambda: solve(small_study(2).with_settings(hub_range=(1, 50))), "more hubs"),
        (lambda: Settings(hub_range=(5, 3)), "at least 5"),
        (lambda: Site("a", opening_cost=-1), "opening cost of site a"),
    ],
)
def test_bad_values_name_their_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()
