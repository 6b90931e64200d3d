#pragma once

namespace pitfront
{
  struct ElectrolyteSettings
  {
    double conductivity = 4;
    double temperature = 298.15;

    /// Of the bulk, for migration.
    double salt_concentration = 600;
    double ph = 7;

    /// Whether the solution has the measured properties of brine, and is not ideal.
    bool is_strong = false;
  };
} // namespace pitfront
