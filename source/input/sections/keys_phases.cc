#include "input/prm/keys.h"
#include "input/prm/list_formats.h"

namespace pitfront
{
  void declare_phases(std::vector<Key> &keys)
  {
    using namespace formats;
    using Phases = Parameters::Phases;
    using Model = Parameters::Microstructure::Model;
    const std::string grains = "when Microstructure/Model is not homogeneous";
    const auto has_grains = [](const Parameters &p) { return p.microstructure.model != Model::homogeneous; };

    Section phases(keys, "Phases", &Parameters::phases);
    phases
        .add("Names", &Phases::names, names(),
             "The phases that have kinetics of their own, as a map names or numbers them; otherwise any "
             "labels. "
             "Each list below is empty, or has an entry for each name.")
        .only(grains, has_grains);
    phases
        .add("Fractions", &Phases::fractions, list_of(share()),
             "The share of the grains in each phase; equal if empty.")
        .only("when Microstructure/Model is voronoi",
              [](const Parameters &p) { return p.microstructure.model == Model::voronoi; });

    const auto add = [&](const std::string &name, Phases::Values Phases::*member,
                         const Format<double> &format, const std::string &help) -> Key &
    { return phases.add(name, member, list_of(or_word("default", format)), help).only(grains, has_grains); };
    add("Corrosion potentials", &Phases::corrosion_potentials, potential(),
        "One Vcorr for all faces of the phase. A phase that is not cubic needs it.");
    add("Crystal potentials", &Phases::k, potential(), "In place of Microstructure/Crystal potential.");
    add("Crystal anisotropies", &Phases::s, anisotropy(), "In place of Microstructure/Crystal anisotropy.");
    add("Rate factors", &Phases::rate_factors, rate_factor(), "Multiplies the current density; 0 is inert.");
    add("Transfer coefficients", &Phases::transfer_coefficients, share(),
        "In place of Kinetics/Transfer coefficient.");
    add("Dissolution affinities", &Phases::dissolution_affinities, dissolution_affinity(),
        "In place of Kinetics/Dissolution affinity.")
        .only(grains + ", without a measured curve",
              [=](const Parameters &p) { return has_grains(p) && p.polarization.file.empty(); });
    add("Charge numbers", &Phases::charge_numbers, charge_number(), "In place of Metal/Charge number.");
    add("Solid concentrations", &Phases::solid_concentrations, solid_concentration(),
        "In place of Metal/Solid concentration.");
  }
} // namespace pitfront
