#include <pitfront/level_set/lattice.h>
#include <pitfront/output/log.h>
#include <pitfront/output/report/accuracy.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/repeating/accuracy.h>

#include <iomanip>
#include <sstream>

namespace pitfront
{
  namespace
  {
    /// Twice the faces. Coarse voxels have a surplus, so that it takes more than that to halve them.
    void refine(Parameters &parameters)
    {
      const auto fineness = [&]
      {
        const Lattice lattice(parameters.domain, parameters.mesh.faces_per_pit);
        return lattice.surplus * lattice.voxels_per_scale;
      };
      const double wanted = parameters.domain.is_3d() ? 2 * fineness() - 1e-9 : 0;
      parameters.mesh.faces_per_pit *= 2;
      while (wanted > 0 && fineness() < wanted)
        ++parameters.mesh.faces_per_pit;
    }
  } // namespace

  ExitStatus check_accuracy(const Parameters &parameters, const RunOutcome &outcome,
                            const RunOptions &options, MPI_Comm comm)
  {
    Parameters finer = parameters;
    refine(finer);
    finer.time.end_time = outcome.time;
    finer.stop.depth.reset();
    finer.stop.at_first_crack = false;
    if (finer.load.cells_per_radius)
      *finer.load.cells_per_radius *= 2;
    finer.output.directory /= finer_run_folder;
    finer.output.fields = false;
    finer.output.error_estimate = false;
    if (finer.time.step)
      *finer.time.step /= 2;
    if (finer.time.tolerance)
      *finer.time.tolerance /= 4;
    RunOptions finer_options = options;
    finer_options.title += " (twice as fine)";
    const RunOutcome check = run_case(finer, finer_options, comm);
    if (check.status != ExitStatus::success)
      return check.status;

    // The mouth is singular, so count on first order only: the error is then twice the change.
    std::ostringstream table;
    std::ostringstream text;
    std::vector<ErrorEstimate> estimates;
    table << std::setprecision(10) << "quantity,value,finer_value,estimated_error_percent\n";
    text << std::setprecision(2) << "Estimated error of the first run at its end:";
    const auto compared = [&](const FrontMeasures &measures) -> std::vector<std::pair<std::string, double>>
    {
      if (parameters.domain.is_3d())
        return {{"depth", measures.depth},
                {"mouth area", measures.mouth_area.value_or(0)},
                {"volume", measures.volume.value_or(0)},
                {"current", measures.current}};
      return {{"depth", measures.depth}, {"width", measures.width}, {"current", measures.current}};
    };
    const auto with_stress = [&](const FrontMeasures &measures)
    {
      auto all = compared(measures);
      for (const PitMeasures &pit : measures.pits)
        if (pit.stress_rank == 1)
          all.emplace(all.end() - 1, "greatest stress", std::abs(pit.greatest_stress));
      return all;
    };
    for (const auto &[name, value] : with_stress(outcome.measures))
    {
      const double finer_value = with_stress(check.measures).at(estimates.size()).second;
      const double percent =
          value == finer_value ? 0 : 200 * std::abs(value - finer_value) / std::max(value, finer_value);
      estimates.push_back({name, value, finer_value, percent});
      table << name << "," << value << "," << finer_value << "," << percent << "\n";
      text << " " << name << " " << percent << (name == "current" ? "%." : "%,");
    }
    mpi::on_root(comm,
                 [&]
                 {
                   write_atomically(finer.output.directory / "accuracy.csv", table.str());
                   const OutputDirectory directory(parameters.output.directory);
                   add_accuracy(directory.path(), estimates);
                   Log(directory, options.quiet ? Log::Mode::quiet : Log::Mode::batch).line(text.str());
                 });
    return ExitStatus::success;
  }
} // namespace pitfront
