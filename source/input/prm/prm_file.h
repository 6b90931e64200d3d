#pragma once

#include <pitfront/input/text/mistakes.h>

#include <filesystem>
#include <string>
#include <vector>

/// The syntax of .prm files, which knows nothing of the keys.
namespace pitfront
{
  /// One `set` line or --set option.
  struct Setting
  {
    /// "Section/Key" as it was typed.
    std::string path;
    std::string value;

    /// "file:line" or "--set".
    std::string origin;

    /// The absolute directory that a relative path in the value starts from.
    std::filesystem::path base;
  };

  /**
   * The settings in the decoded text of `file` and in the files that it includes, with each path once: a file
   * may override what it has included, and any other repeat is a mistake. Adds the included ones to `files`.
   */
  std::vector<Setting> parse_prm(std::string_view text, const std::filesystem::path &file, Mistakes &mistakes,
                                 std::vector<std::filesystem::path> &files);

  /// The absolute path of a file that a user named, perhaps in quotes, from `~`, or with Windows'
  /// backslashes.
  std::filesystem::path resolve_path(std::string_view name, const std::filesystem::path &base);
} // namespace pitfront
