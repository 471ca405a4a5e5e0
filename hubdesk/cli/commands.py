"""What each command does."""

import json
from argparse import Namespace
from collections.abc import Callable

from hubdesk.analysis.sweeps import sweep
from hubdesk.cli.inputs import check_ready, site_ids, study_from
from hubdesk.cli.terminal import note, show, show_table, watching
from hubdesk.formats import summaries
from hubdesk.formats.result_json import Json, design_json, solution_json, sweep_json
from hubdesk.model.network import Network, Role
from hubdesk.model.study import Study
from hubdesk.solver.evaluation import evaluate
from hubdesk.solver.solving import solve


def _ready_study(options: Namespace) -> Study:
    study = study_from(options)
    check_ready(study, options)
    return study


def _print_json(record: Json) -> None:
    print(json.dumps(record, indent=2, allow_nan=False))


def _hub_line(network: Network, hubs: tuple[str, ...], others: tuple[str, ...]) -> str:
    labels = summaries.hub_labels(network, hubs)
    return ", ".join(label + "*" * (hub not in others) for hub, label in zip(hubs, labels, strict=True))


def run_solve(options: Namespace) -> None:
    study = _ready_study(options)
    with watching() as (progress, cancel):
        solution = solve(study, progress=progress, cancel=cancel)
    if options.json:
        return _print_json(solution_json(solution))
    usual, safer = solution.conventional.hubs, solution.resilient.hubs
    show(f"{summaries.study_line(study, len(usual))}\n\n{summaries.headline(solution)}\n")
    show_table(summaries.solution_table(solution))
    show(f"\nConventional hubs: {_hub_line(study.network, usual, safer)}")
    show(f"Resilient hubs:    {_hub_line(study.network, safer, usual)}")
    if usual != safer:
        show("* in this design only")
    show(f"\n{summaries.method_line(solution)}")


def run_evaluate(options: Namespace) -> None:
    study = _ready_study(options)
    result = evaluate(study, site_ids(study.network, options.open, "--open"), samples=options.samples)
    for site in study.network.sites:
        if site.role is (Role.MUST_NOT if site.id in result.hubs else Role.MUST):
            note(f"site {site.label} {site.role} be a hub, and this set does not keep to that.")
    if options.json:
        return _print_json(design_json(result))
    show(f"{summaries.study_line(study, len(result.hubs))}\n")
    show_table(summaries.comparison_table(study, {"These hubs": result}, {}))
    show(f"\nHubs: {_hub_line(study.network, result.hubs, result.hubs)}")
    if not result.exact:
        show(f"Estimated from {result.samples:,} samples with seed {study.search.seed}.")


def run_sweep(options: Namespace) -> None:
    study = _ready_study(options)
    with watching() as (progress, cancel):
        result = sweep(study, options.levels, progress=progress, cancel=cancel)
    if options.json:
        return _print_json(sweep_json(result))
    show_table(summaries.sweep_table(result))
    show(summaries.method_line(result.solutions[-1]))


COMMANDS: dict[str, Callable[[Namespace], None]] = {
    "solve": run_solve,
    "evaluate": run_evaluate,
    "sweep": run_sweep,
}
