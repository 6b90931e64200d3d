#include "file_formats.h"
#include "input/scans/scan.h"
#include "preamble.h"

namespace pitfront
{
  namespace
  {
    /// The line above the table. The metadata before it have numbers, and words such as Profile and Length.
    std::optional<Lines> find_marker(std::string_view text)
    {
      const std::optional<Lines> line =
          find_line_if(Lines(text), [](std::string_view row) { return letters_of(row) == "data"; });
      return line && opens_with(line->remainder(), "Lateral") ? line : std::nullopt;
    }

    void read(std::string_view text, ScanFile &file)
    {
      const Lines marker = find_marker(text).value_or(Lines(text));
      file.warnings = read_scan_table(marker.remainder(), marker.number(), file);
    }

    bool recognises(std::string_view start)
    {
      return find_marker(start).has_value();
    }
  } // namespace

  const FileFormat file_formats::dektak_xt = {"a DektakXT export", recognises, read};
} // namespace pitfront
