#include <pitfront/material/mixture.h>

#include <gtest/gtest.h>

#include <random>

namespace pitfront::testing
{
  namespace
  {
    Mixture stainless(double ph = 7)
    {
      MetalSettings alloy;
      alloy.composition = {{"Fe", 72}, {"Cr", 18}, {"Ni", 10}};
      TransportSettings transport;
      transport.enabled = transport.migration = transport.species = true;
      ElectrolyteSettings electrolyte;
      electrolyte.ph = ph;
      return {alloy, transport, Weather({}, electrolyte, {0.25})};
    }

    /// From traces to saturation, and from strong acid to strong alkali.
    std::vector<double> random_unknowns(const Mixture &mixture, std::mt19937 &random)
    {
      std::uniform_real_distribution<double> exponent(-9, 0.5);
      std::vector<double> x(mixture.size());
      for (double &value : x)
        value = std::pow(10.0, exponent(random));
      x[mixture.acid] *= random() % 2 == 0 ? 1 : -1;
      return x;
    }

    std::vector<double> species_of(const Mixture &mixture, const std::vector<double> &x)
    {
      std::vector<double> concentrations(mixture.species.size(), 0.0);
      mixture.speciate(x.data(), concentrations.data());
      return concentrations;
    }
  } // namespace

  TEST(Mixture, TheBulkHasItsPhAndItsSalt)
  {
    for (const double ph : {1.0, 7.0, 13.0})
    {
      const Mixture mixture = stainless(ph);
      const std::vector<double> c = species_of(mixture, mixture.bulk());
      EXPECT_NEAR(mixture.ph(c.data()), ph, 1e-9);
      EXPECT_NEAR(mixture.unit * c[mixture.chloride], ph == 1 ? 700 : 600, 1e-6);
      EXPECT_NEAR(mixture.unit * c[mixture.dissolved_oxygen], 0.25, 1e-12);
    }
  }

  TEST(Mixture, ChromiumAloneHasThePhOfAWeakAcid)
  {
    const Mixture mixture = stainless();
    std::vector<double> amounts(mixture.size(), 0.0), x = amounts;
    amounts[mixture.metals[1].unknown] = 100 / mixture.unit;
    mixture.unknowns_of(amounts.data(), x.data());
    const double k = std::pow(10.0, -3.42);
    EXPECT_NEAR(mixture.ph(species_of(mixture, x).data()), -std::log10((std::sqrt(k * k + 0.4 * k) - k) / 2),
                1e-6);
  }

  TEST(Mixture, IsNeutralAndHoldsItsComponents)
  {
    const Mixture mixture = stainless();
    std::mt19937 random(1);
    for (int trial = 0; trial < 2000; ++trial)
    {
      const std::vector<double> x = random_unknowns(mixture, random), c = species_of(mixture, x);
      std::vector<double> sums(x.size(), 0.0), sizes = sums, amounts = sums, again = sums;
      for (std::size_t s = 0; s < c.size(); ++s)
        for (const auto &[balance, times] : mixture.species[s].counts)
        {
          sums[balance] += times * c[s];
          sizes[balance] += std::abs(times * c[s]);
        }
      EXPECT_NEAR(sums[Mixture::psi], 0, 1e-12 * sizes[Mixture::psi]);
      mixture.amounts_of(x.data(), amounts.data());
      mixture.unknowns_of(amounts.data(), again.data());
      for (std::size_t k = 1; k < x.size(); ++k)
      {
        ASSERT_NEAR(amounts[k], sums[k], 1e-9 * sizes[k]) << trial;
        ASSERT_NEAR(again[k], x[k], 1e-9 * std::max(sizes[k], x[k])) << trial;
      }
    }
  }

  TEST(Mixture, HasTheDerivativesOfItsSpecies)
  {
    const Mixture mixture = stainless();
    const std::size_t width = mixture.size(), count = mixture.species.size();
    std::mt19937 random(2);
    for (int trial = 0; trial < 500; ++trial)
    {
      const std::vector<double> x = random_unknowns(mixture, random);
      std::vector<double> c(count, 0.0), derivatives(count * width);
      mixture.speciate(x.data(), c.data(), derivatives.data());
      for (std::size_t k = 0; k < width; ++k)
      {
        std::vector<double> above = x, below = x;
        const double step = 1e-5 * std::abs(x[k]);
        above[k] += step;
        below[k] -= step;
        const std::vector<double> high = species_of(mixture, above), low = species_of(mixture, below);
        for (std::size_t s = 0; s < count; ++s)
          ASSERT_NEAR(2 * step * derivatives[s * width + k], high[s] - low[s],
                      1e-2 * std::abs(high[s] - low[s]) +
                          1e-10 * (std::abs(c[s]) + (s == mixture.chloride ? 1 : 0)))
              << trial << ": " << mixture.species[s].name << " by " << k;
      }
    }
  }
} // namespace pitfront::testing
