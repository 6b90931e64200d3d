#pragma once

#include <pitfront/output/files/file.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pitfront
{
  /// The folder of a run's results, held for that run alone while this object lives. For one rank only.
  class OutputDirectory
  {
  public:
    /// Makes the folder if need be. Throws an InputError if it cannot be written, or another run has it.
    explicit OutputDirectory(std::filesystem::path path);

    /**
     * Prepares a fresh run: moves pitfront's earlier files, and the `case_folders` of a study, into a new
     * folder previous-N. Returns a sentence for the log, or nothing if there was nothing to move.
     *
     * `inputs` are the files that the run reads. If the directory's own parameters.prm is among them, it is
     * copied rather than moved. Any other input that has the name of a result is an InputError.
     */
    std::optional<std::string>
    set_aside_earlier_results(const std::vector<std::filesystem::path> &inputs = {},
                              const std::vector<std::string> &case_folders = {}) const;

    const std::filesystem::path &path() const { return path_; }

    /// Makes the folder for the .vtu and .pvtu files, and returns its path.
    std::filesystem::path fields_folder() const;

  private:
    std::filesystem::path path_;
    std::optional<File> lock_;
  };
} // namespace pitfront
