#include <pitfront/octree/cut_electrolyte.h>
#include <pitfront/octree/cut_laplacian.h>

#include "sampling.h"

namespace pitfront
{
  namespace
  {
    CutMesh mesh_for(const Parameters &parameters, const LevelSet &front, const WallDrive &drive,
                     Ledger &ledger)
    {
      const Ledger::Scope scope(ledger, "build the octree");
      std::optional<Bricks> bricks;
      mpi::together(front.partition().comm,
                    [&] { bricks.emplace(front, drive, parameters, *front.rules().metal); });
      return {front, std::move(*bricks), parameters.cathode.exists()};
    }

    const CutMesh::Cut &cut_of(const CutMesh &mesh, const WallSite &site)
    {
      return mesh.cuts[mesh.cells[site.cell].cut];
    }

    std::vector<WallPoint> wall_points(const CutMesh &mesh)
    {
      std::vector<WallPoint> points(mesh.sites.size());
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        const WallSite &site = mesh.sites[k];
        points[k].face = site.cell;
        points[k].shape = {site.place.x, site.place.y, site.place.z};
        points[k].position = {site.position.x, site.position.y};
        points[k].grain = site.grain;
        points[k].area = 1e-12 * site.area;
        points[k].passive = site.kind == WallSite::Kind::passive;
        points[k].scale = points[k].passive ? mesh.lattice.height : cut_of(mesh, site).scale;
        points[k].crystal_face = site.grain->face(site.normal);
      }
      return points;
    }

    /// Only the nodes of the cut cells matter, since the equation is linear but for the wall.
    void set_expected(const CutMesh &mesh, const CutLaplacian &laplacian, Vec potential)
    {
      std::vector<double> sums(mesh.unknowns.numbers.size(), 0.0);
      std::vector<double> weights = sums;
      for (const CutMesh::Cell &cell : mesh.cells)
        for (int n = 0; n < element::nodes && cell.cut >= 0 && cell.octant.j >= 0; ++n)
        {
          sums[cell.nodes[n]] += trilinear(mesh.cuts[cell.cut].potential, element::place_of(n));
          weights[cell.nodes[n]] += 1;
        }
      laplacian.set_means(sums, weights, potential);
    }

    /**
     * Gives the sites in each block of 2 by 2 by 2 voxels one limit to their speed, which keeps their
     * current. The voxels would miss a peak between finer samples, and a mean of the limits would go by those
     * that are far from binding.
     */
    void even_out_limits(const CutMesh &mesh, const std::vector<WallPoint> &points,
                         FieldSolver::Solution &fields)
    {
      struct Block
      {
        double area = 0;
        double speed = 0;
        double limit = 0;
        bool binds = false;
      };
      std::unordered_map<Octant, Block, Octant::Hash> blocks;
      std::vector<Block *> block_of(points.size(), nullptr);
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        const WallSite &site = mesh.sites[k];
        if (!points[k].can_dissolve())
          continue;

        // The nodes of the first two layers have blocks of their own.
        const int level = cut_of(mesh, site).level;
        const Vec3 node = mesh.lattice.indices(level, site.position) + Vec3(0.5, 0.5, 0.5);
        const Octant key{level, int(node.x / 2), node.y < 2 ? int(node.y) : 1 + int(node.y / 2),
                         int(node.z / 2)};
        Block &block = *(block_of[k] = &blocks[key]);
        const double speed = 1e6 * fields.current[k] / site.grain->phase->charge_density;
        block.area += site.area;
        block.speed += site.area * speed;
        block.limit += site.area * fields.speed_limit[k];
        block.binds = block.binds || fields.speed_limit[k] <= speed + 1e-3 * std::abs(speed);
      }
      for (std::size_t k = 0; k < points.size(); ++k)
        if (const Block *block = block_of[k]; block != nullptr && block->area > 0)
          fields.speed_limit[k] = std::min(block->limit, (block->binds ? 1 : 3) * block->speed) / block->area;
    }
  } // namespace

  CutElectrolyte::CutElectrolyte(const Parameters &parameters, const LevelSet &front, const WallDrive &drive,
                                 double applied_potential, bool seeks_active_branch, Ledger &ledger)
      : mesh(mesh_for(parameters, front, drive, ledger))
  {
    const Ledger::Scope scope(ledger, "solve the fields");
    CutLaplacian laplacian(mesh, !parameters.control.is_free());
    const std::vector<WallPoint> points = wall_points(mesh);
    std::vector<double> concentration;
    for (std::size_t k = 0; k < points.size() && parameters.transport.enabled; ++k)
      concentration.push_back(
          points[k].passive ? 0 : trilinear(cut_of(mesh, mesh.sites[k]).concentration, mesh.sites[k].place));

    FieldSolver solver(parameters, laplacian, ledger);
    solver.guess([&](Vec potential) { set_expected(mesh, laplacian, potential); });
    if (seeks_active_branch)
      solver.seek_active_branch();
    fields = solver.solve(points, applied_potential,
                          drive.at(front.totals().time).applied_potential - applied_potential, concentration);

    const std::vector<double> potential = laplacian.values_at(points, fields.potential);
    if (parameters.transport.enabled)
    {
      concentration = laplacian.values_at(points, fields.concentration);
      even_out_limits(mesh, points, fields);
    }
    const double metal_potential = applied_potential + fields.offset.value_or(0);
    std::vector<std::optional<SiteFields>> values(points.size());
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      // An inert wall has no limit to its speed that its neighbours could go by.
      if (parameters.transport.enabled && points[k].can_dissolve())
        values[k] = {{potential[k], concentration[k], fields.findings.idle ? 0 : fields.speed_limit[k]}};
      else if (!parameters.transport.enabled && !points[k].passive)
        values[k] = {{potential[k]}};
      if (points[k].can_dissolve())
        values[k]->law =
            points[k].grain->current_density(metal_potential - potential[k], points[k].crystal_face);
    }
    pieces = surface_pieces(mesh, fields, potential, concentration);
    for (const auto &[cell, piece] : pieces)
      cathodic_current += 1e-12 * piece.area * std::fmax(piece.cathodic_density, 0);
    cathodic_current = mpi::sum(cathodic_current, mesh.comm);
    spread_rim_peaks(mesh, points, fields.current, metal_potential, values);
    samples = samples_of(mesh, values, fields.potential);
    mesh.sites = {};
  }
} // namespace pitfront
