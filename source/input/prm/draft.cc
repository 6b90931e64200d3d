#include "draft.h"

#include "last_unit.h"

#include <algorithm>

namespace pitfront
{
  void Draft::apply(const Setting &setting)
  {
    const Key *key = find_key(setting.path);
    if (!key)
    {
      all_mistakes.add(setting.origin + ": " + unknown_key_message(setting.path));
      wrong.insert(closest_key(setting.path));
      return;
    }
    origins[key->path()] = setting.origin;
    try
    {
      key->read(parameters, setting.value, setting.base);
      if (const std::string doubt = last_unit_warning(*key, setting.value, parameters); !doubt.empty())
        warning(key->path(), doubt);
    }
    catch (const InputError &error)
    {
      for (const std::string_view reason : split(error.what(), '\n'))
        all_mistakes.add(label(key->path()) + std::string(reason) + " (allowed: " + key->allowed + ")");
      wrong.insert(key->path());
    }
  }

  bool Draft::is_sound(std::initializer_list<std::string_view> prefixes) const
  {
    for (const std::string &path : wrong)
      for (const std::string_view prefix : prefixes)
        if (starts_with(path, prefix))
          return false;
    return true;
  }

  void Draft::mistake(std::initializer_list<std::string> paths, const std::string &message)
  {
    const auto set = std::find_if(paths.begin(), paths.end(), [&](auto &path) { return is_set(path); });
    const std::string &path = set == paths.end() ? *paths.begin() : *set;
    for (const std::string_view line : split(message, '\n'))
      all_mistakes.add(label(path) + std::string(line), context);
    wrong.insert(path);
  }

  void Draft::warning(const std::string &path, const std::string &message)
  {
    all_warnings.push_back(label(path) + message);
  }

  void Draft::warnings(const std::string &path, const std::vector<std::string> &messages)
  {
    for (const std::string &message : messages)
      warning(path, message);
  }

  std::string values_of(const Parameters &parameters, std::initializer_list<std::string_view> paths)
  {
    std::string text;
    for (const std::string_view path : paths)
      text += find_key(path)->write(parameters) + "\n";
    return text;
  }

  std::string Draft::label(const std::string &path) const
  {
    return (is_set(path) ? origins.at(path) + ": " : "") + path + ": ";
  }
} // namespace pitfront
