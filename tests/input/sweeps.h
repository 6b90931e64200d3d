#pragma once

#include <pitfront/input/polarization/polarization.h>
#include <pitfront/input/text/text.h>

#include "support.h"

#include <functional>

/// Sweeps of one electrode, whose corrosion potential is -0.405 V.
namespace pitfront::testing
{
  /// On a rise, in A/m^2.
  inline double true_density(double potential)
  {
    return 2 * std::sinh((potential + 0.405) / 0.05);
  }

  /// Writes a row from its potential and its current density.
  using SweepRowText = std::function<std::string(double, double)>;

  inline std::string plain_row(double potential, double density)
  {
    return rounded(potential, 8) + "," + rounded(density, 12) + "\n";
  }

  /// From vertex to vertex, which are in mV. A fall carries three times the anodic current.
  inline std::string sweep_rows(const std::vector<int> &vertices, const SweepRowText &row = plain_row,
                                int step = 20)
  {
    std::string text = row(1e-3 * vertices[0], true_density(1e-3 * vertices[0]));
    for (std::size_t k = 1; k < vertices.size(); ++k)
      for (int at = vertices[k - 1], way = vertices[k] > at ? step : -step; at != vertices[k];)
      {
        const double potential = 1e-3 * (at += way), density = true_density(potential);
        text += row(potential, way < 0 && density > 0 ? 3 * density : density);
      }
    return text;
  }

  struct SweepTest : ::testing::Test
  {
    Case read(const std::string &text, std::vector<std::string> settings = {}) const
    {
      settings.insert(settings.end(), {"Polarization/File=" + folder.write("sweep.txt", text).string(),
                                       "Polarization/Smoothing=0", "Kinetics/Applied potential=-0.3"});
      return with_settings(settings);
    }

    /// Whether the anodic branch is the true one, times `factor`, from -0.4 V up to `top`.
    static ::testing::AssertionResult is_true_up_to(double top, const Case &input, double factor = 1)
    {
      const std::vector<PolarizationPoint> &anodic = input.parameters.polarization.curve->anodic;
      if (std::abs(anodic.front().potential + 0.4) > 1e-9 || std::abs(anodic.back().potential - top) > 1e-9)
        return ::testing::AssertionFailure()
               << anodic.front().potential << " to " << anodic.back().potential << " V";
      for (const auto [potential, density] : anodic)
        if (std::abs(density / true_density(potential) / factor - 1) > 1e-6)
          return ::testing::AssertionFailure() << density << " A/m^2 at " << potential << " V";
      return ::testing::AssertionSuccess();
    }

    Folder folder;
  };
} // namespace pitfront::testing
