#pragma once

#include <pitfront/front/state.h>
#include <pitfront/output/record.h>

namespace pitfront
{
  /// The results of a state, but for those of the mesh.
  Record record_of(const RunState &state, const Parameters &parameters, const Microstructure &metal,
                   double applied_potential);

  /// A record as one line of the log.
  std::string describe(const Record &record);

  /// Watches the results for signs that the model is used beyond its limits.
  class Cautions
  {
  public:
    /// Lines for the log. Each kind of warning is given once.
    std::vector<std::string> check(const Record &record, const Parameters &parameters,
                                   const Microstructure &metal);

  private:
    bool left_measured_range = false;
    bool left_quasi_steady_state = false;
    bool all_pits_dead = false;
  };
} // namespace pitfront
