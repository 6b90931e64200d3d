#pragma once

#include <pitfront/base/ledger.h>

#include <mpi.h>

#include <filesystem>
#include <optional>
#include <vector>

namespace pitfront
{
  /// The ways to stop a job early: a limit on its wall time, a file named STOP, and SIGUSR1.
  class StopRequests
  {
  public:
    /// Makes SIGUSR1 ask for a stop, instead of killing the process.
    static void catch_signals();

    /// The clock starts now. A stop file counts in any of the folders.
    StopRequests(std::optional<double> wall_time_, std::vector<std::filesystem::path> folders_);

    /// The reason to stop rather than begin work that will take `seconds`; empty if there is none.
    /// Collective.
    std::string reason(double seconds, MPI_Comm comm) const;

    /// Removes the stop files, so that the job can be resumed. Not collective.
    void clear() const;

  private:
    std::optional<double> wall_time;
    std::vector<std::filesystem::path> folders;
    Ledger::Clock::time_point start = Ledger::Clock::now();
  };
} // namespace pitfront
