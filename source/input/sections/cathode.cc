#include <pitfront/input/maps/phases.h>
#include <pitfront/input/particles/particles.h>
#include <pitfront/input/polarization/polarization.h>
#include <pitfront/input/text/text.h>

#include "sections.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    void declare_cathode(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys cathode(keys, "Cathode", &Parameters::cathode);
      cathode
          .add("Law", &CathodeSettings::measured, choice<bool>({"tafel", "measured"}),
               "The cathodic current density follows 1 / i_c = 1 / (i0 10^(-(E - Eeq) / slope)) + 1 / "
               "i_limit, or else the cathodic branch of "
               "Polarization/File.")
          .addition();
      cathode
          .add("Exchange current density", &CathodeSettings::exchange_current_density,
               real(quantities::current_density, {0, 1e12}),
               "The exchange current density i0 of the cathodic reaction. With 0 there is no cathode.")
          .only("when Law is tafel", [](const Parameters &p) { return !p.cathode.measured; })
          .addition();
      const auto add = [&](auto... arguments)
      {
        cathode.add(arguments...)
            .only("with a Cathode/Exchange current density",
                  [](const Parameters &p) { return p.cathode.exists() && !p.cathode.measured; })
            .addition();
      };
      add("Equilibrium potential", &CathodeSettings::equilibrium_potential, potential(),
          "The equilibrium potential Eeq of the cathodic reaction.");
      add("Tafel slope", &CathodeSettings::tafel_slope, tafel_slope(),
          "The Tafel slope of the cathodic reaction per decade, as a positive number.");
      add("Limiting current density", &CathodeSettings::limiting_current_density,
          or_word("none", current_density()),
          "The limiting current density i_limit of the cathodic reaction. For oxygen it is 4 F D C over the "
          "thickness of the diffusion layer, and it is not derived from Domain/Height.");
      cathode
          .add("Wall factor", &CathodeSettings::wall_factor, rate_factor(),
               "Multiplies the cathodic current density on an active wall, as general corrosion needs. The "
               "passive surface has 1.")
          .only("with a cathode", [](const Parameters &p) { return p.cathode.exists(); })
          .addition();
      cathode
          .add("Remote area", &CathodeSettings::remote_area, real(quantities::number, {0, 1e15}),
               "Passive metal that lies outside the box, as a multiple of the box's area in plan. It is in "
               "the "
               "bulk solution, at the potential of the top.")
          .only("with a cathode", [](const Parameters &p) { return p.has_cathode(); })
          .addition();
    }

    /// What the phases and the inclusions of a metal can do between them.
    struct Abilities
    {
      bool dissolves = false;
      bool reduces = false;
    };

    Abilities abilities_of(const Parameters &p)
    {
      Abilities found{false, p.hydrogen.exists() || p.cathode.remote_area > 0};
      const auto add = [&](double rate_factor, std::optional<double> cathodic_factor)
      {
        found.dissolves = found.dissolves || rate_factor > 0;
        found.reduces =
            found.reduces || cathodic_factor.value_or(p.surface.bare ? p.cathode.wall_factor : 1) > 0;
      };
      const MicrostructureSettings &m = p.microstructure;
      if (m.model == MicrostructureSettings::Model::homogeneous)
        add(1, std::nullopt);
      else
      {
        const std::vector<PhaseName> phases = phases_of(p.microstructure, p.phases);
        for (const PhaseName &phase : phases)
          if (m.model != MicrostructureSettings::Model::crystals ||
              (m.grain_phases.empty() ? &phase == &phases.front()
                                      : std::any_of(m.grain_phases.begin(), m.grain_phases.end(),
                                                    [&](auto &word) { return phase.is_called(word); })))
            add(phase_value(p.phases, phase, &PhaseSettings::rate_factors).value_or(1),
                phase_value(p.phases, phase, &PhaseSettings::cathodic_factors));
      }
      if (has_any(p.inclusions))
      {
        add(p.inclusions.rate_factor, p.inclusions.cathodic_factor);
        for (const double factor : p.inclusions.listed_rate_factors)
          add(factor, p.inclusions.cathodic_factor);
      }
      return found;
    }

    void check_measured_law(Draft &draft)
    {
      const PolarizationSettings &given = draft.parameters.polarization;
      if (given.file.empty())
        draft.mistake({"Cathode/Law"}, "a measured law needs a curve in Polarization/File");
      else if (given.curve && given.curve->cathodic.empty())
        draft.mistake({"Cathode/Law"}, given.file.filename().string() +
                                           " has no cathodic branch, in which the current is negative at two "
                                           "potentials or more");
    }

    void check_cathode(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      if (!draft.is_sound({"Cathode/", "Hydrogen/", "Oxygen/", "Transport/Model", "Control/Mode",
                           "Surface/Bare", "Microstructure/", "Phases/", "Inclusions/"}))
        return;
      if (p.cathode.measured)
        check_measured_law(draft);
      if (p.cathode.remote_area > 0 && p.has_cathode() && (p.domain.is_under_air() || !p.control.is_free()))
        draft.mistake(
            {"Cathode/Remote area"},
            "a remote cathode needs free corrosion, and the bulk at the top of the box to reach it");
      if (p.cathode.exists() && p.transport.migrates() && !p.is_coupled())
        draft.mistake({"Transport/Model"},
                      "migration cannot be solved with a cathode: it rests on all fluxes being in proportion "
                      "to one current, and a cathode is a second source; use species or diffusion, or remove "
                      "the cathode");
      if (p.control.is_free() && !p.has_cathode())
        return draft.mistake({"Control/Mode"}, "free corrosion needs a cathode to take up the current; set "
                                               "Cathode/Exchange current density, or Cathode/Law");
      if (!p.has_cathode() && !p.surface.bare)
        return;

      const Abilities metal = abilities_of(p);
      const std::string no_cathode =
          p.surface.bare
              ? "a bare surface has no passive part to be the cathode; give one by Phases/Cathodic "
                "factors, Inclusions/Cathodic factor or Cathode/Wall factor"
              : "every cathodic factor is 0, so nothing is a cathode";
      if (!metal.dissolves)
        draft.mistake({"Phases/Rate factors"}, "every phase is inert, so nothing can dissolve");
      else if (!metal.reduces && p.control.is_free())
        draft.mistake({"Control/Mode"}, no_cathode);
      else if (!metal.reduces && p.cathode.exists())
        draft.warning(p.cathode.measured ? "Cathode/Law" : "Cathode/Exchange current density", no_cathode);
    }

    std::vector<std::string> cathode_notes(const Parameters &p)
    {
      if (!p.cathode.measured || !p.polarization.curve || p.polarization.curve->cathodic.empty())
        return {};
      const std::vector<PolarizationPoint> &points = p.polarization.curve->cathodic;
      return {"The cathodic branch of the polarization curve, from " + rounded(points.front().potential) +
              " to " + rounded(points.back().potential) + " V, is the law of the cathode."};
    }
  } // namespace

  // Its checks need the phases and the inclusions to be sound, so they come after those.
  const Section sections::cathode = {declare_cathode, nullptr, nullptr, cathode_notes};
  const Section sections::couples = {[](std::vector<Key> &) {}, nullptr, check_cathode};
} // namespace pitfront
