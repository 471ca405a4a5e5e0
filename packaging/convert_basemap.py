"""Make resources/basemap/world.npz from Natural Earth, as the npm package world-atlas 2.0.2 carries it.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python packaging/convert_basemap.py package
"""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Line = NDArray[np.float64]

TARGET = Path(__file__).resolve().parent.parent / "resources" / "basemap" / "world.npz"
SOURCES = {"": "countries-50m.json", "_coarse": "countries-110m.json"}


def rings_of(collection: dict[str, Any]) -> list[list[int]]:
    """Each ring as its arcs. In TopoJSON, ~n is arc n run backwards."""
    polygons: list[list[list[int]]] = []
    for shape in collection["geometries"]:
        polygons += shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]
    return [ring for polygon in polygons for ring in polygon]


def unwrapped(line: Line) -> Line:
    return np.column_stack([np.unwrap(line[:, 0], period=360), line[:, 1]])


def closed(ring: Line) -> Line:
    """Antarctica goes once round the globe, and is closed by way of the pole."""
    if abs(ring[-1, 0] - ring[0, 0]) < 180:
        return ring
    return np.concatenate([ring, [[ring[-1, 0], -90], [ring[0, 0], -90]], ring[:1]])


def layers(topology: dict[str, Any]) -> dict[str, list[Line]]:
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    coast = [
        unwrapped(np.concatenate([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring]))
        for ring in rings_of(topology["objects"]["land"])
    ]
    # The source outlines the pole itself, which is no coast.
    coast = [ring for ring in coast if ring[:, 1].max() > -89]
    uses = Counter(max(arc, ~arc) for ring in rings_of(topology["objects"]["countries"]) for arc in ring)
    borders = [unwrapped(arcs[arc]) for arc, count in sorted(uses.items()) if count > 1]
    return {"land": [closed(ring) for ring in coast], "coast": coast, "borders": borders}


def main(folder: Path) -> None:
    stored: dict[str, Any] = {}
    for suffix, name in SOURCES.items():
        for layer, lines in layers(json.loads((folder / name).read_text(encoding="utf-8"))).items():
            # Steps in thousandths of a degree pack far better than positions.
            points = np.rint(np.concatenate(lines) * 1000).astype(np.int32)
            stored[f"{layer}{suffix}_steps"] = np.diff(points, axis=0, prepend=np.zeros((1, 2), np.int32))
            stored[f"{layer}{suffix}_lengths"] = np.array([len(line) for line in lines], np.int32)
    np.savez_compressed(TARGET, **stored)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
