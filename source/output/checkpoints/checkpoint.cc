#include <pitfront/base/errors.h>
#include <pitfront/output/checkpoints/checkpoint.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/output/tables/csv.h>

#include "checkpoint_columns.h"

namespace pitfront
{
  namespace
  {
    /// Nothing if the file is damaged or unreadable.
    std::optional<CheckpointContent> read_slot(const std::filesystem::path &file)
    {
      std::optional<Archive> archive;
      try
      {
        archive = decode_archive(read_bytes(file));
      }
      catch (const RunError &)
      {
        return std::nullopt;
      }
      if (!archive)
        return std::nullopt;
      if (archive->format > Archive::newest_format)
        throw InputError("Cannot resume: " + file.string() + " has format " +
                         std::to_string(archive->format) + ", and this pitfront reads up to format " +
                         std::to_string(Archive::newest_format) + ". Use the newer pitfront that wrote it.");
      return from_columns(std::move(*archive));
    }
  } // namespace

  Checkpoints::Checkpoints(const OutputDirectory &directory, Fingerprint model)
      : folder_(directory.path()), model_(std::move(model))
  {
  }

  std::optional<Checkpoint> Checkpoints::load(const Fingerprint &defaults)
  {
    std::optional<CheckpointContent> newest;
    std::string damaged;
    for (const char *slot : file_names::checkpoints)
    {
      const std::filesystem::path file = folder_ / slot;
      if (std::error_code error; !std::filesystem::exists(file, error) && !error)
        continue;
      std::optional<CheckpointContent> content = read_slot(file);
      if (!content)
        damaged += (damaged.empty() ? "" : " and ") + file.string();
      else if (!newest || content->serial > newest->serial)
        newest = std::move(content);
    }

    if (!newest && damaged.empty())
      return std::nullopt;
    if (!newest)
      throw InputError("Cannot resume: every checkpoint is damaged or unreadable (" + damaged +
                       "). Run without --resume to start afresh.");
    if (const std::string changes = describe_changes(newest->model, model_, defaults); !changes.empty())
      throw InputError("Cannot resume: the model has changed since the checkpoint in " + folder_.string() +
                       ".\n" + changes + "Restore it, or run without --resume to start afresh.");

    serial_ = newest->serial + 1;
    Checkpoint checkpoint = {std::move(newest->state), std::move(newest->position), {}};
    if (!damaged.empty())
      checkpoint.note = damaged + " is damaged; resuming from the other checkpoint, at " +
                        table_number(checkpoint.state.time) + " s.";
    return checkpoint;
  }

  void Checkpoints::save(const RunState &state, Results &results)
  {
    const Archive archive = to_columns({serial_, state, results.sync(), model_});
    write_atomically(folder_ / file_names::checkpoints[serial_ % 2], encode_archive(archive));
    ++serial_;
  }
} // namespace pitfront
