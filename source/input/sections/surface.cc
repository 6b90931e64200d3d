#include <pitfront/input/text/text.h>

#include "input/prm/digest.h"
#include "input/scans/scan.h"
#include "sections.h"

namespace pitfront
{
  namespace
  {
    std::string digest_of_pits(const Parameters &p)
    {
      std::vector<std::string> digests;
      for (const std::vector<Vec2> &pit : p.surface.pits)
        digests.push_back(digest_of(pit));
      return joined(digests, "; ");
    }

    void declare_surface(std::vector<Key> &keys)
    {
      using namespace formats;
      using Surface = Parameters::Surface;
      SectionKeys surface(keys, "Surface", &Parameters::surface);
      surface.add_file(&Surface::file, digest_of_pits,
                       "A line scan or a table of position and height, whose pits the run starts from. Its "
                       "middle is put at x = 0.");

      const auto add = [&](auto... arguments) -> Key &
      {
        return surface.add(arguments...)
            .only("with a File", [](const Parameters &p) { return !p.surface.file.empty(); });
      };
      add("Position unit", &Surface::position_unit, unit_of({quantities::length}, "mm"),
          "Of the positions, where the file states none. Automatic is um.")
          .addition();
      add("Height unit", &Surface::height_unit, unit_of({quantities::length}, "nm"),
          "Of the heights, where the file states none. Automatic is um, or angstroms in a KLA-Tencor export.")
          .addition();
      add("Crop", &Surface::crop, window(1), "The part of the scan to use, in the positions of its file.");
      add("Levelling", &Surface::levelling, choice<Surface::Levelling>({"line", "parabola", "none"}),
          "The form that is fitted to the surface between the pits, and taken away.");
      add("Threshold depth", &Surface::threshold_depth, size(),
          "A stretch below the levelled surface is a pit if it is somewhere deeper than this.");
      add("Resolution", &Surface::resolution, or_word("automatic", size()),
          "The scan is averaged over steps of this length. Automatic is a fifth of the threshold depth, and "
          "leaves "
          "a coarser scan as it is.");
    }

    void load_surface(Draft &draft)
    {
      Parameters &p = draft.parameters;
      const std::string path = "Surface/File";
      if (p.surface.file.empty() || !draft.is_sound({"Surface/"}))
        return;
      if (draft.is_axisymmetric())
        return draft.mistake(
            {path}, "an axisymmetric run cannot start from a line scan: turned about the axis, its two "
                    "halves would differ, and a pit beside the axis would be a ring");
      const std::string source = values_of(p, {path, "Surface/Position unit", "Surface/Height unit"});
      const auto scan = draft.load(path, source, [&] { return read_scan(p.surface.file, p.surface); });
      if (!scan)
        return;
      draft.warnings(path, scan->warnings);
      check_unit_is_needed(draft, "Surface/Position unit", p.surface.position_unit, scan->columns[0]);
      check_unit_is_needed(draft, "Surface/Height unit", p.surface.height_unit, scan->columns[1]);
      const auto surface =
          draft.load(path,
                     source + values_of(p, {"Surface/Crop", "Surface/Levelling", "Surface/Threshold depth",
                                            "Surface/Resolution"}),
                     [&] { return find_pits(*scan, p.surface); });
      if (surface)
        p.surface = *surface;
    }

    void check_surface(Draft &draft)
    {
      const Parameters &p = draft.parameters;

      if (p.surface.pits.empty() || !draft.is_sound({"Domain/Width"}))
        return;
      const double reach = std::max(-p.surface.pits.front().front().x, p.surface.pits.back().back().x);
      if (reach > p.domain.width / 2)
        draft.mistake({"Surface/File"},
                      "the pits of the scan need a box at least " + rounded(2.002 * reach) +
                          " um wide, and Domain/Width is " + format_number(p.domain.width) +
                          " um; widen it, set Surface/Crop, or check the unit of the positions");
    }

    std::vector<std::string> surface_notes(const Parameters &p)
    {
      return p.surface.notes;
    }
  } // namespace

  const Section sections::surface = {declare_surface, load_surface, check_surface, surface_notes};
} // namespace pitfront
