#include <pitfront/base/errors.h>

#include "file_formats.h"
#include "input/polarization/techniques.h"
#include "preamble.h"

namespace pitfront
{
  namespace
  {
    void read(std::string_view text, SweepFile &file)
    {
      const Lines start(text);
      // The name of the technique is followed by its settings and by the name of the file.
      const std::string_view experiment = find_value(start, "Begin Experiment:", ':');
      require_sweep(trimmed(experiment.substr(0, experiment.find_first_of("\t["))), file);
      file.take_area(find_value(start, "Surface Area:", ':'));
      for (const char *key : {"Polarity:", "PolarityI:"})
        if (parse_number(find_value(start, key, ':')).value_or(0) != 0)
          file.warnings.push_back(
              file.name + ": its " + in_quotes(key) +
              " is not 0; the signs are taken as they stand, so check them in the report");

      std::string_view headings;
      for (Lines line = start; line.next();)
        if (letters_of(line.text()) == "endcomments")
        {
          read_sweep_table(under(headings, line.remainder()), line.number() - 1, file);
          return;
        }
        else if (!trimmed(line.text()).empty())
          headings = trimmed(line.text());
      throw InputError(file.name +
                       ": this CorrWare file has no line End Comments, under which its rows would stand");
    }

    bool recognises(std::string_view start)
    {
      return opens_with(start, "CORRW ASCII");
    }
  } // namespace

  const FileFormat file_formats::corrware = {"a CorrWare .cor file", recognises, read};
} // namespace pitfront
