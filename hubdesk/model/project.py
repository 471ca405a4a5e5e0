"""All that a project file holds."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

from hubdesk.model.checks import InputError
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

    def result_of(self, name: str) -> Solution | None:
        return self.solution if name == BASE_SCENARIO else self.scenario_results.get(name)
