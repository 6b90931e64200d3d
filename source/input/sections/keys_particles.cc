#include <pitfront/input/particles/particles.h>

#include "input/prm/keys.h"
#include "input/prm/list_formats.h"

namespace pitfront
{
  namespace
  {
    using namespace formats;

    template <typename Group>
    Section<Group> declare_shapes(std::vector<Key> &keys, const std::string &title, Group Parameters::*group)
    {
      const std::string things = folded(title);
      Section section(keys, title, group);
      section.add("Ellipses", &Group::ellipses, ellipses(),
                  "Elliptic " + things +
                      ". The metal has y < 0, and the angle is anticlockwise from x to the width.");
      section.add("Polygons", &Group::polygons, polygons(), "Polygonal " + things + ".");
      section.add("Count", &Group::count, integer(0, limits::particles),
                  "The number of elliptic " + things + " placed at random.");
      const auto add = [&](auto... arguments)
      {
        section.add(arguments...)
            .only("with a Count", [group](const Parameters &p) { return (p.*group).count > 0; });
      };
      add("Depth", &Group::depth, size(), "They lie between the surface and this depth.");
      add("Mean size", &Group::mean_size, size(), "The mean diameter of a disc with the area of one.");
      add("Size spread", &Group::size_spread, real(quantities::number, {0, 2}),
          "The standard deviation of those lognormal diameters over their mean.");
      add("Aspect ratio", &Group::aspect_ratio, real(quantities::number, {0.01, 100}),
          "Their width over their height.");
      add("Angle", &Group::angle, or_word("random", real(quantities::angle, {-360, 360})),
          "The angle of their width.");
      add("Seed", &Group::seed, own_seed(),
          "The same seed gives the same " + things + ". Automatic is Pits/Seed.");
      return section;
    }
  } // namespace

  void declare_particles(std::vector<Key> &keys)
  {
    using Inclusions = Parameters::Inclusions;
    const auto has_inclusions = [](const Parameters &p) { return has_any(p.inclusions); };
    Section inclusions = declare_shapes(keys, "Inclusions", &Parameters::inclusions);
    inclusions
        .add("Rate factor", &Inclusions::rate_factor, rate_factor(),
             "An inclusion dissolves this many times as fast as homogeneous metal; 0 is inert.")
        .only("with inclusions", has_inclusions);
    inclusions
        .add("Listed rate factors", &Inclusions::listed_rate_factors, list_of(rate_factor()),
             "In place of that, a factor for each listed ellipse and then each polygon.")
        .only("with inclusions", has_inclusions);
    declare_shapes(keys, "Voids", &Parameters::voids);
  }
} // namespace pitfront
