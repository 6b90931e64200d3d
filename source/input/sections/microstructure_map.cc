#include <pitfront/input/text/text.h>

#include "input/maps/ebsd.h"
#include "sections.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    using namespace formats;
    using Microstructure = Parameters::Microstructure;

    bool has_map(const Parameters &p)
    {
      return p.microstructure.model == Microstructure::Model::ebsd;
    }

    void declare_map(std::vector<Key> &keys)
    {
      const std::string when = "when Microstructure/Model is ebsd";
      SectionKeys section(keys, "Microstructure", &Parameters::microstructure);
      const auto add = [&](auto... arguments) -> Key &
      { return section.add(arguments...).only(when, has_map); };
      section
          .add_file(
              &Microstructure::file,
              [](const Parameters &p) { return p.microstructure.map ? p.microstructure.map->digest : ""; },
              "An EBSD map of the cross-section, as an .ang or .ctf file.")
          .only(when, has_map);
      add("Length unit", &Microstructure::length_unit, unit_of({quantities::length}, "nm"),
          "Of the positions in the map. Automatic is um, or nm in a map from ACOM.")
          .addition();
      add("Angle unit", &Microstructure::angle_unit, unit_of({quantities::angle}, "rad or deg"),
          "Of the Euler angles. Automatic is that of the format, or rad in a .ctf file with no angle above 2 "
          "pi.")
          .addition();
      add("Crop", &Microstructure::crop, window(2),
          "The part of the map to use, in the coordinates of its file.");
      add("Offset", &Microstructure::offset, point(),
          "Where the middle of the top edge of the cropped map lies. A positive y cuts off the top of the "
          "map.");
      add("Frame correction", &Microstructure::frame_correction,
          choice<Microstructure::FrameCorrection>(frame_correction_names()),
          "The turn in degrees from the frame of the Euler angles to that of the map. Automatic is about x-y "
          "for "
          ".ang and about x for .ctf.");
      add("Map edge", &Microstructure::map_edge, choice<Microstructure::MapEdge>({"stop", "tile"}),
          "Whether the run ends when a pit reaches the edge of the map, or the map repeats.");
      add("Misorientation", &Microstructure::misorientation, real(quantities::angle, {0.01, 65}),
          "Neighbouring points of one phase are in one grain if they differ by less than this.");
      add("Least confidence", &Microstructure::least_confidence, share(),
          "Points of an .ang file with a lower confidence index count as unindexed.");
    }

    void load_map(Draft &draft)
    {
      Parameters::Microstructure &m = draft.parameters.microstructure;
      const std::string path = "Microstructure/File";
      if (!has_map(draft.parameters) ||
          !draft.is_sound({"Microstructure/Crop", "Microstructure/Length unit", "Microstructure/Angle unit"}))
        return;
      if (m.file.empty())
        return draft.mistake({path, "Microstructure/Model"}, "the model ebsd needs a map in " + path);
      const std::string source =
          values_of(draft.parameters, {path, "Microstructure/Length unit", "Microstructure/Angle unit"});
      const auto file = draft.load(path, source, [&] { return read_ebsd(m.file, m); });
      if (!file)
        return;
      draft.warnings(path, file->warnings);
      m.map = draft.load(
          path,
          source + values_of(draft.parameters, {"Microstructure/Crop", "Microstructure/Misorientation",
                                                "Microstructure/Least confidence"}),
          [&] { return make_grain_map(*file, m); });
      if (m.map)
        draft.warnings(path, m.map->warnings);
    }

    std::vector<std::string> map_notes(const Parameters &p)
    {
      if (!p.microstructure.map)
        return {};
      std::vector<std::string> lines = p.microstructure.map->notes;
      const auto correction = frame_correction(p);
      lines.push_back("The frame correction from the Euler angles to the map is '" +
                      frame_correction_names().at(static_cast<std::size_t>(correction)) + "'" +
                      (correction == p.microstructure.frame_correction
                           ? "."
                           : ", the usual one for this format (Microstructure/Frame correction)."));
      return lines;
    }

    void check_map_extent(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const Parameters::Microstructure &m = p.microstructure;
      if (!m.map || m.map_edge == Parameters::Microstructure::MapEdge::tile ||
          !draft.is_sound({"Domain/Width", "Pits/", "Microstructure/"}))
        return;
      const Vec2 corner = map_corner(p);
      const double left = corner.x, right = left + m.map->grid.width(),
                   depth = m.map->grid.height() - corner.y;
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
        any_outside |=
            std::any_of(pit.begin(), pit.end(), [&](Vec2 v) { return is_outside(v.x, v.x, -v.y); });

      const std::string extent = "the map reaches from x = " + rounded(left) + " to " + rounded(right) +
                                 " um and " + rounded(depth) + " um down";
      if (any_outside)
        draft.mistake(
            {"Microstructure/File"},
            extent +
                ", and a pit starts beyond it; move one of them, or set Microstructure/Map edge to tile");
      else if (is_outside(-wall * (1 - 1e-6), wall * (1 - 1e-6), 0))
        draft.warning("Microstructure/File",
                      extent + ", which does not fill the box; the run ends when a pit reaches its edge");
    }
  } // namespace

  const Section sections::microstructure_map = {declare_map, load_map, check_map_extent, map_notes};
} // namespace pitfront
