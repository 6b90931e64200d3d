#pragma once

namespace pitfront
{
  /// In C/mol and J/(mol K), to the digits that the paper uses.
  inline constexpr double faraday_constant = 96485;
  inline constexpr double gas_constant = 8.315;
} // namespace pitfront
