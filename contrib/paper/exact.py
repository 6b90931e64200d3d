"""The pit at infinite conductivity, where the speed of the wall depends only on its normal."""

from typing import NamedTuple

import numpy as np

from runs import Array

Direction = tuple[int, int, int]


class Shape(NamedTuple):
    depth_um: float
    width_um: float
    area_um2: float


def crystal_axes(zone_axis: Direction, x_direction: Direction) -> Array:
    """The directions of x and y in the crystal, as rows."""
    along_x = np.array(x_direction) / np.linalg.norm(x_direction)
    return np.array([along_x, np.cross(np.array(zone_axis) / np.linalg.norm(zone_axis), along_x)])


def facet_angles(axes: Array) -> Array:
    """The downward normals that are equally near to two <001> axes. The speed has its kinks among them."""
    x, y = axes @ np.array([[1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]]).T
    return np.asarray(np.arctan2(x, -y) % np.pi - np.pi)


def corrosion_potential(angles: Array, axes: Array) -> Array:
    normals = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes
    return np.asarray(-0.2297 - 0.054 * (1 - np.abs(normals).max(axis=1)))


def speed(potential: Array) -> Array:
    """In um/s, for a corrosion potential in V, with the default kinetics."""
    exponent = 2.19 * 96485 * (potential + 0.65 * (-0.14 - potential)) / (8.315 * 298.15)
    return np.asarray(1e6 * 4e4 / 143000 * np.exp(exponent))


def shape(crystal: tuple[Direction, Direction] | None, radius: float = 5, time: float = 120) -> Shape:
    """The points x with x . n <= radius + V(n) time, for every n that points sideways or down."""
    angles = np.linspace(-np.pi, 0, 3601)
    potential = np.full(len(angles), -0.24)
    if crystal:
        axes = crystal_axes(*crystal)
        angles = np.union1d(angles, facet_angles(axes))
        potential = corrosion_potential(angles, axes)
    reach = radius + speed(potential) * time

    # Along each ray from the centre, the wall is the nearest of these lines. The scan is repeated between
    # the neighbours of the best ray, because the deepest point may be a sharp tip.
    def wall(rays: Array) -> Array:
        return np.array([1 / np.max(np.cos(angles - ray) / reach) for ray in rays])

    radii = wall(angles)
    deepest = np.argmin(radii * np.sin(angles))
    near_tip = np.linspace(angles[deepest - 1], angles[deepest + 1], 201)
    squares = radii**2
    return Shape(
        depth_um=float(np.max(-wall(near_tip) * np.sin(near_tip))),
        width_um=float(radii[0] + radii[-1]),
        area_um2=float(np.sum((squares[:-1] + squares[1:]) * np.diff(angles)) / 4),
    )
