#include <pitfront/material/balance.h>

#include <gtest/gtest.h>

namespace pitfront::testing
{
  namespace
  {
    /// A polarization resistance of 0.01 Ohm m^2, above 0 V.
    struct LinearKinetics final : Kinetics
    {
      CurrentDensity current_density(double potential, double /*corrosion_potential*/) const override
      {
        return potential > 0 ? CurrentDensity{100 * potential, 100} : CurrentDensity{};
      }
    };
  } // namespace

  TEST(Balance, TwoResistancesDivideThePotential)
  {
    const Grain grain = {std::make_shared<Phase>(Phase{std::make_shared<LinearKinetics>()}), std::nullopt};
    for (const double resistance : {0.0, 1e-4, 0.01, 50.0})
      EXPECT_NEAR(balanced_potential(grain, {0, -1}, 3, [&](double i) { return resistance * i; }),
                  3 * resistance / (resistance + 0.01), 1e-10);
  }
} // namespace pitfront::testing
