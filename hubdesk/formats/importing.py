"""Building a network from chosen tables. The window's preview and the command line both end here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hubdesk.formats.columns import TABLE_NAMES
from hubdesk.formats.hazard_table import guess_hazard_layout
from hubdesk.formats.labels import SiteIndex
from hubdesk.formats.numbers import NumberReader
from hubdesk.formats.pair_list import guess_list_layout
from hubdesk.formats.pair_tables import PairLayout, ids_in, read_distances, read_flows
from hubdesk.formats.site_table import SiteList, guess_site_layout, read_sites
from hubdesk.formats.sources import Source
from hubdesk.formats.table import Layout, OnNote, Table, folded
from hubdesk.model.checks import InputError
from hubdesk.model.limits import MAX_SITES
from hubdesk.model.network import Network, Site, Units

KINDS = ("site", "flow", "distance")


@dataclass(frozen=True, kw_only=True)
class ImportPlan:
    """A layout of None is guessed. Without a table of sites, the tables apply to `base`."""

    name: str = ""
    base: Network | None = None
    sites: Table | None = None
    flows: Table | None = None
    distances: Table | None = None
    site_layout: Layout | None = None
    flow_layout: PairLayout = None
    distance_layout: PairLayout = None
    decimal: str | None = None


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table that may not have been read yet."""

    source: Source
    name: str

    @property
    def title(self) -> str:
        return self.name or self.source.path.name

    def table(self) -> Table:
        return self.source.sheets[self.name]()


def sheets_of(sources: Sequence[Source]) -> list[Sheet]:
    return [Sheet(source, name) for source in sources for name in source.sheets]


def sheets_that_could_be(kind: str, sheets: Sequence[Sheet]) -> list[Sheet]:
    """Those that are named for the kind, or else those whose content fits it."""

    def named(sheet: Sheet, kind: str) -> bool:
        return TABLE_NAMES[kind].search(folded(sheet.name or sheet.source.path.stem)) is not None

    def holds_sites(sheet: Sheet) -> bool:
        return guess_site_layout(sheet.table()) is not None and not guess_list_layout(sheet.table(), "flow", None)

    def holds_amounts(sheet: Sheet) -> bool:
        rows = sheet.table().rows
        has_amounts = len(rows) > 1 and max(len(row) - row.count("") for row in rows[:30]) > 2
        return has_amounts and not holds_sites(sheet)

    def lists(sheet: Sheet, kind: str) -> bool:
        layout = guess_list_layout(sheet.table(), kind, None)
        if layout is None or "amount" not in layout.columns:
            return False
        heading = sheet.table().rows[layout.header][layout.columns["amount"]]
        return TABLE_NAMES[kind].search(folded(str(heading))) is not None

    sheets = [sheet for sheet in sheets if bool(guess_hazard_layout(sheet.table())) == (kind == "hazard")]
    if kind == "hazard":
        return sheets
    if kind == "site":
        by_name = [
            sheet
            for sheet in sheets
            if named(sheet, kind) and not named(sheet, "flow") and not named(sheet, "distance")
        ]
        return list(filter(holds_sites, by_name)) or list(filter(holds_sites, sheets))
    other = "distance" if kind == "flow" else "flow"
    if by_name := [sheet for sheet in sheets if named(sheet, kind) and holds_amounts(sheet)]:
        return by_name
    unnamed = [sheet for sheet in sheets if not named(sheet, other) and holds_amounts(sheet)]
    by_heading = [sheet for sheet in unnamed if lists(sheet, kind)]
    return by_heading or [sheet for sheet in unnamed if kind == "flow" and not lists(sheet, other)]


def build_network(plan: ImportPlan, on_note: OnNote) -> Network:
    def reader(table: Table) -> NumberReader:
        return NumberReader(table, plan.decimal, on_note)

    base = None if plan.sites else plan.base
    if plan.sites:
        found = read_sites(reader(plan.sites), plan.site_layout)
    elif base:
        found = SiteList(tuple(base.sites), base.geographic)
    elif plan.distances:
        ids = ids_in(reader(plan.distances), plan.distance_layout)
        if not 0 < len(ids) <= MAX_SITES:
            raise plan.distances.error(f"the table names {len(ids):,} sites; HubDesk takes 1 to {MAX_SITES:,}.")
        found = SiteList(tuple(map(Site, ids)))
    else:
        raise InputError("There is no table of sites, and no table of distances that names them.")

    index, size = SiteIndex(found.sites, found.numbered), len(found.sites)
    flows, distances = (base.flows, base.given_distances) if base else (np.zeros((size, size)), None)
    units = base.units if base else Units(distance=found.distance_unit)
    if plan.flows:
        amounts = read_flows(reader(plan.flows), plan.flow_layout, index)
        flows, units = amounts.values, replace(units, flow=amounts.unit)
    if plan.distances:
        amounts = read_distances(reader(plan.distances), plan.distance_layout, index)
        distances, units = amounts.values, replace(units, distance=amounts.unit)
    name = base.name if base else plan.name
    try:
        return Network(
            found.sites, flows, given_distances=distances, geographic=found.geographic, name=name, units=units
        )
    except InputError as error:
        table = plan.sites or plan.flows or plan.distances
        raise table.error(str(error)) if table else error from None
