#include <pitfront/output/checkpoints/fingerprint.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>

namespace pitfront
{
  namespace
  {
    /// A long value, such as a list of a thousand pits, is cut to the part round the first difference.
    std::string excerpt(const std::optional<std::string> &value, const std::string &other)
    {
      if (!value)
        return "not set";

      constexpr std::size_t longest = 80;
      const std::size_t agreed =
          std::mismatch(value->begin(), value->end(), other.begin(), other.end()).first - value->begin();
      const std::size_t start = agreed < longest ? 0 : agreed - longest / 2;
      return (start > 0 ? "\"..." : "\"") + value->substr(start, longest) +
             (start + longest < value->size() ? "...\"" : "\"");
    }
  } // namespace

  std::string describe_changes(const Fingerprint &then, const Fingerprint &now, const Fingerprint &defaults)
  {
    struct Values
    {
      std::optional<std::string> before, after;
    };
    std::map<std::string, Values> keys;
    for (const auto &[key, value] : defaults)
      keys[key] = {value, value};
    for (const auto &[key, value] : then)
      keys[key].before = value;
    for (const auto &[key, value] : now)
      keys[key].after = value;

    std::string changes;
    for (const auto &[key, values] : keys)
      if (values.before != values.after)
        changes += "  " + key + " was " + excerpt(values.before, values.after.value_or("")) + " and is now " +
                   excerpt(values.after, values.before.value_or("")) + ".\n";
    return changes;
  }

  Fingerprint listed_values(const std::string &parameter_text)
  {
    Fingerprint values;
    std::string section, line;
    for (std::istringstream lines(parameter_text); std::getline(lines >> std::ws, line);)
    {
      const std::size_t equals = std::min(line.find('='), line.size());
      if (!values.empty() && !values.back().second.empty() && values.back().second.back() == '\\')
        values.back().second += line;
      else if (line.rfind("subsection ", 0) == 0)
        section = line;
      else if (line[0] != '#' && line != "end")
        values.emplace_back(section + "/" + line.substr(0, equals), line.substr(equals));
    }
    return values;
  }
} // namespace pitfront
