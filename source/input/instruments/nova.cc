#include "file_formats.h"
#include "input/polarization/sweep.h"
#include "preamble.h"

namespace pitfront
{
  namespace
  {
    /// It is a table of whichever columns the user chose, of which the others are no cause for a warning.
    void read(std::string_view text, SweepFile &file)
    {
      read_sweep_table(text, 0, file);
    }

    bool recognises(std::string_view start)
    {
      const auto has_its_headings = [](std::string_view line)
      { return contains(folded(line), "we(1).") || contains(folded(line), "potentialapplied("); };
      return find_line_if(Lines(start.substr(0, 2000)), has_its_headings).has_value();
    }
  } // namespace

  const FileFormat file_formats::nova = {"an Autolab NOVA export", recognises, read};
} // namespace pitfront
