#include <pitfront/input/alloy.h>
#include <pitfront/input/brine.h>
#include <pitfront/material/kinetics.h>
#include <pitfront/material/speciation.h>

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The table starts at this much metal, and w grows by this factor from one row to the next.
    constexpr double least_metal = 1e-7;
    constexpr double growth = 1.02;

    /// The root of a rising function, which is expected within `step` of a guess.
    template <typename Function>
    double root_near(const Function &f, double guess, double step)
    {
      double a = guess, at_a = f(a);
      step = at_a > 0 ? -step : step;
      double b = a + step, at_b = f(b);
      for (int k = 0; at_a * at_b > 0 && k < 200; ++k)
      {
        a = b;
        at_a = at_b;
        b += step *= 2;
        at_b = f(b);
      }
      if (b < a)
      {
        std::swap(a, b);
        std::swap(at_a, at_b);
      }
      std::uintmax_t iterations = 100;
      const auto is_close = [&](double low, double high) { return high - low < 1e-12 * std::abs(step); };
      const auto [low, high] = boost::math::tools::toms748_solve(f, a, b, at_a, at_b, is_close, iterations);
      return (low + high) / 2;
    }

    /// Takes the solution from one w to the next, by the trapezoidal rule in psi = F phi / (R T).
    class Column
    {
    public:
      Column(const MetalSettings &alloy, const ElectrolyteSettings &electrolyte,
             const TransportSettings &transport)
      {
        const double charge = mean_charge(alloy);
        for (const auto &[ion, mole_fraction] : dissolved_ions(alloy))
          metals.push_back({ion.charge, ion.diffusivity, 1e3 * std::pow(10.0, ion.log_k),
                            mole_fraction / (charge * faraday_constant * ion.diffusivity)});
        const double diffusivity = transport.diffusivity;
        if (metals.empty())
          metals.push_back({charge, diffusivity, 0, 1 / (charge * faraday_constant * diffusivity)});

        // Acid is added as HCl, and alkali as NaOH.
        const double proton = 1e3 * std::pow(10.0, alloy.composition.empty() ? -7 : -electrolyte.ph);
        const double hydroxide = water_product / proton;
        bulk_acid = proton - hydroxide;
        bulk_sodium = electrolyte.salt_concentration + std::max(0.0, -bulk_acid);
        bulk_chloride = electrolyte.salt_concentration + std::max(0.0, bulk_acid);
        now = {0, std::log(proton), proton_diffusivity * proton - hydroxide_diffusivity * hydroxide,
               proton_diffusivity * proton + hydroxide_diffusivity * hydroxide,
               std::vector<Amount>(metals.size())};
        next = now;
      }

      /// The rise of the metal with w, in the bulk.
      double yield() const
      {
        double sum = 0;
        for (const Metal &metal : metals)
          sum += metal.yield;
        return sum;
      }

      void advance(double dw)
      {
        const auto lack_of_charge = [&](double dpsi)
        {
          const auto imbalance = [&](double log_proton) { return try_step(dw, dpsi, log_proton); };
          imbalance(root_near(imbalance, next.log_proton, 0.02));
          return -net_charge();
        };
        const double expected = last_dpsi > 0 ? last_dpsi : dw * yield() / bulk_chloride;
        last_dpsi = root_near(lack_of_charge, expected, 0.05 * expected);
        lack_of_charge(last_dpsi);
        now = next;
      }

      double psi() const { return now.psi; }
      double ph() const { return 3 - now.log_proton / std::log(10.0); }
      double sodium() const { return bulk_sodium * std::exp(-now.psi); }
      double chloride() const { return bulk_chloride * std::exp(now.psi); }

      double metal() const
      {
        double sum = 0;
        for (const Amount &amount : now.amounts)
          sum += amount.total;
        return sum;
      }

    private:
      struct Metal
      {
        double charge, diffusivity, constant;

        /// Its moles per coulomb, over its diffusivity.
        double yield;
      };

      /// Of M and MOH together: the moles, and the moles of charge.
      struct Amount
      {
        double total = 0;
        double charge = 0;
      };

      struct State
      {
        double psi, log_proton;

        /// The sums of D c and of D z c over the component H - OH - MOH.
        double acid, acid_drift;
        std::vector<Amount> amounts;
      };

      /// Fills `next` so that each metal has its flux, and returns the flux of the protons, times dw.
      double try_step(double dw, double dpsi, double log_proton)
      {
        const double proton = std::exp(log_proton), hydroxide = water_product / proton;
        next.psi = now.psi + dpsi;
        next.log_proton = log_proton;
        next.acid = proton_diffusivity * proton - hydroxide_diffusivity * hydroxide;
        next.acid_drift = proton_diffusivity * proton + hydroxide_diffusivity * hydroxide;
        for (std::size_t j = 0; j < metals.size(); ++j)
        {
          const Metal &metal = metals[j];
          const double hydrolysed = metal.constant / (metal.constant + proton);
          const double charge = metal.charge - hydrolysed;
          const double total = (now.amounts[j].total + metal.yield * dw - now.amounts[j].charge * dpsi / 2) /
                               (1 + charge * dpsi / 2);
          next.amounts[j] = {total, charge * total};
          next.acid -= metal.diffusivity * hydrolysed * total;
          next.acid_drift -= metal.diffusivity * hydrolysed * total * (metal.charge - 1);
        }
        return (next.acid - now.acid + (next.acid_drift + now.acid_drift) * dpsi / 2) / proton_diffusivity;
      }

      /// Of `next`. Sodium and chloride have no flux, so they follow Boltzmann's law.
      double net_charge() const
      {
        const double proton = std::exp(next.log_proton);
        double sum = proton - water_product / proton - bulk_acid + bulk_sodium * std::expm1(-next.psi) -
                     bulk_chloride * std::expm1(next.psi);
        for (const Amount &amount : next.amounts)
          sum += amount.charge;
        return sum;
      }

      std::vector<Metal> metals;
      double bulk_acid, bulk_sodium, bulk_chloride;
      State now, next;
      double last_dpsi = 0;
    };
  } // namespace

  Speciation::Speciation(const MetalSettings &alloy, const ElectrolyteSettings &electrolyte,
                         const TransportSettings &transport)
  {
    const double thermal_voltage = gas_constant * electrolyte.temperature / faraday_constant;
    Column column(alloy, electrolyte, transport);

    // All mobilities fall alike in a strong solution, so the same change of it takes less w.
    const auto mobility = [&]
    {
      return electrolyte.is_strong
                 ? brine::mobility_factor({column.sodium(), 0, column.metal()}, electrolyte.temperature)
                 : 1;
    };
    for (double w = 0, ideal_w = 0;;)
    {
      metal.append(w, column.metal());
      w_of_potential.append(thermal_voltage * column.psi(), w);
      chloride.append(column.metal(), column.chloride());
      if (!alloy.composition.empty())
        ph.append(column.metal(), column.ph());
      if (!(column.metal() < 2 * transport.saturation_concentration))
        break;
      const double dw = (growth - 1) * (ideal_w + least_metal / column.yield());
      const double before = mobility();
      column.advance(dw);
      ideal_w += dw;
      w += dw * ((before + mobility()) / 2);
    }
    w_of_metal = {metal.value, metal.at};
  }

  std::pair<double, double> Speciation::potential(double w) const
  {
    const std::vector<double> &ws = w_of_potential.value, &phis = w_of_potential.at;
    const auto i = static_cast<std::size_t>(std::upper_bound(ws.begin() + 1, ws.end() - 1, w) - ws.begin());
    const double slope = (phis[i] - phis[i - 1]) / (ws[i] - ws[i - 1]);
    return {phis[i - 1] + slope * (w - ws[i - 1]), slope};
  }
} // namespace pitfront
