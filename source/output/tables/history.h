#pragma once

#include <pitfront/base/vec3.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

// A run's tables, read back from its folder.
namespace pitfront
{
  /// A table of numbers, by column.
  struct NumberTable
  {
    explicit NumberTable(const std::filesystem::path &file);

    std::size_t rows() const { return columns.front().size(); }
    const std::vector<double> &operator[](const std::string &name) const;

    /// Not a number if there is no row.
    double last_time() const { return rows() > 0 ? (*this)["time_s"].back() : NAN; }

    std::vector<std::string> names;
    std::vector<std::vector<double>> columns;
  };

  /// A front, cut where the pit changes. Each piece starts at the point where the one before ends. The z
  /// of a point is the value of a field there.
  using FrontPieces = std::vector<std::vector<Vec3>>;

  /// Reads the fronts at some of the times of statistics.csv, in rising order, with one in memory at a time.
  /// `field` is a column of front.csv. If it is empty, the values are 0.
  void for_each_front(const std::filesystem::path &folder, const std::vector<double> &times,
                      const std::string &field, const std::function<void(const FrontPieces &)> &visit);

  /// A column of pits.csv, at one time.
  std::vector<double> read_pit_column(const std::filesystem::path &folder, const char *name, double time);
} // namespace pitfront
