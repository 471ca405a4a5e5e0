"""Studies for tests: small random ones, and the shared data."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

from hubdesk import Network, Role, Settings, Site, Study, read_study

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the test data in ../shared/data is absent")


def small_study(seed, most_sites=8, most_hubs=4):
    """Planar, geographic or with distances that are neither symmetric nor metric, and with odd settings."""
    random = np.random.default_rng(seed)
    size = int(random.integers(3, most_sites + 1))
    hub_count = int(random.integers(1, min(most_hubs, size - 1) + 1))
    roles = [Role.MAY] * size
    if seed % 2:
        order = random.permutation(size)
        for position in order[: random.integers(0, hub_count + 1)]:
            roles[position] = Role.MUST
        for position in order[hub_count:][: random.integers(0, 3)]:
            roles[position] = Role.MUST_NOT
    sites = [
        Site(
            f"s{position}",
            x=random.uniform(-180, 180),
            y=random.uniform(-80, 80),
            reliability=[0.0, 1.0, None, *random.uniform(0.2, 1, 7)][random.integers(10)],
            role=roles[position],
        )
        for position in range(size)
    ]
    flows = random.uniform(0, 100, (size, size)) * (random.random((size, size)) < 0.7)
    flows[0, 1] += 1
    given = random.uniform(0, 10, (size, size)) ** 2 if seed % 3 == 0 else None
    given = given + given.T if seed % 6 == 3 else given
    settings = Settings(
        hub_count=hub_count,
        discount=random.choice([0, 0.3, 0.75, 1, 1.5]),
        collection=random.choice([1, 1, 3, 0.2]),
        distribution=random.choice([1, 1, 2, 0.4]),
        penalty=random.choice([0, 0.1, 10]),
        unit_cost=random.choice([1, 0.6]),
    )
    return Study(Network(sites, flows, given_distances=given, geographic=seed % 3 == 1), settings)


def shared_study(name, per_site=False):
    def read(path, **tables):
        return read_study(SHARED / path, on_note=lambda _: None, **tables)

    if name == "study20":
        return read(f"study20/nodes{'-per-site' * per_site}.csv", flows=SHARED / "study20/flows.csv")
    if name == "turkey81":
        return read("turkey/turkey81.xlsx", flows="flow_original", distances="distance_km")
    return read(f"{name.rstrip('0123456789')}/{name}.txt")


def reference_rows(status):
    rows = json.loads((SHARED / "reference.json").read_text()) if SHARED.is_dir() else []
    return [
        pytest.param(row, id=f"{row['data']}-{row['hub_count']}-{row['reliability']}")
        for row in rows
        if row["status"] == status
    ]


def reference_study(row):
    per_site = row["reliability"] == "per-site"
    return shared_study(row["data"], per_site).with_settings(
        hub_count=row["hub_count"], reliability=None if per_site else row["reliability"], discount=row["discount"]
    )


def published_rows():
    text = (SHARED / "ap/published-optima.csv").read_text() if SHARED.is_dir() else ""
    return [pytest.param(row, id=f"{row['data']}-{row['hub_count']}") for row in csv.DictReader(text.splitlines())]
