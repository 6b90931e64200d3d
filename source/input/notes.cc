#include <pitfront/input/case.h>
#include <pitfront/input/polarization.h>

namespace pitfront
{
  std::vector<std::string> notes(const Parameters &parameters)
  {
    std::vector<std::string> all = parameters.surface.notes;
    if (const auto &curve = parameters.polarization.curve)
      all.insert(all.end(), curve->notes.begin(), curve->notes.end());
    return all;
  }
} // namespace pitfront
