#include "programme.h"

#include <pitfront/input/limits.h>
#include <pitfront/input/text/text.h>

namespace pitfront
{
  const std::vector<Column> &programme_columns()
  {
    static const std::vector<Column> columns = {
        {{"time", "t", "elapsed time"}, quantities::time, {}},
        {{"potential", "applied potential", "E", "Vapp", "Ewe", "voltage", "V"}, quantities::potential, {}}};
    return columns;
  }

  Mistakes programme_mistakes(const std::vector<TimedPotential> &points,
                              const std::function<std::string(std::size_t)> &where)
  {
    Mistakes mistakes;
    for (std::size_t i = 0; i < points.size() && !mistakes.overflowing(); ++i)
    {
      const auto [time, potential] = points[i];
      if (time < 0)
        mistakes.add(where(i) + ": the time is " + format_number(time) + " s, but must be 0 or more");
      else if (i > 0 && time < points[i - 1].time)
        mistakes.add(where(i) + ": the time goes back from " + format_number(points[i - 1].time) + " to " +
                     format_number(time) + " s");
      else if (i > 1 && time == points[i - 2].time)
        mistakes.add(where(i) + ": the time " + format_number(time) +
                     " s comes three times, and a jump has two points");
      if (std::abs(potential) > 10)
        mistakes.add(where(i) + ": the potential is " + format_number(potential) +
                     " V, but must be from -10 to 10 V; is the unit mV missing?");
    }
    return mistakes;
  }

  std::vector<TimedPotential> read_programme(const std::filesystem::path &file)
  {
    const Table table = parse_table(read_text(file, limits::table_bytes), file.string(), programme_columns());
    std::vector<TimedPotential> points;
    for (std::size_t row = 0; row < table.lines.size(); ++row)
      points.push_back({table.columns[0][row], table.columns[1][row]});
    programme_mistakes(points, [&](std::size_t i) { return place(file.string(), table.lines[i]); })
        .throw_if_any();
    return points;
  }

} // namespace pitfront
