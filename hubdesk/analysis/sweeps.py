"""Solving one study for several values of one setting, or several studies in a row."""

from collections.abc import Iterable, Sequence

from hubdesk.model.checks import InputError
from hubdesk.model.results import Solution, Stop, Sweep
from hubdesk.model.study import Study, checked_hub_count
from hubdesk.solver.reporting import OnProgress, as_part
from hubdesk.solver.run import Cancel
from hubdesk.solver.solving import solve_levels, solve_one
from hubdesk.solver.table_store import TableStore

PAPER_LEVELS = (1.0, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3)


def sweep(
    study: Study, levels: Iterable[float], *, progress: OnProgress | None = None, cancel: Cancel | None = None
) -> Sweep:
    """Solve with every site at each level of reliability in turn. A time limit covers the whole sweep."""
    return vary(study, "reliability", levels, progress, cancel)


def vary(
    study: Study,
    setting: str,
    values: Iterable[float],
    progress: OnProgress | None = None,
    cancel: Cancel | None = None,
) -> Sweep:
    studies = [study.with_settings(**{setting: value}) for value in values]
    if not studies:
        raise InputError("A sweep needs at least one value.")
    if setting == "reliability":
        solutions = solve_levels(studies, progress, cancel, TableStore())
        seconds = solutions[-1].seconds
    else:
        limit = study.search.time_limit
        solutions = solve_each(
            [one.with_search(time_limit=limit and limit / len(studies)) for one in studies], progress, cancel
        )
        seconds = sum(solution.seconds for solution in solutions)
    stopped = next((solution.stopped for solution in reversed(solutions) if solution.stopped), None)
    return Sweep(study=study, solutions=tuple(solutions), seconds=seconds, stopped=stopped, setting=setting)


def solve_each(studies: Sequence[Study], progress: OnProgress | None, cancel: Cancel | None) -> list[Solution]:
    """A cancel ends the list with the study that it interrupted."""
    for study in studies:
        checked_hub_count(study)
    solutions: list[Solution] = []
    store = TableStore()

    for number, study in enumerate(studies):
        report = as_part(progress, number, len(studies), sum(solution.seconds for solution in solutions))
        solutions.append(solve_one(study, report, cancel, store))
        if solutions[-1].stopped is Stop.CANCELLED:
            break
    return solutions
