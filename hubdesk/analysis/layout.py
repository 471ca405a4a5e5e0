"""Positions for sites that have only distances."""

import numpy as np

from hubdesk.model.arrays import Floats
from hubdesk.model.geometry import planar_distances

_MOST_ANCHORS = 200
_REFINING_STEPS = 60


def layout_from_distances(distances: Floats) -> Floats:
    """Points whose straight-line distances come close to these, by multidimensional scaling.

    A large network is scaled on some anchor sites, and the others are placed by their distances to those.
    """
    size = len(distances)
    scale = float(distances.max(initial=0))
    if size < 2 or scale == 0:
        return np.column_stack([np.arange(size, dtype=float), np.zeros(size)])
    anchors = np.unique(np.linspace(0, size - 1, min(size, _MOST_ANCHORS)).astype(int))
    apart = (distances[:, anchors] + distances[anchors].T) / (2 * scale)
    apart[anchors, np.arange(len(anchors))] = 0
    squares = apart**2
    centred = -0.5 * (
        squares - squares[anchors].mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares[anchors].mean()
    )
    spreads, axes = np.linalg.eigh(centred[anchors])
    spreads, axes = spreads[:-3:-1], axes[:, :-3:-1]
    points = centred @ axes / np.sqrt(np.where(spreads > 1e-9 * spreads[0], spreads, np.inf))
    if len(anchors) == size:
        points = _refined(points, apart)
    # The sign of an axis is arbitrary, and would otherwise flip the picture after a small edit.
    return points * np.where(points[0] < 0, -scale, scale)


def _refined(points: Floats, apart: Floats) -> Floats:
    """Stress majorisation, which fits distances that are not straight lines better."""
    for _ in range(_REFINING_STEPS):
        now = planar_distances(points, points)
        pull = np.divide(apart, now, out=np.zeros_like(now), where=now > 1e-12)
        points = (pull.sum(axis=1, keepdims=True) * points - pull @ points) / len(points)
    return points
