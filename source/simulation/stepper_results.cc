#include <pitfront/simulation/fields.h>
#include <pitfront/simulation/illustrations.h>
#include <pitfront/simulation/records.h>

namespace pitfront
{
  namespace
  {
    NodeFields solved_fields(const Electrolyte &electrolyte, const Parameters &parameters)
    {
      NodeFields fields = node_fields(electrolyte.potential(), electrolyte.concentration(), parameters,
                                      electrolyte.chemistry);
      if (!electrolyte.current_density().empty())
        fields["current_density"] = electrolyte.current_density();
      return fields;
    }
  } // namespace

  Record Stepper::share_of_record() const
  {
    Record record = pitfront::share_of_record(*this, parameters);
    if (is_solved)
      record.solved_current = findings().current;
    return record;
  }

  MeshStatistics Stepper::mesh_statistics() const
  {
    // The run's own mesh, unless a field file shows another.
    const Solver &shown = is_aside && !(parameters.output.fields && mesh().may_rebuild()) ? *spare : *own;
    const Space &space = shown.electrolyte.space();
    const MeshQuality quality = shown.mesh.quality();
    return {space.all_cells,   space.min_scaled_jacobian(), quality.equidistribution,
            quality.alignment, quality.geometric,           rebuilds()};
  }

  std::string Stepper::write_fields(const std::filesystem::path &folder, const std::string &stem) const
  {
    const Electrolyte &electrolyte = own->electrolyte;
    NodeFields fields = solved_fields(electrolyte, parameters);
    const Monitor &monitor = mesh().monitor();
    std::vector<double> &values = fields["monitor"];
    for (const Vec2 position : electrolyte.space().positions)
      values.push_back(monitor.density(monitor.size(position)));
    return pitfront::write_fields(mesh().fitted().forest, fields, folder, stem, time());
  }

  void Stepper::illustrate(RunSummary &summary, const OutputDirectory *directory) const
  {
    const Front &front = wall().front();
    const auto deepest =
        std::min_element(front.begin(), front.end(),
                         [](const Marker &a, const Marker &b) { return a.position.y < b.position.y; });
    summary.picture = picture_of(fields().space(), solved_fields(fields(), parameters), deepest->position.x);
    const auto draw = [&]
    {
      const Record last = draws_markers(parameters)
                              ? record_of(state(), parameters, *metal, applied_potential(time()))
                              : Record{time(), {}, {}, {}, {depth_of(front), 0, 0, 0, {}}, {}};
      pitfront::illustrate(summary, last, parameters, *metal, *directory);
    };
    mpi::on_root(comm, draw);
  }
} // namespace pitfront
