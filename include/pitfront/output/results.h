#pragma once

#include <pitfront/front/event.h>
#include <pitfront/output/files/directory.h>
#include <pitfront/output/files/file.h>
#include <pitfront/output/record.h>
#include <pitfront/output/surfaces/frame.h>

#include <map>
#include <string>
#include <vector>

namespace pitfront
{
  /// Of a run. An axisymmetric one has two.
  enum class Dimensions
  {
    two,
    three
  };

  /// What decides the columns of a run's tables.
  struct TableLayout
  {
    TableLayout(Dimensions dimensions_ = Dimensions::two, FieldList fields_ = {})
        : dimensions(dimensions_), fields(std::move(fields_))
    {
    }

    Dimensions dimensions;
    FieldList fields;
  };

  /// How far the result files have been written. The default is the start of a run.
  struct ResultsPosition
  {
    /// In bytes, by file name.
    std::map<std::string, std::uint64_t> lengths;

    /// The number of output times, and the last of them in s.
    int records = 0;
    double last_time = 0;

    /// How many columns each table had then. One that is not listed had those of the first release.
    std::map<std::string, std::uint64_t> columns = {};
  };

  /// What a record's markers add to front.csv.
  std::string front_rows(const Record &record, const FieldList &fields);

  /// All of last-surface.csv.
  std::string surface_csv(const std::vector<SurfacePiece> &pieces, const FieldList &fields);

  /// What the wall of a 3D run, and a load, add to an output time.
  struct WallOutput
  {
    /// For wall.pvd, relative to the output directory, or empty.
    std::string file = {};
    std::optional<SurfaceFrame> frame = {};

    /// For metal.pvd.
    std::string metal_file = {};
  };

  /// The result files of one run. For one rank only. A write that fails throws a RunError.
  class Results
  {
  public:
    /**
     * Writes parameters.prm and starts the tables. Given the position from a checkpoint, it cuts them back to
     * that instead, or throws an InputError, with nothing changed, if they do not reach it. The tables of an
     * earlier version get the columns that they lack, with empty cells.
     */
    Results(const OutputDirectory &directory, std::string parameter_text,
            const ResultsPosition &position = {}, TableLayout layout = {});

    /// The number of output times so far, those before a resume included.
    int records() const { return records_; }

    /// Whether the tables already reach this time, to the digits that they print.
    bool has_recorded(double time) const;

    /// Adds an output time, unless has_recorded(). `field_file` is a .vtu or .pvtu file for solution.pvd,
    /// relative to the output directory, or empty. After a RunError, no file has any of this time.
    void append(const Record &record, const std::string &field_file = {});

    /// The same, where the ranks have made the rows of the record's front between them, by front_rows().
    void append(const Record &record, std::string front, const std::string &field_file,
                const WallOutput &wall = {});

    void append(const std::vector<Event> &events);

    /// Lists the smoothing of the first mesh, with its steps counted from 1.
    void append(const std::vector<SmoothingStep> &steps);

    /// Puts all that was appended on the disk, and says where it ends.
    ResultsPosition sync();

    /// Writes summary.json and report.html from the tables, and surface.sdf if there is a `last`. Call it
    /// after a failure too.
    void finish(const RunSummary &summary, const std::optional<LastSurface> &last = {});

  private:
    ResultsPosition current_position() const;
    void append_to_collection(const char *name, double time, const std::string &file);

    std::filesystem::path folder_;
    std::string parameter_text_;
    TableLayout layout_;
    std::map<std::string, GrowingFile> files_;
    int records_;
    double last_time_;
  };

  /// Writes a summary.json that says only why a run has failed. Any rank may, and no error comes of it.
  void leave_summary_of_failure(const std::filesystem::path &folder, const std::string &title,
                                const std::string &message) noexcept;
} // namespace pitfront
