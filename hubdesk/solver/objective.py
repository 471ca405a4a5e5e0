"""What tabu search minimises: a value for any hub set, and a quick price for all its swaps at once."""

from collections.abc import Callable

import numpy as np

from hubdesk.model.arrays import Bools, Floats
from hubdesk.solver import work
from hubdesk.solver.costs import Hubs, StateCosts
from hubdesk.solver.evaluation import DEFAULT_SAMPLES
from hubdesk.solver.states import CommonDraws, WeightedStates, all_states, distinct, uncertain

_VALUE_SECONDS = 0.05
_FEWEST_SAMPLES = 128
# Pricing all swaps may take this long on the states that give values; beyond it, a screen ranks them.
_FULL_PRICING_SECONDS = 0.6
_MOST_PRICED_STATES = 5_000
_SCREEN_SECONDS = 0.1
_FEWEST_SCREEN_DRAWS = 32
_ROUGH_SCREEN_DRAWS = 16
_VALUE_STREAM, _SCREEN_STREAM = 1, 2


def default_samples(site_count: int, hub_count: int) -> int:
    affordable = int(_VALUE_SECONDS / work.state_seconds(site_count, hub_count))
    return DEFAULT_SAMPLES if 2**hub_count <= affordable else max(_FEWEST_SAMPLES, min(affordable, DEFAULT_SAMPLES))


class Objective:
    """The expected cost: exact without `samples`, and else the mean over draws that all sets share."""

    def __init__(
        self, costs: StateCosts, reliabilities: Floats, hub_count: int, samples: int | None, seed: int
    ) -> None:
        self._costs, self._reliabilities = costs, reliabilities
        self.values: dict[Hubs, float] = {}
        self._states: Callable[[Hubs], WeightedStates] = self._all_states
        state_count = 2 ** min(hub_count, int(uncertain(reliabilities).sum()))
        if samples is not None:
            self._states = CommonDraws(reliabilities, samples, (seed, _VALUE_STREAM)).states
        value_count = min(state_count, samples or state_count)
        priced_count = min(2**hub_count, value_count * hub_count)

        each = work.additions_seconds(costs.site_count, len(reliabilities), hub_count)
        self._screen_states, self._swap_states = self._states, _without_each
        # How many of the best-priced swaps are worth a value of their own.
        self.shortlist = 1 if samples is None else 3
        if state_count > 1 and priced_count > min(_FULL_PRICING_SECONDS / each, _MOST_PRICED_STATES):
            draws = int(min(_SCREEN_SECONDS / each, _MOST_PRICED_STATES) / hub_count)
            priced_count = draws * hub_count
            if draws < _FEWEST_SCREEN_DRAWS:
                draws, self._swap_states = _ROUGH_SCREEN_DRAWS, _roughly_without_each
                priced_count = draws + hub_count
            self._screen_states = CommonDraws(reliabilities, draws, (seed, _SCREEN_STREAM)).states
            self.shortlist = 8
        value_seconds = value_count * work.state_seconds(costs.site_count, hub_count) + 2e-7 * (samples or 0)
        self.iteration_seconds = 1e-3 + priced_count * each / 2 + self.shortlist * value_seconds

    def _all_states(self, hubs: Hubs) -> WeightedStates:
        return all_states(self._reliabilities[list(hubs)])

    def value(self, hubs: Hubs) -> float:
        if hubs not in self.values:
            working, weights = self._states(hubs)
            self.values[hubs] = float((weights * self._costs.of(hubs, working)).sum())
        return self.values[hubs]

    def swap_prices(self, hubs: Hubs) -> Floats:
        """[k, h] is the value with candidate h in place of the k-th hub, for any h that is not a hub."""
        working, weights = self._swap_states(self._screen_states(hubs))
        own, added = self._costs.with_each_added(hubs, working)
        # einsum stays on this thread, where a matrix product would wake the BLAS pool.
        with_newcomer = np.einsum("ks,sh->kh", weights, added)
        without = np.einsum("ks,s->k", weights, own)[:, None]
        return self._reliabilities * with_newcomer + (1 - self._reliabilities) * without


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
