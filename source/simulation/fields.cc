#include <pitfront/output/files/file.h>
#include <pitfront/parallel/deal_ii_versions.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/fields.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_q_eulerian.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/numerics/data_out.h>

#include <sstream>

namespace pitfront
{
  namespace
  {
    using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

    constexpr double most_picture_cells = 20000;

    /// A ghosted vector with the given value(component, node, undisplaced position) at each degree of
    /// freedom.
    template <typename Value>
    Vector interpolate(const Space &space, const dealii::DoFHandler<2> &dof_handler, const Value &value)
    {
      const dealii::FiniteElement<2> &element = dof_handler.get_fe();
      Vector vector(dof_handler.locally_owned_dofs(),
                    dealii::DoFTools::extract_locally_relevant_dofs(dof_handler), space.comm());
      std::vector<dealii::types::global_dof_index> dofs(element.n_dofs_per_cell());
      auto nodes = space.cells.begin();
      for (const auto &cell : dof_handler.active_cell_iterators())
      {
        if (!cell->is_locally_owned())
          continue;
        cell->get_dof_indices(dofs);
        for (unsigned i = 0; i < dofs.size(); ++i)
        {
          const auto [component, shape] = element.system_to_component_index(i);
          dealii::Point<2> undisplaced;
          for (const unsigned v : cell->vertex_indices())
            undisplaced +=
                dealii::GeometryInfo<2>::d_linear_shape_function(element.unit_support_point(i), v) *
                cell->vertex(v);
          if (vector.in_local_range(dofs[i]))
            vector(dofs[i]) = value(component, (*nodes)[shape], undisplaced);
        }
        ++nodes;
      }
      vector.update_ghost_values();
      return vector;
    }
  } // namespace

  std::string write_fields(const Space &space, const NodeFields &fields, const std::filesystem::path &folder,
                           const std::string &stem, double time)
  {
    const dealii::FESystem<2> vector_element(space.element, 2);
    dealii::DoFHandler<2> vector_dofs(space.forest.triangulation);
    vector_dofs.distribute_dofs(vector_element);
    const Vector displacement =
        interpolate(space, vector_dofs,
                    [&](unsigned component, unsigned node, const dealii::Point<2> &undisplaced) {
                      return (component == 0 ? space.positions[node].x : space.positions[node].y) -
                             undisplaced[component];
                    });

    dealii::DataOut<2> out;
    std::list<Vector> vectors;
    for (const auto &field : fields)
    {
      vectors.push_back(interpolate(space, space.dof_handler,
                                    [&](unsigned, unsigned node, const dealii::Point<2> &)
                                    { return field.second[node]; }));
      vectors.back().update_ghost_values();
      out.add_data_vector(space.dof_handler, vectors.back(), field.first);
    }
    out.add_data_vector(vector_dofs, displacement, std::vector<std::string>(2, "displacement"),
                        {2, dealii::DataComponentInterpretation::component_is_part_of_vector});
    out.build_patches(dealii::MappingQEulerian<2, Vector>(1, vector_dofs, displacement));

    dealii::DataOutBase::VtkFlags flags;
    flags.time = time;
    flags.print_date_and_time = false;
    flags.compression_level = fastest_compression;
    out.set_flags(flags);

    // A rank that owns no cell writes no piece.
    const bool alone = mpi::size(space.comm()) == 1;
    const auto piece = [&](int rank) { return stem + (alone ? "" : "." + std::to_string(rank)) + ".vtu"; };
    const std::vector<int> writers =
        mpi::all_gather(std::vector<int>(space.cells.empty() ? 0 : 1, mpi::rank(space.comm())), space.comm());
    mpi::together(space.comm(),
                  [&]
                  {
                    if (space.cells.empty())
                      return;
                    std::ostringstream text;
                    out.write_vtu(text);
                    write_atomically(folder / piece(mpi::rank(space.comm())), text.str());
                    if (alone || mpi::rank(space.comm()) != writers.front())
                      return;
                    std::vector<std::string> pieces;
                    std::transform(writers.begin(), writers.end(), std::back_inserter(pieces), piece);
                    text.str({});
                    out.write_pvtu_record(text, pieces);
                    write_atomically(folder / (stem + ".pvtu"), text.str());
                  });
    return stem + (alone ? ".vtu" : ".pvtu");
  }

  FieldPicture picture_of(const Space &space, const NodeFields &fields, double centre)
  {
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

    const auto mean = [&](const char *name, const Space::Cell &cell)
    {
      const std::vector<double> &values = fields.at(name);
      return (values[cell[0]] + values[cell[1]] + values[cell[2]] + values[cell[3]]) / 4;
    };
    const bool transport = fields.count("concentration") > 0;
    std::vector<FieldPicture::Cell> cells;
    for (const Space::Cell &cell : space.cells)
      if (within(reach)(cell))
        cells.push_back(
            {space.quad(cell), mean("potential", cell), transport ? mean("concentration", cell) : 0});
    return {mpi::all_gather(cells, space.comm()), transport};
  }
} // namespace pitfront
