#include "laliberte.h"

#include <cmath>

namespace pitfront::laliberte
{
  namespace
  {
    /// His c0 to c4, and v1 to v6, of 2009.
    struct Coefficients
    {
      double c0, c1, c2, c3, c4;
      double v1, v2, v3, v4, v5, v6;
    };

    constexpr std::array<Coefficients, 3> salts = {
        {{-0.00324112224, 0.0636354336, 1.01371399, 0.0145951015, 3317.34854, //
          16.2217886, 1.32293087, 1.48485985, 0.00746912560, 30.7802008, 2.05826852},
         {-0.0215001423, 0.0441202084, 1.53227587, -0.00980785061, -3478.36497, //
          35.3996278, 2.73271429, 3.92973828, 0.0204320818, -1.11964615, 0.144942382},
         {639.415869, 424.594017, 0.104033674, 0.000749998743, 1235.74452, //
          59.3549675, 3.81649629, 5.72113412, 0.00876459917, 0.451772193, -0.936508515}}};

    double sum(const PerSalt &values)
    {
      return values[0] + values[1] + values[2];
    }

    double water_density(double t)
    {
      const double high = (-2.8054253e-10 * t + 1.0556302e-7) * t - 4.6170461e-5;
      return (((high * t - 0.0079870401) * t + 16.945176) * t + 999.83952) / (1 + 0.01687985 * t);
    }

    /// The volume in m^3 that some kilograms of the salts add to water, against the mass fraction w of all
    /// salt. A salt's apparent density is (c0 w + c1) exp((t + c4)^2 / 10^6) / (w + c2 + c3 t).
    class ApparentVolume
    {
    public:
      ApparentVolume(const PerSalt &masses, double celsius) : t(celsius)
      {
        for (std::size_t i = 0; i < salts.size(); ++i)
          if (masses[i] > 0)
            weights[i] = masses[i] * std::exp(-1e-6 * (t + salts[i].c4) * (t + salts[i].c4));
      }

      double operator()(double w) const
      {
        double volume = 0;
        for (std::size_t i = 0; i < salts.size(); ++i)
          volume += weights[i] * (w + salts[i].c2 + salts[i].c3 * t) / (salts[i].c0 * w + salts[i].c1);
        return volume;
      }

    private:
      double t;
      PerSalt weights = {};
    };
  } // namespace

  double levelling(double x)
  {
    const double fourth = x * x * x * x, eighth = fourth * fourth;
    return 1 / std::sqrt(std::sqrt(std::sqrt(std::sqrt(1 + eighth * eighth))));
  }

  double density(const PerSalt &mass_fractions, double celsius)
  {
    const double w = sum(mass_fractions);
    return 1 / ((1 - w) / water_density(celsius) + ApparentVolume(mass_fractions, celsius)(w));
  }

  PerSalt mass_fractions(const PerSalt &concentrations, double celsius)
  {
    PerSalt masses = {};
    for (std::size_t i = 0; i < salts.size(); ++i)
      masses[i] = concentrations[i] * molar_masses[i];
    const double salt = sum(masses), water = water_density(celsius);
    const ApparentVolume volume(masses, celsius);

    // Water fills what the salts leave of a cubic metre. Each pass gains more than a digit, and a fixed
    // number of passes keeps the result smooth.
    double total = water + 0.8 * salt;
    for (int pass = 0; pass < 3; ++pass)
      total = salt + water * (1 - volume(salt / total));
    for (double &mass : masses)
      mass /= total;
    return masses;
  }

  double water_viscosity(double celsius)
  {
    return 1e-3 * (celsius + 246) / ((0.05594 * celsius + 5.2842) * celsius + 137.37);
  }

  double viscosity(const PerSalt &mass_fractions, double celsius)
  {
    const double w = sum(mass_fractions), water = water_viscosity(celsius);
    if (w < 1e-30)
      return water;

    // The logarithms of the viscosities, in mPa s, mix by mass. A salt's own viscosity is
    // exp((v1 w^v2 + v3) / (v4 t + 1)) / (v5 w^v6 + 1).
    const double log_w = std::log(w);
    double logarithm = (1 - w) * std::log(1e3 * water);
    for (std::size_t i = 0; i < salts.size(); ++i)
      if (mass_fractions[i] > 0)
      {
        // The negative v5 of magnesium chloride makes a pole at w = 0.459, which mixtures with metal can
        // reach.
        const Coefficients &s = salts[i];
        const double log_held = s.v5 < 0 ? log_w + std::log(levelling(w / 0.44)) : log_w;
        logarithm += mass_fractions[i] * ((s.v1 * std::exp(s.v2 * log_w) + s.v3) / (s.v4 * celsius + 1) -
                                          std::log(s.v5 * std::exp(s.v6 * log_held) + 1));
      }
    return 1e-3 * std::exp(logarithm);
  }
} // namespace pitfront::laliberte
