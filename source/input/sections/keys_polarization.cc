#include <pitfront/input/polarization/polarization.h>

#include "input/prm/digest.h"
#include "input/prm/keys.h"

namespace pitfront
{
  void declare_polarization(std::vector<Key> &keys)
  {
    using namespace formats;
    using Polarization = Parameters::Polarization;
    Section section(keys, "Polarization", &Parameters::polarization);
    section
        .add("File", &Polarization::file, file(),
             "A measured polarization curve in place of the Butler-Volmer law: a table, a Gamry .DTA or a "
             "BioLogic "
             ".mpt file.")
        .fingerprint = [](const Parameters &p)
    { return p.polarization.curve ? digest_of(p.polarization.curve->measured) : ""; };

    const auto add = [&](auto... arguments)
    {
      section.add(arguments...)
          .only("with a File", [](const Parameters &p) { return !p.polarization.file.empty(); });
    };
    add("Area", &Polarization::area, or_word("automatic", real(quantities::area, {1e-16, 100})),
        "The area of the electrode, which turns currents into densities. Automatic takes that of the file.");
    add("Reference offset", &Polarization::reference_offset, potential(),
        "Added to the potentials of the file, to bring them to the scale of the applied potential.");
    add("Smoothing", &Polarization::smoothing, or_word("automatic", real(quantities::potential, {0, 1})),
        "The half width of the window that smooths the curve; 0 for none. Automatic follows its noise.");
  }
} // namespace pitfront
