#pragma once

#include <pitfront/input/command_line.h>
#include <pitfront/input/parameters.h>

#include <string>
#include <utility>
#include <vector>

/// The way into the input layer. Nothing here prints or communicates, so every rank may make the same calls.
namespace pitfront
{
  /// Pairs of "Section/Key" and a value.
  using KeyValues = std::vector<std::pair<std::string, std::string>>;

  /// One run of a study.
  struct StudyCase
  {
    /// Such as "case-0007". The case's output directory has this name, and lies in that of the study.
    std::string name;

    /// The swept keys, with their values as parameters.prm shows them.
    KeyValues swept;
    Parameters parameters;

    /// Those of the study's warnings that its own values have caused.
    std::vector<std::string> warnings = {};
  };

  /// See fit/problem.h.
  struct FitProblem;

  /// Input that has passed every check.
  struct Case
  {
    /// For a study, those of its first case, but with the study's own output directory.
    Parameters parameters;
    std::vector<std::string> warnings;

    /// Every file that the input was read from or names.
    std::vector<std::filesystem::path> files;

    /// Empty unless keys are swept. The last sweep varies fastest.
    std::vector<StudyCase> study;

    /// Null unless keys are fitted.
    std::shared_ptr<const FitProblem> fit = {};
  };

  /// Reads the case file, if any, then --set and --output. Throws one InputError that lists every mistake.
  Case read_case(const CommandLine &command_line);

  /// The same for the text of a case file in the working directory.
  Case parse_case(std::string text);

  /// A complete, commented file that reads back as exactly these parameters. read_case() makes paths
  /// absolute.
  std::string to_prm(const Parameters &parameters);

  /// The same with the case's `subsection Fit`, if it has one.
  std::string case_text(const Case &input);

  /// The Markdown of doc/parameters.md.
  std::string parameter_reference();

  /**
   * Every key that a resumed run must not change. Files and long lists appear as digests of their content,
   * and keys that the model ignores as "unused".
   */
  KeyValues model_fingerprint(const Parameters &parameters);

  /// The input files that the parameters name.
  std::vector<std::filesystem::path> named_files(const Parameters &parameters);

  /// What was done to measured data on the way in, a sentence each, for the log and for --validate.
  std::vector<std::string> notes(const Parameters &parameters);

  /// The simulated time between results, in s. If they are spaced by logarithms, it is the time of the first.
  inline double output_interval(const Parameters &parameters)
  {
    return parameters.output.interval.value_or(parameters.time.end_time /
                                               (parameters.output.times_per_decade ? 1e6 : 12));
  }
} // namespace pitfront
