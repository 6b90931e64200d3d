#include <pitfront/input/particles/particles.h>

#include "input/prm/keys.h"

namespace pitfront
{
  void declare_chemistry(std::vector<Key> &keys)
  {
    using namespace formats;

    using Electrolyte = Parameters::Electrolyte;
    Section electrolyte(keys, "Electrolyte", &Parameters::electrolyte);
    electrolyte.add("Conductivity", &Electrolyte::conductivity, real(quantities::conductivity, {1e-6, 1e12}),
                    "The conductivity sigma of the solution. The default is inferred: the paper gives none.");
    electrolyte.add("Temperature", &Electrolyte::temperature, real(quantities::temperature, {150, 2000}),
                    "The temperature T in the rate law. Write degC after a value in Celsius.");

    using Metal = Parameters::Metal;
    Section metal(keys, "Metal", &Parameters::metal);
    metal.add("Charge number", &Metal::charge_number, charge_number(),
              "The mean number z of electrons that a dissolving atom gives up.");
    metal.add("Solid concentration", &Metal::solid_concentration, solid_concentration(),
              "The moles c of metal in a volume of solid. A wall moves at i / (z F c).");

    using Kinetics = Parameters::Kinetics;
    Section kinetics(keys, "Kinetics", &Parameters::kinetics);
    kinetics
        .add("Applied potential", &Kinetics::applied_potential, potential(),
             "Vapp in the current density i = z F A exp(z F (Vcorr + alpha (Vapp - Vcorr - phi)) / (R T)).")
        .only("without a list or a file of potentials in Control",
              [](const Parameters &p)
              {
                return p.control.mode == Parameters::Control::Mode::current ||
                       (p.control.potentials.empty() && p.control.file.empty());
              });
    kinetics.add("Corrosion potential", &Kinetics::corrosion_potential, potential(), "Vcorr in that law.")
        .only("for homogeneous metal, inclusions, or a measured curve",
              [](const Parameters &p)
              {
                return p.microstructure.model == Parameters::Microstructure::Model::homogeneous ||
                       has_any(p.inclusions) || !p.polarization.file.empty();
              });
    kinetics.add("Transfer coefficient", &Kinetics::transfer_coefficient, share(),
                 "alpha in that law. The default is inferred: the paper gives none.");
    kinetics
        .add("Dissolution affinity", &Kinetics::dissolution_affinity, dissolution_affinity(),
             "A in that law.")
        .only("without a measured curve", [](const Parameters &p) { return p.polarization.file.empty(); });
  }
} // namespace pitfront
