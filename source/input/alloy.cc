#include <pitfront/base/errors.h>
#include <pitfront/input/alloy.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

namespace pitfront
{
  const std::vector<Ion> &known_ions()
  {
    // The constants of hydrolysis are those of PHREEQC's sit.dat, and for zinc, which that lacks, of
    // phreeqc.dat. Molybdenum(III) is in sit.dat without its hydrolysis, so it borrows that and its
    // diffusivity from chromium.
    static const std::vector<Ion> ions = {
        {"Fe", 55.845, 2, 0.719e-9, -9.25},  {"Cr", 51.996, 3, 0.595e-9, -3.42},
        {"Ni", 58.693, 2, 0.660e-9, -9.54},  {"Al", 26.982, 3, 0.559e-9, -4.95},
        {"Mg", 24.305, 2, 0.705e-9, -11.68}, {"Mo", 95.95, 3, 0.595e-9, -3.42},
        {"Mn", 54.938, 2, 0.688e-9, -10.59}, {"Cu", 63.546, 2, 0.733e-9, -7.97},
        {"Zn", 65.38, 2, 0.715e-9, -8.96}};
    return ions;
  }

  const Ion *find_ion(const MetalSettings &metal, const std::string &symbol)
  {
    for (const std::vector<Ion> *ions : {&metal.ions, &known_ions()})
      for (const Ion &ion : *ions)
        if (folded(ion.symbol) == folded(symbol))
          return &ion;
    return nullptr;
  }

  std::vector<DissolvedIon> dissolved_ions(const MetalSettings &metal)
  {
    std::vector<DissolvedIon> ions;
    double moles = 0;
    for (const auto &[symbol, percent] : metal.composition)
    {
      const Ion *ion = find_ion(metal, symbol);
      if (ion == nullptr)
      {
        std::vector<std::string> known;
        for (const Ion &other : known_ions())
          known.push_back(other.symbol);
        throw InputError(
            "there are no data for " + in_quotes(symbol) + ", only for " + joined(known, ", ") +
            "; leave it out, or give its molar mass, charge, diffusivity and log K in Metal/Ions");
      }
      ions.push_back({*ion, percent / ion->molar_mass});
      moles += ions.back().mole_fraction;
    }
    for (DissolvedIon &one : ions)
      one.mole_fraction /= moles;
    return ions;
  }

  double mean_charge(const MetalSettings &metal)
  {
    double charge = metal.composition.empty() ? metal.charge_number : 0;
    for (const auto &[ion, mole_fraction] : dissolved_ions(metal))
      charge += mole_fraction * ion.charge;
    return charge;
  }
} // namespace pitfront
