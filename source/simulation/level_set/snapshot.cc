#include <pitfront/simulation/level_set/geometry.h>
#include <pitfront/simulation/recording/field_files.h>

#include "wall_reading.h"

namespace pitfront
{
  namespace
  {
    /// Whole cells with the values at their corners, and the part of each that is electrolyte.
    class CutCellsOut : public dealii::DataOutInterface<3>
    {
    public:
      CutCellsOut(const CutMesh &mesh, const NodeFields &fields, const std::vector<double> &current_density)
          : patches(mesh.cells.size())
      {
        for (const auto &field : fields)
          names.push_back(field.first);
        names.insert(names.end(), {"electrolyte", "current_density"});
        for (std::size_t c = 0; c < patches.size(); ++c)
        {
          const CutMesh::Cell &cell = mesh.cells[c];
          const auto [first, edges] = mesh.frame(cell.octant);
          dealii::DataOutBase::Patch<3> &patch = patches[c];
          patch.reference_cell = dealii::ReferenceCells::Hexahedron;
          patch.patch_index = static_cast<unsigned>(c);
          patch.data.reinit(names.size(), 8);

          // The cell's second axis points down.
          const auto node = [](int vertex) { return element::corner_nodes[vertex ^ 2]; };
          unsigned row = 0;
          for (const auto &field : fields)
          {
            const element::Values values = mesh.values_in(cell, field.second);
            for (int vertex = 0; vertex < 8; ++vertex)
              patch.data(row, vertex) = static_cast<float>(values[node(vertex)]);
            ++row;
          }
          for (int vertex = 0; vertex < 8; ++vertex)
          {
            const Vec3 point = first + scaled(element::place_of(node(vertex)), edges);
            patch.vertices[vertex] = {point.x, point.y, point.z};
            patch.data(row, vertex) = cell.cut >= 0 ? mesh.cuts[cell.cut].wet_part : 1;
            patch.data(row + 1, vertex) = static_cast<float>(current_density[c]);
          }
        }
      }

    private:
      const std::vector<dealii::DataOutBase::Patch<3>> &get_patches() const override { return patches; }
      std::vector<std::string> get_dataset_names() const override { return names; }

      std::vector<dealii::DataOutBase::Patch<3>> patches;
      std::vector<std::string> names;
    };
  } // namespace

  /// A front with its drive, and the solve that has or is nearest to its fields.
  class LevelSetGeometry::View final : public Snapshot
  {
  public:
    View(const LevelSetGeometry &run_, const LevelSet &front_, std::shared_ptr<const WallDrive> drive_,
         std::shared_ptr<const CutElectrolyte> solved_, bool is_solved_, bool has_fields_)
        : Snapshot(front_.totals().time, has_fields_), run(run_), front(front_), drive(std::move(drive_)),
          solved(std::move(solved_)), is_solved(is_solved_)
    {
    }

    Record record() const override
    {
      const Findings &findings = solved->solution.findings;
      Record record = read_wall(run.setup, front, *drive, findings.idle);
      record.solved_current = is_solved ? findings.current : NAN;
      if (const Model &model = run.setup.model; model.is_coupled)
      {
        // The triangles leave out the passive surface.
        for (const Field &field : model.fields.shown())
          if (const auto range = findings.extremes.find(field.slot);
              range != findings.extremes.end() && !field.formula)
            record.extremes.fields[field.name] = range->second;
        add_totals(record, findings, model);
        return record;
      }
      const double part = is_solved               ? 1
                          : time > run.step_start ? (time - run.step_start) / (run.trial_end - run.step_start)
                                                  : 0;
      record.cathodic_current = (1 - part) * run.cathodic_current + part * solved->cathodic_current;

      // In free corrosion the front's own quadrature of the current takes the place of the solver's, on both
      // sides.
      if (run.setup.model.medium.control.is_free())
        record.cathodic_current =
            findings.current > 0
                ? solved->cathodic_current * front.total(&PitSurvey::current) / findings.current
                : 0;
      return record;
    }

    MeshStatistics mesh_statistics() const override
    {
      return {static_cast<std::uint64_t>(mpi::sum(double(solved->mesh.cells.size()), run.comm)), NAN, NAN,
              NAN, NAN};
    }

    Facets facets() const override { return facets_of(front); }

    std::string write_fields(const std::filesystem::path &folder, const std::string &stem) const override
    {
      std::vector<double> current_density(solved->mesh.cells.size(), 0.0);
      for (const auto &[cell, piece] : solved->pieces)
        current_density[cell] = piece.current_density - std::fmax(piece.cathodic_density, 0);
      CutCellsOut out(solved->mesh, node_fields(run.setup.model.fields, solved->solution, false),
                      current_density);
      return write_pieces<3>(out, solved->mesh.cells.empty(), folder, stem, time, run.comm);
    }

    std::vector<SurfacePiece> pieces() const override
    {
      std::vector<SurfacePiece> all;
      for (const auto &entry : solved->pieces)
        all.push_back(entry.second);
      return all;
    }

  private:
    const LevelSetGeometry &run;
    const LevelSet &front;
    std::shared_ptr<const WallDrive> drive;
    std::shared_ptr<const CutElectrolyte> solved;
    bool is_solved;
  };

  std::unique_ptr<Snapshot> LevelSetGeometry::snapshot() const
  {
    return std::make_unique<View>(*this, front, drive, electrolyte, is_solved, true);
  }

  Prospect LevelSetGeometry::look_ahead() const
  {
    return {predicted->totals().time, read_wall(setup, *predicted, *trial_drive, false).measures,
            facets_of(*predicted)};
  }

  std::unique_ptr<Snapshot> LevelSetGeometry::look_back(double when, bool solves)
  {
    {
      const Ledger::Scope scope(ledger, "advance the front");
      earlier->advance(*drive, when);
    }
    if (earlier->totals().time < when)
      return nullptr;
    if (!solves)
      return std::make_unique<View>(*this, *earlier, drive, electrolyte, false, false);

    const double applied = setup.applied_potential(when);
    const auto aside = std::make_shared<CutElectrolyte>(setup.model, *earlier, *drive,
                                                        Occasion{when, applied, true}, ledger);
    const Ledger::Scope scope(ledger, "carry the fields");
    const auto held = drive_from(take_samples(*aside, *earlier), {aside->solution.offset}, aside.get(), when,
                                 0, [applied](double) { return applied; });
    earlier->measure(*held);
    return std::make_unique<View>(*this, *earlier, held, aside, true, true);
  }
} // namespace pitfront
