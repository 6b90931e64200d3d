#include <pitfront/base/control_group.h>
#include <pitfront/base/errors.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/input/text/text.h>
#include <pitfront/material/mixture.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/level_set/geometry.h>
#include <pitfront/simulation/planning/feasibility.h>
#include <pitfront/simulation/planning/reach.h>

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace pitfront
{
  namespace
  {
    /// From the benchmark.
    constexpr double megabytes_per_cell_in_space = 0.0085;
    constexpr double megabytes_per_cell_in_plane = 0.008;

    /// A coupled model adds these, times about the square of its unknowns at a node.
    constexpr double megabytes_per_block_in_space = 0.002;
    constexpr double megabytes_per_block_in_plane = 0.001;

    /// The stress in the metal adds these, for each cell of the electrolyte.
    constexpr double megabytes_of_stress_in_space = 0.04;
    constexpr double megabytes_of_stress_in_plane = 0.005;

    /// Coarse runs of many pits in three dimensions need only about this share of their estimated memory.
    constexpr double least_share = 0.6;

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

    double megabytes_of(MPI_Comm comm)
    {
      MPI_Comm machine = MPI_COMM_NULL;
      MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
      const double here = std::min(megabytes_of_machine(), mpi::sum(megabytes_of_process(), machine));
      const bool is_first = mpi::rank(machine) == 0;
      MPI_Comm_free(&machine);
      return mpi::sum(is_first ? here : 0, comm);
    }

    void check_cells(const RunSize &run, double per_cell, double megabytes, int ranks,
                     const std::string &source)
    {
      const double at_start = run.estimate ? run.estimate->first_cells : 0;
      const double at_peak = run.cells / benefit_of_doubt;
      const std::string size =
          source + ": Mesh/Faces per pit: this case comes to about " + rounded(run.cells) + " cells, ";
      const std::string cure =
          std::string("; halving Faces per pit saves about ") + (run.estimate ? "two thirds" : "half");
      if (std::max(at_start, at_peak) > most_cells)
        throw InputError(size + "which is more than this PETSc can count" + cure);
      if (per_cell * std::max(least_share * at_start, at_peak) > megabytes)
        throw InputError(size + "which need about " +
                         rounded((run.megabytes + ranks * megabytes_per_rank) / 1024) +
                         " GB of memory, and there are " + rounded(megabytes / 1024) + " GB" + cure +
                         ", and mpirun can spread it over more machines");
    }
  } // namespace

  RunSize check_feasible(const Parameters &parameters, const Simulation &simulation,
                         const std::string &source, MPI_Comm comm)
  {
    const double megabytes = megabytes_of(comm);
    const Setup &setup = *simulation.setup;
    RunSize size;
    double per_cell = megabytes_per_cell_in_plane;
    const auto check = [&]
    {
      check_reach(setup, parameters.time.end_time, source);
      if (const auto *in_space = dynamic_cast<const LevelSetGeometry *>(simulation.geometry.get()))
      {
        size.estimate.emplace(setup, in_space->wall().rules(), parameters.time.end_time);
        per_cell = megabytes_per_cell_in_space * (parameters.transport.enabled ? 1.3 : 1);
      }
      if (const Model &model = setup.model; model.is_coupled)
        per_cell +=
            (size.estimate ? megabytes_per_block_in_space : megabytes_per_block_in_plane) *
            std::pow(1.5 +
                         double(Mixture(parameters.metal, parameters.transport, model.medium.weather).size()),
                     2);
      if (parameters.load.exists())
        per_cell += size.estimate ? megabytes_of_stress_in_space : megabytes_of_stress_in_plane;
      if (size.estimate && size.estimate->unresolved > 0)
        throw InputError(
            source + ": Domain/Height: a pit of " + rounded(size.estimate->unresolved) +
            " um is too small to be resolved in this box, in three dimensions; make the box smaller, "
            "or the pit larger");
      size.cells =
          size.estimate ? size.estimate->most_cells : estimated_cells(parameters, setup.growth.seeds);
      size.megabytes = per_cell * size.cells;
      check_cells(size, per_cell, megabytes, mpi::size(comm), source);
    };
    mpi::on_root(comm, check);
    return size;
  }
} // namespace pitfront
