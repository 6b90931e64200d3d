#include <pitfront/electrolyte/estimate.h>
#include <pitfront/front/motion.h>
#include <pitfront/input/text/text.h>
#include <pitfront/simulation/cross_section/front_reading.h>
#include <pitfront/simulation/planning/feasibility.h>
#include <pitfront/simulation/planning/preview.h>
#include <pitfront/simulation/recording/cautions.h>

#include <iomanip>
#include <sstream>

namespace pitfront
{
  namespace
  {
    /// Only a solve balances a coupled model. Here the walls face the whole surface, with its oxygen limit.
    double rough_mixed_potential(const Setup &setup, const FrontMeasures &measures, double remote_area)
    {
      const Box box(setup.growth.domain);
      const double middle = (box.left + box.right) / 2,
                   surface = (1 + remote_area) * 1e-6 * box.width() * box.thickness(middle);
      double walls = 0;
      for (const PitMeasures &pit : measures.pits)
        walls += pit.wall_area;

      // Of a couple, the anode is the metal that dissolves faster.
      const double rest = setup.applied_potential(0);
      const Grain *anode = nullptr;
      for (const double x : {box.left + 1e-3 * box.width(), middle, box.right - 1e-3 * box.width()})
        if (const Grain &grain = setup.metal->grain_at({x, -skin_depth - setup.growth.cover.thickness});
            anode == nullptr || grain.speed(rest, {0, -1}) > anode->speed(rest, {0, -1}))
          anode = &grain;
      const auto currents = [&](double potential)
      {
        Currents sums;
        sums.anodic.add(walls, anode->current_density(potential, Vec2{0, -1}));
        sums.cathodic.add(surface, setup.model.rough_cathode.current_density(potential));
        return sums;
      };
      return mixed_potential(currents, anode->phase->potential).value_or(anode->phase->potential);
    }

    Outset of_cross_section(const Setup &setup, double remote_area)
    {
      const FrontManifold wall(FrontMotion(setup.growth, setup.metal).start().front, MPI_COMM_SELF);
      const Medium &medium = setup.model.medium;
      WallFields fields = fields_at_birth(setup.model.fields);
      if (!medium.control.is_free())
        fields[slot::potential] = estimate_potential(wall.front(), Box(medium.domain), *setup.metal,
                                                     medium.chemistry, setup.applied_potential(0));
      const auto read = [&] { return read_front(setup, wall, [&](double, double) { return fields; }); };
      if (medium.control.is_free() && setup.model.is_coupled)
        fields.offset =
            rough_mixed_potential(setup, read().measures, remote_area) - setup.applied_potential(0);
      const Record record = read();
      return {record.measures.pits.size(), record.measures.depth, record.extremes.speed,
              record.measures.current, record.applied_potential};
    }
  } // namespace

  std::string preview(const Parameters &parameters, const RunOptions &options)
  {
    Ledger unused;
    const Simulation simulation(parameters, options, MPI_COMM_SELF, unused);
    const auto [cells, megabytes, space] =
        check_feasible(parameters, simulation, options.title, MPI_COMM_SELF);
    const Outset figures =
        space ? Outset(*space) : of_cross_section(*simulation.setup, parameters.cathode.remote_area);
    const bool is_planar = parameters.domain.geometry == DomainSettings::Geometry::planar;
    std::ostringstream text;
    text << std::setprecision(3) << "  pits at the start  " << figures.pits << ", up to " << figures.depth
         << " um deep, in a box " << rounded(parameters.domain.width) << " um wide\n"
         << "  starting speed     about " << figures.speed << " um/s, which is "
         << figures.speed * parameters.time.end_time << " um in " << parameters.time.end_time << " s\n"
         << "  starting current   about " << figures.current << (is_planar ? " A/m\n" : " A\n") << std::fixed
         << std::setprecision(0) << "  cells              about " << cells << "\n"
         << "  memory             about " << megabytes_per_rank + megabytes << " MB on one rank, and "
         << megabytes_per_rank << " MB more for each further rank\n";
    if (parameters.control.is_free())
      text << "  The speed and the current are those at the mixed potential, " << std::setprecision(3)
           << figures.applied_potential << (parameters.domain.is_3d() ? " V.\n" : " V, before any drop.\n");
    else if (parameters.transport.enabled || parameters.control.current)
      text << "  The speed and the current are those at " << std::setprecision(3) << figures.applied_potential
           << " V, before "
           << (parameters.control.current ? "the potential is solved for.\n" : "diffusion limits them.\n");
    for (const std::string &line : notes(parameters))
      text << line << "\n";
    if (const std::string warning = law_warning(*simulation.setup, parameters.time.end_time);
        !warning.empty())
      text << "Warning: " << warning << "\n";
    return text.str();
  }
} // namespace pitfront
