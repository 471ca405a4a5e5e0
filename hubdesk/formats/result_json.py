"""Results as the JSON that the command line prints. Keys may be added, and are never taken away."""

import math
from typing import Any

from hubdesk.model.results import Design, Evaluation, Solution, Sweep

Json = dict[str, Any]


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def design_json(design: Evaluation) -> Json:
    record = {
        "hubs": list(design.hubs),
        "normal_cost": design.normal_cost,
        "expected_cost": design.expected_cost,
        "standard_error": design.standard_error,
        "exact": design.exact,
        "samples": design.samples,
        "retention": _finite(design.retention),
    }
    if isinstance(design, Design):
        record |= {"resilience": _finite(design.resilience), "proven_optimal": design.proven_optimal}
    return record


def _designs(solution: Solution) -> Json:
    return {"conventional": design_json(solution.conventional), "resilient": design_json(solution.resilient)}


def _run(solution: Solution) -> Json:
    return {
        "method": solution.method,
        "seed": solution.study.search.seed,
        "stopped": solution.stopped,
        "seconds": solution.seconds,
    }


def solution_json(solution: Solution) -> Json:
    return _designs(solution) | _run(solution)


def sweep_json(sweep: Sweep) -> Json:
    levels = [{sweep.setting: value} | _designs(one) for value, one in zip(sweep.values, sweep.solutions, strict=True)]
    return {"levels": levels} | _run(sweep.solutions[-1]) | {"seconds": sweep.seconds, "stopped": sweep.stopped}
