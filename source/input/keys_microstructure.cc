#include "keys.h"

namespace pitfront
{
  void declare_microstructure(std::vector<Key> &keys)
  {
    using namespace formats;
    using Microstructure = Parameters::Microstructure;
    const std::string crystals = "when Microstructure/Model is crystals";
    const auto has_crystals = [](const Parameters &p)
    { return p.microstructure.model == Microstructure::Model::crystals; };

    Section section(keys, "Microstructure", &Parameters::microstructure);
    section.add("Model", &Microstructure::model, choice<Microstructure::Model>({"homogeneous", "crystals"}),
                "Metal with one corrosion potential, or cubic crystals side by side, where it depends on the "
                "wall's normal.");
    section
        .add("Zone axes", &Microstructure::zone_axes, directions(),
             "For each grain from left to right, the crystal direction normal to the cross-section.")
        .only(crystals, has_crystals);
    section
        .add("X directions", &Microstructure::x_directions, directions(),
             "For each grain, the crystal direction along x. It must be perpendicular to the zone axis.")
        .only(crystals, has_crystals);
    section
        .add("Interfaces", &Microstructure::interfaces, positions(),
             "The x of each vertical grain boundary, from left to right.")
        .only(crystals, has_crystals);
    section.add("File", &Microstructure::file, file(), "A measured map of orientations.")
        .only("by a model that reads a map, which homogeneous and crystals do not",
              [](const Parameters &) { return false; });
    section
        .add("Crystal potential", &Microstructure::k, potential(),
             "k in Vcorr = k - s (1 - max_j abs(n_j)), with the wall's normal n in crystal axes.")
        .only(crystals, has_crystals);
    section
        .add("Crystal anisotropy", &Microstructure::s, real(quantities::potential, {-1, 1}),
             "s in that formula.")
        .only(crystals, has_crystals);
  }
} // namespace pitfront
