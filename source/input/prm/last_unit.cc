#include "last_unit.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/text/text.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// A number, or a range of them, with nothing after it.
    bool is_bare(std::string_view value)
    {
      value = unquoted(value);
      const std::size_t dots = value.rfind("..");
      return parse_number(dots == std::string_view::npos ? value : value.substr(dots + 2)).has_value();
    }

    /// Empty unless the last value has one, some other is bare, and none has its own.
    std::string only_unit(const std::vector<std::string_view> &values)
    {
      const auto unit_of = [](std::string_view value)
      {
        value = unquoted(value);
        return !is_bare(value) && take_number(value) ? trimmed(value) : std::string_view();
      };
      if (std::none_of(values.begin(), values.end(), is_bare) ||
          std::any_of(values.begin(), values.end() - 1, [&](auto value) { return !unit_of(value).empty(); }))
        return {};
      const std::string_view unit = unit_of(values.back());
      return unit.find_first_of(",;") == std::string_view::npos ? std::string(unit) : "";
    }

    std::string warning_for(const std::string &unit)
    {
      return "only the last value has a unit, so " + in_quotes(unit) +
             " does not count for the others, which are read as bare numbers; write the unit after each "
             "value";
    }

    /// The values with the unit after each bare one.
    std::string spelt_out(const std::vector<std::string_view> &values, const std::string &unit,
                          const char *separator)
    {
      std::vector<std::string> all;
      for (const std::string_view value : values)
        all.push_back(std::string(value) + (unit.empty() || !is_bare(value) ? "" : " " + unit));
      return joined(all, separator);
    }
  } // namespace

  std::string last_unit_warning(const std::vector<std::string_view> &values)
  {
    const std::string unit = only_unit(values);
    return unit.empty() ? "" : warning_for(unit);
  }

  std::string last_unit_warning(const Key &key, std::string_view list, const Parameters &parameters)
  {
    if (key.file || list.find_first_of(",;") == std::string_view::npos)
      return {};
    std::vector<std::string_view> rows = split(unquoted(list), ';');
    if (rows.size() > 1 && trimmed(rows.back()).empty())
      rows.pop_back();

    // The unit may have been meant for each row that is one number, or for the numbers of its own row.
    std::vector<std::pair<std::string, std::string>> readings = {{only_unit(rows), {}}, {}};
    readings[0].second = spelt_out(rows, readings[0].first, "; ");
    for (const std::string_view row : rows)
    {
      const std::vector<std::string_view> numbers = split(row, ',');
      const std::string unit = only_unit(numbers);
      auto &[some_unit, text] = readings[1];
      some_unit = unit.empty() ? some_unit : unit;
      text.append(text.empty() ? "" : "; ").append(spelt_out(numbers, unit, ", "));
    }

    for (const auto &[unit, text] : readings)
      try
      {
        if (unit.empty())
          continue;
        Parameters meant = parameters;
        key.read(meant, text, {});
        if (key.write(meant) != key.write(parameters))
          return warning_for(unit);
      }
      catch (const InputError &)
      {
        // The other numbers are of another kind.
      }
    return {};
  }
} // namespace pitfront
