#include <pitfront/output/files/file.h>
#include <pitfront/parallel/deal_ii_versions.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/recording/field_files.h>

#include <sstream>

namespace pitfront
{
  NodeFields node_fields(const FieldList &fields, const Solution &solution, bool of_wall_too)
  {
    NodeFields by_name(solution.further.begin(), solution.further.end());
    for (const Field &field : fields.shown())
      if (field.in_electrolyte || (of_wall_too && field.slot != slot::afterwards))
        for (double &value : by_name[field.name] = solution.at_nodes[field.slot])
          value = field.formula ? field.formula(value) : value;
    return by_name;
  }

  template <int dim>
  std::string write_pieces(dealii::DataOutInterface<dim> &out, bool idle, const std::filesystem::path &folder,
                           const std::string &stem, double time, MPI_Comm comm)
  {
    dealii::DataOutBase::VtkFlags flags;
    flags.time = time;
    flags.print_date_and_time = false;
    flags.compression_level = fastest_compression;
    out.set_flags(flags);

    const bool alone = mpi::size(comm) == 1;
    const auto piece = [&](int rank) { return stem + (alone ? "" : "." + std::to_string(rank)) + ".vtu"; };
    const std::vector<int> writers = mpi::all_gather(std::vector<int>(idle ? 0 : 1, mpi::rank(comm)), comm);
    mpi::together(comm,
                  [&]
                  {
                    if (idle)
                      return;
                    std::ostringstream text;
                    out.write_vtu(text);
                    write_atomically(folder / piece(mpi::rank(comm)), text.str());
                    if (alone || mpi::rank(comm) != writers.front())
                      return;
                    std::vector<std::string> pieces;
                    std::transform(writers.begin(), writers.end(), std::back_inserter(pieces), piece);
                    text.str({});
                    out.write_pvtu_record(text, pieces);
                    write_atomically(folder / (stem + ".pvtu"), text.str());
                  });
    return stem + (alone ? ".vtu" : ".pvtu");
  }

  template std::string write_pieces(dealii::DataOutInterface<2> &, bool, const std::filesystem::path &,
                                    const std::string &, double, MPI_Comm);
  template std::string write_pieces(dealii::DataOutInterface<3> &, bool, const std::filesystem::path &,
                                    const std::string &, double, MPI_Comm);
} // namespace pitfront
