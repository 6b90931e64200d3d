#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/stop_requests.h>

#include <csignal>

namespace pitfront
{
  namespace
  {
    constexpr const char *stop_file = "STOP";

    volatile std::sig_atomic_t signalled = 0;
  } // namespace

  void StopRequests::catch_signals()
  {
    struct sigaction action = {};
    action.sa_handler = [](int) { signalled = 1; };
    action.sa_flags = SA_RESTART;
    sigaction(SIGUSR1, &action, nullptr);
  }

  StopRequests::StopRequests(std::optional<double> wall_time_, std::vector<std::filesystem::path> folders_)
      : wall_time(wall_time_), folders(std::move(folders_))
  {
  }

  std::string StopRequests::reason(double seconds, MPI_Comm comm) const
  {
    const auto has_stop_file = [](const std::filesystem::path &folder)
    {
      std::error_code ignored;
      return std::filesystem::exists(folder / stop_file, ignored);
    };
    if (mpi::any(signalled != 0, comm))
      return "signal";
    if (mpi::any(mpi::rank(comm) == 0 && std::any_of(folders.begin(), folders.end(), has_stop_file), comm))
      return "stop file";
    if (mpi::any(wall_time && Ledger::seconds_since(start) + seconds > *wall_time, comm))
      return "wall time";
    return {};
  }

  void StopRequests::clear() const
  {
    std::error_code ignored;
    for (const std::filesystem::path &folder : folders)
      std::filesystem::remove(folder / stop_file, ignored);
  }
} // namespace pitfront
