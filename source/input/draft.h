#pragma once

#include <pitfront/input/mistakes.h>

#include "keys.h"
#include "prm_file.h"

#include <map>
#include <set>

namespace pitfront
{
  /// Parameters on their way to being checked, with the place where each key was set.
  class Draft
  {
  public:
    Draft(Mistakes &mistakes, std::vector<std::string> &warnings)
        : all_mistakes(mistakes), all_warnings(warnings)
    {
    }

    Parameters parameters;

    /// Reads a value into the parameters, or records why it cannot.
    void apply(const Setting &setting);

    bool is_set(const std::string &path) const { return origins.count(path) > 0; }
    std::size_t keys_set() const { return origins.size(); }

    /// Whether no key that starts with one of these is known to be wrong. If one is, checks on it would
    /// mislead.
    bool is_sound(std::initializer_list<std::string_view> prefixes) const;

    /// Records a mistake at the first of these keys that the user set, and marks that key as wrong.
    void mistake(std::initializer_list<std::string> paths, const std::string &message);
    void warning(const std::string &path, const std::string &message);

    /// Ends each mistake, to say which case of a study it arose in.
    std::string context;

  private:
    std::string label(const std::string &path) const;

    Mistakes &all_mistakes;
    std::vector<std::string> &all_warnings;
    std::map<std::string, std::string> origins;
    std::set<std::string> wrong;
  };

  /// The stage after every key is read: loads the files they name, and checks combinations. Returns the count
  /// of pits.
  std::size_t check_combinations(Draft &draft);

  /// Its parts, by subject.
  std::size_t check_pits(Draft &draft);
  void check_microstructure(Draft &draft);
} // namespace pitfront
