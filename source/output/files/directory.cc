#include <pitfront/base/errors.h>
#include <pitfront/output/files/directory.h>
#include <pitfront/output/files/file_names.h>

#include <unistd.h>

#include <algorithm>

namespace pitfront
{
  namespace fs = std::filesystem;

  namespace
  {
    /// Relative to the folder. Checkpoints come first, so that a kill while moving never leaves one behind
    /// without its tables.
    std::vector<fs::path> earlier_results(const fs::path &folder,
                                          const std::vector<std::string> &case_folders)
    {
      using namespace file_names;
      std::vector<fs::path> names = {checkpoints[0], checkpoints[1], checkpoint_parts[0],
                                     checkpoint_parts[1]};
      names.insert(names.end(), {summary, report, statistics, pits, front, events, study, smoothing,
                                 collection, wall_collection, metal_collection, frames, surface,
                                 surface_table, file_names::log, parameters, failure});
      names.insert(names.end(), case_folders.begin(), case_folders.end());
      const auto absent = [&](const fs::path &name)
      { return !fs::exists(fs::symlink_status(folder / name)); };
      names.erase(std::remove_if(names.begin(), names.end(), absent), names.end());

      if (fs::is_directory(folder / fields))
        for (const fs::path &file : fs::directory_iterator(folder / fields))
          if (const fs::path type = file.extension();
              type == ".vtu" || type == ".pvtu" || type == ".vtp" || type == ".pvtp")
            names.push_back(fields / file.filename());
      return names;
    }

    /// Numbered above all others, so that the numbers keep their order when the user deletes some.
    fs::path next_archive(const fs::path &folder)
    {
      const std::string prefix = "previous-";
      long last = 0;
      for (const fs::path &entry : fs::directory_iterator(folder))
      {
        const std::string name = entry.filename().string();
        if (name.rfind(prefix, 0) == 0)
          last = std::max(last, std::atol(name.substr(prefix.size(), 9).c_str()));
      }
      return folder / (prefix + std::to_string(last + 1));
    }

    bool is_among(const fs::path &file, const std::vector<fs::path> &others)
    {
      std::error_code missing;
      return std::any_of(others.begin(), others.end(),
                         [&](const fs::path &other) { return fs::equivalent(file, other, missing); });
    }
  } // namespace

  OutputDirectory::OutputDirectory(fs::path path) : path_(std::move(path))
  {
    std::error_code error;
    fs::create_directories(path_, error);
    if (!error && ::access(path_.c_str(), W_OK | X_OK) != 0)
      error.assign(errno, std::generic_category());
    if (error)
      throw InputError("Cannot use " + path_.string() + " as the output directory: " + error.message() + ".");

    try
    {
      lock_.emplace(path_ / ".pitfront.lock");
    }
    catch (const RunError &failure)
    {
      throw InputError(failure.what());
    }
    if (!lock_->try_lock())
      throw InputError("Another run is writing to " + path_.string() +
                       ". Wait for it to end, or choose another directory with --output.");
  }

  std::optional<std::string>
  OutputDirectory::set_aside_earlier_results(const std::vector<fs::path> &inputs,
                                             const std::vector<std::string> &case_folders) const
  try
  {
    const std::vector<fs::path> names = earlier_results(path_, case_folders);
    if (names.empty())
      return std::nullopt;

    for (const fs::path &name : names)
      if (name != file_names::parameters && is_among(path_ / name, inputs))
        throw InputError("The input file " + (path_ / name).string() +
                         " has the name of a result. Rename it, or choose another directory with --output.");

    const fs::path archive = next_archive(path_);
    for (const fs::path &name : names)
    {
      fs::create_directories((archive / name).parent_path());
      if (name == file_names::parameters && is_among(path_ / name, inputs))
        fs::copy_file(path_ / name, archive / name);
      else
        fs::rename(path_ / name, archive / name);
    }
    return "Earlier results were moved to " + archive.string() + ".";
  }
  catch (const fs::filesystem_error &error)
  {
    throw InputError("Cannot set aside the earlier results at " + error.path1().string() + ": " +
                     error.code().message() + ".");
  }

  fs::path OutputDirectory::fields_folder() const
  {
    fs::path folder = path_ / file_names::fields;
    std::error_code error;
    fs::create_directories(folder, error);
    if (error)
      throw RunError("Cannot make " + folder.string() + ": " + error.message() + ".");
    return folder;
  }
} // namespace pitfront
