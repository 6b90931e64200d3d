#pragma once

#include <pitfront/front/state.h>
#include <pitfront/output/record.h>
#include <pitfront/simulation/stepper.h>

namespace pitfront
{
  /// The results of a state, but for those of the mesh.
  Record record_of(const RunState &state, const Parameters &parameters, const Microstructure &metal,
                   double applied_potential);

  /// The same for a run as it stands, with the markers of this rank's share alone. Collective.
  Record share_of_record(const Stepper &stepper, const Parameters &parameters);

  /// What sets the rate of a wall. The concentration is not a number without transport.
  Regime regime_of(const Grain &grain, Grain::Face face, const Condition &condition, double concentration,
                   const Chemistry &chemistry);

  /// In three dimensions: adds the least pH, and each pit's state and rate of penetration, from the ranks'
  /// shares of the surface. Collective.
  void read_surface(Record &record, const Microstructure &metal, const Chemistry &chemistry, MPI_Comm comm);

  /// A record as one line of the log.
  std::string describe(const Record &record);

  /// A warning if the rate law gives more than any metal does at the applied potential; otherwise empty.
  std::string law_warning(const Parameters &parameters, const Microstructure &metal);

  /// Watches the results for signs that the model is used beyond its limits.
  class Cautions
  {
  public:
    /// Lines for the log, from each rank's share of a record. Each kind of warning is given once. Collective.
    std::vector<std::string> check(const Record &record, const Parameters &parameters,
                                   const Microstructure &metal, MPI_Comm comm = MPI_COMM_SELF);

    /// Makes a text the last of its kind, unless it is empty. Returns whether it is the first.
    bool note(const std::string &kind, const std::string &text);

    /// As RunState::warnings.
    std::vector<std::pair<std::string, std::string>> latest;

  private:
    /// In C and um^3: the charge and the metal lost, since a time from which both are known.
    std::pair<double, double> books(const Record &record, const Parameters &parameters);

    /// Of the record from which the books of a round pit are kept.
    struct Opening
    {
      double undissolved_area;
      double charge;
      double volume;
    };
    std::optional<Opening> opening;

    /// The warning of the rate law, which never changes.
    std::optional<std::string> of_law;
  };
} // namespace pitfront
