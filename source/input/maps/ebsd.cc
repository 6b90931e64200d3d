#include "ebsd.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

namespace pitfront
{
  std::int32_t EbsdReader::phase_index(double number) const
  {
    for (std::size_t i = 0; i < file.phases.size(); ++i)
      if (file.phases[i].number == number)
        return static_cast<std::int32_t>(i);
    throw InputError("the header declares no phase " + format_number(number));
  }

  double EbsdReader::read_number(std::string_view cell, std::string_view meaning)
  {
    // Any greater would not fit in single precision.
    constexpr double greatest = 1e30;
    const std::optional<double> value = parse_number(cell);
    if (value && std::abs(*value) < greatest)
      return *value;
    throw InputError(std::string(meaning) +
                     (cell.empty() ? " is missing" : ": " + in_quotes(cell) + " is not a number"));
  }

  double EbsdReader::read_step(std::string_view cell)
  {
    const double step = read_number(cell, "the step");
    if (step < 0)
      throw InputError("the step is negative");
    return step;
  }

  EbsdFile read_ebsd(const std::filesystem::path &file)
  {
    const std::string name = file.string(), extension = folded(file.extension().string());
    if (extension != ".ang" && extension != ".ctf")
      throw InputError(name + ": a map must be an .ang or a .ctf file; export it in one of these forms");
    const std::unique_ptr<EbsdReader> reader = extension == ".ang" ? ang_reader() : ctf_reader();
    reader->file.name = name;

    Mistakes mistakes;
    read_lines(file, limits::map_bytes,
               [&](std::string_view text, std::size_t line)
               {
                 try
                 {
                   if (text = trimmed(text); !text.empty())
                     reader->read(text, static_cast<std::uint32_t>(line));
                 }
                 catch (const InputError &error)
                 {
                   mistakes.add(place(name, line) + ": " + error.what());
                 }
                 if (mistakes.overflowing())
                   mistakes.throw_if_any();
                 if (reader->file.points.size() > limits::map_points)
                   throw InputError(name + ": a map may have at most " + std::to_string(limits::map_points) +
                                    " points");
               });
    mistakes.throw_if_any();
    if (reader->file.points.empty())
      throw InputError(
          name + ": found no points" +
          (extension == ".ctf" ? " under a row of headings with Phase, X, Y and Euler1 to Euler3" : ""));
    return std::move(reader->file);
  }
} // namespace pitfront
