#include <pitfront/input/text/text.h>
#include <pitfront/simulation/recording/field_files.h>
#include <pitfront/simulation/recording/stresses.h>

namespace pitfront
{
  namespace
  {
    template <int dim>
    class MetalOut : public dealii::DataOutInterface<dim>
    {
    public:
      explicit MetalOut(const MetalPicture &picture) : names(picture.names)
      {
        constexpr unsigned nodes = dim == 3 ? 27 : 9;
        const auto width = static_cast<unsigned>(names.size());
        for (std::size_t first = 0; first < picture.points.size(); first += nodes)
        {
          Patch &patch = patches.emplace_back();
          patch.reference_cell = dealii::ReferenceCells::get_hypercube<dim>();
          patch.patch_index = static_cast<unsigned>(first / nodes);
          patch.n_subdivisions = 2;
          patch.points_are_available = true;
          patch.data.reinit(width + dim, nodes);
          for (unsigned node = 0; node < nodes; ++node)
            for (unsigned row = 0; row < width + dim; ++row)
              patch.data(row, node) = row < width ? picture.values[(first + node) * width + row]
                                                  : float(picture.points[first + node][row - width]);
        }
      }

    private:
      using Patch = dealii::DataOutBase::Patch<dim>;
      using Range = std::tuple<unsigned, unsigned, std::string,
                               dealii::DataComponentInterpretation::DataComponentInterpretation>;

      const std::vector<Patch> &get_patches() const override { return patches; }
      std::vector<std::string> get_dataset_names() const override { return names; }
      std::vector<Range> get_nonscalar_data_ranges() const override
      {
        return {
            {0, dim - 1, names.front(), dealii::DataComponentInterpretation::component_is_part_of_vector}};
      }

      std::vector<Patch> patches;
      std::vector<std::string> names;
    };
  } // namespace

  Stresses::Stresses(LoadedMetal &metal_, const Snapshot &snapshot, MPI_Comm comm_, Ledger &ledger_)
      : metal(metal_), comm(comm_), ledger(ledger_), time(snapshot.time), walls(snapshot.facets()),
        field(metal.stress_on(walls, comm, ledger))
  {
  }

  void Stresses::add_to(std::vector<SurfacePiece> &pieces) const
  {
    std::vector<Vec3> points;
    for (const SurfacePiece &piece : pieces)
      points.push_back(piece.position);
    const std::vector<WallStress> found = field.at(points);
    for (std::size_t k = 0; k < found.size(); ++k)
      pieces[k].fields[slot::afterwards] = found[k].principal;
  }

  void Stresses::add_to(Record &record) const
  {
    add_to(record.markers);
    if (record.surface)
    {
      std::vector<Vec3> points;
      for (const WallSurface::Triangle &triangle : record.surface->triangles)
        points.push_back(Facet{corners_of(*record.surface, triangle)}.centre(3));
      const std::vector<WallStress> found = field.at(points);
      for (std::size_t k = 0; k < found.size(); ++k)
        record.surface->triangles[k].fields[slot::afterwards] = float(found[k].principal);
    }

    std::vector<PitMeasures> &pits = record.measures.pits;
    metal.add_stresses(pits, walls, comm, ledger);
    metal.add_intensities(pits, walls);
    double greatest = pits.empty() ? std::max({0.0, metal.load.peak(), metal.load.cross_stress}) : -HUGE_VAL,
           intensity = 0;
    for (const PitMeasures &pit : pits)
    {
      greatest = std::max(greatest, pit.greatest_stress);
      intensity = std::max(intensity, pit.stress_intensity);
    }
    record.extremes.fields[LoadedMetal::field_name] = {NAN, greatest};
    record.totals[LoadedMetal::concentration_column] = greatest / metal.load.nominal();
    record.totals[LoadedMetal::intensity_column] = intensity;
    record.totals[LoadedMetal::net_stress_column] = metal.net_stress(walls);
  }

  std::string Stresses::write(const std::filesystem::path &folder, const std::string &stem) const
  {
    const MetalPicture picture = field.picture();
    const auto write_as = [&](auto &&out)
    { return write_pieces(out, picture.points.empty(), folder, stem, time, comm); };
    return metal.plate.dim == 3 ? write_as(MetalOut<3>(picture)) : write_as(MetalOut<2>(picture));
  }

  KeyValues Stresses::warnings(const Record &record, bool has_edges) const
  {
    const LoadSettings &load = metal.load;
    const std::string when = "at t = " + rounded(time) + " s ";
    KeyValues all;
    if (load.averaging_length == 0 && (has_edges || field.has_unresolved_notch))
      all.emplace_back("notch",
                       std::string(has_edges ? "grains and particles give a pit sharp edges"
                                             : "a wall has a sharp notch or ridge") +
                           ", where the elastic stress is infinite. It cannot converge as the mesh is "
                           "refined; set Load/Averaging length.");
    else if (field.has_unresolved_notch)
      all.emplace_back("notch",
                       when + "the cells in a notch are larger than Load/Averaging length, so its stress "
                              "is uncertain. Raise Mesh/Faces per pit.");

    const double net = record.totals.at(LoadedMetal::net_stress_column);
    if (net > load.yield_strength.value_or(LoadedMetal::greatest_strength))
      all.emplace_back("yield", when + "the net section yields: it carries " + rounded(net) +
                                    " MPa, which is more than " +
                                    (load.yield_strength ? "Load/Yield strength" : "any metal bears") +
                                    ". The elastic stress and the rules for a crack no longer hold.");
    if (const double greatest = record.extremes.fields.at(LoadedMetal::field_name).second;
        load.assists_dissolution && greatest > load.yield_strength.value_or(LoadedMetal::greatest_strength))
      all.emplace_back(
          "assistance",
          when + "a wall has an elastic stress of " + rounded(greatest) +
              " MPa. The metal would yield there, so the stress assists its dissolution too much.");
    return all;
  }

  std::string describe_ranking(const FrontMeasures &measures)
  {
    constexpr int shown = 5;
    std::string text = "The most stressed pits, which pits.csv ranks in full:";
    for (int rank = 1; rank <= shown; ++rank)
      for (const PitMeasures &pit : measures.pits)
        if (pit.stress_rank == rank)
          text += "\n  pit " + std::to_string(pit.id) + ", " + rounded(pit.depth) +
                  " um deep: " + rounded(pit.greatest_stress) + " MPa, concentration " +
                  rounded(pit.stress_concentration) + ", intensity " + rounded(pit.stress_intensity) +
                  " MPa sqrt(m)";
    return text;
  }
} // namespace pitfront
