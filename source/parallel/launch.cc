#include <pitfront/base/errors.h>
#include <pitfront/parallel/launch.h>
#include <pitfront/parallel/mpi.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <utility>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace pitfront
{
  namespace
  {
    bool any_is_set(std::initializer_list<const char *> variables)
    {
      return std::any_of(variables.begin(), variables.end(),
                         [](const char *name) { return std::getenv(name) != nullptr; });
    }

    std::function<void(const std::string &)> last_listener;
    std::vector<char> reserve;
  } // namespace

  std::string message_of(const std::exception &error)
  {
    if (dynamic_cast<const std::bad_alloc *>(&error) == nullptr)
      return error.what();
    return "The run is out of memory. Lower Mesh/Faces per pit, raise the job's limit on memory, or spread "
           "it over more machines with mpirun.";
  }

  LastWords::LastWords(std::function<void(const std::string &)> listener)
  {
    last_listener = std::move(listener);
    reserve.reserve(1 << 20);
  }

  LastWords::~LastWords()
  {
    last_listener = nullptr;
  }

  void LastWords::say(const std::exception &error)
  {
    reserve.shrink_to_fit();
    if (const auto listener = std::exchange(last_listener, nullptr))
      listener(message_of(error));
  }

  void shorten_a_serial_start()
  {
    if (any_is_set({"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"}))
      return;
    const int overwrite = 0;
    setenv("OMPI_MCA_ess_singleton_isolated", "1", overwrite);
    setenv("OMPI_MCA_pml", "ob1", overwrite);
    setenv("OMPI_MCA_btl", "self", overwrite);
    setenv("HWLOC_COMPONENTS", "-pci,-linuxio,-opencl,-gl", overwrite);
  }

  void keep_freed_memory()
  {
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
#endif
  }

  void check_launch(MPI_Comm world)
  {
    // Under the mpirun of Open MPI or MPICH, Slurm's tasks are its daemons, and the user has chosen the
    // ranks.
    const char *given = std::getenv("SLURM_STEP_NUM_TASKS");
    if (given == nullptr || mpi::size(world) > 1 || any_is_set({"OMPI_COMM_WORLD_SIZE", "MPI_LOCALNRANKS"}))
      return;
    if (const long tasks = std::strtol(given, nullptr, 10); tasks > 1)
      throw InputError(
          "Slurm has started " + std::to_string(tasks) +
          " tasks, but MPI sees only one, so each would run the whole case into the same files. srun "
          "lacks the PMI plug-in that fits this MPI. Choose one of `srun --mpi=list`, as in `srun "
          "--mpi=pmix`, or start the job with mpirun. If the tasks are meant to run cases of their "
          "own, unset SLURM_STEP_NUM_TASKS.");
  }
} // namespace pitfront
