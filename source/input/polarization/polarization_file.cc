#include "polarization_file.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/text/mistakes.h>
#include <pitfront/input/text/words.h>

#include "input/tables/table_layout.h"

namespace pitfront
{
  namespace
  {
    const Column potential = {{"potential", "E", "Ewe", "<Ewe>", "Vf", "voltage", "V", "U",
                               "electrode potential", "WE(1).Potential"},
                              quantities::potential,
                              {}};
    const Column current = {{"current", "I", "<I>", "Im", "WE(1).Current"}, quantities::current, {}};
    const Column density = {{"current density", "j", "i", "current"}, quantities::current_density, {}};

    void take_table(Table table, PolarizationFile &file)
    {
      Mistakes mistakes;
      for (std::size_t row = 0; row < table.lines.size() && mistakes.empty(); ++row)
        if (std::abs(table.columns[0][row]) > 100)
          mistakes.add(place(file.name, table.lines[row]) + ": the potential is " +
                       rounded(table.columns[0][row]) + " V; if it is in mV, say so in the heading");
      mistakes.throw_if_any();
      file.potentials = std::move(table.columns[0]);
      file.currents = std::move(table.columns[1]);
    }

    /// The first line whose first word is one of these.
    std::optional<Lines> find_line(std::string_view text, std::initializer_list<std::string_view> words)
    {
      for (Lines line(text); line.next();)
      {
        std::string_view rest = line.text();
        const std::string first = folded(take_word(rest));
        for (const std::string_view word : words)
          if (first == word)
            return line;
      }
      return std::nullopt;
    }

    void read_gamry(std::string_view text, PolarizationFile &file)
    {
      if (const std::optional<Lines> line = find_line(text, {"area"}))
      {
        std::string_view rest = line->text();
        take_word(rest);
        take_word(rest);
        if (const std::optional<double> area = parse_number(take_word(rest)); area > 0)
          file.area = parse_unit("cm^2", quantities::area)(*area);
      }
      const std::optional<Lines> start = find_line(text, {"curve", "curve1"});
      if (!start)
        throw InputError(file.name + ": this Gamry file has no CURVE table, so it holds no sweep");

      // Under the headings and the units, the table ends at the next keyword.
      std::string_view table = start->remainder();
      std::size_t rows = 0;
      for (Lines line(table); line.next();)
        if (const std::string_view row = trimmed(line.text());
            !row.empty() && ++rows > 2 && is_letter(row[0]))
        {
          table = table.substr(0, line.text().data() - table.data());
          break;
        }
      take_table(parse_table(table, file.name,
                             {{{"Vf"}, potential.quantity, {}}, {{"Im"}, current.quantity, {}}},
                             start->number()),
                 file);
    }

    void read_biologic(std::string_view text, PolarizationFile &file)
    {
      // EC-Lab writes this area, in m^2, until it is given one.
      constexpr double unset_area = 1e-7;

      for (Lines line(text), above = line; line.next(); above = line)
      {
        const std::string_view row = line.text();
        if (starts_with(folded(row), "electrodesurfacearea:"))
          try
          {
            const double area = parse_quantity(row.substr(row.find(':') + 1), quantities::area);
            if (area > 0 && area != unset_area)
              file.area = area;
          }
          catch (const InputError &error)
          {
            file.warnings.push_back(place(file.name, line.number()) +
                                    ": the area is not used: " + error.what());
          }
        if (const std::string headings = folded(row);
            headings.find("ewe") != std::string::npos &&
            (headings.find("i>/ma") != std::string::npos || headings.find("i/ma") != std::string::npos))
          return take_table(parse_table(above.remainder(), file.name, {potential, current}, above.number()),
                            file);
      }
      throw InputError(file.name + ": this EC-Lab file has no columns Ewe/V and <I>/mA or I/mA");
    }

    std::optional<TableLayout> layout_with(std::string_view text, const Column &second)
    {
      try
      {
        Lines line(text);
        return read_layout(line, "", {potential, second});
      }
      catch (const InputError &)
      {
        return std::nullopt;
      }
    }

    /// A heading that names a density settles it. Otherwise the unit does, since both go by the letter i.
    void read_plain_table(std::string_view text, PolarizationFile &file)
    {
      const auto read = [&](const Column &second)
      {
        Table table = parse_table(text, file.name, {potential, second});
        file.warnings = std::move(table.warnings);
        file.has_densities = second.quantity.unit == density.quantity.unit;
        take_table(std::move(table), file);
      };
      const Column named_density = {{"current density", "j"}, density.quantity, {}};
      if (const auto layout = layout_with(text, named_density); layout && layout->has_header)
        return read(named_density);

      // Between blanks, the first word of "current density" with a wrong unit must not pass for a current.
      Column any_current = current;
      any_current.names.push_back("current density");
      if (!layout_with(text, any_current))
        return read(density);
      try
      {
        read(any_current);
      }
      catch (const InputError &as_currents)
      {
        // The unit may stand under the heading, or in the cells.
        try
        {
          read(density);
        }
        catch (const InputError &)
        {
          throw as_currents;
        }
      }
    }
  } // namespace

  PolarizationFile read_polarization(const std::filesystem::path &path)
  {
    PolarizationFile file;
    file.name = path.string();
    const std::string text = read_text(path, limits::table_bytes);
    const std::string_view start = std::string_view(text).substr(0, 1000);
    if (find_line(start, {"explain"}))
      read_gamry(text, file);
    else if (find_line(start, {"eclab", "btlab"}))
      read_biologic(text, file);
    else
      read_plain_table(text, file);
    return file;
  }
} // namespace pitfront
