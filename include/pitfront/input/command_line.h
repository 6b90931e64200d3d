#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pitfront
{
  /// What the user asked the program to do.
  struct CommandLine
  {
    enum class Action
    {
      run,
      validate,
      help,
      version,
      print_parameters,
      print_reference,
      inspect,
      print_directory
    };

    Action action = Action::run;

    /// Never empty for `run`, `validate` and `print_directory`. For `inspect` it is the measured file.
    std::filesystem::path case_file;
    std::optional<std::filesystem::path> output;

    /// Each "Section/Key=value" of --set, in order.
    std::vector<std::string> settings;
    bool resume = false;
    bool check_accuracy = false;
  };

  /// Reads the arguments that follow the program's name. Throws InputError.
  CommandLine parse_command_line(const std::vector<std::string> &arguments);

  /// The text of --help.
  std::string usage();
} // namespace pitfront
