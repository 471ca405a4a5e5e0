"""What tabu search minimises: a value for any hub set, and a quick price for all its swaps at once."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hubdesk.model.arrays import Bools, Floats
from hubdesk.solver.costs import Hubs, StateCosts
from hubdesk.solver.fidelity import Fidelity
from hubdesk.solver.states import CommonDraws, WeightedStates, all_states, distinct

_VALUE_STREAM, _SCREEN_STREAM = 1, 2


class Objective:
    """The expected cost, as closely as the fidelity says. Any draws are shared by all hub sets."""

    def __init__(self, costs: StateCosts, reliabilities: Floats, fidelity: Fidelity, seed: int) -> None:
        self._reliabilities, self.fidelity, self.shortlist = reliabilities, fidelity, fidelity.shortlist
        self._costs, self._screen_costs = costs.zoned(fidelity.value_zones), costs.zoned(fidelity.screen_zones)
        self.values: dict[Hubs, float] = {}
        self._states: Callable[[Hubs], WeightedStates] = partial(_all_states_of, reliabilities)
        if fidelity.samples:
            self._states = CommonDraws(reliabilities, fidelity.samples, (seed, _VALUE_STREAM)).states
        self._screen_states = self._states
        if fidelity.screen_draws:
            self._screen_states = CommonDraws(reliabilities, fidelity.screen_draws, (seed, _SCREEN_STREAM)).states
        self._swap_states = _roughly_without_each if fidelity.rough else _without_each

    def best(self, count: int) -> list[Hubs]:
        """The best sets that have been valued."""
        return sorted(self.values, key=self.values.__getitem__)[:count]

    def value(self, hubs: Hubs) -> float:
        if hubs not in self.values:
            working, weights = self._states(hubs)
            self.values[hubs] = float((weights * self._costs.of(hubs, working)).sum())
        return self.values[hubs]

    def swap_prices(self, hubs: Hubs) -> Floats:
        """[k, h] is the value with candidate h in place of the k-th hub, for any h that is not a hub."""
        working, weights = self._swap_states(self._screen_states(hubs))
        own, added = self._screen_costs.with_each_added(hubs, working)
        # einsum stays on this thread, where a matrix product would wake the BLAS pool.
        with_newcomer = np.einsum("ks,sh->kh", weights, added)
        without = np.einsum("ks,s->k", weights, own)[:, None]
        return self._reliabilities * with_newcomer + (1 - self._reliabilities) * without


def _all_states_of(reliabilities: Floats, hubs: Hubs) -> WeightedStates:
    return all_states(reliabilities[list(hubs)])


def _without_each(states: WeightedStates) -> tuple[Bools, Floats]:
    """States, and for each hub the weights that they have once it is closed."""
    hub_count = states.working.shape[1]
    closed = states.working & ~np.eye(hub_count, dtype=np.bool_)[:, None]
    working, inverse = distinct(closed.reshape(-1, hub_count))
    rows = inverse.reshape(hub_count, -1)
    return working, np.stack([np.bincount(row, states.weights, len(working)) for row in rows])


def _roughly_without_each(states: WeightedStates) -> tuple[Bools, Floats]:
    """The same from far fewer states: closing a hub is taken to cost what it does on a normal day."""
    hub_count = states.working.shape[1]
    works = np.einsum("s,sk->k", states.weights, states.working)
    likely = states.weights > 1e-6
    # One failure in each row, and then none.
    near_normal = ~np.eye(hub_count + 1, hub_count, dtype=np.bool_)
    weights = np.column_stack([np.tile(states.weights[likely], (hub_count, 1)), np.diag(works), -works])
    return np.concatenate([states.working[likely], near_normal]), weights
