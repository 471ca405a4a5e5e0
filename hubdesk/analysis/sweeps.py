"""Solving one study at several levels of reliability."""

from collections.abc import Iterable

from hubdesk.model.checks import InputError
from hubdesk.model.results import Sweep
from hubdesk.model.study import Study
from hubdesk.solver.reporting import OnProgress
from hubdesk.solver.run import Cancel
from hubdesk.solver.solving import solve_levels

PAPER_LEVELS = (1.0, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3)


def sweep(
    study: Study, levels: Iterable[float], *, progress: OnProgress | None = None, cancel: Cancel | None = None
) -> Sweep:
    """Solve with every site at each level in turn. A time limit covers the whole sweep."""
    studies = [study.with_settings(reliability=level) for level in levels]
    if not studies:
        raise InputError("A sweep needs at least one reliability level.")
    solutions = solve_levels(studies, progress, cancel)
    last = solutions[-1]
    return Sweep(study=study, solutions=tuple(solutions), seconds=last.seconds, stopped=last.stopped)
