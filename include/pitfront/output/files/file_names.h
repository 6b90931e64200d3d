#pragma once

/// What pitfront writes into an output directory.
namespace pitfront::file_names
{
  inline constexpr const char *checkpoints[] = {"checkpoint-a.bin", "checkpoint-b.bin"};
  inline constexpr const char *checkpoint_parts[] = {"checkpoint-a.parts", "checkpoint-b.parts"};
  inline constexpr const char *statistics = "statistics.csv";
  inline constexpr const char *pits = "pits.csv";
  inline constexpr const char *front = "front.csv";
  inline constexpr const char *events = "events.csv";
  inline constexpr const char *smoothing = "smoothing.csv";
  inline constexpr const char *collection = "solution.pvd";
  inline constexpr const char *wall_collection = "wall.pvd";
  inline constexpr const char *metal_collection = "metal.pvd";
  inline constexpr const char *frames = "frames.jsonl";
  inline constexpr const char *surface = "surface.sdf";
  inline constexpr const char *surface_table = "last-surface.csv";
  inline constexpr const char *parameters = "parameters.prm";
  inline constexpr const char *summary = "summary.json";
  inline constexpr const char *report = "report.html";
  inline constexpr const char *log = "log.txt";
  inline constexpr const char *study = "study.csv";
  inline constexpr const char *failure = "failure.txt";

  /// The folder of the files that the collections list.
  inline constexpr const char *fields = "fields";
} // namespace pitfront::file_names
