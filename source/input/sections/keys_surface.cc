#include "input/prm/digest.h"
#include "input/prm/keys.h"

namespace pitfront
{
  void declare_surface(std::vector<Key> &keys)
  {
    using namespace formats;
    using Surface = Parameters::Surface;
    Section surface(keys, "Surface", &Parameters::surface);
    surface
        .add("File", &Surface::file, file(),
             "A line scan or a table of position and height, whose pits the run starts from. Its middle is "
             "put at x = 0.")
        .fingerprint = [](const Parameters &p)
    {
      std::vector<std::string> digests;
      for (const std::vector<Vec2> &pit : p.surface.pits)
        digests.push_back(digest_of(pit));
      return joined(digests, "; ");
    };

    const auto add = [&](auto... arguments)
    {
      surface.add(arguments...)
          .only("with a File", [](const Parameters &p) { return !p.surface.file.empty(); });
    };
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
} // namespace pitfront
