#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_gases(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys oxygen(keys, "Oxygen", &Parameters::oxygen);
      oxygen
          .add("Concentration", &OxygenSettings::concentration,
               or_word("none", real(quantities::concentration, {1e-9, 1e3})),
               "The oxygen at the top of the box; water under air holds about 0.25 mol/m^3. With it, oxygen "
               "diffuses to the metal, and the law of Cathode is multiplied by the part that is left there.")
          .addition();
      oxygen
          .add("Diffusivity", &OxygenSettings::diffusivity, real(quantities::diffusivity, {1e-14, 1e-3}),
               "The diffusivity of oxygen.")
          .only("with an Oxygen/Concentration",
                [](const Parameters &p) { return p.oxygen.concentration.has_value(); })
          .addition();

      SectionKeys hydrogen(keys, "Hydrogen", &Parameters::hydrogen);
      const Format<double> exchange = real(quantities::current_density, {0, 1e12});
      hydrogen
          .add("Acid exchange current density", &HydrogenSettings::acid_exchange_current_density, exchange,
               "Hydrogen forms on all wet metal at (i_acid c_H + i_water) 10^(-(E - Eeq) / slope), with c_H "
               "in mol/l. This is i_acid.")
          .addition();
      hydrogen
          .add("Water exchange current density", &HydrogenSettings::water_exchange_current_density, exchange,
               "The part i_water of that law, which needs no acid.")
          .addition();
      const auto add = [&](auto... arguments)
      {
        hydrogen.add(arguments...)
            .only("with an exchange current density of Hydrogen",
                  [](const Parameters &p) { return p.hydrogen.exists(); })
            .addition();
      };
      add("Equilibrium potential", &HydrogenSettings::equilibrium_potential, potential(),
          "The potential Eeq of that law.");
      add("Tafel slope", &HydrogenSettings::tafel_slope, tafel_slope(),
          "The Tafel slope of that law per decade, as a positive number.");
    }

    void check_gases(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      if (!p.oxygen.concentration || !draft.is_sound({"Oxygen/", "Cathode/"}))
        return;
      if (!p.cathode.exists())
        draft.mistake({"Oxygen/Concentration"},
                      "nothing uses the oxygen; set Cathode/Exchange current density, or remove this");
      else if (p.cathode.measured)
        draft.warning("Oxygen/Concentration",
                      "a measured cathodic branch has the oxygen limit of its own test "
                      "in it, and this adds a second one");
      else if (p.cathode.limiting_current_density)
        draft.warning("Cathode/Limiting current density",
                      "the diffusion of oxygen already limits the cathode, and this adds a second limit");
    }
  } // namespace

  const Section sections::gases = {declare_gases, nullptr, check_gases};
} // namespace pitfront
