"""From the command line's options to a study."""

import csv
from argparse import Namespace
from dataclasses import fields, replace
from typing import Any

from hubdesk.cli.terminal import note
from hubdesk.formats.labels import SiteIndex
from hubdesk.formats.reader import read_study
from hubdesk.model.checks import InputError
from hubdesk.model.network import Network
from hubdesk.model.settings import Search, Settings, Tabu
from hubdesk.model.study import Study


def study_from(options: Namespace) -> Study:
    def given(kind: type) -> dict[str, Any]:
        values = {field.name: getattr(options, field.name, None) for field in fields(kind)}
        return {name: value for name, value in values.items() if value is not None}

    study = read_study(
        options.input,
        flows=options.flows,
        distances=options.distances,
        sites=options.sites,
        decimal={"point": ".", "comma": ","}.get(options.decimal),
        encoding=options.encoding,
        on_note=note,
    )
    network = study.network.with_roles(
        require=site_ids(study.network, options.require, "--require"),
        forbid=site_ids(study.network, options.forbid, "--forbid"),
    )
    search = study.search.with_paper_settings() if getattr(options, "preset", None) else study.search
    search = replace(search, tabu=replace(search.tabu, **given(Tabu)), **given(Search))
    return Study(network, replace(study.settings, **given(Settings)), search)


def site_ids(network: Network, lists: list[str], flag: str) -> list[str]:
    """Sites by id or name. One with a comma in it goes in quotation marks, as in CSV."""
    try:
        labels = [label.strip() for row in csv.reader(lists, skipinitialspace=True) for label in row if label.strip()]
    except csv.Error:
        raise InputError(f"{flag}: expected ids with commas between them.") from None
    positions = SiteIndex(network.sites).find_all(labels, lambda cause, _: InputError(f"{flag}: {cause}"), note)
    return [network.ids[position] for position in positions]


def check_ready(study: Study, options: Namespace) -> None:
    """Name the option that is missing, which the engine's own message cannot."""
    if study.network.sites and not study.network.flows.any():
        if options.flows:
            raise InputError(f"{options.flows}: there is no flow at all: every flow is 0.")
        raise InputError(f"{options.input}: there is no flow at all. Give a table of flows with --flows.")
    if options.command != "evaluate" and study.settings.hub_count is None:
        raise InputError("The number of hubs is not set. Give it with --hubs.")
