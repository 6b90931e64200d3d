#include <pitfront/input/text/text.h>

#include "input/maps/ebsd.h"
#include "input/prm/draft.h"

#include <algorithm>

namespace pitfront
{
  void load_map(Draft &draft)
  {
    Parameters::Microstructure &m = draft.parameters.microstructure;
    const std::string path = "Microstructure/File";
    if (m.file.empty())
      return draft.mistake({path, "Microstructure/Model"}, "the model ebsd needs a map in " + path);
    const auto file = draft.load(path, m.file.string(), [&] { return read_ebsd(m.file); });
    if (file)
      m.map = draft.load(
          path,
          values_of(draft.parameters, {path, "Microstructure/Crop", "Microstructure/Misorientation",
                                       "Microstructure/Least confidence"}),
          [&] { return make_grain_map(*file, m); });
  }

  void check_map_extent(Draft &draft)
  {
    const Parameters &p = draft.parameters;
    const Parameters::Microstructure &m = p.microstructure;
    if (!m.map || m.map_edge == Parameters::Microstructure::MapEdge::tile ||
        !draft.is_sound({"Domain/Width", "Pits/", "Microstructure/"}))
      return;
    const Vec2 corner = map_corner(p);
    const double left = corner.x, right = left + m.map->grid.width(), depth = m.map->grid.height() - corner.y;
    if (corner.y < 0 || depth <= 0)
      return draft.mistake({"Microstructure/Offset"},
                           "the surface must cut the map, so y must be from 0 up to its height of " +
                               rounded(m.map->grid.height()) + " um");

    const double wall = p.domain.width / 2;
    const auto is_outside = [&](double from, double to, double pit_depth)
    { return std::max(from, -wall) < left || std::min(to, wall) > right || pit_depth >= depth; };
    bool any_outside = false;
    for (const PitSeed &pit : p.pits.list)
      any_outside |= is_outside(pit.centre - pit.width / 2, pit.centre + pit.width / 2, pit.depth);
    for (const std::vector<Vec2> &pit : p.surface.pits)
      any_outside |= std::any_of(pit.begin(), pit.end(), [&](Vec2 v) { return is_outside(v.x, v.x, -v.y); });

    const std::string extent = "the map reaches from x = " + rounded(left) + " to " + rounded(right) +
                               " um and " + rounded(depth) + " um down";
    if (any_outside)
      draft.mistake(
          {"Microstructure/File"},
          extent + ", and a pit starts beyond it; move one of them, or set Microstructure/Map edge to tile");
    else if (is_outside(-wall * (1 - 1e-6), wall * (1 - 1e-6), 0))
      draft.warning("Microstructure/File",
                    extent + ", which does not fill the box; the run ends when a pit reaches its edge");
  }
} // namespace pitfront
