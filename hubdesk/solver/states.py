"""Sets of states with their probabilities. A state is a row that says which hubs work."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hubdesk.model.arrays import Bools, Floats, Ints
from hubdesk.solver.costs import Hubs


class WeightedStates(NamedTuple):
    working: Bools
    weights: Floats


def uncertain(reliabilities: Floats) -> Bools:
    return (reliabilities > 0) & (reliabilities < 1)


def all_states(reliabilities: Floats) -> WeightedStates:
    """Every state that can occur."""
    varying = np.flatnonzero(uncertain(reliabilities))
    working = np.tile(reliabilities == 1, (1 << len(varying), 1))
    weights = np.ones(1)
    for bit, hub in enumerate(varying):
        working.reshape(-1, 2, 1 << bit, len(reliabilities))[:, 1, :, hub] = True
        weights = np.concatenate([weights * (1 - reliabilities[hub]), weights * reliabilities[hub]])
    return WeightedStates(working, weights)


def distinct(working: Bools) -> tuple[Bools, Ints]:
    """The different rows, and where each given row stands among them."""
    width = -(-working.shape[1] // 64) * 64
    bits = np.zeros((len(working), width), np.bool_)
    bits[:, : working.shape[1]] = working
    keys = np.packbits(bits).view(np.uint64 if width == 64 else f"V{width // 8}")
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return working[first], inverse


class CommonDraws:
    """Samples that a whole search shares, so that noise cancels between similar hub sets.

    Each site keeps its own column of draws, in which it works as often as its reliability says.
    """

    def __init__(self, reliabilities: Floats, samples: int, seed: tuple[int, ...]) -> None:
        self._reliabilities = reliabilities

        @lru_cache(maxsize=max(1, 100_000_000 // samples))
        def column(candidate: int) -> Bools:
            random = np.random.default_rng([*seed, candidate])
            return (random.permutation(samples) + random.random()) / samples < reliabilities[candidate]

        self._column = column

    def states(self, hubs: Hubs) -> WeightedStates:
        # States with one working hub or none are rare and dear, so they get their true weights.
        works = self._reliabilities[list(hubs)]
        rare = np.eye(len(hubs) + 1, len(hubs), dtype=np.bool_)
        rare_weights = np.where(rare, works, 1 - works).prod(axis=1)
        drawn = np.stack([self._column(hub) for hub in hubs])
        drawn = drawn[:, drawn.sum(axis=0) > 1].T
        if not len(drawn):
            drawn = np.ones((1, len(hubs)), np.bool_)
        common, inverse = distinct(drawn)
        common_weights = np.bincount(inverse) * (max(0.0, 1 - rare_weights.sum()) / len(drawn))
        working, weights = np.concatenate([rare, common]), np.concatenate([rare_weights, common_weights])
        return WeightedStates(working[weights > 0], weights[weights > 0])
