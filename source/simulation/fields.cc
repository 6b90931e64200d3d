#include <pitfront/output/files/file.h>
#include <pitfront/parallel/deal_ii_versions.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/fields.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/mapping_q_eulerian.h>
#include <deal.II/numerics/data_out.h>

#include <sstream>

namespace pitfront
{
  namespace
  {
    constexpr double most_picture_cells = 20000;
  } // namespace

  std::string write_fields(const Forest &forest, const NodeFields &fields,
                           const std::filesystem::path &folder, const std::string &stem, double time)
  {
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

    dealii::DataOutBase::VtkFlags flags;
    flags.time = time;
    flags.print_date_and_time = false;
    flags.compression_level = fastest_compression;
    out.set_flags(flags);

    // A rank that owns no cell writes no piece.
    const bool idle = forest.triangulation.n_locally_owned_active_cells() == 0;
    const bool alone = mpi::size(forest.comm) == 1;
    const auto piece = [&](int rank) { return stem + (alone ? "" : "." + std::to_string(rank)) + ".vtu"; };
    const std::vector<int> writers =
        mpi::all_gather(std::vector<int>(idle ? 0 : 1, mpi::rank(forest.comm)), forest.comm);
    mpi::together(forest.comm,
                  [&]
                  {
                    if (idle)
                      return;
                    std::ostringstream text;
                    out.write_vtu(text);
                    write_atomically(folder / piece(mpi::rank(forest.comm)), text.str());
                    if (alone || mpi::rank(forest.comm) != writers.front())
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
    return {mpi::gather(cells, space.comm()), transport};
  }
} // namespace pitfront
