"""Which way each flow goes while certain hubs work."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hubdesk.model.arrays import Floats, Ints
from hubdesk.model.study import Study

# A detour must be cheaper by more than rounding, or flow would pass through every hub on a straight line.
_CHEAPER = 1 - 1e-12


class Links(NamedTuple):
    origins: Ints
    destinations: Ints
    flows: Floats

    @classmethod
    def of(cls, flows: Floats, row_sites: Ints, column_sites: Ints) -> "Links":
        rows, columns = np.nonzero((flows > 0) & (row_sites[:, None] != column_sites))
        return cls(row_sites[rows], column_sites[columns], flows[rows, columns])


@dataclass(frozen=True, eq=False)
class Routing:
    """Hubs are counted by their place in `hubs`, which holds positions of sites.

    `collected[i, k]` is the flow from site i to the k-th hub, `delivered[j, k]` the flow from that hub to
    site j, and `trunk[k, l]` the flow from one hub straight to another. A hub's load is all that enters it.
    """

    hubs: tuple[int, ...]
    cost: float
    collected: Floats
    delivered: Floats
    trunk: Floats

    @property
    def loads(self) -> Floats:
        return self.collected.sum(axis=0) + self.trunk.sum(axis=0)

    def links(self) -> dict[str, Links]:
        """The legs that carry flow between two different sites, by their kind."""
        sites, hubs = np.arange(len(self.collected)), np.array(self.hubs, np.intp)
        return {
            "collection": Links.of(self.collected, sites, hubs),
            "trunk": Links.of(self.trunk, hubs, hubs),
            "distribution": Links.of(self.delivered.T, hubs, sites),
        }


@dataclass(frozen=True)
class Route:
    """The hubs on the way, as positions of sites, and the cost of one unit of flow."""

    hubs: tuple[int, ...]
    unit_cost: float


def routing_seconds(site_count: int, hub_count: int) -> float:
    """The work of one routing, in seconds on one core."""
    return 1e-4 + 2e-5 * hub_count + site_count**2 * (1.5e-8 + 2e-9 * hub_count)


class Router:
    def __init__(self, study: Study) -> None:
        self._settings, self._flows = study.settings, study.network.flows
        self._distances = study.network.distances

    def routing(self, hubs: Sequence[int]) -> Routing:
        """With no hub, nothing moves and the penalty is the cost."""
        size, count = len(self._flows), len(hubs)
        if not count:
            cost = self._settings.unit_cost * self._settings.penalty * float((self._flows * self._distances).sum())
            return Routing((), cost, np.zeros((size, 0)), np.zeros((size, 0)), np.zeros((0, 0)))
        between, following = self._trunk_paths(hubs)
        first, last, costs = self._choices(hubs, between, slice(None))
        sites, flows = np.arange(size), self._flows
        by_last = _sums(sites[:, None] * count + last, flows, size, count)
        delivered = _sums(sites * count + last, flows, size, count)
        collected = _sums(sites[:, None] * count + first, by_last, size, count)
        ends = _sums(first * count + np.arange(count), by_last, count, count)
        return Routing(
            tuple(hubs),
            self._settings.unit_cost * float((self._flows * costs).sum()),
            collected,
            delivered,
            _along_paths(ends, following),
        )

    def route(self, hubs: Sequence[int], origin: int, destination: int) -> Route:
        if not hubs:
            return Route((), self._settings.unit_cost * self._settings.penalty * self._distances[origin, destination])
        between, following = self._trunk_paths(hubs)
        first, last, costs = self._choices(hubs, between, slice(origin, origin + 1))
        end = last[0, destination]
        path = _path(following, first[0, end], end)
        return Route(tuple(hubs[k] for k in path), self._settings.unit_cost * float(costs[0, destination]))

    def _trunk_paths(self, hubs: Sequence[int]) -> tuple[Floats, Ints]:
        """The cheapest cost between each two hubs, and the next hub on that way."""
        between = self._settings.discount * self._distances[np.ix_(hubs, hubs)]
        np.fill_diagonal(between, 0)
        following = np.tile(np.arange(len(hubs)), (len(hubs), 1))
        for via in range(len(hubs)):
            detour = between[:, via, None] + between[via]
            better = detour < between * _CHEAPER
            between, following = (
                np.where(better, detour, between),
                np.where(better, following[:, via, None], following),
            )
        return between, following

    def _choices(self, hubs: Sequence[int], between: Floats, origins: slice) -> tuple[Ints, Ints, Floats]:
        """The first hub for each origin and last hub; the last hub and the cost for each pair."""
        collect = self._settings.collection * self._distances[origins][:, list(hubs)]
        deliver = self._settings.distribution * self._distances[list(hubs)]
        reach, first = collect.copy(), np.tile(np.arange(len(hubs)), (len(collect), 1))
        for k in range(len(hubs)):
            _keep_cheaper(reach, first, collect[:, k, None] + between[k], k)
        costs = reach[:, 0, None] + deliver[0]
        last = np.zeros(costs.shape, np.int8)
        for k in range(1, len(hubs)):
            _keep_cheaper(costs, last, reach[:, k, None] + deliver[k], k)
        return first, last, costs


def _sums(cells: Ints, amounts: Floats, rows: int, columns: int) -> Floats:
    return np.bincount(cells.ravel(), amounts.ravel(), rows * columns).astype(float).reshape(rows, columns)


def _keep_cheaper(costs: Floats, choices: Ints, offer: Floats, choice: int) -> None:
    np.putmask(choices, offer < costs * _CHEAPER, choice)
    np.minimum(costs, offer, out=costs)


def _path(following: Ints, start: int, end: int) -> list[int]:
    path = [int(start)]
    while path[-1] != end:
        path.append(int(following[path[-1], end]))
    return path


def _along_paths(ends: Floats, following: Ints) -> Floats:
    trunk = np.zeros_like(ends)
    for start, end in np.argwhere(ends > 0):
        for link in pairwise(_path(following, start, end)):
            trunk[link] += ends[start, end]
    return trunk
