"""Outlines in the plane of two parameters, through a given centre."""

import numpy as np

from ..core._checks import Floats
from ..tolerance import Device
from ..tolerance._covariance import root_of
from ._display import contour_points

_CIRCLE = np.array([f(np.linspace(0, 2 * np.pi, 72, endpoint=False)) for f in (np.cos, np.sin)])


def linear_region(device: Device, rest: Floats, pair: list[int], reach: float) -> Floats:
    """The corners, shape (2, n), of a square that each face has clipped.

    ``rest`` holds the other parameters' changes, and zeros for the pair.
    """
    faces = device._faces
    corners = reach * np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
    for normal, room in zip(faces.normals[:, pair], faces.room - faces.normals @ rest, strict=True):
        beyond, kept = corners @ normal - room, []
        for here in range(len(corners)):
            before = here - 1
            if (beyond[before] > 0) != (beyond[here] > 0):
                share = beyond[before] / (beyond[before] - beyond[here])
                kept.append(corners[before] + share * (corners[here] - corners[before]))
            if beyond[here] <= 0:
                kept.append(corners[here])
        corners = np.reshape(kept, (-1, 2))
    return corners.T


def true_boundary(device: Device, rest: Floats, pair: list[int], reach: float, size: int) -> Floats:
    """Points, shape (2, n), where the first limit is reached. NaN separates the pieces."""
    grid = np.linspace(-reach, reach, size)
    logs = np.tile(rest[:, None], size * size)
    logs[pair] = np.reshape(np.meshgrid(grid, grid), (2, -1))
    # The view reaches far beyond any real part, where a function may well be undefined.
    results = device._function(device.nominal[:, None] * np.exp(logs), check_nan=False)
    faces = device._faces
    limits = device.limits[faces.outputs, faces.is_high.astype(int)]
    lengths = np.linalg.norm(faces.normals, axis=1)
    scales = np.where(faces.is_high, 1, -1) / np.where(lengths > 0, lengths, 1)
    beyond = (scales[:, None] * (results[faces.outputs] - limits[:, None])).max(axis=0)
    return np.array(contour_points(grid, grid, beyond.reshape(size, size), 0.0))


def ellipse(matrix: Floats, centre: Floats, pair: list[int], chi2: float, reach: float) -> Floats:
    """The ellipsoid's slice through its centre, shape (2, n)."""
    others = [index for index in range(len(matrix)) if index not in pair]
    link = matrix[np.ix_(pair, others)]
    sliced = (
        matrix[np.ix_(pair, pair)] - link @ np.linalg.pinv(matrix[np.ix_(others, others)]) @ link.T
    )
    sliced[np.diag_indices(2)] = np.diag(sliced).clip(0)
    root = root_of(sliced)
    radius = min(np.sqrt(chi2), 10 * reach / max(np.abs(root).max(initial=0), 1e-300))
    return centre[pair, None] + radius * root @ _CIRCLE[: root.shape[1]]
