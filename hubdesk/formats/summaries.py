"""A solution or a sweep in words and tables."""

from collections.abc import Iterable, Mapping

from hubdesk.formats.figures import Entry, Figure, FigureTable, chance, counted, percent, with_unit
from hubdesk.model.network import Network
from hubdesk.model.results import Design, Evaluation, Solution, Stop, Sweep
from hubdesk.model.study import Study

_MOST_NAMED_SWAPS = 3


def hub_labels(network: Network, hubs: Iterable[str]) -> list[str]:
    return [network.labels[position] for position in network.positions(hubs)]


def in_words(names: list[str]) -> str:
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)


def proof_word(design: Evaluation) -> str:
    if not isinstance(design, Design):
        return "your choice"
    return "proven best" if design.proven_optimal else "best found"


def accuracy_word(design: Evaluation) -> str:
    return "exact" if design.exact else "estimated"


def cost_unit(network: Network) -> str:
    return network.units.cost or "cost units"


def designs_of(solution: Solution) -> dict[str, Design]:
    return {"Conventional": solution.conventional, "Resilient": solution.resilient}


def relative(value: float, reference: float) -> float:
    """How much larger the value is, as a share of the reference."""
    if reference == 0:
        return 0.0 if value == 0 else float("inf")
    return value / reference - 1


def headline(solution: Solution) -> str:
    usual, safer, network = solution.conventional, solution.resilient, solution.study.network
    if usual.hubs == safer.hubs:
        if safer.proven_optimal and usual.proven_optimal:
            return "The same hubs are cheapest on a normal day and on average, so nothing needs to change."
        return "The search found no hubs that cost less on average than the conventional ones."
    leaving = hub_labels(network, (hub for hub in usual.hubs if hub not in safer.hubs))
    entering = hub_labels(network, (hub for hub in safer.hubs if hub not in usual.hubs))
    change = f"Swapping {in_words(leaving)} for {in_words(entering)}"
    if len(leaving) > _MOST_NAMED_SWAPS:
        change = f"Moving {len(leaving)} of the {len(usual.hubs)} hubs"
    extra = relative(safer.normal_cost, usual.normal_cost)
    price = f"costs {percent(extra)} more" if extra > 1e-12 else "costs no more"
    saving = -relative(safer.expected_cost, usual.expected_cost)
    about = "" if usual.exact and safer.exact else "an estimated "
    gain = f"saves {about}{percent(saving)} on average" if saving > 0 else "saves too little on average to measure"
    return f"{change} {price} on a normal day and {gain}."


def stop_note(stopped: Stop | None) -> str:
    if stopped is None:
        return ""
    reason = "Cancelled" if stopped is Stop.CANCELLED else "Stopped at the time limit"
    return f"{reason}: these are the best hubs found so far."


def method_line(solution: Solution) -> str:
    seconds = f"{solution.seconds:,.2f} s"
    if solution.stopped:
        return f"{stop_note(solution.stopped)} Method: {solution.method}, {seconds}."
    return f"{solution.method_note} Method: {solution.method}, {seconds}."


def reliability_words(study: Study) -> str:
    low, high = study.reliabilities.min(), study.reliabilities.max()
    return chance(low) if low == high else f"{chance(low)} to {chance(high)}"


def study_line(study: Study, hub_count: int) -> str:
    network = study.network
    size = f"{counted(len(network.sites), 'site')}, {counted(hub_count, 'hub')}"
    return f"{network.name + ': ' if network.name else ''}{size}, reliability {reliability_words(study)}"


def comparison_table(study: Study, designs: Mapping[str, Evaluation], resilience: Mapping[str, float]) -> FigureTable:
    unit, values = study.network.units.cost, designs.values()
    rows: list[list[Entry]] = [
        [with_unit("Normal cost", unit), *(Figure(design.normal_cost) for design in values)],
        [with_unit("Expected cost", unit), *(Figure(design.expected_cost) for design in values)],
    ]
    if not all(design.exact for design in values):
        rows.append([with_unit("Standard error", unit), *(Figure(design.standard_error) for design in values)])
    if resilience:
        rows.append(["Resilience", *(Figure(resilience[name], "share") for name in designs)])
    rows.append(["Retention", *(Figure(design.retention, "share") for design in values)])
    rows.append(["Expected cost is", *map(accuracy_word, values)])
    if resilience:
        rows.append(["Hubs are", *map(proof_word, values)])
    return FigureTable("Costs", ["", *designs], rows)


def solution_table(solution: Solution) -> FigureTable:
    designs = designs_of(solution)
    return comparison_table(solution.study, designs, {name: design.resilience for name, design in designs.items()})


def sweep_table(sweep: Sweep) -> FigureTable:
    network = sweep.study.network
    rows: list[list[Entry]] = []
    for solution in sweep.solutions:
        usual, safer = solution.conventional, solution.resilient
        error = max(design.standard_error / (design.expected_cost or 1) for design in (usual, safer))
        accuracy = "exact" if usual.exact and safer.exact else f"estimated ±{percent(error, 2)}"
        rows.append(
            [
                Figure(solution.study.reliabilities[0], "chance"),
                Figure(usual.resilience, "share"),
                Figure(safer.resilience, "share"),
                Figure(usual.expected_cost),
                Figure(safer.expected_cost),
                f"{proof_word(safer)}, {accuracy}",
                ", ".join(hub_labels(network, safer.hubs)),
            ]
        )
    first, unit = sweep.solutions[0].conventional, network.units.cost
    headings = [
        "Reliability",
        "Resilience,\nconventional",
        "Resilience,\nresilient",
        with_unit("Expected cost,\nconventional", unit),
        with_unit("Expected cost,\nresilient", unit),
        "Status",
        "Resilient hubs",
    ]
    hubs = ", ".join(hub_labels(network, first.hubs))
    note = f"Conventional hubs ({proof_word(first)}): {hubs}. {stop_note(sweep.stopped)}"
    return FigureTable("Reliability sweep", headings, rows, note.strip())
