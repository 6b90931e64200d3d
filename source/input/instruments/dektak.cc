#include "file_formats.h"
#include "input/scans/scan.h"
#include "preamble.h"

namespace pitfront
{
  namespace
  {
    /// The line above the table.
    std::optional<Lines> find_marker(std::string_view text)
    {
      return find_line_if(Lines(text), [](std::string_view line) { return letters_of(line) == "scandata"; });
    }

    void read(std::string_view text, ScanFile &file)
    {
      const Lines marker = find_marker(text).value_or(Lines(text));
      file.warnings = read_scan_table(marker.remainder(), marker.number(), file);
      file.has_rounded_positions = true;
    }

    bool recognises(std::string_view start)
    {
      // Any table may have that title.
      const std::optional<Lines> marker = find_marker(start);
      return marker && (opens_with(start, "Scan Parameters") || names_a_scan(marker->remainder()));
    }
  } // namespace

  const FileFormat file_formats::dektak = {"a Dektak export", recognises, read};
} // namespace pitfront
