import math

import numpy as np
import pytest

from hubdesk import InputError, Network, Search, Settings, Site, Study, Tabu
from hubdesk.model.generating import random_network, with_gravity_flows

SITES = [Site("a", x=0, y=0), Site("b", x=3, y=4)]
FLOWS = [[0, 1], [2, 0]]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Settings(reliability=1.2), "reliability must be between 0 and 1"),
        (lambda: Settings(discount=-1), "discount factor must not be negative"),
        (lambda: Settings(penalty=math.nan), "finite"),
        (lambda: Settings(hub_count=0), "at least 1"),
        (lambda: Settings(hub_count=101), "at most 100"),
        (lambda: Settings(hub_count=2.5), "whole number"),
        (lambda: Search(method="magic"), "one of auto, exact"),
        (lambda: Search(time_limit=0), "more than 0"),
        (lambda: Tabu(runs=0), "number of runs"),
        (lambda: Site("a", reliability=-0.1), "reliability of site a"),
        (lambda: Site("a", x=1), "only one of its two coordinates"),
        (lambda: Site(7), "must be text"),
        (lambda: Network(SITES, [[0, 1, 2], [1, 0, 2]]), "2 × 3, but 2 sites need 2 × 2"),
        (lambda: Network(SITES, [[0, -1], [1, 0]]), "flow from a to b must not be negative"),
        (
            lambda: Network(SITES, FLOWS, given_distances=[[0, 1], [math.inf, 0]]),
            "distance from b to a must be a finite",
        ),
        (lambda: Network([SITES[0]] * 2, FLOWS), "more than one site"),
        (lambda: Network([Site("a"), Site("b")], FLOWS), "needs a table of distances"),
        (lambda: Network([SITES[0], Site("b", x=0, y=91)], FLOWS, geographic=True), "latitude of site b"),
        (lambda: Network(SITES, FLOWS).with_roles(require=["a"], forbid=["a"]), "both required and forbidden"),
    ],
)
def test_bad_input_names_its_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


def test_a_network_keeps_its_own_read_only_copy():
    flows = np.array(FLOWS, float)
    network = Network(SITES, flows)
    flows[0, 1] = 99
    assert network.flows[0, 1] == 1 and not network.flows.flags.writeable


def test_great_circle_distance_across_the_date_line():
    network = Network([Site("a", x=179.5, y=0), Site("b", x=-179.5, y=0)], FLOWS, geographic=True)
    assert network.distances[0, 1] == pytest.approx(2 * math.pi * 6371.0088 / 360)


def test_one_reliability_overrides_each_sites_own():
    study = Study(Network([Site("a", x=0, y=0, reliability=0.5), SITES[1]], FLOWS))
    assert study.reliabilities.tolist() == [0.5, 0.9]
    assert study.with_settings(reliability=0.7).reliabilities.tolist() == [0.7, 0.7]


def test_gravity_flows_follow_weight_over_distance():
    sites = [Site("a", x=0, y=0, weight=1), Site("b", x=1, y=0, weight=2), Site("c", x=4, y=0, weight=3)]
    pull = np.array([[0, 2, 0.75], [2, 0, 2], [0.75, 2, 0]])
    assert with_gravity_flows(Network(sites, np.zeros((3, 3))), 95).flows == pytest.approx(pull * 10)


def test_a_random_network_follows_its_seed():
    assert random_network(9, 2, seed=1) == random_network(9, 2, seed=1) != random_network(9, 2, seed=2)
