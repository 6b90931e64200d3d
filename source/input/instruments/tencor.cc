#include <pitfront/base/errors.h>
#include <pitfront/input/text/mistakes.h>

#include "file_formats.h"
#include "input/scans/scan.h"
#include "input/tables/table_cells.h"
#include "preamble.h"

namespace pitfront
{
  namespace
  {
    const char *const resolution_key = "X-Resolution";

    /// The words of a line, which are parted by tabs or by runs of spaces.
    Cells words_of(std::string_view line)
    {
      Cells words;
      split_cells(line, ' ', words);
      return words;
    }

    std::optional<double> number_of(const std::optional<Lines> &line)
    {
      const Cells words = line ? words_of(line->text()) : Cells();
      return words.size() > 1 ? parse_number(words[1]) : std::nullopt;
    }

    /// The trace as it was measured comes first, and then what the instrument has levelled and filtered.
    std::optional<Lines> find_headings(std::string_view text)
    {
      const std::optional<Lines> resolution = find_line(Lines(text), resolution_key);
      const auto starts_with_a_trace = [](std::string_view line)
      {
        const std::string word = folded(take_word(line));
        return word == "raw" || word == "rawlevel" || word == "normal";
      };
      return resolution ? find_line_if(*resolution, starts_with_a_trace) : std::nullopt;
    }

    void read(std::string_view text, ScanFile &file)
    {
      const std::optional<Lines> resolution = find_line(Lines(text), resolution_key);
      const double step = number_of(resolution).value_or(0);
      if (step <= 0)
        throw InputError(place(file.name, resolution.value_or(Lines("")).number()) + ": " + resolution_key +
                         " must be the step between the points, in um");

      // The column that counts the points has no heading.
      const Lines line = find_headings(text).value_or(Lines(text));
      const Cells traces = words_of(line.text());
      const std::string separator = contains(line.remainder(), "\t") ? "\t" : " ";
      const std::string headings = "point" + separator + joined({traces.begin(), traces.end()}, separator);
      Table table = parse_table(under(headings, line.remainder()), file.name,
                                {{{"point"}, quantities::number, {}},
                                 {{std::string(traces.at(0))},
                                  quantities::length,
                                  {},
                                  file.height_unit.empty() ? "angstrom" : file.height_unit,
                                  true}},
                                line.number() - 1);
      const std::string unit = file.position_unit.empty() ? "um" : file.position_unit;
      const double length = parse_unit(unit, quantities::length)(step);
      for (double &position : table.columns[0])
        position = (position - 1) * length;
      table.sources[0] = {"position", "the number of the point, times " + std::string(resolution_key), unit,
                          false};
      table.sources[1].name = "height";
      file.take(table);
      file.has_known_units = true;

      if (const std::optional<double> count = number_of(find_line(Lines(text), "Points"));
          count && *count != table.lines.size())
        file.warnings.push_back(file.name + ": its header counts " + format_number(*count) +
                                " points, and it has " + std::to_string(table.lines.size()));
    }

    bool recognises(std::string_view start)
    {
      return find_headings(start).has_value();
    }
  } // namespace

  const FileFormat file_formats::tencor = {"a KLA-Tencor export", recognises, read};
} // namespace pitfront
