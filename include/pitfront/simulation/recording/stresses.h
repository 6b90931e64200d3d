#pragma once

#include <pitfront/input/case.h>
#include <pitfront/simulation/geometry.h>
#include <pitfront/stress/loaded_metal.h>

namespace pitfront
{
  /// What a load adds to the output of one time. It lasts until the stress is solved for other walls. Every
  /// call that takes an argument is collective.
  class Stresses
  {
  public:
    /// Solves the stress, and keeps both references.
    Stresses(LoadedMetal &metal_, const Snapshot &snapshot, MPI_Comm comm_, Ledger &ledger_);

    /// Fills in the stress on the wall, that of each pit, and the totals.
    void add_to(Record &record) const;
    void add_to(std::vector<SurfacePiece> &pieces) const;

    /// Writes the metal for ParaView, and returns the name of the file to open.
    std::string write(const std::filesystem::path &folder, const std::string &stem) const;

    /// Each after the name of its kind. `has_edges` says whether the metal gives a pit sharp edges as it
    /// grows.
    KeyValues warnings(const Record &record, bool has_edges) const;

  private:
    LoadedMetal &metal;
    MPI_Comm comm;
    Ledger &ledger;
    double time;
    Facets walls;
    const StressField &field;
  };

  /// The pits with the greatest stress, as lines of the log.
  std::string describe_ranking(const FrontMeasures &measures);
} // namespace pitfront
