#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/program.h>

#include <cstdlib>
#include <stdexcept>

/// Throws on the rank in FAILING_RANK, after the number of calls in GOOD_CALLS. The others notice nothing.
class FailsOnOneRank final : public pitfront::Kinetics
{
public:
  pitfront::CurrentDensity current_density(double /*electrode_potential*/,
                                           double /*corrosion_potential*/) const override
  {
    if (pitfront::mpi::rank(MPI_COMM_WORLD) == failing_rank && good_calls-- <= 0)
      throw std::runtime_error("The rate law has failed.");
    return {2000, 0};
  }

private:
  static long variable(const char *name)
  {
    const char *value = std::getenv(name);
    return value != nullptr ? std::atol(value) : 0;
  }

  long failing_rank = variable("FAILING_RANK");
  mutable long good_calls = variable("GOOD_CALLS");
};

int main(int argc, char **argv)
{
  return pitfront::run_program(argc, argv, std::make_shared<FailsOnOneRank>());
}
