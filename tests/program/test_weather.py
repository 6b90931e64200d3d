"""Films from humid air, porous covers, remote cathodes, and other things that a month of service needs."""
import math

from harness import ROOT, ProgramTest
from space import SPACE

F = 96485
COARSE = {"Mesh/Faces per pit": 16, "Output/Fields": "false"}
STEEL = {**COARSE, "Control/Mode": "free", "Kinetics/Exchange current density": 1, "Kinetics/Tafel slope": 0.06,
         "Kinetics/Corrosion potential": -0.6, "Metal/Charge number": 2}

# A uniform metal that takes all the oxygen which comes through its film.
STARVED = {**STEEL, "Surface/Bare": "true", "Cathode/Wall factor": 1, "Cathode/Exchange current density": 1,
           "Oxygen/Concentration": 0.258, "Weather/Salt load": 10, "Weather/File": "weather.csv",
           "Weather/Repeat": "true", "Time/End time": 600, "Output/Interval": 5}


class Weather(ProgramTest):
    def test_a_film_corrodes_only_while_it_is_wet(self):
        self.write("weather.csv", "time,humidity\n0,60\n100,95\n200,60\n")
        for more, size in ({}, "area_um2"), ({**SPACE, "Mesh/Faces per pit": 8}, "volume_um3"):
            rows = self.simulate({**STARVED, **more}).table("statistics")
            for before, row in zip(rows, rows[1:]):
                self.assertEqual(row["current"] > 0, row["humidity_percent"] > 75.3, row)
                if before["current"] == row["current"] == 0:
                    self.assert_within(1e-6, row[size], before[size])

            # The current is known at every output, and goes on straight to where the salt gets dry.
            wet = [row for row in rows if row["current"] > 0 and row["time_s"] < 200]
            edge = wet[0]["time_s"] - (75.29 - 60) / 0.35
            charge = sum(2.5 * (a["current"] + b["current"]) for a, b in zip(wet, wet[1:]))
            charge += 2 * edge * wet[0]["current"]
            self.assert_within(1.5, rows[-1]["charge"], 3 * charge)

    def test_the_film_of_a_salt_load_and_its_oxygen(self):
        """COMSOL's example has 11.9 um for 1 g/m^2 at 95%. That is 1.44 mol/l, which holds 0.61 of the oxygen by
        Schumpe's constants, and is 1.14 times as viscous as water."""
        self.write("weather.csv", "time,humidity\n0,95\n1,95\n")
        row = self.simulate({**STARVED, "Time/End time": 5}).table("statistics")[-1]
        self.assert_within(1, row["film_thickness_um"], 119)
        self.assert_within(3, row["current"] / 40e-6, 4 * F * 2e-9 / 1.14 * 0.258 * 0.61 / 119e-6)

    def test_a_film_keeps_its_metal_as_it_swells_and_dries(self):
        self.write("weather.csv", "time,humidity\n0,90\n50,25\n100,90\n100,70\n150,90\n")
        rows = self.simulate({**STARVED, "Weather/Salt": "magnesium chloride", "Transport/Model": "species",
                              "Transport/Transient": "true", "Time/End time": 200, "Output/Interval": 25,
                              "Mesh/Faces per pit": 8}).table("statistics")
        self.assertEqual(rows[2]["current"], 0)
        for row in rows[1:]:
            self.assert_within(0.5, row["metal_in_solution_mol"], row["charge"] / (2 * F))

    def test_a_thin_film_has_long_cells(self):
        settings = {**STEEL, "Domain/Geometry": "axisymmetric", "Domain/Width": "20 mm", "Domain/Height": 5,
                    "Pits/List": "0, 100, 50", "Cathode/Exchange current density": 1e-7, "Time/End time": 1,
                    "Output/Interval": 1, "Mesh/Faces per pit": 40}
        square, flat = (self.simulate({**settings, "Domain/Top": top}).table("statistics")[-1]
                        for top in ("bulk", "air"))
        self.assert_within(0.5, flat["current"], square["current"])
        self.assertLess(flat["cells"], square["cells"] / 4)

    def test_the_conductivity_follows_a_table(self):
        self.write("weather.csv", "time,conductivity (S/m)\n0,0.5\n2,0.5\n2,4\n10,4\n")
        settings = {"Time/End time": 4, "Output/Interval": 2, "Output/Fields": "false"}
        rows = self.simulate({**settings, "Weather/File": "weather.csv"}).table("statistics")
        poor = self.simulate({**settings, "Electrolyte/Conductivity": 0.5}).table("statistics")
        self.assert_rows_within(0.5, rows[:2], poor[:2])
        self.assertGreater(rows[2]["current"], 1.5 * poor[2]["current"])


class Service(ProgramTest):
    def test_a_porous_cover_is_a_length_of_solution(self):
        """Under a salt film, a shallow wall that fills the box goes by the whole path to the bulk."""
        settings = {**COARSE, "Domain/Width": 10, "Domain/Height": 10, "Pits/List": "0, 20, 2", "Cover/Porous path": 88,
                    "Kinetics/Applied potential": 0.1, "Electrolyte/Conductivity": 1000, "Transport/Model": "diffusion",
                    "Time/End time": 1e-3, "Output/Interval": 1e-3}
        solid = {**SPACE, "Pits/List": "", "Pits/Ellipsoids": "0, 0, 20, 20, 2"}
        for more, area in ({}, 1e-5), (solid, 1e-10):
            row = self.simulate({**settings, **more}).table("statistics")[0]
            self.assert_within(1, row["current"] / area, 2.19 * F * 8.5e-10 * 5100 / (1 - 5.1 / 143) / 100e-6)

    def test_a_remote_cathode_adds_its_area(self):
        settings = {**STEEL, "Domain/Geometry": "axisymmetric", "Cathode/Exchange current density": 1,
                    "Time/End time": 1, "Oxygen/Concentration": 0.25, "Cathode/Remote area": 99, "Domain/Width": 400,
                    "Domain/Height": 500, "Mesh/Faces per pit": 60}
        for more in ({}, {"Transport/Model": "species"}):
            row = self.simulate({**settings, **more}).table("statistics")[0]
            self.assert_within(0.5, row["current"], 100 * math.pi * 200e-6**2 * 4 * F * 2e-9 * 0.25 / 500e-6)

    def test_outputs_spaced_by_logarithms(self):
        results = self.simulate({**COARSE, "Time/End time": 20, "Output/Interval": 0.01, "Output/Times per decade": 2})
        for time, expected in zip(results.column("time_s"), [0, *(10**(k / 2 - 2) for k in range(7)), 20], strict=True):
            self.assert_within(1e-6, time, expected)

    def test_both_models_of_ions_agree_in_a_strong_solution(self):
        pencil = ROOT / "prm" / "examples" / "pencil-electrode.prm"
        settings = {"Electrolyte/Solution": "strong", "Metal/Composition": "Fe 72; Cr 18; Ni 10", "Domain/Height": 20,
                    "Time/End time": 1e-3, "Kinetics/Greatest current density": 1e6, "Mesh/Faces per pit": 40}
        table, solved = (self.simulate({**settings, "Transport/Model": model}, case=pencil).column("current")[0]
                         for model in ("migration", "species"))
        self.assert_within(1, solved, table)


def largest(allows, low, high, halvings):
    for _ in range(halvings):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if allows(middle) else (low, middle)
    return math.sqrt(low * high)


class ChenAndKelly(ProgramTest):
    """The largest hemisphere that a film's cathode can keep at the critical concentration. As in their bound (J.
    Electrochem. Soc. 157, C69, 2010), the film carries the metal away from the mouth."""

    CONDUCTIVITY, FILM, CRITICAL, PASSIVE = 10, 30e-6, 2500, 1e-3
    OXYGEN_LIMIT = 4 * F * 2e-9 * 0.1 / FILM

    def cathode(self, potential):
        return 1 / (1 / (1e-7 * 10**((0.75 - potential) / 0.14)) + 1 / self.OXYGEN_LIMIT)

    def can_give(self, current, radius, mouth):
        """Whether their ideal cathode gives this current to a mouth at this potential."""
        span = 0.75 - 0.14 * math.log10(self.PASSIVE / 1e-7) - mouth
        mean = sum(self.cathode(mouth + span * (k + 0.5) / 1000) - self.PASSIVE for k in range(1000)) / 1000
        return math.log(current) <= (4 * math.pi * self.CONDUCTIVITY * self.FILM * span / current
                                     + math.log(math.pi * math.e * radius**2 * mean))

    def bound_allows(self, radius):
        needed = 3 * 2.19 * F * 8.5e-10 * self.CRITICAL * radius
        return self.can_give(needed, radius, -0.4 + 0.06 * math.log10(needed / (2 * math.pi * radius**2) / 100))

    def stays_active(self, radius):
        self.simulate({"Domain/Geometry": "axisymmetric", "Domain/Width": "40 mm", "Domain/Height": 1e6 * self.FILM,
                       "Pits/List": f"0, {2e6 * radius}, {1e6 * radius}", "Electrolyte/Conductivity": self.CONDUCTIVITY,
                       "Control/Mode": "free", "Kinetics/Exchange current density": 100, "Kinetics/Tafel slope": 0.06,
                       "Kinetics/Corrosion potential": -0.4, "Cathode/Exchange current density": 1e-7,
                       "Cathode/Equilibrium potential": 0.75, "Cathode/Tafel slope": 0.14, "Oxygen/Concentration": 0.1,
                       "Transport/Model": "diffusion", "Time/End time": 1e-6, "Output/Interval": 1e-6, **COARSE})
        return max(self.output.column("concentration_mol_m3", "front")) >= self.CRITICAL

    def test_the_largest_pit_and_its_current_are_within_the_bound(self):
        radius = largest(self.stays_active, 25e-6, 400e-6, 7)
        bound = largest(self.bound_allows, 25e-6, 400e-6, 20)
        row = self.output.table("statistics")[0]
        rim = [marker for marker in self.output.table("front") if marker["pit"] == 0][0]
        mouth = row["applied_potential_V"] - rim["potential_V"]
        capacity = largest(lambda current: self.can_give(current, radius, mouth), 1e-6, 1e-2, 30)
        self.assertTrue(26e-6 < radius < bound)
        self.assertLess(row["current"], capacity)

        # Their cathode is an ideal one. The true one follows from Ohm's law along the film, from its edge inwards.
        potential, current = row["applied_potential_V"] - self.output.table("front")[-1]["potential_V"], 0
        step = math.log(0.02 / radius) / 20000
        for k in range(20000):
            current += 2 * math.pi * (0.02 * math.exp(-(k + 0.5) * step))**2 * step * self.cathode(potential)
            potential -= current * step / (2 * math.pi * self.CONDUCTIVITY * self.FILM)
        self.assert_within(2, row["current"], current)
