from dataclasses import replace

import numpy as np
import pytest

from hubdesk import Study, evaluate
from hubdesk.model.generating import random_network


def study_with(reliabilities):
    network = random_network(20, seed=4)
    sites = [replace(site, reliability=q) for site, q in zip(network.sites, np.resize(reliabilities, 20), strict=True)]
    return Study(replace(network, sites=sites))


@pytest.mark.parametrize("reliabilities", [[0.8], [0.3], [0.9999], [0.999999, 0.5, 0.99], [0.001], [1, 0.9, 0]])
def test_the_standard_error_is_honest(reliabilities):
    study, hubs = study_with(reliabilities), list("12345678")
    exact = evaluate(study, hubs).expected_cost
    estimates = [evaluate(study.with_search(seed=seed), hubs, samples=400) for seed in range(80)]
    assert all(estimate.standard_error > 0 and not estimate.exact for estimate in estimates)
    misses = np.array([(estimate.expected_cost - exact) / estimate.standard_error for estimate in estimates])
    assert abs(misses.mean()) < 0.5
    assert 0.7 < misses.std() < 1.4


def test_many_hubs_are_sampled_without_being_asked():
    study = Study(random_network(60))
    result = evaluate(study, study.network.ids[:40])
    assert not result.exact
    assert 0 < result.standard_error < 0.001 * result.expected_cost


def test_nothing_is_sampled_where_nothing_is_uncertain():
    result = evaluate(study_with([1]), ["1", "2"], samples=100)
    assert result.exact and result.expected_cost == result.normal_cost
