#include <pitfront/input/particles/particles.h>

#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_kinetics(std::vector<Key> &keys)
    {
      using namespace formats;
      using Kinetics = Parameters::Kinetics;
      SectionKeys kinetics(keys, "Kinetics", &Parameters::kinetics);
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
  } // namespace

  const Section sections::kinetics = {declare_kinetics};
} // namespace pitfront
