"""Every case file that comes with the program is valid, and every example runs."""
from harness import ROOT, ProgramTest

# Settings that shorten an example, by its name.
SHORTER = {"competing-pits": {"Time/End time": 600}, "faceted-pits-3d": {"Time/End time": 10},
           "gumbel-study": {"Study/Pits/Seed": "1..3"}, "lacy-cover": {"Time/End time": 0.2},
           "humidity-cycles": {"Time/End time": "2 d"}, "open-circuit-pit": {"Time/End time": 30},
           "pits-under-film": {"Pits/Count": 2, "Domain/Width": 200, "Time/End time": 1},
           "corrosion-fatigue": {"Time/End time": "1 d"}, "pitted-spar": {"Mesh/Faces per pit": 16},
           "scratch-under-film": {"Time/End time": 10, "Mesh/Faces per pit": 12}}


def case_files(folder):
    """Leaves out the stored parameters of any runs that were made there."""
    return sorted(case for case in folder.rglob("*.prm") if case.name != "parameters.prm")


class Examples(ProgramTest):
    def test_every_file_is_valid_with_no_warning(self):
        cases = [case for case in case_files(ROOT / "prm") if case.parent.name != "presets"]
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(str(case.relative_to(ROOT))):
                text = self.call(case, "--validate").stdout
                self.assertTrue(text.startswith(f"{case} is valid."), text)

    def test_the_preview_of_a_film_has_about_the_current_of_its_run(self):
        case = ROOT / "prm" / "examples" / "humidity-cycles.prm"
        expected = float(self.call(case, "--validate").stdout.partition("starting current   about")[2].split()[0])
        found = self.simulate({"Time/End time": 0}, case=case).column("current")[0]
        self.assertLess(max(expected / found, found / expected), 3)

    def test_every_preset_of_a_metal_corrodes_in_sea_water(self):
        water = ROOT / "prm" / "presets" / "sea-water.prm"
        for metal in sorted(set(case_files(water.parent)) - {water}):
            with self.subTest(metal.stem):
                case = self.write("case.prm", f"include {metal}\ninclude {water}\n")
                settings = {"Domain/Height": 500, "Mesh/Faces per pit": 12, "Transport/Critical concentration": 0,
                            "Time/End time": 1e4, "Output/Interval": 1e4}
                self.assertGreater(self.simulate(settings, case=case).column("current")[-1], 0)
                self.assertEqual(self.output.summary()["warnings"], [])

    def test_every_example_runs(self):
        cases = case_files(ROOT / "prm" / "examples")
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(case.stem):
                results = self.simulate(SHORTER.get(case.stem), case=case, into=case.stem)
                self.assertTrue((results.folder / "report.html").is_file())
                runs = results.table("study") if (results.folder / "study.csv").exists() else [results.summary()]
                for run in runs:
                    self.assertEqual(run["status"], "finished")
                    if "converged" in run:
                        self.assertEqual(run["findings"], [])
                    elif "3d" not in case.read_text():
                        self.assertGreaterEqual(run["worst_scaled_jacobian"], 0.2)
