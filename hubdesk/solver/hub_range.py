"""Choosing the number of hubs: each design takes the count at which its own objective is least."""

from collections.abc import Sequence
from dataclasses import replace

from hubdesk.model.results import Solution, Stop, as_design
from hubdesk.model.study import Study, checked_hub_count
from hubdesk.solver.levels import solve_fixed_count
from hubdesk.solver.reporting import OnProgress, as_part
from hubdesk.solver.run import Cancel
from hubdesk.solver.table_store import TableStore


def solve_over_range(
    studies: Sequence[Study], progress: OnProgress | None, cancel: Cancel | None, store: TableStore
) -> list[Solution]:
    first = studies[0]
    assert first.settings.hub_range is not None
    counts = range(first.settings.hub_range[0], checked_hub_count(first) + 1)
    by_count: list[list[Solution]] = []
    limit, seconds = first.search.time_limit, 0.0
    for number, count in enumerate(counts):
        share = limit and max(limit - seconds, limit / 100) / (len(counts) - number)
        fixed = [study.with_settings(hub_count=count).with_search(time_limit=share) for study in studies]
        by_count.append(solve_fixed_count(fixed, as_part(progress, number, len(counts), seconds), cancel, store))
        seconds += by_count[-1][0].seconds
        if by_count[-1][0].stopped is Stop.CANCELLED:
            break
    stopped = next((found[0].stopped for found in reversed(by_count) if found[0].stopped), None)
    solutions = []
    for level, study in enumerate(studies[: len(by_count[0])]):
        curve = tuple(found[level] for found in by_count if level < len(found))
        solutions.append(
            replace(_cheapest(study, curve, complete=len(curve) == len(counts)), seconds=seconds, stopped=stopped)
        )
    return solutions


def _cheapest(study: Study, curve: tuple[Solution, ...], complete: bool) -> Solution:
    usual = min((one.conventional for one in curve), key=lambda design: design.total_normal_cost)
    best = min(curve, key=lambda one: one.resilient.total_expected_cost)
    usual_proven = complete and all(one.conventional.proven_optimal for one in curve)
    # Estimates cannot prove which count is cheapest.
    proven = complete and all(one.resilient.proven_optimal and one.resilient.exact for one in curve)
    least_certain = next((one for one in reversed(curve) if not one.resilient.proven_optimal), curve[-1])
    counts = [len(one.resilient.hubs) for one in curve]
    return replace(
        least_certain,
        study=study,
        conventional=as_design(usual, usual, usual_proven),
        resilient=as_design(best.resilient, usual, proven),
        method_note=(
            f"Solved for {counts[0]} to {counts[-1]} hubs. With {len(least_certain.resilient.hubs)}: "
            f"{least_certain.method_note}"
        ),
        by_hub_count=curve,
    )
