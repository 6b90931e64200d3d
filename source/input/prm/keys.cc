#include "keys.h"

#include <algorithm>
#include <map>

namespace pitfront
{
  namespace
  {
    /// The names of the keys in a section; of all keys for an empty one.
    std::vector<std::string> key_names(const std::string &section)
    {
      std::vector<std::string> names;
      for (const Key &key : all_keys())
        if (section.empty() || key.section == section)
          names.push_back(key.name);
      return names;
    }

    std::vector<std::string> section_names()
    {
      std::vector<std::string> names;
      for (const Key &key : all_keys())
        if (names.empty() || names.back() != key.section)
          names.push_back(key.section);
      return names;
    }

    std::string_view section_of(std::string_view path)
    {
      const std::size_t slash = path.rfind('/');
      return path.substr(0, slash == std::string_view::npos ? 0 : slash);
    }
  } // namespace

  const Key *find_key(std::string_view path)
  {
    static const std::map<std::string, const Key *> index = []
    {
      std::map<std::string, const Key *> by_path;
      for (const Key &key : all_keys())
        by_path[folded(key.path())] = &key;
      return by_path;
    }();
    const auto entry = index.find(folded(path));
    return entry == index.end() ? nullptr : entry->second;
  }

  std::string closest_key(std::string_view path)
  {
    const std::string section = closest_name(section_of(path), section_names());
    const std::string_view name = path.substr(path.rfind('/') + 1);
    const std::string nearby = closest_name(name, key_names(section));
    const std::string anywhere = closest_name(name, key_names(""));
    // A right name in the wrong section is likelier than a wrong name in the right one.
    const bool stays =
        !section.empty() && !nearby.empty() && (nearby == anywhere || folded(anywhere) != folded(name));
    if (stays)
      return section + "/" + nearby;
    const auto key =
        std::find_if(all_keys().begin(), all_keys().end(), [&](auto &k) { return k.name == anywhere; });
    return key == all_keys().end() ? "" : key->path();
  }

  std::string unknown_key_message(std::string_view path)
  {
    const std::string start = "there is no key " + in_quotes(path);
    if (const std::string meant = closest_key(path); !meant.empty())
      return start + did_you_mean(meant);
    const std::string section = closest_name(section_of(path), section_names());
    return start + (section.empty() ? "; the subsections are " + joined(section_names(), ", ")
                                    : "; " + section + " has " + joined(key_names(section), ", "));
  }
} // namespace pitfront
