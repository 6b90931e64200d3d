"""The potential on the wall of one pit, by linear boundary elements. Points are complex numbers, in um."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Points = NDArray[np.complex128]

# Takes phi to dphi/dn in V/um, and to its derivative by phi.
WallLaw = Callable[[Array], tuple[Array, Array]]


def graded(start: complex, end: complex, count: int, power: float) -> Points:
    """The points after `start` up to `end`, crowded towards the start."""
    return start + (end - start) * np.linspace(0, 1, count + 1, dtype=np.complex128)[1:] ** power


def layers(nodes: Points, sources: Points, wall: slice) -> tuple[Array, Array]:
    """For each source and node, the integrals of its hat function times d(angle), and on the wall times ln r ds."""
    edges = np.diff(nodes)
    w = (sources[:, None] - nodes[:-1]) / edges
    at_start, at_end = sources[:, None] == nodes[:-1], sources[:, None] == nodes[1:]
    w[at_start], w[at_end] = 0, 1
    near, far = np.where(at_start, 1, -w), np.where(at_end, 1, 1 - w)
    whole = np.where(at_start | at_end, 0, np.log(far / near))
    double = np.zeros((len(sources), len(nodes)))
    double[:, 1:] = (w * whole).imag
    double[:, :-1] += ((1 - w) * whole).imag

    # The integrals of ln|t - w| and t ln|t - w| over 0 < t < 1.
    faces = slice(wall.start, wall.stop - 1)
    w, whole, length = w[:, faces], whole[:, faces], np.abs(edges[faces])
    log = np.log(np.abs(far[:, faces]) * length)
    mean = log - 1 - (w * whole).real
    moment = (log - 0.5 - (w + w * w * whole).real) / 2
    single = np.zeros((len(sources), wall.stop - wall.start))
    single[:, 1:] = length * moment
    single[:, :-1] += length * (mean - moment)
    return double, single


def wall_potential(wall: Points, width: float, height: float, law: WallLaw, guess: Array) -> Array:
    """phi at the markers of a wall, which runs from its left mouth to its right one."""
    count = len(wall) // 5
    left, right = (np.concatenate([graded(mouth, x, count, 3), graded(x, x + 1j * height, count // 2, 1)])
                   for mouth, x in ((wall[0], -width / 2), (wall[-1], width / 2)))
    nodes = np.concatenate([left[::-1], wall, right])
    on_wall = slice(len(left) - 1, len(left) - 1 + len(wall))

    # Green's identity. An image of each source above the top holds phi = 0 there, also at the two end nodes.
    sources = nodes[1:-1]
    double, single = (direct - image for direct, image in zip(*(
        layers(nodes, points, slice(on_wall.start + 1, on_wall.stop + 1))
        for points in (sources, sources.conj() + 2j * height))))
    edges = np.diff(nodes)
    interior_angles = np.pi - np.angle(edges[1:] / edges[:-1])
    response = -np.linalg.solve(np.diag(interior_angles) - double[:, 1:-1], single)[on_wall]

    phi = guess.copy()
    for _ in range(100):
        flux, slope = law(phi)
        change = np.linalg.solve(np.eye(len(wall)) - response * slope, response @ flux - phi)
        phi += change
        if np.abs(change).max() < 1e-9:
            return phi
    raise ArithmeticError("Newton's method finds no potential.")
