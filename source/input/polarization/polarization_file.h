#pragma once

#include <pitfront/input/polarization/polarization.h>

/// The stages from a potentiostat's file to a polarization curve. Both throw InputError.
namespace pitfront
{
  struct PolarizationFile
  {
    std::string name;
    std::vector<double> potentials;

    /// In A, or in A/m^2 if they are densities.
    std::vector<double> currents;
    bool has_densities = false;

    /// In m^2, if the file states one that looks set.
    std::optional<double> area;
    std::vector<std::string> warnings;
  };

  /// Tells a Gamry file, a BioLogic file and a table by their content.
  PolarizationFile read_polarization(const std::filesystem::path &path);

  PolarizationCurve make_curve(const PolarizationFile &file, const Parameters::Polarization &settings);
} // namespace pitfront
