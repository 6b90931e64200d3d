#include <pitfront/input/alloy.h>
#include <pitfront/input/brine.h>
#include <pitfront/material/kinetics.h>
#include <pitfront/material/mixture.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    constexpr double hydroxide_weight = hydroxide_diffusivity / proton_diffusivity;

    /// The positive root of h - product / h = value.
    double root_of(double value, double product)
    {
      const double root = std::sqrt(value * value + 4 * product);
      return value > 0 ? (value + root) / 2 : 2 * product / (root - value);
    }
  } // namespace

  // With ions, the species are H, OH, the salt's cation and chloride, and then each metal with its hydroxide.
  Mixture::Mixture(const MetalSettings &alloy, const TransportSettings &transport, const Weather &weather)
      : unit(std::max(100.0, weather(0).salt)), bulk_protons(1e3 * std::pow(10.0, -weather.at_start().ph)),
        is_strong(weather.at_start().is_strong), water(water_product / (unit * unit))
  {
    if (transport.migrates())
      add_ions(alloy, transport, weather);
    else
      add_species({"", 0, {{psi, 1}}});
    if (transport.enabled && !transport.migration)
    {
      metals.push_back({unknowns++, 1, 0, transport.diffusivity, 0, "metal"});
      add_species({"metal", 0, {{metals[0].unknown, 1}}, transport.diffusivity});
      bulk_metal = transport.bulk_concentration / unit;
    }
    if (weather(0).oxygen > 0)
    {
      oxygen = unknowns++;
      dissolved_oxygen = add_species({"oxygen", 0, {{oxygen, 1}}});
    }
    expose(weather(0));
  }

  std::size_t Mixture::add_species(Species one)
  {
    if (one.charge != 0)
      one.counts.emplace_back(psi, one.charge);
    species.push_back(std::move(one));
    return species.size() - 1;
  }

  void Mixture::add_ions(const MetalSettings &alloy, const TransportSettings &transport,
                         const Weather &weather)
  {
    cation = unknowns++;
    for (const auto &[ion, mole_fraction] : dissolved_ions(alloy))
      metals.push_back({unknowns++, mole_fraction, ion.charge, ion.diffusivity,
                        1e3 * std::pow(10.0, ion.log_k) / unit, ion.symbol});
    if (metals.empty())
      metals.push_back({unknowns++, 1, alloy.charge_number, transport.diffusivity, 0, "metal"});
    acid = unknowns++;

    proton = add_species({"H", 1, {{acid, 1}}, proton_diffusivity});
    add_species({"OH", -1, {{acid, -1}}, hydroxide_diffusivity});
    if (weather.settings.salt_load && weather.settings.salt == brine::Salt::magnesium_chloride)
      add_species({"Mg_of_salt", cation_charge = 2, {{cation, 1}}, find_ion({}, "Mg")->diffusivity});
    else
      add_species({"Na", 1, {{cation, 1}}, sodium_diffusivity});
    chloride = add_species({"Cl", -1, {}, chloride_diffusivity});
    for (const Metal &one : metals)
    {
      add_species({one.symbol, one.charge, {{one.unknown, 1}}, one.diffusivity});
      if (one.constant > 0)
        add_species({one.symbol + "OH", one.charge - 1, {{one.unknown, 1}, {acid, -1}}, one.diffusivity});
    }
  }

  double Mixture::thermal_voltage() const
  {
    return gas_constant * now.temperature / faraday_constant;
  }

  void Mixture::expose(const Ambient &ambient_)
  {
    now = ambient_;
    if (!has_ions())
      species[0].diffusivity = now.conductivity * thermal_voltage() / (faraday_constant * unit);
    if (oxygen != none)
      species[dissolved_oxygen].diffusivity = now.oxygen_diffusivity;
  }

  std::vector<double> Mixture::bulk() const
  {
    std::vector<double> x(unknowns, 0.0);
    if (oxygen != none)
      x[oxygen] = 1;
    for (const Metal &one : metals)
      x[one.unknown] = bulk_metal;
    if (has_ions())
    {
      // Acid is added as HCl, and alkali as the hydroxide of the salt's cation.
      const double h = bulk_protons / unit, oh = water / h;
      x[acid] = h - hydroxide_weight * oh;
      x[cation] = now.salt / unit + std::max(0.0, oh - h) / cation_charge;
    }
    return x;
  }

  double Mixture::protons(double value, const double *x, bool is_weighted, double guess) const
  {
    const double product = is_weighted ? hydroxide_weight * water : water;
    const auto load = [&](const Metal &one)
    { return std::max(0.0, x[one.unknown]) * (is_weighted ? one.diffusivity / proton_diffusivity : 1); };
    double most = value;
    for (const Metal &one : metals)
      most += one.constant > 0 ? load(one) : 0;

    // The function rises and is concave, so a step of Newton's lands below the root. From there it may need
    // many, and the bracket is halved instead.
    double low = root_of(value, product), high = root_of(most, product);
    double h = std::clamp(guess, low, high);
    while (high > (1 + 1e-13) * low)
    {
      double miss = h - product / h - value, slope = 1 + product / (h * h);
      for (const Metal &one : metals)
      {
        const double per_sum = 1 / (one.constant + h), bound = load(one) * one.constant * per_sum;
        miss -= bound;
        slope += bound * per_sum;
      }
      const double next = h - miss / slope;
      if (!(std::abs(next - h) > 1e-7 * h))
        return next;
      (miss < 0 ? low : high) = h;
      h = next > low && next < std::min(high, 1.5 * h) ? next : std::sqrt(low * high);
    }
    return h;
  }

  void Mixture::speciate(const double *x, double *concentrations, double *derivatives) const
  {
    if (derivatives != nullptr)
      std::fill_n(derivatives, species.size() * unknowns, 0.0);
    std::size_t s = 0;

    // Sets the next species to a value with one derivative, and with another by H.
    const auto set = [&](double value, std::size_t unknown, double slope, double by_protons = 0)
    {
      concentrations[s] = value;
      if (derivatives != nullptr)
      {
        double *row = derivatives + s * unknowns;
        for (std::size_t k = 0; k < unknowns && by_protons != 0; ++k)
          row[k] = by_protons * derivatives[proton * unknowns + k];
        row[unknown] += slope;
      }
      ++s;
    };
    if (!has_ions())
    {
      set(x[psi], psi, 1);
      for (const Metal &one : metals)
        set(x[one.unknown], one.unknown, 1);
    }
    else
    {
      const double h = protons(x[acid], x, true, concentrations[proton]);
      double buffer = 1 + hydroxide_weight * water / (h * h);
      for (const Metal &one : metals)
        buffer += one.diffusivity / proton_diffusivity * std::max(0.0, x[one.unknown]) * one.constant /
                  std::pow(one.constant + h, 2);
      set(h, acid, 1 / buffer);
      for (std::size_t m = 0; m < metals.size() && derivatives != nullptr; ++m)
        derivatives[proton * unknowns + metals[m].unknown] = metals[m].diffusivity / proton_diffusivity *
                                                             metals[m].constant / (metals[m].constant + h) /
                                                             buffer;
      set(water / h, psi, 0, -water / (h * h));
      set(x[cation], cation, 1);
      set(0, psi, 0);
      for (const Metal &one : metals)
      {
        const double total = x[one.unknown], part = one.constant / (one.constant + h);
        const double freed = total * part / (one.constant + h);
        set(total * (h / (one.constant + h)), one.unknown, 1 - part, freed);
        if (one.constant > 0)
          set(total * part, one.unknown, part, -freed);
      }
      for (std::size_t other = 0; other < s; ++other)
        if (other != chloride)
        {
          concentrations[chloride] += species[other].charge * concentrations[other];
          for (std::size_t k = 0; k < unknowns && derivatives != nullptr; ++k)
            derivatives[chloride * unknowns + k] += species[other].charge * derivatives[other * unknowns + k];
        }
    }
    if (oxygen != none)
      set(now.oxygen / unit * x[oxygen], oxygen, now.oxygen / unit);
  }

  void Mixture::amounts_of(const double *x, double *amounts) const
  {
    std::copy_n(x, unknowns, amounts);
    if (oxygen != none)
      amounts[oxygen] *= now.oxygen / unit;
    if (!has_ions())
      return;
    const double h = protons(x[acid], x, true, 0);
    amounts[acid] = h - water / h;
    for (const Metal &one : metals)
      amounts[acid] -= x[one.unknown] * one.constant / (one.constant + h);
  }

  void Mixture::unknowns_of(const double *amounts, double *x) const
  {
    std::copy_n(amounts, unknowns, x);
    if (oxygen != none)
      x[oxygen] *= unit / now.oxygen;
    if (!has_ions())
      return;
    const double h = protons(amounts[acid], amounts, false, 0);
    x[acid] = h - hydroxide_weight * water / h;
    for (const Metal &one : metals)
      x[acid] -= one.diffusivity / proton_diffusivity * x[one.unknown] * one.constant / (one.constant + h);
  }

  double Mixture::metal(const double *x) const
  {
    double sum = 0;
    for (const Metal &one : metals)
      sum += x[one.unknown];
    return unit * sum;
  }

  double Mixture::mobility(const double *x) const
  {
    if (!is_strong || !has_ions())
      return 1;
    const double salt = unit * std::max(0.0, x[cation]), dissolved = std::max(0.0, metal(x));
    return brine::mobility_factor(cation_charge == 1 ? brine::Solutes{salt, 0, dissolved}
                                                     : brine::Solutes{0, salt, dissolved},
                                  now.temperature);
  }
} // namespace pitfront
