"""C(S), the cost of a state, for one study."""

from collections import OrderedDict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from hubdesk.model.arrays import Bools, Floats, Ints
from hubdesk.model.checks import InputError
from hubdesk.model.study import Study, check_has_flow
from hubdesk.solver import work
from hubdesk.solver.kernels import padded
from hubdesk.solver.run import Run

# Sorted numbers of candidates.
Hubs = tuple[int, ...]

_REMEMBERED_BYTES = 200_000_000
# Leaves room to square a cost, as a variance does.
_LARGEST_COST = 1e150


class StateCosts:
    """Costs of states among some candidate sites. Nothing here depends on reliabilities."""

    def __init__(self, study: Study, candidates: Sequence[int], run: Run) -> None:
        network, settings = study.network, study.settings
        check_has_flow(network)
        self.run = run
        self.candidates = np.array(candidates, dtype=np.intp)
        self.site_count = len(network.sites)
        distances = network.distances
        factors = (settings.collection, settings.discount, settings.distribution, settings.penalty)
        bounds = (network.flows.max(), distances.max(), max(factors), settings.unit_cost)
        if sum(np.log10(max(bound, 1.0)) for bound in bounds) > np.log10(_LARGEST_COST) - 10:
            raise InputError("The flows, distances and cost factors are too large: their product overflows.")

        flows = settings.unit_cost * network.flows
        self.all_failed = settings.penalty * float((flows * distances).sum())
        self.flows = _padded_copy(np.pad(flows, ((0, -self.site_count % 4), (0, 0))), np.float64)
        collect = settings.collection * distances[:, self.candidates].T
        deliver = settings.distribution * distances[self.candidates]
        self.legs = _padded_copy(np.stack([collect, deliver]), np.float64)
        trunk = settings.discount * distances[np.ix_(self.candidates, self.candidates)]
        np.fill_diagonal(trunk, 0)
        self.trunk = _padded_copy(trunk, np.float64)
        self._additions: OrderedDict[bytes, Floats] = OrderedDict()

    def of(self, hubs: Hubs, working: Bools) -> Floats:
        """The cost of each state. A row of `working` says which of the hubs work."""
        states = _listed(hubs, working)
        costs = np.empty(len(states))

        def fill(part: slice) -> None:
            paths = padded((len(hubs), len(self.candidates)), np.float64)
            into = padded((len(hubs), self.site_count), np.float64)
            collect, deliver = self.legs
            self.run.kernels.state_costs(
                costs[part], states[part], self.flows, collect, self.trunk, deliver, paths, into
            )

        self.run.in_slices(len(states), work.state_seconds(self.site_count, len(hubs)), fill)
        costs[states[:, 0] < 0] = self.all_failed
        return costs

    def with_each_added(self, hubs: Hubs, working: Bools) -> tuple[Floats, Floats]:
        """Each state's cost, and its cost with each candidate added, good enough to rank moves."""
        states = _listed(hubs, working)
        keys = states.view(f"V{states.shape[1] * states.itemsize}").ravel().tolist()
        added = np.empty((len(states), len(self.candidates)))
        missing = []
        for index, key in enumerate(keys):
            if key in self._additions:
                self._additions.move_to_end(key)
                added[index] = self._additions[key]
            else:
                missing.append(index)
        added[missing] = self._price_additions(states[missing])
        for index in missing:
            self._additions[keys[index]] = added[index].copy()
        while len(self._additions) * (added[0].nbytes + 300) > _REMEMBERED_BYTES:
            self._additions.popitem(last=False)
        # Adding a hub that is already open changes nothing, which gives the state's own cost.
        own = np.where(states[:, 0] < 0, self.all_failed, added[np.arange(len(states)), states[:, 0]])
        return own, added

    def _price_additions(self, states: Ints) -> Floats:
        flows, legs, trunks, scale = self._single_precision
        count, hub_count = len(self.candidates), states.shape[1]
        costs = np.zeros((len(states), count))

        def fill(part: slice) -> None:
            paths = padded((hub_count, count), np.float32)
            access = padded((2, count, self.site_count), np.float32)
            routes = padded((self.site_count, self.site_count), np.float32)
            self.run.kernels.addition_costs(
                costs[part], states[part], flows, legs, trunks, paths, access, routes, self.run.stop_flag
            )

        self.run.in_slices(len(states), work.additions_seconds(self.site_count, count, hub_count), fill)
        return costs * scale

    @cached_property
    def _single_precision(self) -> tuple[Floats, Floats, Floats, float]:
        # Scaled so that no input overflows single precision.
        flow_scale = float(self.flows.max()) or 1.0
        leg_scale = float(max(self.legs.max(), self.trunk.max())) or 1.0
        trunk = self.trunk[:, : len(self.candidates)] / leg_scale
        return (
            _padded_copy(self.flows / flow_scale, np.float32),
            _padded_copy(self.legs / leg_scale, np.float32),
            _padded_copy(np.stack([trunk, trunk.T]), np.float32),
            flow_scale * leg_scale,
        )


def _padded_copy(values: Floats, dtype: type) -> Floats:
    copy = padded(values.shape, dtype)
    copy[..., : values.shape[-1]] = values
    copy[..., values.shape[-1] :] = 0
    return copy


def _listed(hubs: Hubs, working: Bools) -> Ints:
    """States as the kernels take them: the working hubs in order, then -1."""
    # As an unsigned number, -1 sorts last.
    listed = np.where(working, np.array(hubs, np.uint16), np.uint16(0xFFFF))
    return np.ascontiguousarray(np.sort(listed, axis=1)).view(np.int16)
