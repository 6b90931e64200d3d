#include <pitfront/input/maps/grain_map.h>

namespace pitfront
{
  const std::vector<std::string> &frame_correction_names()
  {
    static const std::vector<std::string> names = {
        "automatic", "none", "180 about x", "180 about y", "180 about z", "180 about x+y", "180 about x-y"};
    return names;
  }

  Parameters::Microstructure::FrameCorrection frame_correction(const Parameters &parameters)
  {
    const Parameters::Microstructure &m = parameters.microstructure;
    return m.frame_correction == Parameters::Microstructure::FrameCorrection::automatic
               ? m.map->usual_correction
               : m.frame_correction;
  }

  Vec2 map_corner(const Parameters &parameters)
  {
    return parameters.microstructure.offset - Vec2{parameters.microstructure.map->grid.width() / 2, 0};
  }
} // namespace pitfront
