#include <pitfront/input/brine.h>
#include <pitfront/input/text/text.h>

#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_electrolyte(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys electrolyte(keys, "Electrolyte", &Parameters::electrolyte);
      const auto migrates = [](const Parameters &p) { return p.transport.migrates(); };
      electrolyte
          .add("Conductivity", &ElectrolyteSettings::conductivity,
               real(quantities::conductivity, {1e-6, 1e12}),
               "The conductivity sigma of the solution. The default is inferred: the paper gives none.")
          .only("without migration, in an ideal solution",
                [=](const Parameters &p) { return !migrates(p) && !p.has_strong_solution(); });
      electrolyte.add("Temperature", &ElectrolyteSettings::temperature,
                      real(quantities::temperature, {150, 2000}),
                      "The temperature T in the rate law. Write degC after a value in Celsius.");
      electrolyte
          .add("Salt concentration", &ElectrolyteSettings::salt_concentration,
               real(quantities::concentration, {1e-2, 1e4}),
               "The concentration of sodium chloride in the bulk solution.")
          .only("with migration, species or a strong solution, and without a Weather/Salt load",
                [=](const Parameters &p)
                { return (migrates(p) || p.electrolyte.is_strong) && !p.weather.salt_load; })
          .addition();
      electrolyte.add("pH", &ElectrolyteSettings::ph, ph(), "The pH of the bulk solution.")
          .only("with migration and a Metal/Composition, with species, or with Hydrogen",
                [=](const Parameters &p) {
                  return (migrates(p) && (!p.metal.composition.empty() || p.is_coupled())) ||
                         p.hydrogen.exists();
                })
          .addition();
      electrolyte
          .add("Solution", &ElectrolyteSettings::is_strong, choice<bool>({"ideal", "strong"}),
               "In a strong solution, the conductivity, the mobilities of the ions and the oxygen follow the "
               "measured properties of brine. A film from Weather/Salt load is always strong.")
          .only("without a Weather/Salt load", [](const Parameters &p) { return !p.weather.salt_load; })
          .addition();
    }

    void check_electrolyte(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const double temperature = p.electrolyte.temperature;
      if (!p.has_strong_solution() || !draft.is_sound({"Electrolyte/"}))
        return;
      if (temperature < 273.15 || temperature > 373.15)
        draft.mistake({"Electrolyte/Temperature"}, "the properties of brine are known from 0 to 100 degC");
      else if (const double most = brine::saturation_concentration(brine::Salt::sodium_chloride, temperature);
               !p.weather.salt_load && p.electrolyte.salt_concentration > 1.02 * most)
        draft.mistake({"Electrolyte/Salt concentration"},
                      "sodium chloride is saturated at " + rounded(most) + " mol/m^3");
    }
  } // namespace

  const Section sections::electrolyte = {declare_electrolyte, nullptr, check_electrolyte};
} // namespace pitfront
