"""A network with its settings: all that a solve needs."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hubdesk.model.arrays import Floats
from hubdesk.model.checks import InputError
from hubdesk.model.network import Network, Role
from hubdesk.model.settings import Search, Settings


@dataclass(frozen=True)
class Study:
    """A study may be unfinished, with no flow yet or too many hubs. Solving it says what is missing."""

    network: Network
    settings: Settings = field(default_factory=Settings)
    search: Search = field(default_factory=Search)

    def with_settings(self, **changes: Any) -> "Study":
        return replace(self, settings=replace(self.settings, **changes))

    def with_search(self, **changes: Any) -> "Study":
        return replace(self, search=replace(self.search, **changes))

    @property
    def reliabilities(self) -> Floats:
        """The chance that a hub works, for each site."""
        if self.settings.reliability is not None:
            return np.full(len(self.network.sites), self.settings.reliability)
        default = self.settings.default_reliability
        return np.array([default if s.reliability is None else s.reliability for s in self.network.sites])


def check_has_flow(network: Network) -> None:
    if not network.sites:
        raise InputError("The network has no sites.")
    if not network.flows.any():
        raise InputError("The network has no flow at all: every flow is 0, so there is nothing to route.")


def checked_hub_count(study: Study) -> int:
    """The number of hubs, once it is certain that the sites' roles allow it."""
    hub_count = study.settings.hub_count
    if hub_count is None:
        raise InputError("The number of hubs is not set.")
    roles = [site.role for site in study.network.sites]
    candidates = len(roles) - roles.count(Role.MUST_NOT)
    if hub_count > candidates:
        raise InputError(
            f"There are more hubs ({hub_count}) than candidates: "
            f"only {candidates} of the {len(roles)} sites may be a hub."
        )
    if roles.count(Role.MUST) > hub_count:
        raise InputError(f"{roles.count(Role.MUST)} sites are required as hubs, but the number of hubs is {hub_count}.")
    return hub_count
