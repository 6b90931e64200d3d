#include <pitfront/base/control_group.h>
#include <pitfront/base/errors.h>
#include <pitfront/input/text/text.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/memory.h>

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace pitfront
{
  namespace
  {
    /// From the benchmark.
    constexpr double megabytes_per_cell_in_space = 0.0095;
    constexpr double megabytes_per_cell_in_plane = 0.008;

    /// The growth is a guess, so its peak has to be this many times too much.
    constexpr double benefit_of_doubt = 2;

    /// PETSc counts the unknowns, of which a cell has about eight at most.
    constexpr double most_cells = std::numeric_limits<PetscInt>::max() / 9.0;

    constexpr double megabyte = 1 << 20;

    double megabytes_of_machine()
    {
      const double bytes = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
      return std::min(bytes, bytes_of_control_group()) / megabyte;
    }

    /// What the limits on its addresses and on its data leave to this process.
    double megabytes_of_process()
    {
      std::array<double, 6> pages = {};
      std::ifstream sizes("/proc/self/statm");
      for (double &count : pages)
        sizes >> count;
      double bytes = HUGE_VAL;
      for (const auto &[resource, used] : {std::pair{RLIMIT_AS, pages[0]}, {RLIMIT_DATA, pages[5]}})
        if (rlimit limit = {}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
          bytes = std::min(bytes, double(limit.rlim_cur) - used * double(sysconf(_SC_PAGESIZE)));
      return bytes / megabyte;
    }

    /// `sure` of the `expected` cells will certainly be needed.
    void check_cells(const Parameters &parameters, double sure, double expected, double megabytes, int ranks,
                     const std::string &source)
    {
      const double cells = std::max(sure, expected / benefit_of_doubt);
      const std::string size =
          source + ": Mesh/Faces per pit: this case comes to about " + rounded(expected) + " cells, ";
      const std::string cure = std::string("; halving Faces per pit saves about ") +
                               (parameters.domain.is_3d() ? "two thirds" : "half");
      if (cells > most_cells)
        throw InputError(size + "which is more than this PETSc can count" + cure);
      if (megabytes_for(cells, parameters) > megabytes)
        throw InputError(size + "which need about " +
                         rounded((megabytes_for(expected, parameters) + ranks * megabytes_per_rank) / 1024) +
                         " GB of memory, and there are " + rounded(megabytes / 1024) + " GB" + cure +
                         ", and mpirun can spread it over more machines");
    }
  } // namespace

  double megabytes_for(double cells, const Parameters &parameters)
  {
    if (!parameters.domain.is_3d())
      return megabytes_per_cell_in_plane * cells;
    return megabytes_per_cell_in_space * cells * (parameters.transport.enabled ? 1.3 : 1);
  }

  double megabytes_here()
  {
    return std::min(megabytes_of_machine(), megabytes_of_process());
  }

  double megabytes_of(MPI_Comm comm)
  {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    const double here = std::min(megabytes_of_machine(), mpi::sum(megabytes_of_process(), machine));
    const bool is_first = mpi::rank(machine) == 0;
    MPI_Comm_free(&machine);
    return mpi::sum(is_first ? here : 0, comm);
  }

  void check_fit(const Parameters &parameters, double cells, double megabytes, int ranks,
                 const std::string &source)
  {
    check_cells(parameters, 0, cells, megabytes, ranks, source);
  }

  void check_fit(const Parameters &parameters, const SizeEstimate &estimate, double megabytes, int ranks,
                 const std::string &source)
  {
    if (estimate.unresolved > 0)
      throw InputError(
          source + ": Domain/Height: a pit of " + rounded(estimate.unresolved) +
          " um is too small to be resolved in this box, in three dimensions; make the box smaller, "
          "or the pit larger");
    check_cells(parameters, estimate.first_cells, estimate.most_cells, megabytes, ranks, source);
  }
} // namespace pitfront
