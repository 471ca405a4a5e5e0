"""Distances between coordinates."""

import numpy as np

from hubdesk.model.arrays import Floats

EARTH_RADIUS_KM = 6371.0088


def planar_distances(origins: Floats, destinations: Floats) -> Floats:
    return np.hypot(origins[:, None, 0] - destinations[:, 0], origins[:, None, 1] - destinations[:, 1])


def great_circle_distances(origins: Floats, destinations: Floats) -> Floats:
    """Kilometres between rows of (longitude, latitude) in degrees, by the haversine formula."""
    lon_from, lat_from = np.radians(origins).T[:, :, None]
    lon_to, lat_to = np.radians(destinations).T
    haversine = (
        np.sin((lat_to - lat_from) / 2) ** 2 + np.cos(lat_from) * np.cos(lat_to) * np.sin((lon_to - lon_from) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def distances_between(origins: Floats, destinations: Floats, geographic: bool) -> Floats:
    return (great_circle_distances if geographic else planar_distances)(origins, destinations)
