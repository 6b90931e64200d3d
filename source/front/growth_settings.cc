#include <pitfront/front/box.h>
#include <pitfront/front/growth_settings.h>
#include <pitfront/input/pits/population.h>

namespace pitfront
{
  GrowthSettings::GrowthSettings(const Parameters &parameters, const Microstructure &metal)
      : domain(parameters.domain), surface(parameters.surface), cover(parameters.cover),
        front(parameters.front), faces_per_pit(parameters.mesh.faces_per_pit),
        stop_depth(parameters.greatest_depth()), repassivates(parameters.transport.repassivates()),
        has_cathode(parameters.has_cathode()), seeds(pit_seeds(parameters))
  {
    const Box box(domain);
    if (surface.bare || (has_cathode && !domain.is_3d()))
      (surface.bare ? bare_junctions : cathode_junctions) = surface_junctions(metal, box.left, box.right);
    if (!has_cathode)
      return;
    const Cathode cathode(parameters.cathode, parameters.polarization);
    for (Junction &junction : bare_junctions)
      junction.crowding = crowding_at(junction, metal, cathode, parameters.electrolyte.conductivity);
    if (domain.is_3d() && cover.thickness == 0)
      for (const Solid &solid : place_inclusions_in_space(parameters))
        if (solid.high.y >= 0)
          surface_particles.push_back(solid);
  }

  std::size_t first_born_after(const std::vector<PitSeed> &seeds, double time)
  {
    return std::partition_point(seeds.begin(), seeds.end(),
                                [&](auto &seed) { return seed.birth_time <= time; }) -
           seeds.begin();
  }

  double next_birth(const std::vector<PitSeed> &seeds, double time)
  {
    const std::size_t next = first_born_after(seeds, time);
    return next < seeds.size() ? seeds[next].birth_time : HUGE_VAL;
  }
} // namespace pitfront
