#include <pitfront/input/text/text.h>
#include <pitfront/simulation/repeating/quick_estimate.h>
#include <pitfront/simulation/simulation.h>

namespace pitfront
{
  namespace
  {
    /**
     * Errors of opposite signs can cancel in one measure, but seldom do in all three. So each also gets this
     * part of the greatest change.
     */
    constexpr double shared_part = 0.5;

    /// Over Faces per pit: the percent by which results move with the place of the voxels.
    constexpr double plain_noise = 3;
    constexpr double noise_among_grains = 10;

    /// Throws RunError if it does not get to the end.
    FrontMeasures run_coarser(double end, Grading grading, Parameters parameters, const RunOptions &options,
                              const StopRequests &requests, MPI_Comm comm)
    {
      // The error of a step goes with the cube of its length.
      parameters.time.tolerance =
          8 * StepControl(parameters.time, parameters.mesh.faces_per_pit, true, {}).tolerance;
      if (parameters.time.step)
        *parameters.time.step *= 2;
      parameters.stop.depth.reset();
      parameters.cracking = {};
      Ledger unused;
      grading.coarser_by = 1;
      Simulation coarser(parameters, options, comm, unused, grading);
      coarser.start();
      while (coarser.time() < end && coarser.stepper.reason_to_stop().empty())
      {
        if (const std::string reason = requests.reason(0, comm); !reason.empty())
          throw RunError("It was stopped: " + reason + ".");
        coarser.step({end, end}, [](const Snapshot &) {});
      }
      return coarser.geometry->measures();
    }

    QuickEstimate compare(const std::string &quantity, double value, double coarser_value)
    {
      const double change = std::abs(value - coarser_value);
      return {quantity, value, coarser_value, change > 0 ? 100 * change / std::max(value, coarser_value) : 0};
    }
  } // namespace

  std::string describe_voxels(const LevelSet &front)
  {
    if (front.bands().empty())
      return "There is no pit, and so no voxel.";
    const auto size = [&](int level) { return rounded(front.rules().lattice.voxel(level).y, 3) + " um"; };
    const int coarsest = front.bands().begin()->first, finest = front.bands().rbegin()->first;
    return "At the end the voxels are " + size(finest) + (coarsest < finest ? " to " + size(coarsest) : "") +
           " wide.";
  }

  QuickEstimates estimate_quickly(const Record &last, const GrowthRules &rules, const Parameters &parameters,
                                  const RunOptions &options, const StopRequests &requests, MPI_Comm comm)
  {
    const FrontMeasures &fine = last.measures;
    FrontMeasures coarse = fine;
    try
    {
      if (last.time > 0)
        coarse = run_coarser(last.time, rules.lattice.grading, parameters, options, requests, comm);
    }
    catch (const RunError &error)
    {
      return {{},
              std::string("There is no estimate of the error, since the coarser run did not end. ") +
                  error.what()};
    }
    QuickEstimate depth = compare("depth", fine.depth, coarse.depth);
    QuickEstimate volume = compare("volume", fine.volume.value_or(0), coarse.volume.value_or(0));
    QuickEstimate current = compare("current", fine.current, coarse.current);
    const double shared = shared_part * std::max({depth.percent, volume.percent, current.percent});
    const double noise = rules.metal->has_boundaries() ? noise_among_grains : plain_noise;
    for (QuickEstimate *estimate : {&depth, &volume, &current})
      if (estimate->value != 0)
        estimate->percent = std::max(estimate->percent + shared, noise / parameters.mesh.faces_per_pit);
    return {{depth, volume, current},
            "Estimated error at the end: depth " + rounded(depth.percent, 2) + "%, volume " +
                rounded(volume.percent, 2) + "%, current " + rounded(current.percent, 2) + "%."};
  }
} // namespace pitfront
