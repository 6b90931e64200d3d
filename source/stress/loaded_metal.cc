#include <pitfront/parallel/mpi.h>
#include <pitfront/stress/cracking.h>
#include <pitfront/stress/loaded_metal.h>

#include <boost/functional/hash.hpp>

namespace pitfront
{
  namespace
  {
    /**
     * A cell spans a few facets, so that it does not show the kinks between them. In three dimensions it
     * takes from 2.5 voxels to 4: a few pits can afford more cells, and between these counts they keep the
     * same total.
     */
    double automatic_cells(const Facets &walls, int dim, int faces_per_pit)
    {
      constexpr double few_pits = 4, finest = 10, coarsest = 16;
      if (dim == 2)
        return std::max(4.0, faces_per_pit / 2.0);
      std::set<PitId> pits;
      for (const Facet &facet : walls)
        pits.insert(pits.end(), facet.pit);
      return std::max(2.0, faces_per_pit / std::clamp(finest * std::sqrt(double(pits.size()) / few_pits),
                                                      finest, coarsest));
    }

    std::size_t digest(const Facets &walls)
    {
      std::size_t seed = 0;
      for (const Facet &facet : walls)
        for (const Vec3 corner : facet.corners)
          for (const double value : {corner.x, corner.y, corner.z, facet.scale})
            boost::hash_combine(seed, value);
      return seed;
    }
  } // namespace

  LoadedMetal::LoadedMetal(const Parameters &parameters)
      : load(parameters.load), rules(parameters.cracking),
        plate(parameters.domain, load.thickness.value_or(NAN), parameters.cover.thickness),
        faces_per_pit(parameters.mesh.faces_per_pit)
  {
  }

  void LoadedMetal::declare(FieldList &fields)
  {
    if (load.assists_dissolution)
      fields.add_hydrostatic_stress({"hydrostatic_stress"});
    fields.add_afterwards({field_name, "stress_MPa", "Stress", "MPa", 1, "", "greatest_stress_MPa"});
    fields.totals.insert(fields.totals.end(), {{concentration_column, "Stress concentration", ""},
                                               {intensity_column, "Stress intensity", "MPa √m"},
                                               {net_stress_column, "Stress on the net section", "MPa"}});
  }

  void LoadedMetal::solve(const Problem &problem, Solution &solution)
  {
    if (!load.assists_dissolution)
      return;
    std::vector<Vec3> places;
    for (const WallPoint &point : problem.points)
      places.push_back(problem.place_of(point));
    const std::vector<WallStress> found =
        stress_on(problem.facets(), problem.stiffness.comm(), problem.ledger).at(places);

    // Under a cyclic load, the mean of the cycle counts.
    for (std::size_t k = 0; k < found.size(); ++k)
      solution.on_wall[slot::hydrostatic_stress][k] =
          std::clamp((1 + load.ratio()) / 2 * found[k].hydrostatic, -greatest_strength, greatest_strength);
  }

  const StressField &LoadedMetal::stress_on(const Facets &walls, MPI_Comm comm, Ledger &ledger)
  {
    if (const std::size_t these = digest(walls); std::exchange(solved_walls, these) != these || !solved)
    {
      solved.reset();
      const double cells = load.cells_per_radius.value_or(automatic_cells(walls, plate.dim, faces_per_pit));
      solved = std::make_unique<StressField>(plate, walls, load, cells, comm);
      ++ledger.counts["stress solves"];
      ledger.counts["stress iterations"] += solved->iterations;
      ledger.counts["stress cells"] = solved->cells;
    }
    return *solved;
  }

  void LoadedMetal::add_stresses(std::vector<PitMeasures> &pits, const Facets &walls, MPI_Comm comm,
                                 Ledger &ledger)
  {
    std::map<PitId, std::size_t> indices;
    for (const PitMeasures &pit : pits)
      indices.emplace(pit.id, indices.size());

    // The corners of a cross-section's facets hold its tips. A triangle is small enough to go by its centre.
    std::vector<Vec3> points;
    std::vector<std::size_t> owners;
    const mpi::Share share(walls.size(), comm);
    for (std::size_t f = share.begin; f < share.end; ++f)
      for (int c = 0; c < (plate.dim == 3 ? 1 : 2) && indices.count(walls[f].pit) > 0; ++c)
      {
        points.push_back(plate.dim == 3 ? walls[f].centre(3) : walls[f].corners[c]);
        owners.push_back(indices.at(walls[f].pit));
      }
    const std::vector<WallStress> found = stress_on(walls, comm, ledger).at(points);
    std::vector<double> greatest(pits.size(), -HUGE_VAL);
    for (std::size_t k = 0; k < found.size(); ++k)
      greatest[owners[k]] = std::max(greatest[owners[k]], found[k].principal);
    greatest = mpi::max_each(std::move(greatest), comm);

    std::vector<PitMeasures *> ranked;
    for (PitMeasures &pit : pits)
    {
      const double stress = greatest[indices.at(pit.id)];
      pit.greatest_stress = std::isfinite(stress) ? stress : 0;
      pit.stress_concentration = pit.greatest_stress / load.nominal();
      ranked.push_back(&pit);
    }
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](auto *a, auto *b) { return a->greatest_stress > b->greatest_stress; });
    for (std::size_t n = 0; n < ranked.size(); ++n)
      ranked[n]->stress_rank = static_cast<int>(n) + 1;
  }

  std::map<PitId, Flaw> LoadedMetal::add_intensities(std::vector<PitMeasures> &pits,
                                                     const Facets &walls) const
  {
    std::map<PitId, Flaw> flaws = flaws_of(plate, walls);
    for (PitMeasures &pit : pits)
      pit.stress_intensity = stress_intensity(flaws[pit.id], plate, load, rules.short_crack_length);
    return flaws;
  }

  double LoadedMetal::net_stress(const Facets &walls) const
  {
    const Plate whole = plate.holding(walls);
    return std::max(std::abs(load.peak()) / net_section(whole, walls, 0),
                    load.cross_stress != 0 ? std::abs(load.cross_stress) / net_section(whole, walls, 2) : 0);
  }
} // namespace pitfront
