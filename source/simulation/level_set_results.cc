#include <pitfront/level_set/column_wall.h>
#include <pitfront/level_set/wall_metal.h>
#include <pitfront/simulation/fields.h>
#include <pitfront/simulation/illustrations.h>
#include <pitfront/simulation/level_set_stepper.h>
#include <pitfront/simulation/records.h>

#include <unordered_map>

namespace pitfront
{
  namespace
  {
    /// Makes the triangles of this rank's columns, which share their vertices.
    class SurfaceMaker
    {
    public:
      SurfaceMaker(const Parameters &parameters_, const Chemistry &chemistry_, const Microstructure &metal_,
                   const WallDrive &drive_, double time)
          : parameters(parameters_), chemistry(chemistry_), metal(metal_), drive(drive_),
            instant(drive.at(time))
      {
      }

      void add(const Band &band)
      {
        vertices.clear();
        wall_metal.emplace(metal, band.lattice().corner.y, band.lattice().voxel(band.level).y);
        ColumnWall wall;
        for (const auto &entry : band.own)
        {
          const Neighbourhood round(band, entry.first);
          wall.load(round);
          wall.for_each_voxel([](Node, PitId) {}, [&](Node at, PitId pit, const std::array<float, 8> &phi)
                              { add_voxel(round, at, pit, phi); });
        }
      }

      WallSurface surface;

    private:
      void add_voxel(const Neighbourhood &round, Node at, PitId pit, const std::array<float, 8> &phi)
      {
        const VoxelCut cut(phi);
        const Vec3 corner = round.position(Vec3(at.i, at.j, at.k));
        const auto vertex = [&](int n)
        {
          const int from = cut.edges[n] / 3;
          const Octant edge{cut.edges[n] % 3, round.first.i + at.i + (from & 1), at.j + (from >> 1 & 1),
                            round.first.k + at.k + (from >> 2)};
          const auto [known, is_new] = vertices.emplace(edge, std::uint32_t(surface.vertices.size()));
          if (const Vec3 point = corner + scaled(cut.points[n], round.step); is_new)
            surface.vertices.push_back({float(point.x), float(point.y), float(point.z)});
          return known->second;
        };
        for (int l = 0; l < cut.loop_count; ++l)
        {
          const VoxelCut::Loop &loop = cut.loops[l];
          WallSurface::Triangle triangle = describe(WallPatch(loop, corner, round.step), pit);
          triangle.corners = {vertex(loop.first), 0, vertex(loop.first + 1)};
          for (int n = loop.first + 2; n < loop.first + loop.count; ++n)
          {
            triangle.corners = {triangle.corners[0], triangle.corners[2], vertex(n)};
            surface.triangles.push_back(triangle);
          }
        }
      }

      WallSurface::Triangle describe(const WallPatch &patch, PitId pit)
      {
        nearest = drive.nearest(patch.position, false, nearest, instant);
        const WallValues values = instant.values(nearest, patch.position);
        const Condition condition = instant.condition(values);
        const WallFace face =
            wall_metal->face_at(patch.position, patch.normal, condition.electrode_potential);
        const Grain &grain = *face.grain;
        const double concentration =
            parameters.transport.enabled
                ? std::clamp(values.concentration, 0.0, parameters.transport.saturation_concentration)
                : NAN;
        WallSurface::Triangle triangle;
        triangle.pit = pit;
        triangle.potential = float(values.potential);
        triangle.current_density = float(1e-6 * face.speed(condition) * grain.phase->charge_density);
        triangle.concentration = float(concentration);

        // One that lies along a boundary is shown as the face that it mostly is.
        const Grain &shown = face.backing.part > 0.7 ? *face.backing.grain : grain;
        triangle.grain = shown.number;
        triangle.regime = regime_of(shown, face.face, condition, concentration, chemistry);
        return triangle;
      }

      const Parameters &parameters;
      const Chemistry &chemistry;
      const Microstructure &metal;
      std::optional<WallMetal> wall_metal;
      const WallDrive &drive;
      WallDrive::Instant instant;
      WallDrive::Nearest nearest;

      /// By edge: its direction in the place of a level, and its first node.
      std::unordered_map<Octant, std::uint32_t, Octant::Hash> vertices;
    };

    /// What a hole in the cover adds to its pit.
    struct HoleShare
    {
      PitId pit;
      double volume;
      double area;
    };

    /// Collective.
    std::vector<HoleShare> holes_of(const LevelSet &front)
    {
      std::vector<std::pair<PitId, const Hole *>> holes;
      for (const auto &[pit, its_own] : front.holes_by_pit())
        for (const Hole *hole : its_own)
          holes.emplace_back(pit, hole);
      std::vector<HoleShare> mine;
      const mpi::Share share(holes.size(), front.partition().comm);
      for (std::size_t n = share.begin; n < share.end; ++n)
      {
        const auto [volume, area] = holes[n].second->measure(front.rules().lattice.corner);
        mine.push_back({holes[n].first, volume, area});
      }
      return mpi::all_gather(mine, front.partition().comm);
    }

    FrontMeasures measures_of(const LevelSet &front, const std::vector<HoleShare> &holes)
    {
      const double cover = -front.rules().lattice.corner.y;
      std::map<PitId, PitMeasures> pits;
      for (const auto &[id, pit] : front.pits())
        pits[id] = {id,
                    NAN,
                    NAN,
                    cover + pit.depth,
                    NAN,
                    NAN,
                    pit.current,
                    pit.moment.x / pit.volume,
                    pit.moment.z / pit.volume,
                    pit.volume,
                    cover > 0 ? 0 : pit.mouth_area};
      for (const HoleShare &hole : holes)
      {
        pits.at(hole.pit).volume += hole.volume;
        pits.at(hole.pit).mouth_area += hole.area;
      }
      FrontMeasures all{0, NAN, NAN, 0, {}, 0, 0};
      for (const auto &[id, pit] : pits)
      {
        all.depth = std::max(all.depth, pit.depth);
        all.current += pit.current;
        *all.volume += pit.volume;
        *all.mouth_area += pit.mouth_area;
        all.pits.push_back(pit);
      }
      return all;
    }
  } // namespace

  Record LevelSetStepper::share_of_record() const
  {
    Record record;
    record.time = time();
    const std::vector<HoleShare> holes = holes_of(front);
    record.measures = measures_of(front, holes);
    record.charge = front.totals().charge;
    record.undissolved_area = NAN;
    record.undissolved_volume = front.totals().undissolved_volume;
    for (const HoleShare &hole : holes)
      record.undissolved_volume += hole.volume;
    record.applied_potential = drive->at(time()).applied_potential;
    record.cathodic_current = cathodic_current_now();
    if (is_solved)
      record.solved_current = findings().current;
    mpi::together(comm,
                  [&]
                  {
                    SurfaceMaker maker(parameters, chemistry, *metal, *drive, time());
                    for (const auto &entry : front.bands())
                      maker.add(entry.second);
                    record.surface = std::move(maker.surface);
                  });
    read_surface(record, *metal, chemistry, comm);
    return record;
  }

  MeshStatistics LevelSetStepper::mesh_statistics() const
  {
    return {static_cast<std::uint64_t>(mpi::sum(double(electrolyte->mesh.cells.size()), comm)),
            NAN,
            NAN,
            NAN,
            NAN,
            0};
  }

  std::string LevelSetStepper::write_fields(const std::filesystem::path &folder,
                                            const std::string &stem) const
  {
    const NodeFields fields =
        node_fields(electrolyte->fields.potential, electrolyte->fields.concentration, parameters, chemistry);
    std::vector<double> current_density(electrolyte->mesh.cells.size(), 0.0);
    for (const auto &[cell, piece] : electrolyte->pieces)
      current_density[cell] = piece.current_density - std::fmax(piece.cathodic_density, 0);
    return pitfront::write_fields(electrolyte->mesh, fields, current_density, folder, stem, time());
  }

  void LevelSetStepper::illustrate(RunSummary &summary, const OutputDirectory *directory) const
  {
    Record last;
    if (draws_markers(parameters))
    {
      last = share_of_record();
      for (auto [cell, piece] : electrolyte->pieces)
      {
        if (parameters.transport.enabled)
          piece.concentration =
              std::clamp(piece.concentration, 0.0, parameters.transport.saturation_concentration);
        piece.chloride = chemistry.chloride(piece.concentration);
        piece.ph = chemistry.ph(piece.concentration);
        last.pieces.push_back(piece);
      }
      last.pieces = mpi::gather(last.pieces, comm);
    }
    mpi::on_root(comm, [&] { pitfront::illustrate(summary, last, parameters, *metal, *directory); });
  }
} // namespace pitfront
