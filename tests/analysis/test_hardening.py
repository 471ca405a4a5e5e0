from dataclasses import replace
from itertools import combinations

import pytest

from hubdesk import InputError, Study
from hubdesk.analysis.hardening import hardening
from hubdesk.model.editing import with_sites_changed
from hubdesk.model.generating import random_network
from tests.studies import small_study, with_hazards, with_site_costs
from tests.twins import Twin


@pytest.mark.parametrize("seed", range(30))
def test_against_brute_force(seed):
    study = with_site_costs(small_study(seed), seed)
    study = with_hazards(study, seed) if seed % 2 else study
    network, hubs = study.network, list(range(len(study.network.sites)))[:4]
    usual, now = Twin(study).expected(hubs), study.reliabilities

    def saving(reliabilities):
        changed = with_sites_changed(network, {hub: {"reliability": q} for hub, q in reliabilities.items()})
        return usual - Twin(replace(study, network=changed)).expected(hubs)

    def close(value):
        return pytest.approx(value, abs=1e-9 * usual + 1e-9)

    found = hardening(study, [network.ids[hub] for hub in hubs])
    assert [gain.at_full.value for gain in found.ranking] == close(
        sorted((saving({hub: 1}) for hub in hubs), reverse=True)
    )
    for gain in found.ranking:
        hub = network.ids.index(gain.hub)
        assert now[hub] > 0.99 or gain.per_point == close(saving({hub: now[hub] + 0.01}))
    offers = {hub: q for hub in hubs if (q := network.sites[hub].upgraded_reliability) and q > now[hub]}
    plans = {
        chosen: (sum(network.sites[hub].upgrade_cost for hub in chosen), saving({hub: offers[hub] for hub in chosen}))
        for size in range(len(offers) + 1)
        for chosen in combinations(offers, size)
    }
    for budget in range(16):
        best = found.best_within(budget)
        assert best.saving.value == close(max(saved for cost, saved in plans.values() if cost <= budget))
        assert (best.cost, best.saving.value) == close(
            plans[tuple(network.positions(best.hubs))]
        ) and best.cost <= budget


def test_estimates_for_many_hubs_agree_with_exact_sums(monkeypatch):
    study = with_hazards(with_site_costs(Study(random_network(25)), 1), 5, count=2).with_settings(reliability=0.7)
    hubs = study.network.ids[:9]
    exact = hardening(study, hubs, 8)
    monkeypatch.setattr("hubdesk.analysis.savings._MOST_EXACT_HUBS", 0)
    sampled = hardening(study, hubs, 8)
    assert exact.exact and not sampled.exact
    truths = {gain.hub: gain.at_full.value for gain in exact.ranking}
    assert all(
        abs(gain.at_full.value - truths[gain.hub]) <= 4 * gain.at_full.standard_error for gain in sampled.ranking
    )
    assert sampled.best_within(8).saving.value == pytest.approx(exact.best_within(8).saving.value, 0.05)


def test_half_an_upgrade_is_refused():
    network = with_sites_changed(random_network(5), {0: {"upgrade_cost": 3}})
    with pytest.raises(InputError, match="Site 1 needs both"):
        hardening(Study(network), ["1", "2"])
