"""Tabu search over swaps of one hub for one other site, with restarts."""

from collections.abc import Callable
from dataclasses import asdict, dataclass

import numpy as np

from hubdesk.model.arrays import Bools, Floats
from hubdesk.model.settings import Tabu
from hubdesk.solver.costs import Hubs, StateCosts
from hubdesk.solver.objective import Objective
from hubdesk.solver.problem import Problem

_DEFAULT_SECONDS = 10.0
_MOST_RUNS = 20
# Sums in another order differ by rounding, which is no gain.
_GAIN = 1 - 1e-12


@dataclass(frozen=True)
class Effort:
    length: int
    frequency_threshold: int
    iterations: int
    patience: int
    runs: int

    @classmethod
    def suited(cls, given: Tabu, problem: Problem, iteration_seconds: float) -> "Effort":
        """The given settings, with the rest chosen so that large networks still finish."""
        affordable = _DEFAULT_SECONDS / iteration_seconds
        patience = int(np.clip(affordable / 30, 2, 15))
        defaults = {
            "length": int(np.clip((len(problem.optional) - problem.free_count) // 3, 1, 10)),
            "frequency_threshold": 2,
            "iterations": max(50, 4 * problem.free_count),
            "patience": patience,
            "runs": int(np.clip(affordable / (1.5 * problem.free_count + patience), 1, _MOST_RUNS)),
        }
        return cls(**defaults | {name: value for name, value in asdict(given).items() if value is not None})


def greedy_hubs(costs: StateCosts, problem: Problem, on_step: Callable[[Hubs], None]) -> Hubs:
    """Open the hub that saves most on a normal day, until there are enough."""
    hubs = problem.required
    while len(hubs) < problem.hub_count:
        # A state needs one column even while no hub is open.
        _, added = costs.with_each_added(hubs or (0,), np.full((1, len(hubs) or 1), bool(hubs)))
        added[0, list(hubs)] = np.inf
        hubs = tuple(sorted((*hubs, int(added[0].argmin()))))
        on_step(hubs)
    return hubs


class TabuSearch:
    """A site that leaves may not return for `length` moves, and one that enters stays for a few."""

    def __init__(self, problem: Problem, objective: Objective, effort: Effort, random: np.random.Generator) -> None:
        self._problem, self._objective, self._effort, self._random = problem, objective, effort, random
        self._times_tabu = np.zeros(len(problem.candidates), np.int64)
        self._best_value = np.inf

    def search(self, start: Hubs, on_best: Callable[[Hubs, float], None], on_progress: Callable[[float], None]) -> None:
        """Report each new best set as it is found, so that a stop loses nothing."""
        effort = self._effort
        stay = min(effort.length, self._problem.free_count // 3)
        for run in range(effort.runs):
            hubs = self._restart() if run else start
            run_best = self._visit(hubs, on_best)
            tabu_until = np.zeros(len(self._times_tabu), np.int64)
            without_gain = 0
            for iteration in range(effort.iterations):
                leaving, entering = self._best_move(hubs, tabu_until > iteration)
                hubs = _swapped(hubs, leaving, entering)
                tabu_until[leaving] = iteration + 1 + effort.length
                tabu_until[entering] = iteration + 1 + stay
                self._times_tabu[leaving] += 1
                value = self._visit(hubs, on_best)
                without_gain = 0 if value < run_best * _GAIN else without_gain + 1
                run_best = min(run_best, value)
                done = max((iteration + 1) / effort.iterations, without_gain / effort.patience)
                on_progress((run + done) / effort.runs)
                if without_gain >= effort.patience:
                    break

    def _visit(self, hubs: Hubs, on_best: Callable[[Hubs, float], None]) -> float:
        value = self._objective.value(hubs)
        if value < self._best_value * _GAIN:
            self._best_value = value
            on_best(hubs, value)
        return value

    def _restart(self) -> Hubs:
        """A random set that avoids, as far as it can, the sites that were tabu most often."""
        frequent = self._times_tabu >= self._effort.frequency_threshold
        preference = self._random.random(len(frequent)) + np.where(frequent, self._times_tabu, 0)
        self._times_tabu[frequent] = 0
        return self._problem.completed(preference)

    def _best_move(self, hubs: Hubs, is_tabu: Bools) -> tuple[int, int]:
        """The best move that is not tabu or beats the best set so far; failing that, the best of all."""
        prices = self._objective.swap_prices(hubs)
        prices[:, list(hubs)] = np.inf
        prices[np.isin(hubs, self._problem.required)] = np.inf
        tabu_moves = is_tabu[list(hubs), None] | is_tabu

        def value(move: tuple[int, int]) -> float:
            return self._objective.value(_swapped(hubs, *move))

        allowed = self._shortlist(hubs, np.where(tabu_moves, np.inf, prices))
        best_priced = self._shortlist(hubs, prices)
        aspiring = [move for move in best_priced if value(move) < self._best_value * _GAIN]
        return min(allowed + aspiring or best_priced, key=value)

    def _shortlist(self, hubs: Hubs, prices: Floats) -> list[tuple[int, int]]:
        # Two newcomers at most for each hub: a screen's error is much the same for all of them.
        newcomers = np.argsort(prices, axis=1, kind="stable")[:, :2]
        moves = sorted((prices[k, h], hub, int(h)) for k, hub in enumerate(hubs) for h in newcomers[k])
        return [(hub, h) for price, hub, h in moves[: self._objective.shortlist] if price < np.inf]


def _swapped(hubs: Hubs, leaving: int, entering: int) -> Hubs:
    return tuple(sorted(entering if hub == leaving else hub for hub in hubs))
