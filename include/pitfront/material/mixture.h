#pragma once

#include <pitfront/input/sections/metal.h>
#include <pitfront/input/sections/transport.h>
#include <pitfront/material/weather.h>

namespace pitfront
{
  /**
   * The solution at one place, for a model that solves for all solutes at once: its unknowns, the species
   * that follow from them, and the balances that these count in. Concentrations are in units of `unit`.
   *
   * There is a balance for each unknown. That of psi = F phi / (R T) is of the charge, and the others are of
   * components, which hydrolysis and the water's own equilibrium conserve. Chloride is what keeps the
   * solution neutral. The unknown of the acid, H - OH - MOH, weights each of those by its diffusivity: it
   * then diffuses linearly, though the pH jumps by units between two nodes.
   */
  class Mixture
  {
  public:
    /// The places of the unknowns. One that the case lacks is `none`.
    static constexpr std::size_t psi = 0, none = SIZE_MAX;
    std::size_t acid = none, cation = none, oxygen = none;

    struct Metal
    {
      std::size_t unknown;
      double mole_fraction, charge, diffusivity;

      /// Of hydrolysis; 0 for none.
      double constant;
      std::string symbol;
    };
    std::vector<Metal> metals;

    struct Species
    {
      /// For ParaView; empty for the current in a solution of fixed conductivity, whose "concentration" is
      /// psi.
      std::string name;
      double charge = 0;

      /// The balances that it counts in, and how many times.
      std::vector<std::pair<std::size_t, double>> counts;
      double diffusivity = 0;
    };
    std::vector<Species> species;

    /// The places of some species, or `none`.
    std::size_t proton = none, chloride = none, dissolved_oxygen = none;

    Mixture(const MetalSettings &alloy, const TransportSettings &transport, const Weather &weather);

    std::size_t size() const { return unknowns; }
    bool has_ions() const { return acid != none; }

    /// Sets what depends on the weather.
    void expose(const Ambient &ambient_);
    const Ambient &ambient() const { return now; }

    /// R T / F, in V.
    double thermal_voltage() const;

    /// The unknowns of the solution that corrosion has not touched.
    std::vector<double> bulk() const;

    /// Gives the concentration of each species, and optionally a row of its derivatives by the unknowns. The
    /// old concentrations serve as a guess.
    void speciate(const double *x, double *concentrations, double *derivatives = nullptr) const;

    /// What a volume holds of each component, and the inverse. Psi is passed through.
    void amounts_of(const double *x, double *amounts) const;
    void unknowns_of(const double *amounts, double *x) const;

    /// All dissolved metal, in mol/m^3.
    double metal(const double *x) const;
    double ph(const double *concentrations) const
    {
      return -std::log10(1e-3 * unit * concentrations[proton]);
    }

    /// What multiplies the diffusivities of the ions there.
    double mobility(const double *x) const;

    /// In mol/m^3.
    const double unit;

    /// In mol/m^3, for the law of hydrogen in a model without ions.
    const double bulk_protons;

  private:
    std::size_t add_species(Species one);
    void add_ions(const MetalSettings &alloy, const TransportSettings &transport, const Weather &weather);

    /// Solves H - w OH - the sum of w MOH = value, where each w is 1, or the diffusivity over that of H.
    double protons(double value, const double *x, bool is_weighted, double guess) const;

    std::size_t unknowns = 1;
    Ambient now;
    bool is_strong;
    double cation_charge = 1;
    double bulk_metal = 0;

    /// The ion product of water.
    double water;
  };
} // namespace pitfront
