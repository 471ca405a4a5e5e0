"""The model, written the slow and obvious way. Nothing here calls the code that it checks."""

import math
from itertools import combinations, product


def distances(network):
    if network.given_distances is not None:
        return network.given_distances.tolist()
    measure = great_circle if network.geographic else math.dist
    return [[measure((a.x, a.y), (b.x, b.y)) for b in network.sites] for a in network.sites]


def great_circle(first, second):
    def on_sphere(longitude, latitude):
        lon, lat = math.radians(longitude), math.radians(latitude)
        return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)

    return 2 * 6371.0088 * math.asin(min(1, math.dist(on_sphere(*first), on_sphere(*second)) / 2))


class Twin:
    """Hubs are positions of sites."""

    def __init__(self, study):
        self.study, self.settings = study, study.settings
        self.d, self.w = distances(study.network), study.network.flows.tolist()
        self.sites = range(len(self.w))
        self._costs = {}

    def reliability(self, position):
        own = self.study.network.sites[position].reliability
        return next(q for q in (self.settings.reliability, own, self.settings.default_reliability) if q is not None)

    def route_costs(self, working):
        s, d = self.settings, self.d
        if not working:
            return {(i, j): s.unit_cost * s.penalty * d[i][j] for i, j in product(self.sites, repeat=2)}
        trunk = {(k, m): 0 if k == m else s.discount * d[k][m] for k, m in product(working, repeat=2)}
        for via, k, m in product(working, repeat=3):
            trunk[k, m] = min(trunk[k, m], trunk[k, via] + trunk[via, m])
        return {
            (i, j): s.unit_cost
            * min(s.collection * d[i][k] + t + s.distribution * d[m][j] for (k, m), t in trunk.items())
            for i, j in product(self.sites, repeat=2)
        }

    def cost(self, working):
        working = tuple(sorted(working))
        if working not in self._costs:
            self._costs[working] = sum(self.w[i][j] * cost for (i, j), cost in self.route_costs(working).items())
        return self._costs[working]

    def strikes(self, hazard, position):
        site = self.study.network.sites[position]
        measure = great_circle if self.study.network.geographic else math.dist
        return (
            site.id in hazard.sites
            if hazard.sites
            else measure((hazard.x, hazard.y), (site.x, site.y)) <= hazard.radius
        )

    def states(self, hubs):
        """Each set of working hubs with its probability, once for each combination of hazards."""
        hazards = [hazard for hazard in self.study.hazards if hazard.active]
        for occurs in product((False, True), repeat=len(hazards)):
            pairs = list(zip(hazards, occurs, strict=True))
            likely = math.prod(one.probability if on else 1 - one.probability for one, on in pairs)
            q = {
                h: self.reliability(h) * math.prod(1 - one.severity for one, on in pairs if on and self.strikes(one, h))
                for h in hubs
            }
            for size in range(len(hubs) + 1):
                for working in combinations(hubs, size):
                    yield working, likely * math.prod(q[hub] if hub in working else 1 - q[hub] for hub in hubs)

    def opening(self, hubs):
        return sum(self.study.network.sites[hub].opening_cost or 0 for hub in hubs) * self.settings.use_opening_costs

    def expected(self, hubs):
        return sum(chance * self.cost(working) for working, chance in self.states(hubs))

    def hub_sets(self):
        roles = [site.role for site in self.study.network.sites]
        fewest, most = self.settings.hub_range or (self.settings.hub_count,) * 2
        for hubs in (hubs for count in range(fewest, most + 1) for hubs in combinations(self.sites, count)):
            if all(role != ("must not" if site in hubs else "must") for site, role in enumerate(roles)):
                yield hubs

    def least_normal(self):
        return min(self.cost(hubs) + self.opening(hubs) for hubs in self.hub_sets())

    def least_expected(self):
        return min(self.expected(hubs) + self.opening(hubs) for hubs in self.hub_sets())
