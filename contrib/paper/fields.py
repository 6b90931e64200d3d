"""Reads the moved mesh and its fields from a run's .vtu files."""

from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from runs import Array, Run


@dataclass(frozen=True)
class Fields:
    points: Array  # x and y in um
    cells: NDArray[np.int64]  # four points each, in order round the cell
    potential: Array  # V
    monitor: Array

    def edges(self) -> Array:
        """The two ends of each edge. An edge of two cells comes once, so that all are drawn alike."""
        ends = self.points[np.stack([self.cells, np.roll(self.cells, 1, axis=1)], axis=2).reshape(-1, 2)]
        _, first = np.unique(ends.sum(axis=1).round(4), axis=0, return_index=True)
        return np.asarray(ends[first])

    def triangles(self) -> NDArray[np.int64]:
        return np.vstack([self.cells[:, [0, 1, 2]], self.cells[:, [0, 2, 3]]])


def read_fields(run: Run, time: float) -> Fields:
    entries = ElementTree.parse(run.directory / "solution.pvd").iter("DataSet")
    files = {float(entry.attrib["timestep"]): entry.attrib["file"] for entry in entries}
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(run.directory / files[time]))
    reader.Update()
    grid = reader.GetOutput()
    return Fields(
        points=vtk_to_numpy(grid.GetPoints().GetData())[:, :2].astype(float),
        cells=vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 4),
        potential=vtk_to_numpy(grid.GetPointData().GetArray("potential")).astype(float),
        monitor=vtk_to_numpy(grid.GetPointData().GetArray("monitor")).astype(float),
    )
