#include <pitfront/input/pits/population.h>
#include <pitfront/input/text/text.h>

#include "sections.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    void declare_cover(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys cover(keys, "Cover", &Parameters::cover);
      cover
          .add(
              "Thickness", &CoverSettings::thickness, real(quantities::length, {0, limits::greatest_length}),
              "The metal is inert down to this depth, as under a film or a coating. Initial and new pits cut "
              "through it.")
          .addition();
      const auto add = [&](auto... arguments)
      {
        cover.add(arguments...)
            .only("with a Thickness", [](const Parameters &p) { return p.cover.thickness > 0; })
            .addition();
      };
      add("Opening", &CoverSettings::opening, or_word("automatic", size()),
          "The width of a hole in the cover over the middle of each initial or new pit that is wider. "
          "Automatic leaves the whole mouth open.");
      add("Rupture time", &CoverSettings::rupture_time, or_word("none", duration()),
          "At this time, all of the cover that overhangs a pit breaks off.");
      add("Rupture width", &CoverSettings::rupture_width, or_word("none", size()),
          "An overhang breaks off whenever a pit has undercut it this far.");
      cover
          .add("Porous path", &CoverSettings::porous_path,
               real(quantities::length, {0, limits::greatest_length}),
               "A porous cover lies on every mouth, and resists the current and diffusion as much as this "
               "length "
               "of solution does: its thickness times its tortuosity, over its porosity.")
          .addition();
    }

    void check_cover(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const std::string path = "Cover/Thickness";
      const double thickness = p.cover.thickness;
      if (p.cover.porous_path > 0 && p.surface.bare)
        return draft.mistake({"Cover/Porous path"}, "a bare surface has no mouth to cover (Surface/Bare)");
      if (thickness == 0 || !draft.is_sound({"Cover/", "Domain/", "Pits/", "Surface/", "Time/End time"}))
        return;
      if (p.surface.bare)
        return draft.mistake({path}, "a surface cannot be both covered and bare (Surface/Bare)");
      if (p.mesh.rebuild == MeshSettings::Rebuild::never)
        return draft.mistake({"Mesh/Rebuild"},
                             "a pit under a cover needs new cells, so this must be 'when needed'");
      if (p.front.mouth_rule == FrontSettings::MouthRule::extrapolate)
        return draft.mistake({"Front/Mouth rule"},
                             "a cover holds the mouth in place, so this must be undercut");

      std::vector<double> depths;
      for (const PitSeed &pit : pit_seeds(p))
        depths.push_back(pit.depth);
      for (const std::vector<Vec2> &wall : p.surface.pits)
        depths.push_back(
            -std::min_element(wall.begin(), wall.end(), [](Vec2 a, Vec2 b) { return a.y < b.y; })->y);
      if (depths.empty())
        return;
      const double deepest = *std::max_element(depths.begin(), depths.end());
      const auto shallow =
          std::count_if(depths.begin(), depths.end(), [&](double d) { return d <= thickness; });
      if (deepest <= thickness)
        draft.mistake({path}, "no pit reaches through the cover: the deepest is " + rounded(deepest) + " um");
      else if (thickness < 1e-4 * deepest)
        draft.mistake({path}, "a cover needs a ten-thousandth of the depth of the pits at least, which is " +
                                  rounded(1e-4 * deepest) + " um");
      else if (p.cover.opening && *p.cover.opening < 1e-3 * deepest)
        draft.mistake({"Cover/Opening"},
                      "an opening needs a thousandth of the depth of the pits at least, which is " +
                          rounded(1e-3 * deepest) + " um");
      else if (shallow > 0)
        draft.warning(path,
                      "pits that do not reach through the cover will not grow: " + std::to_string(shallow));
    }
  } // namespace

  const Section sections::cover = {declare_cover, nullptr, check_cover};
} // namespace pitfront
