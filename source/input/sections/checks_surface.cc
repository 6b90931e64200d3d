#include <pitfront/input/text/text.h>

#include "input/prm/draft.h"
#include "input/scans/scan.h"

namespace pitfront
{
  void check_surface(Draft &draft)
  {
    Parameters &p = draft.parameters;
    const std::string path = "Surface/File";
    if (p.surface.file.empty() || !draft.is_sound({"Surface/"}))
      return;
    if (draft.is_axisymmetric())
      return draft.mistake(
          {path}, "an axisymmetric run cannot start from a line scan: turned about the axis, its two "
                  "halves would differ, and a pit beside the axis would be a ring");
    const auto scan = draft.load(path, p.surface.file.string(), [&] { return read_scan(p.surface.file); });
    if (!scan)
      return;
    for (const std::string &warning : scan->warnings)
      draft.warning(path, warning);
    const auto surface = draft.load(path,
                                    values_of(p, {path, "Surface/Crop", "Surface/Levelling",
                                                  "Surface/Threshold depth", "Surface/Resolution"}),
                                    [&] { return find_pits(*scan, p.surface); });
    if (!surface)
      return;
    p.surface = *surface;

    if (p.surface.pits.empty() || !draft.is_sound({"Domain/Width"}))
      return;
    const double reach = std::max(-p.surface.pits.front().front().x, p.surface.pits.back().back().x);
    if (reach > p.domain.width / 2)
      draft.mistake({path}, "the pits of the scan need a box at least " + rounded(2.002 * reach) +
                                " um wide, and Domain/Width is " + format_number(p.domain.width) +
                                " um; widen it, or set Surface/Crop");
  }
} // namespace pitfront
