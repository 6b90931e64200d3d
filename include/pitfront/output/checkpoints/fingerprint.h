#pragma once

#include <string>
#include <utility>
#include <vector>

namespace pitfront
{
  /// The keys and values of the parameters that must not change when a run resumes.
  using Fingerprint = std::vector<std::pair<std::string, std::string>>;

  /**
   * A line for each key that differs, with both values; empty if none does. A key that one side lacks has its
   * value in `defaults` there, so a checkpoint outlives the addition of a parameter.
   */
  std::string describe_changes(const Fingerprint &then, const Fingerprint &now, const Fingerprint &defaults);

  /// The keys and values of a parameters.prm as pitfront prints it, whatever its comments say.
  Fingerprint listed_values(const std::string &parameter_text);
} // namespace pitfront
