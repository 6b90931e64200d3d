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
      mpi::together(front.partition().comm, [&] { bricks.emplace(front, drive); });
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
        points[k].grain = site.metal.grain;
        points[k].area = 1e-12 * site.area;
        points[k].passive = site.kind == WallSite::Kind::passive;
        points[k].scale = points[k].passive ? mesh.lattice.height : cut_of(mesh, site).scale;
        points[k].crystal_face = site.metal.face;
        points[k].rate_factor = site.metal.factor;
        points[k].backing = site.metal.backing;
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
      concentration.push_back(mesh.sites[k].concentration);

    FieldSolver solver(parameters, laplacian, ledger);
    solver.guess([&](Vec potential) { set_expected(mesh, laplacian, potential); });
    if (seeks_active_branch)
      solver.seek_active_branch();
    fields = solver.solve(points, applied_potential,
                          drive.at(front.totals().time).applied_potential - applied_potential, concentration);

    const std::vector<double> potential = laplacian.values_at(points, fields.potential);
    if (parameters.transport.enabled)
      concentration = laplacian.values_at(points, fields.concentration);
    const double metal_potential = applied_potential + fields.offset.value_or(0);
    std::vector<std::optional<SiteFields>> values(points.size());
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      // An inert wall has no limit to its speed that its neighbours could go by.
      if (parameters.transport.enabled && points[k].can_dissolve())
        values[k] =
            SiteFields{{potential[k], concentration[k], fields.findings.idle ? 0 : fields.speed_limit[k]}};
      else if (!parameters.transport.enabled && !points[k].passive)
        values[k] = SiteFields{{potential[k]}};
      if (points[k].can_dissolve())
      {
        values[k]->law = points[k].current_density(metal_potential - potential[k]);
        values[k]->speed = 1e6 * fields.current[k] / points[k].grain->phase->charge_density;
      }
    }
    pieces = surface_pieces(mesh, fields, potential, concentration);
    for (const auto &[cell, piece] : pieces)
      cathodic_current += 1e-12 * piece.area * std::fmax(piece.cathodic_density, 0);
    cathodic_current = mpi::sum(cathodic_current, mesh.comm);
    samples = samples_of(mesh, values, fields.potential, parameters.transport.enabled);
    mesh.sites = {};
  }
} // namespace pitfront
