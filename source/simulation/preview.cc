#include <pitfront/electrolyte/estimate.h>
#include <pitfront/front/motion.h>
#include <pitfront/input/case.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/material/control.h>
#include <pitfront/simulation/memory.h>
#include <pitfront/simulation/preview.h>
#include <pitfront/simulation/reach.h>
#include <pitfront/simulation/records.h>

#include <iomanip>
#include <sstream>

namespace pitfront
{
  namespace
  {
    /// The figures that a preview gives.
    struct Figures
    {
      std::size_t pits = 0;
      double depth = 0;
      double speed = 0;
      double current = 0;
      double potential = 0;
      double cells = 0;
      double megabytes = 0;
    };

    Figures of_cross_section(const Parameters &parameters, const std::shared_ptr<const Microstructure> &metal,
                             const std::string &source)
    {
      const std::vector<PitSeed> seeds = pit_seeds(parameters);
      const double cells = estimated_cells(parameters, seeds);
      check_fit(parameters, cells, megabytes_here(), 1, source);
      const double applied = AppliedPotential(parameters)(0);
      RunState state;
      state.front = FrontMotion(parameters, metal, seeds).start().front;
      const Chemistry chemistry(parameters);
      if (!parameters.control.is_free())
        state.fields.potential = estimate_potential(
            state.front, Box(parameters.domain), *metal, [&](double w) { return chemistry.drop(w); },
            applied);
      const Record record = record_of(state, parameters, *metal, applied);
      double speed = 0;
      for (std::size_t i = 0; i + 1 < record.front.size(); ++i)
        if (is_wall(record.front, i))
          speed = std::max(speed, grain_behind(record.front, i, *metal)
                                      .speed(record.applied_potential - record.potential[i],
                                             face_normal(record.front, i)));
      return {record.measures.pits.size(),     record.measures.depth,    speed,
              record.measures.current,         record.applied_potential, cells,
              megabytes_for(cells, parameters)};
    }

    Figures of_space(const Parameters &parameters, const std::shared_ptr<const Microstructure> &metal,
                     const std::string &source)
    {
      const SizeEstimate estimate(parameters, GrowthRules(parameters, metal));
      check_fit(parameters, estimate, megabytes_here(), 1, source);
      return {estimate.pits,
              estimate.depth,
              estimate.speed,
              estimate.current,
              estimate.applied_potential,
              estimate.most_cells,
              megabytes_for(estimate.most_cells, parameters)};
    }
  } // namespace

  std::string preview(const Parameters &parameters, const RunOptions &options)
  {
    const std::shared_ptr<const Microstructure> metal = make_microstructure(parameters, options.kinetics);
    check_reach(parameters, *metal, options.title);
    const Figures figures = parameters.domain.is_3d() ? of_space(parameters, metal, options.title)
                                                      : of_cross_section(parameters, metal, options.title);
    const bool is_planar = parameters.domain.geometry == Parameters::Domain::Geometry::planar;
    std::ostringstream text;
    text << std::setprecision(3) << "  pits at the start  " << figures.pits << ", up to " << figures.depth
         << " um deep, in a box " << parameters.domain.width << " um wide\n"
         << "  starting speed     about " << figures.speed << " um/s, which is "
         << figures.speed * parameters.time.end_time << " um in " << parameters.time.end_time << " s\n"
         << "  starting current   about " << figures.current << (is_planar ? " A/m\n" : " A\n") << std::fixed
         << std::setprecision(0) << "  cells              about " << figures.cells << "\n"
         << "  memory             about " << megabytes_per_rank + figures.megabytes << " MB on one rank, and "
         << megabytes_per_rank << " MB more for each further rank\n";
    if (parameters.control.is_free())
      text << "  The speed and the current are those at the mixed potential, " << std::setprecision(3)
           << figures.potential << (parameters.domain.is_3d() ? " V.\n" : " V, before any drop.\n");
    else if (parameters.transport.enabled || parameters.control.current)
      text << "  The speed and the current are those at " << std::setprecision(3) << figures.potential
           << " V, before "
           << (parameters.control.current ? "the potential is solved for.\n" : "diffusion limits them.\n");
    for (const std::string &line : notes(parameters))
      text << line << "\n";
    if (const std::string warning = law_warning(parameters, *metal); !warning.empty())
      text << warning << "\n";
    return text.str();
  }
} // namespace pitfront
