#include <pitfront/octree/cut_electrolyte.h>
#include <pitfront/octree/cut_laplacian.h>

#include "cell_points.h"
#include "sampling.h"

namespace pitfront
{
  namespace
  {
    CutMesh mesh_for(const LevelSet &front, const WallDrive &drive, bool by_halves, Ledger &ledger)
    {
      const Ledger::Scope scope(ledger, "build the octree");
      std::optional<Bricks> bricks;
      mpi::together(front.partition().comm, [&] { bricks.emplace(front, drive); });
      return {front, std::move(*bricks), front.rules().has_cathode, by_halves};
    }

    /// What the samples need of a site, and the models do not.
    struct Facing
    {
      std::array<float, 3> normal;
      bool on_rim;
    };

    WallPoint point_of(const CutMesh &mesh, const WallSite &site)
    {
      WallPoint point;
      point.face = site.cell;
      point.shape = {site.place.x, site.place.y, site.place.z};
      point.position = {site.position.x, site.position.y};
      point.grain = site.metal.grain;
      point.area = 1e-12 * site.area;
      point.passive = site.kind == WallSite::Kind::passive;
      point.scale = point.passive ? mesh.lattice.height : mesh.cuts[mesh.cells[site.cell].cut].scale;
      point.crystal_face = site.metal.face;
      point.rate_factor = site.metal.factor;
      point.backing = site.metal.backing;
      return point;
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

  CutElectrolyte::CutElectrolyte(Model &model, const LevelSet &front, const WallDrive &drive,
                                 const Occasion &occasion, Ledger &ledger)
      : mesh(mesh_for(front, drive, model.is_coupled, ledger))
  {
    const Ledger::Scope scope(ledger, "solve the fields");
    solution.offset = drive.at(front.totals().time).applied_potential - occasion.applied_potential;

    // The sites are the largest thing in a mesh, so they make way for the matrices.
    std::vector<WallPoint> points;
    std::vector<Facing> facings;
    points.reserve(mesh.sites.size());
    facings.reserve(mesh.sites.size());
    for (; !mesh.sites.empty(); mesh.sites.pop_front())
    {
      const WallSite &site = mesh.sites.front();
      points.push_back(point_of(mesh, site));
      facings.push_back({{float(site.normal.x), float(site.normal.y), float(site.normal.z)},
                         site.kind == WallSite::Kind::rim});
      for (const Field &field : model.fields.solved())
        solution.on_wall[field.slot].push_back(site.expected[field.slot]);
    }
    {
      CutLaplacian laplacian(mesh, !model.medium.control.is_free());
      Workspace workspace;
      const auto set_guess = [&](Vec potential) { set_expected(mesh, laplacian, potential); };
      Problem problem{occasion, laplacian, points, workspace, ledger, set_guess};
      problem.facets = [&] { return facets_of(front); };
      problem.place_of = [&](const WallPoint &point)
      {
        const auto [corner, edges] = mesh.frame(mesh.cells[point.face].octant);
        return corner + scaled(place_of(point), edges);
      };
      solution = model.solve(std::move(problem), std::move(solution));
    }

    const bool has_limits = model.fields.limits_speed();
    const auto solved_site = [&](std::size_t k)
    {
      const auto &[normal, on_rim] = facings[k];
      SolvedSite site{place_of(points[k]),
                      {normal[0], normal[1], normal[2]},
                      1e12 * points[k].area,
                      on_rim,
                      solution.at(k)};
      if (solution.findings.idle)
        site.values[slot::speed_limit] = 0;
      if (!points[k].can_dissolve())
        return site;
      site.law = points[k].current_density(
          occasion.applied_potential + solution.offset - site.values[slot::potential], &site.values);
      site.speed = 1e6 * solution.current[k] / points[k].grain->phase->charge_density;
      return site;
    };
    std::vector<SolvedSite> sites;
    const auto read_cell = [&](std::size_t cell, std::size_t first, std::size_t end)
    {
      add_piece(points, first, end);

      // An inert wall has no limit to its speed that its neighbours could go by.
      sites.clear();
      for (std::size_t k = first; k < end; ++k)
        if (has_limits ? points[k].can_dissolve() : !points[k].passive)
          sites.push_back(solved_site(k));
      if (!sites.empty())
        append_samples(mesh, mesh.cells[cell], sites, solution.at_nodes[slot::potential], has_limits,
                       samples);
    };
    samples.reserve(5 * mesh.cuts.size());
    for_each_run(points, read_cell);
    cathodic_current = mpi::sum(cathodic_current, mesh.comm);
    solution = {{},
                std::move(solution.at_nodes),
                solution.offset,
                {},
                {},
                solution.findings,
                std::move(solution.further)};
  }

  void CutElectrolyte::add_piece(const std::vector<WallPoint> &points, std::size_t first, std::size_t end)
  {
    const CutMesh::Cell &cell = mesh.cells[points[first].face];
    SurfacePiece piece{{}, points[first].passive ? no_pit : mesh.cuts[cell.cut].pit, {}, 0, 0};
    for (std::size_t k = first; k < end; ++k)
    {
      const double area = 1e12 * points[k].area;
      piece.area += area;
      piece.position = piece.position + area * place_of(points[k]);
      piece.fields = combined(1, piece.fields, area, solution.at(k));
      piece.current_density += area * solution.current[k];
      piece.cathodic_density += area * (solution.cathodic.empty() ? NAN : solution.cathodic[k]);
    }
    if (!(piece.area > 0))
      return;
    const auto [corner, edges] = mesh.frame(cell.octant);
    std::tie(piece.least_z, piece.greatest_z) = std::pair(corner.z, corner.z + edges.z);
    piece.position = corner + scaled((1 / piece.area) * piece.position, edges);
    piece.fields = combined(1 / piece.area, piece.fields, 0, {});
    piece.current_density /= piece.area;
    piece.cathodic_density /= piece.area;
    cathodic_current += 1e-12 * piece.area * std::fmax(piece.cathodic_density, 0);
    pieces.emplace_back(points[first].face, piece);
  }
} // namespace pitfront
