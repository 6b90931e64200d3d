"""The output directory, as other programs read it, and what the terminal shows."""
import contextlib
import math
import os
import pty
import unittest

from harness import FREE_SPEED, NO_DROP, QUICK, ProgramTest, contents

try:
    import pandas
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
    from vtkmodules.vtkIOXMLParser import vtkXMLDataParser
except ImportError:
    pandas = None


def read_collection(path):
    """The times and grids of a .pvd file. Its reader is part of ParaView, and does this with the same classes."""
    parser = vtkXMLDataParser()
    parser.SetFileName(str(path))
    assert parser.Parse() == 1 and parser.GetRootElement().GetAttribute("type") == "Collection"
    collection = parser.GetRootElement().FindNestedElementWithName("Collection")
    for index in range(collection.GetNumberOfNestedElements()):
        entry = collection.GetNestedElement(index)
        reader = vtkXMLGenericDataObjectReader()
        reader.SetFileName(str(path.parent / entry.GetAttribute("file")))
        sizes = vtkCellSizeFilter()
        sizes.SetInputConnection(reader.GetOutputPort())
        sizes.Update()
        yield float(entry.GetAttribute("timestep")), sizes.GetOutput()


@unittest.skipUnless(pandas, "needs pandas and VTK")
class Readers(ProgramTest):
    def test_vtk_reads_the_moved_mesh_and_the_potential(self):
        for ranks in (1, 2):
            with self.subTest(ranks=ranks):
                results = self.simulate({"Time/End time": 20, "Output/Interval": 10}, ranks=ranks)
                grids = list(read_collection(results.folder / "solution.pvd"))
                self.assertEqual([time for time, _ in grids], [0, 10, 20])
                for (_, grid), row in zip(grids, results.table("statistics")):
                    self.assertEqual(grid.GetNumberOfCells(), row["cells"])
                    area = vtk_to_numpy(grid.GetCellData().GetArray("Area")).sum()
                    self.assert_within(0.5, area - 40 * 20, row["area_um2"])
                    y = vtk_to_numpy(grid.GetPoints().GetData())[:, 1]
                    self.assert_within(0.5, -y.min(), row["depth_um"])

                    # All the current leaves through the top, so the mean potential at any height above the
                    # surface is that of a uniform field. That at y = 0 lies between the extremes.
                    potential = vtk_to_numpy(grid.GetPointData().GetArray("potential"))
                    self.assertLess(abs(potential[y > 19.9999]).max(), 1e-9)
                    on_surface = potential[abs(y) < 1e-5]
                    self.assertTrue(on_surface.min() < row["current"] * 20 / (40 * 4) < potential.max())

    def test_pandas_reads_the_tables(self):
        self.simulate({**NO_DROP, "Pits/List": "-6, 10, 5; 6, 10, 5", "Time/End time": 20, "Output/Interval": 10})
        statistics, pits, front, events, smoothing = (
            pandas.read_csv(self.output.folder / f"{name}.csv")
            for name in ("statistics", "pits", "front", "events", "smoothing"))
        self.assertEqual(list(statistics.columns[:9]), ["time_s", "depth_um", "width_um", "area_um2", "current",
                                                        "pits", "cells", "min_scaled_jacobian", "rebuilds"])
        self.assertEqual(list(front.columns[:3]), ["time_s", "x_um", "y_um"])
        for table in (statistics, pits, front[["time_s", "x_um", "y_um"]], smoothing):
            self.assertEqual(list(table.select_dtypes("number").columns), list(table.columns))
        self.assertFalse(statistics.isna().any(axis=None))

        self.assertEqual(list(pits.pit), [1, 2, 1, 2, 1])
        for area, total in zip(pits.groupby("time_s").area_um2.sum(), statistics.area_um2):
            self.assert_within(1e-6, area, total)
        for marker in front[front.y_um < 0].itertuples():
            self.assert_within(0.2, math.hypot(abs(marker.x_um) - 6, marker.y_um), 5 + FREE_SPEED * marker.time_s)
        (merge,) = events[events.event == "merge"].itertuples()
        self.assert_within(1, merge.time_s, 1 / FREE_SPEED)
        self.assertEqual((merge.pit, merge.joined), (1, 2))


class Directory(ProgramTest):
    def test_earlier_results_are_set_aside(self):
        self.simulate(QUICK)
        first = {name: data for name, data in contents(self.output.folder).items() if name.name[0] != "."}
        notes = self.write("output/notes.txt", "mine")
        job = self.call(self.empty, settings={**QUICK, "Time/End time": 5})
        self.assertIn("previous-1", job.stdout)
        self.assertEqual(contents(self.output.folder / "previous-1"), first)
        self.assertEqual(notes.read_text(), "mine")
        self.assert_each_time_once(self.output, [0, 5])

    def test_the_stored_parameters_give_the_same_results(self):
        table = self.write("pits.txt", "centre,width,depth\n-12,6,4\n")
        self.simulate({**QUICK, "Pits/File": table.name, "Pits/Count": 1, "Pits/Seed": 5,
                       "Electrolyte/Conductivity": "33.3333333 mS/cm", "Electrolyte/Temperature": "31 degC"})
        again = self.simulate(case="output/parameters.prm", into="again")
        for name in ("statistics", "pits", "front"):
            self.assertEqual(again.table(name), self.output.table(name))

    def test_fields_can_be_left_out(self):
        self.simulate({**QUICK, "Output/Fields": "false"})
        self.assertEqual(list(self.output.folder.rglob("*vtu")), [])
        self.assertEqual(self.output.column("time_s"), [0, 5, 10])
        self.assertTrue((self.output.folder / "report.html").is_file())


class Screen(ProgramTest):
    def test_a_terminal_gets_a_bar_with_the_time_left(self):
        screen, terminal = pty.openpty()
        job = self.start(self.empty, settings=QUICK, stdout=terminal, env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        shown = b""

        # Linux reports the end of a terminal's output as an error.
        with open(screen, "rb", buffering=0) as stream, contextlib.suppress(OSError):
            while piece := stream.read(4096):
                shown += piece
        self.finish(job)
        self.assertRegex(shown.decode(), r"\r\x1b\[K\[#+\.+\] \d+%, [^\r]* left")
        self.assertNotRegex((self.output.folder / "log.txt").read_bytes(), rb"[\r\x1b]|\[#")

    def test_a_batch_log_gets_plain_lines_once(self):
        for ranks in (1, 2):
            with self.subTest(ranks=ranks):
                text = self.call(self.empty, settings=QUICK, ranks=ranks, env={**os.environ, "TERM": "xterm"}).stdout
                self.assertNotRegex(text, r"\x1b|\[#")
                self.assertEqual(text.count("t = 5 s:"), 1)
                self.assertRegex(text, r"Phase +Calls +Seconds")
                self.assertEqual((self.output.folder / "log.txt").read_text(), text)
