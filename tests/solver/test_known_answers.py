import pytest

from hubdesk import Network, Site, Study, evaluate, solve, sweep
from hubdesk.analysis.sweeps import PAPER_LEVELS
from tests.studies import needs_shared, published_rows, reference_rows, reference_study, shared_study


def three_sites(a_to_b, b_to_c):
    sites = [Site("A", reliability=0.9), Site("B"), Site("C", reliability=0.8)]
    distances = [[0, a_to_b, 10], [a_to_b, 0, b_to_c], [10, b_to_c, 0]]
    return Study(Network(sites, [[0, 0, 1], [0, 0, 0], [0, 0, 0]], given_distances=distances))


def test_worked_example_of_expected_cost():
    result = evaluate(three_sites(4, 6), ["A", "C"])
    assert (result.normal_cost, result.expected_cost, result.standard_error) == pytest.approx((5, 8.2, 0))


def test_worked_example_of_a_route_through_three_hubs():
    assert evaluate(three_sites(2, 2), ["A", "B", "C"]).normal_cost == pytest.approx(2)
    assert evaluate(three_sites(2, 2), ["A", "C"]).normal_cost == pytest.approx(5)


@needs_shared
@pytest.mark.parametrize("row", published_rows())
def test_published_optima(row):
    study = shared_study(row["data"]).with_settings(hub_count=int(row["hub_count"]), reliability=1)
    design = solve(study).conventional
    assert design.normal_cost == pytest.approx(float(row["cost"]), abs=0.011)
    assert set(design.hubs) == set(row["hubs"].split())
    assert design.proven_optimal


@needs_shared
@pytest.mark.parametrize("method", ["auto", "exact", "tabu"])
@pytest.mark.parametrize("row", reference_rows("proven"))
def test_proven_rows(row, method):
    design = solve(reference_study(row).with_search(method=method)).resilient
    assert list(design.hubs) == row["hubs"]
    assert (design.normal_cost, design.expected_cost) == pytest.approx(
        (row["normal_cost"], row["expected_cost"]), 1e-10
    )
    assert design.proven_optimal == (method != "tabu")


@needs_shared
@pytest.mark.parametrize("row", reference_rows("proven"))
def test_monte_carlo_tabu_comes_within_a_thousandth(row):
    study = reference_study(row)
    design = solve(study.with_search(method="mc-tabu")).resilient
    assert evaluate(study, design.hubs).expected_cost <= row["expected_cost"] * 1.001
    assert not design.proven_optimal


@needs_shared
@pytest.mark.parametrize("row", reference_rows("best known"))
def test_best_known_rows(row):
    assert solve(reference_study(row)).resilient.expected_cost <= row["expected_cost"] * (1 + 1e-9)


@needs_shared
def test_the_papers_sweep_is_proven():
    result = sweep(shared_study("study20").with_settings(hub_count=10), PAPER_LEVELS)
    wanted = [row.values[0]["expected_cost"] for row in reference_rows("proven")[:9]]
    assert [one.resilient.expected_cost for one in result.solutions] == pytest.approx(wanted, 1e-10)
    for one in result.solutions:
        assert one.resilient.proven_optimal
        assert one.resilient.resilience == pytest.approx(one.conventional.normal_cost / one.resilient.expected_cost)


@needs_shared
def test_the_papers_settings_find_the_optimum():
    row = reference_rows("proven")[3].values[0]
    study = reference_study(row)
    design = solve(Study(study.network, study.settings, study.search.with_paper_settings())).resilient
    assert list(design.hubs) == row["hubs"]
