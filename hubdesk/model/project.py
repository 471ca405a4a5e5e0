"""All that a project file holds."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace

from hubdesk.model.checks import InputError
from hubdesk.model.network import Network
from hubdesk.model.results import Solution, Sweep
from hubdesk.model.scenario import Scenario
from hubdesk.model.study import Study

BASE_SCENARIO = "Base case"


@dataclass(frozen=True)
class Project:
    """Results keep the study that they came from, so they may be out of date.

    `own_hubs` is the design picked by hand, and `marking` the line on each page of a briefing.
    `sweeps` go by the setting that they vary, and `scenario_results` by the scenario's name.
    """

    study: Study
    _: KW_ONLY
    scenarios: tuple[Scenario, ...] = ()
    own_hubs: tuple[str, ...] = ()
    marking: str = ""
    solution: Solution | None = None
    sweeps: Mapping[str, Sweep] = field(default_factory=dict)
    scenario_results: Mapping[str, Solution] = field(default_factory=dict)

    def __post_init__(self) -> None:
        names = [BASE_SCENARIO, *(scenario.name for scenario in self.scenarios)]
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"There is already a scenario called {name}.")
        if not isinstance(self.marking, str):
            raise InputError("The marking line must be text.")
        self.study.network.positions(self.own_hubs)

    @property
    def cases(self) -> dict[str, Scenario]:
        """The scenarios by name, after the unchanged study."""
        return {case.name: case for case in (Scenario(BASE_SCENARIO), *self.scenarios)}

    def with_network(self, network: Network) -> "Project":
        """Whatever names a site follows a change of its id, and forgets a site that is gone."""
        old = self.study.network
        # Only an edit of the sites themselves keeps the very same matrix.
        pairs = zip(old.ids if network.flows is old.flows else network.ids, network.ids, strict=True)
        new_ids = dict(pairs)
        return replace(
            self,
            study=replace(self.study, network=network),
            scenarios=tuple(scenario.with_ids(new_ids) for scenario in self.scenarios),
            own_hubs=tuple(new_ids[hub] for hub in self.own_hubs if hub in new_ids),
        )

    def result_of(self, name: str) -> Solution | None:
        return self.solution if name == BASE_SCENARIO else self.scenario_results.get(name)
