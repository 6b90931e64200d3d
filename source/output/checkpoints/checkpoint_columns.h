#pragma once

#include <pitfront/output/checkpoints/archive.h>
#include <pitfront/output/checkpoints/checkpoint.h>

namespace pitfront
{
  /// All that a checkpoint file holds.
  struct CheckpointContent
  {
    std::uint64_t serial = 0;
    RunState state;
    ResultsPosition position;
    Fingerprint model;
    int parts = 0;

    /// Of each part. Version 0.1.0 has not stored them.
    std::vector<std::uint32_t> checksums = {};
  };

  Archive to_columns(const CheckpointContent &content);

  /// A member whose column is missing keeps its default, and unknown columns are ignored.
  CheckpointContent from_columns(Archive archive);
} // namespace pitfront
