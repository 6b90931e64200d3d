#include <pitfront/base/profile.h>

#include <algorithm>

namespace pitfront
{
  double Profile::operator()(double x) const
  {
    std::size_t cursor = 0;
    return (*this)(x, cursor);
  }

  double Profile::operator()(double x, std::size_t &cursor) const
  {
    if (at.empty())
      return 0;

    // The cursor is the first abscissa above x.
    if (cursor == 0)
      cursor = static_cast<std::size_t>(std::upper_bound(at.begin(), at.end(), x) - at.begin());
    while (cursor < at.size() && at[cursor] <= x)
      ++cursor;
    while (cursor > 0 && at[cursor - 1] > x)
      --cursor;
    if (cursor == 0)
      return value.front();
    if (cursor == at.size())
      return value.back();
    const double t = (x - at[cursor - 1]) / (at[cursor] - at[cursor - 1]);
    return value[cursor - 1] + t * (value[cursor] - value[cursor - 1]);
  }

  std::vector<double> Profile::operator()(const std::vector<double> &xs) const
  {
    std::vector<double> values;
    values.reserve(xs.size());
    std::size_t cursor = 0;
    for (const double x : xs)
      values.push_back((*this)(x, cursor));
    return values;
  }

  Profile Profile::between(double from, double to) const
  {
    const auto first = std::max(std::lower_bound(at.begin(), at.end(), from) - at.begin() - 1, 0L);
    const auto end =
        std::min(std::upper_bound(at.begin(), at.end(), to) - at.begin() + 1, at.end() - at.begin());
    return {{at.begin() + first, at.begin() + end}, {value.begin() + first, value.begin() + end}};
  }
} // namespace pitfront
