#include <pitfront/input/pits/population.h>

#include "input/prm/keys.h"

namespace pitfront
{
  namespace
  {
    bool uses_pit_seed(const Parameters &p)
    {
      const auto borrows = [](const Parameters::Particles &particles)
      { return particles.count > 0 && !particles.seed; };
      return has_random_pits(p) || borrows(p.inclusions) || borrows(p.voids) ||
             (p.microstructure.model == Parameters::Microstructure::Model::voronoi && !p.microstructure.seed);
    }
  } // namespace

  void declare_pits(std::vector<Key> &keys)
  {
    using namespace formats;
    using Pits = Parameters::Pits;
    Section pits(keys, "Pits", &Parameters::pits);

    Key &list = pits.add(
        "List", &Pits::list, pit_list(),
        "Half-elliptic pits. Those that overlap are one pit. Random pits and a measured surface replace the "
        "default, but add to a list that is set.");
    list.only("when File is empty", [](const Parameters &p) { return p.pits.file.empty(); });
    // The member holds the pits of File too, and those belong to that key.
    const Key::Writer write_pits = list.write;
    list.write = [=](const Parameters &p) { return p.pits.file.empty() ? write_pits(p) : ""; };
    pits.add("File", &Pits::file, file(),
             "A table with the columns centre, width, depth and, optionally, birth time. It replaces List.")
        .fingerprint = [=](const Parameters &p) { return p.pits.file.empty() ? "" : write_pits(p); };

    const std::string field = "with a Count or a Density";
    const std::string random = "with a Count, a Density or a Birth rate";
    pits.add("Count", &Pits::count, integer(0, limits::pits),
             "The number of pits placed at random at time 0.");
    pits.add("Density", &Pits::density, real(quantities::per_length, {0, 1000}),
             "The same as pits per length of surface, in place of Count.");
    pits.add("Size distribution", &Pits::size_distribution,
             choice<Pits::SizeDistribution>({"constant", "uniform", "lognormal"}),
             "The distribution of the widths of the random field.")
        .only(field, has_random_field);
    pits.add("Mean width", &Pits::mean_width, size(), "The mean of that distribution.")
        .only(field, has_random_field);
    pits.add("Width spread", &Pits::width_spread, real(quantities::number, {0, 10}),
             "Its standard deviation over its mean; below 0.577 for a uniform one.")
        .only("for a random field whose sizes are not constant",
              [](const Parameters &p) {
                return has_random_field(p) && p.pits.size_distribution != Pits::SizeDistribution::constant;
              });
    pits.add("Least spacing", &Pits::least_spacing, real(quantities::length, {0, limits::greatest_length}),
             "The least passive surface between the mouth of a pit of the random field and any other at time "
             "0.")
        .only(field, has_random_field);
    pits.add("Birth rate", &Pits::birth_rate, real(quantities::per_length_and_time, {0, 1e6}),
             "The Poisson rate at which pits are born, per length of passive surface and per time.");
    pits.add("Birth width", &Pits::birth_width, size(), "The width of a pit that is born at that rate.")
        .only("with a Birth rate", [](const Parameters &p) { return p.pits.birth_rate > 0; });
    pits.add("Aspect ratio", &Pits::aspect_ratio, real(quantities::number, {0.01, 100}),
             "Depth over width of every random pit; 0.5 is a half disc.")
        .only(random, has_random_pits);
    pits.add("Seed", &Pits::seed, integer<std::uint32_t>(0, UINT32_MAX),
             "The same seed gives the same random pits, and the same grains, inclusions and voids unless "
             "they have a seed of their own.")
        .only("when something is random", uses_pit_seed);
  }
} // namespace pitfront
