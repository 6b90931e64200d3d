#include <pitfront/base/errors.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/mistakes.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include "scan.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The line above the table of a Dektak file.
    std::optional<Lines> dektak_marker(std::string_view text)
    {
      constexpr std::size_t longest_header = 1000;
      for (Lines line(text); line.next() && line.number() < longest_header;)
      {
        std::string letters = folded(line.text());
        letters.erase(std::remove_if(letters.begin(), letters.end(), std::not_fn(is_letter)), letters.end());
        if (letters == "scandata")
          return line;
      }
      return std::nullopt;
    }

    /// A stylus samples at even steps, but its file rounds the positions to 0.1 um.
    void restore_even_steps(Scan &scan)
    {
      constexpr double rounding = 0.101;
      Profile &points = scan.profile;
      const double start = points.front().x, step = (points.back().x - start) / (points.size() - 1);
      double largest = 0;
      for (std::size_t i = 0; i < points.size(); ++i)
        largest = std::max(largest, std::abs(points[i].x - (start + i * step)));
      if (largest > rounding || largest < 1e-6 * step)
        return;
      for (std::size_t i = 0; i < points.size(); ++i)
        points[i].x = start + i * step;
      scan.notes.push_back("The positions of the scan are rounded, and were put back on even steps of " +
                           rounded(step) + " um.");
    }
  } // namespace

  Scan read_scan(const std::filesystem::path &file)
  {
    static const std::vector<Column> columns = {
        {{"position", "x", "lateral", "distance", "length", "lateral position"}, quantities::length, {}},
        {{"height", "y", "z", "raw", "profile", "elevation"}, quantities::length, {}}};
    const std::string text = read_text(file, limits::table_bytes);
    const std::optional<Lines> marker = dektak_marker(text);
    const Lines start = marker.value_or(Lines(text));
    const Table table = parse_table(start.remainder(), file.string(), columns, start.number());

    Scan scan{file.string(), {}, {}, table.warnings};
    const std::vector<double> &x = table.columns[0], &y = table.columns[1];
    const double sense = x.back() < x.front() ? -1 : 1;
    Mistakes mistakes;
    for (std::size_t row = 0; row < x.size() && !mistakes.overflowing(); ++row)
    {
      if (std::max(std::abs(x[row]), std::abs(y[row])) > limits::greatest_length)
        mistakes.add(place(scan.name, table.lines[row]) + ": a length may be at most " +
                     format_number(limits::greatest_length) + " um");
      if (row > 0 && sense * (x[row] - x[row - 1]) < 0)
        mistakes.add(place(scan.name, table.lines[row]) + ": the position turns back from " +
                     format_number(x[row - 1]) + " to " + format_number(x[row]) +
                     " um; the rows must be in order, with no overhang");
      scan.profile.push_back({x[row], y[row]});
    }
    mistakes.throw_if_any();
    if (x.size() < 3 || sense * (x.back() - x.front()) < limits::least_length)
      throw InputError(scan.name + ": a scan needs three points or more, over at least " +
                       format_number(limits::least_length) +
                       " um; if its positions are not in um, give their unit in the heading");
    if (sense < 0)
      std::reverse(scan.profile.begin(), scan.profile.end());
    if (marker)
      restore_even_steps(scan);
    return scan;
  }
} // namespace pitfront
