#include <pitfront/front/wall_fields.h>

namespace pitfront
{
  WallFields moved(WallFields fields, const Profile &map)
  {
    for (const auto which : wall_fields)
      (fields.*which).at = map((fields.*which).at);
    return fields;
  }

  WallFields between(const WallFields &fields, double from, double to)
  {
    WallFields part;
    for (const auto which : wall_fields)
      part.*which = (fields.*which).between(from, to);
    return part;
  }

  WallFields combined(double p, WallFields a, double q, const WallFields &b)
  {
    for (const auto which : wall_fields)
    {
      Profile &sum = a.*which;
      const std::vector<double> other = (b.*which)(sum.at);
      for (std::size_t k = 0; k < other.size(); ++k)
        sum.value[k] = p * sum.value[k] + q * other[k];
    }
    return a;
  }
} // namespace pitfront
