#include <pitfront/base/errors.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/pits/pit_table.h>
#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/mistakes.h>
#include <pitfront/input/text/text.h>

namespace pitfront
{
  PitTable read_pit_table(const std::filesystem::path &file)
  {
    static const std::vector<Column> columns = {
        {{"centre", "center", "x", "position", "x centre", "x center", "centre x", "center x", "x position",
          "pit centre", "pit center", "location"},
         quantities::length,
         {}},
        {{"width", "w", "diameter", "pit width", "mouth width", "pit diameter"}, quantities::length, {}},
        {{"depth", "pit depth"}, quantities::length, {}},
        {{"birth time", "birth", "born", "time", "t", "start time", "initiation time"},
         quantities::time,
         0.0}};

    Table table = parse_table(read_text(file, limits::table_bytes), file.string(), columns);
    if (table.lines.size() > limits::pits)
      throw InputError(file.string() + ": the table has " + std::to_string(table.lines.size()) +
                       " pits, and the limit is " + std::to_string(limits::pits));

    PitTable result{{}, std::move(table.lines), std::move(table.warnings)};
    Mistakes mistakes;
    for (std::size_t row = 0; row < result.lines.size() && !mistakes.overflowing(); ++row)
    {
      const auto &values = table.columns;
      result.pits.push_back({values[0][row], values[1][row], values[2][row], values[3][row]});
      if (const std::string defect = pit_defect(result.pits.back()); !defect.empty())
        mistakes.add(place(file.string(), result.lines[row]) + ": " + defect);
    }
    mistakes.throw_if_any();
    return result;
  }

  std::string pit_defect(const PitSeed &pit)
  {
    for (const auto &[name, size] : {std::pair("width", pit.width), std::pair("depth", pit.depth)})
      if (size < limits::least_length || size > limits::greatest_length)
        return std::string("the ") + name + " is " + format_number(size) + " um, but must be from " +
               format_number(limits::least_length) + " to " + format_number(limits::greatest_length) + " um";
    if (pit.birth_time < 0)
      return "the birth time is " + format_number(pit.birth_time) + " s, but must be 0 or more";
    return "";
  }
} // namespace pitfront
