#include <pitfront/fit/runs.h>

#include <algorithm>

namespace pitfront::fit
{
  int coarse_faces(int faces_per_pit)
  {
    constexpr int fewest = 12;
    return std::min(faces_per_pit, std::max(fewest, faces_per_pit / 3));
  }

  Parameters parameters_of(const FitProblem &problem, const Request &request)
  {
    Parameters parameters = problem.case_at(request.values, problem.experiments[request.experiment].settings);
    if (request.is_coarse)
      parameters.mesh.faces_per_pit = coarse_faces(parameters.mesh.faces_per_pit);
    parameters.time.end_time = request.times.back();
    parameters.stop.depth =
        std::isfinite(request.stop_depth) ? std::optional(request.stop_depth) : std::nullopt;
    parameters.stop.at_first_crack = request.cracks == Cracks::end_it;
    if (request.cracks == Cracks::ignored)
      parameters.cracking = {};
    if (request.cracks == Cracks::ignored && !parameters.load.assists_dissolution)
      parameters.load = {};
    return parameters;
  }
} // namespace pitfront::fit
