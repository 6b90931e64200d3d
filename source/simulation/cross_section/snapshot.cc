#include <pitfront/simulation/cross_section/front_reading.h>
#include <pitfront/simulation/cross_section/geometry.h>
#include <pitfront/simulation/recording/field_files.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/mapping_q_eulerian.h>
#include <deal.II/numerics/data_out.h>

namespace pitfront
{
  /// A front with its fields, the solver that has or is nearest to them, and that whose mesh is measured.
  class CrossSection::View final : public Snapshot
  {
  public:
    View(const Setup &setup_, const FrontManifold &wall_, Electrolyte::Guess fields_, const Solver &solver_,
         const Solver &measured_, bool is_solved_, bool has_fields_)
        : Snapshot(wall_.time(), has_fields_), setup(setup_), wall(wall_), along_wall(std::move(fields_)),
          solver(solver_), measured(measured_), is_solved(is_solved_)
    {
    }

    Record record() const override
    {
      const Findings &findings = solver.electrolyte.solution().findings;
      Record record = read_front(setup, wall, along_wall, findings.idle);
      record.solved_current = is_solved ? findings.current : NAN;
      if (setup.model.is_coupled)
        add_totals(record, findings, setup.model);
      return record;
    }

    MeshStatistics mesh_statistics() const override
    {
      if (const Space &space = measured.electrolyte.space(); !measured.statistics)
      {
        const MeshQuality quality = measured.mesh.quality();
        measured.statistics = {space.all_cells, space.min_scaled_jacobian(), quality.equidistribution,
                               quality.alignment, quality.geometric};
      }
      return *measured.statistics;
    }

    Facets facets() const override { return facets_of(wall.front()); }
    std::string write_fields(const std::filesystem::path &folder, const std::string &stem) const override;
    std::vector<PictureCell> picture() const override;

  private:
    const Setup &setup;
    const FrontManifold &wall;
    Electrolyte::Guess along_wall;
    const Solver &solver;
    const Solver &measured;
    bool is_solved;
  };

  std::string CrossSection::View::write_fields(const std::filesystem::path &folder,
                                               const std::string &stem) const
  {
    NodeFields fields = node_fields(setup.model.fields, solver.electrolyte.solution(), true);
    fields["current_density"] = solver.electrolyte.current_density();
    const Monitor &monitor = solver.mesh.monitor();
    std::vector<double> &densities = fields["monitor"];
    for (const Vec2 position : solver.electrolyte.space().positions)
      densities.push_back(monitor.density(monitor.size(position)));

    const Forest &forest = solver.mesh.fitted().forest;
    dealii::DataOut<2> out;
    const dealii::IndexSet &owned = forest.potential_dofs.locally_owned_dofs();
    const dealii::IndexSet active = dealii::DoFTools::extract_locally_active_dofs(forest.potential_dofs);
    std::list<Forest::Vector> vectors;
    for (const auto &[name, values] : fields)
    {
      Forest::Vector &vector = vectors.emplace_back(owned, active, forest.comm);
      std::copy_n(values.begin(), owned.n_elements(), vector.begin());
      vector.update_ghost_values();
      out.add_data_vector(forest.potential_dofs, vector, name);
    }
    out.add_data_vector(forest.displacement_dofs, forest.displacement,
                        std::vector<std::string>(2, "displacement"),
                        {2, dealii::DataComponentInterpretation::component_is_part_of_vector});
    out.build_patches(
        dealii::MappingQEulerian<2, Forest::Vector>(1, forest.displacement_dofs, forest.displacement));

    return write_pieces<2>(out, forest.triangulation.n_locally_owned_active_cells() == 0, folder, stem, time,
                           forest.comm);
  }

  std::vector<PictureCell> CrossSection::View::picture() const
  {
    // The cells nearest to the deepest point in x, as many as a report can hold.
    constexpr double most_picture_cells = 20000;
    const Space &space = solver.electrolyte.space();
    const double centre = std::min_element(wall.front().begin(), wall.front().end(),
                                           [](auto &a, auto &b) { return a.position.y < b.position.y; })
                              ->position.x;
    const auto within = [&](double reach)
    {
      return [&, reach](const Space::Cell &cell)
      { return std::abs(space.positions[cell[0]].x - centre) <= reach; };
    };
    double reach = 0;
    for (const Space::Cell &cell : space.cells)
      reach = std::max(reach, std::abs(space.positions[cell[0]].x - centre));
    reach = mpi::max(reach, space.comm());
    while (mpi::sum(static_cast<double>(std::count_if(space.cells.begin(), space.cells.end(), within(reach))),
                    space.comm()) > most_picture_cells &&
           reach > 1e-6)
      reach *= 0.7;

    std::vector<PictureCell> cells;
    for (const Space::Cell &cell : space.cells)
      if (within(reach)(cell))
      {
        PictureCell &drawn = cells.emplace_back(PictureCell{space.quad(cell), {}});
        for (Slot s = 0; s < slot::count; ++s)
          if (const std::vector<double> &values = solver.electrolyte.solution().at_nodes[s]; !values.empty())
            drawn.fields[s] = (values[cell[0]] + values[cell[1]] + values[cell[2]] + values[cell[3]]) / 4;
      }
    return mpi::gather(cells, space.comm());
  }

  std::unique_ptr<Snapshot> CrossSection::snapshot() const
  {
    return std::make_unique<View>(setup, *manifold, held(), *own, *own, is_solved, true);
  }

  Prospect CrossSection::look_ahead() const
  {
    return {predicted->time(), read_front(setup, *predicted, driven(*predicted, predictor())).measures,
            facets_of(predicted->front())};
  }

  std::unique_ptr<Snapshot> CrossSection::look_back(double when, bool solves)
  {
    // The copy may meet a barrier an instant before the front has, whose own row then follows.
    if (earlier->barrier().empty())
      advance(*earlier, within_step, when);
    if (earlier->time() < when)
      return nullptr;
    if (!solves)
      return std::make_unique<View>(setup, *earlier, driven(*earlier, within_step), *own, *own, false, false);

    if (!spare_follows(*earlier))
      start_spare(*earlier);
    WallFields solved = spare->solve({earlier->time(), setup.applied_potential(earlier->time()), true},
                                     driven(*earlier, within_step));
    spare->mesh.keep();

    // The run's own mesh is measured, unless a field file shows another.
    const auto fields = [solved = std::move(solved)](double from, double to)
    { return between(solved, from, to); };
    return std::make_unique<View>(setup, *earlier, fields, *spare,
                                  files.at_all && own->mesh.may_rebuild() ? *spare : *own, true, true);
  }
} // namespace pitfront
