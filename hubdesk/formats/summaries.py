"""A solution in words and tables."""

from collections.abc import Iterable, Mapping

from hubdesk.formats.figures import Entry, Figure, FigureTable, amount, chance, counted, percent, with_unit
from hubdesk.formats.table import listed
from hubdesk.model.network import Network, Role
from hubdesk.model.results import Design, Evaluation, Solution, Stop, cost_ratio
from hubdesk.model.study import Study
from hubdesk.version import VERSION

CONVENTIONAL, RESILIENT, OWN = "Conventional", "Resilient", "Yours"
SETTING_TITLES = {
    "hub_count": "Number of hubs",
    "reliability": "Reliability",
    "collection": "Site-to-hub cost factor",
    "discount": "Hub-to-hub cost factor",
    "distribution": "Hub-to-site cost factor",
    "penalty": "Penalty factor",
    "unit_cost": "Unit cost",
}
_MOST_NAMED_SWAPS = 3


def hub_labels(network: Network, hubs: Iterable[str]) -> list[str]:
    return [network.labels[position] for position in network.positions(hubs)]


def hub_list(network: Network, hubs: Iterable[str]) -> str:
    return ", ".join(hub_labels(network, hubs))


def design_title(name: str) -> str:
    return "Your design" if name == OWN else f"{name} design"


def in_words(names: list[str]) -> str:
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)


def named_sites(labels: list[str]) -> str:
    """A bare number in a sentence would read as an amount."""
    numbered = all(label.isdigit() for label in labels)
    return ("sites " if len(labels) > 1 else "site ") * numbered + in_words(labels)


def proof_word(design: Evaluation) -> str:
    if not isinstance(design, Design):
        return "your choice"
    return "proven best" if design.proven_optimal else "best found"


def accuracy_word(design: Evaluation) -> str:
    return "exact" if design.exact else "estimated"


def cost_unit(network: Network) -> str:
    return network.units.cost or "cost units"


def designs_of(solution: Solution, own: Evaluation | None = None) -> dict[str, Evaluation]:
    return {CONVENTIONAL: solution.conventional, RESILIENT: solution.resilient} | ({OWN: own} if own else {})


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
    change = f"Swapping {named_sites(leaving)} for {named_sites(entering)}"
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


def status_words(solution: Solution) -> str:
    designs = designs_of(solution).values()
    error = max(design.standard_error / (design.expected_cost or 1) for design in designs)
    accuracy = "exact" if all(design.exact for design in designs) else f"estimated ±{percent(error, 2)}"
    proven = all(design.proven_optimal for design in (solution.conventional, solution.resilient))
    return f"{'proven best' if proven else 'best found'}, {accuracy}"


def comparison_table(study: Study, designs: Mapping[str, Evaluation]) -> FigureTable:
    unit, values = study.network.units.cost, designs.values()
    rows: list[list[Entry]] = [
        [with_unit("Normal cost", unit), *(Figure(design.normal_cost) for design in values)],
        [with_unit("Expected cost", unit), *(Figure(design.expected_cost) for design in values)],
    ]
    if not all(design.exact for design in values):
        rows.append([with_unit("Standard error", unit), *(Figure(design.standard_error) for design in values)])
    if usual := designs.get(CONVENTIONAL):
        rows.append(["Resilience", *(Figure(cost_ratio(usual.normal_cost, d.expected_cost), "share") for d in values)])
    rows.append(["Retention", *(Figure(design.retention, "share") for design in values)])
    rows.append(["Expected cost is", *map(accuracy_word, values)])
    if usual:
        rows.append(["Hubs are", *map(proof_word, values)])
    return FigureTable("Costs", ["", *designs], rows)


def hubs_table(network: Network, designs: Mapping[str, Evaluation]) -> FigureTable:
    """A row for each site that is a hub in any design, with the differences first."""
    hubs = [site_id for site_id in network.ids if any(site_id in design.hubs for design in designs.values())]
    hubs.sort(key=lambda hub: (all(hub in d.hubs for d in designs.values()), hub not in designs[CONVENTIONAL].hubs))
    rows = [
        [label, *("hub" if hub in design.hubs else "–" for design in designs.values())]
        for hub, label in zip(hubs, hub_labels(network, hubs), strict=True)
    ]
    return FigureTable("Hubs", ["Site", *designs], rows, row_sites=[(hub,) for hub in hubs])


def assumptions_table(solution: Solution, swept: str = "") -> FigureTable:
    """`swept` is a setting to leave out."""
    study, network, settings = solution.study, solution.study.network, solution.study.settings
    measured = "great circles" if network.geographic else "straight lines"
    rows: list[list[Entry]] = [
        ["Sites", f"{len(network.sites):,}"],
        ["Total flow", f"{amount(network.flows.sum())} {network.units.flow}".strip()],
        [
            with_unit("Distances", network.distance_unit),
            measured if network.given_distances is None else "from a table",
        ],
    ]
    for name, title in SETTING_TITLES.items():
        if name != swept:
            rows.append(
                [title, reliability_words(study) if name == "reliability" else f"{getattr(settings, name):,.10g}"]
            )
    for role, title in ((Role.MUST, "Must be hubs"), (Role.MUST_NOT, "Must not be hubs")):
        if labels := [label for site, label in zip(network.sites, network.labels, strict=True) if site.role is role]:
            rows.append([title, listed(labels, 40)])
    rows.append(["Method", method_line(solution)])
    if samples := max(solution.conventional.samples, solution.resilient.samples):
        rows.append(["Samples behind estimates", f"{samples:,}"])
    rows += [["Seed", str(study.search.seed)], ["Software", f"HubDesk {VERSION}"]]
    return FigureTable("Assumptions", ["Assumption", "Value"], rows)
