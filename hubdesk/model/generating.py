"""Flows and whole networks that are made up, for a first look or a trial."""

from dataclasses import replace

import numpy as np

from hubdesk.model.checks import InputError, checked_count, checked_number, checked_positive
from hubdesk.model.limits import MAX_SITES
from hubdesk.model.network import Network, Site, Units

_SIDE_KM = 1000


def with_gravity_flows(network: Network, total: float, decay: float = 1.0) -> Network:
    """Flows that add up to `total`, in proportion to weight × weight / distance ^ decay."""
    total, decay = (
        checked_positive(total, "The total flow"),
        checked_number(decay, "The distance decay", 0, 10),
    )
    weights = np.array([1.0 if site.weight is None else site.weight for site in network.sites])
    if np.count_nonzero(weights) < 2:
        raise InputError("Flows from weights need at least two sites with a weight above 0.")
    weights, distances = weights / weights.max(), network.distances
    # Sites at one spot would draw all the flow, so none counts as closer than a hundredth of the average.
    shortest = distances.mean() / 100 or 1.0
    pull = np.outer(weights, weights) / (np.maximum(distances, shortest) / shortest) ** decay
    np.fill_diagonal(pull, 0)
    return replace(network, flows=pull / pull.sum() * total)


def random_network(site_count: int, clusters: int = 0, seed: int = 0) -> Network:
    """Sites in a square of 1,000 km, evenly spread or in clusters, with flows from random weights."""
    checked_count(site_count, "The number of sites", 2, MAX_SITES)
    random = np.random.default_rng(checked_count(seed, "The seed", 0))
    points = random.uniform(0, _SIDE_KM, (site_count, 2))
    if checked_count(clusters, "The number of clusters", 0, MAX_SITES):
        centres = random.uniform(0.1, 0.9, (clusters, 2)) * _SIDE_KM
        spread = _SIDE_KM / (7 * np.sqrt(clusters))
        points = centres[random.integers(clusters, size=site_count)] + random.normal(0, spread, points.shape)
    weights = np.ceil(random.lognormal(3, 0.9, site_count))
    sites = [
        Site(str(number), x=x, y=y, weight=weight)
        for number, ((x, y), weight) in enumerate(zip(points.round(1), weights, strict=True), 1)
    ]
    units = Units(distance="km", flow="t")
    network = Network(sites, np.zeros((site_count, site_count)), name=f"Random network {seed}", units=units)
    return with_gravity_flows(network, 1000.0 * site_count, decay=0.5)
