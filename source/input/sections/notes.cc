#include <pitfront/input/case.h>
#include <pitfront/input/maps/grain_map.h>
#include <pitfront/input/polarization/polarization.h>

namespace pitfront
{
  std::vector<std::string> notes(const Parameters &parameters)
  {
    std::vector<std::string> all = parameters.surface.notes;
    if (const auto &curve = parameters.polarization.curve)
      all.insert(all.end(), curve->notes.begin(), curve->notes.end());
    if (const auto &map = parameters.microstructure.map)
    {
      all.insert(all.end(), map->notes.begin(), map->notes.end());
      const auto correction = frame_correction(parameters);
      all.push_back("The frame correction from the Euler angles to the map is '" +
                    frame_correction_names().at(static_cast<std::size_t>(correction)) + "'" +
                    (correction == parameters.microstructure.frame_correction
                         ? "."
                         : ", the usual one for this format (Microstructure/Frame correction)."));
    }
    return all;
  }
} // namespace pitfront
