#include "salt_film.h"

#include <pitfront/input/text/text.h>
#include <pitfront/parallel/mpi.h>

namespace pitfront::salt_film
{
  Field concentration_field(const TransportSettings &settings, bool is_under_air)
  {
    Field concentration{"concentration", "concentration_mol_m3", "Concentration", "mol/l", 1e3};
    concentration.in_electrolyte = true;
    concentration.least = 0;
    concentration.greatest = is_under_air ? HUGE_VAL : settings.saturation_concentration;

    // A new pit is active.
    concentration.at_birth = settings.saturation_concentration;
    return concentration;
  }

  double layer_at(const WallPoint &point, const DomainSettings &domain)
  {
    return layer * 1e-6 * (std::abs(point.position.y) + std::min(point.scale, domain.height));
  }

  double mismatch(const Problem &problem, const std::vector<double> &current,
                  const std::vector<double> &other, const DomainSettings &domain)
  {
    // Cut cells have more points than unknowns, so only the current of a whole cell can settle.
    const bool has_cut_cells = domain.is_3d();
    const std::vector<WallPoint> &points = problem.points;
    std::vector<double> sums(2, 0.0);
    double change = 0;
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      change += points[k].area * (current[k] - other[k]);
      if (!has_cut_cells || k + 1 == points.size() || points[k + 1].face != points[k].face)
        sums[0] += std::abs(std::exchange(change, 0));
      sums[1] += points[k].area * std::abs(current[k]);
    }
    sums = mpi::sum_each(sums, problem.stiffness.comm());
    return sums[0] > 0 ? sums[0] / sums[1] : 0;
  }

  std::string unsettled(double change)
  {
    return "the salt film did not settle, and its current was still changing by " + rounded(100 * change) +
           "%";
  }

  std::string still_repassivating(double change)
  {
    return "repassivation did not settle, and the active part of some wall was still changing by " +
           rounded(100 * change) + "%";
  }
} // namespace pitfront::salt_film
