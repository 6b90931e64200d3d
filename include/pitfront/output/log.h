#pragma once

#include <pitfront/output/files/directory.h>
#include <pitfront/output/files/file.h>
#include <pitfront/output/record.h>

#include <chrono>
#include <iostream>
#include <optional>
#include <string>
#include <vector>

namespace pitfront
{
  /// What a run tells its user, on the screen and at the end of log.txt. For one rank only.
  class Log
  {
  public:
    enum class Mode
    {
      /// Lines, with a progress bar under them.
      terminal,
      /// Lines only.
      batch,
      /// Nothing on the screen.
      quiet
    };

    /// `terminal` if the standard output is one, and otherwise `batch`.
    static Mode detected_mode();

    /// For a fresh run, set aside the earlier results first.
    explicit Log(const OutputDirectory &directory, Mode mode = detected_mode(),
                 std::ostream &screen = std::cout);
    ~Log();

    /// Throws a RunError if log.txt cannot be written.
    void line(const std::string &text);

    /// Clears the bar and notes a failure in log.txt only, for the caller prints it on the standard error.
    /// Never throws a RunError, since the failure may be a full disk.
    void failure(const std::string &text);

    /**
     * Says that `fraction` of the run, from 0 to 1, is done. Call it at the start and after every step: it
     * redraws the bar, and without one it writes a line once a minute. The time left follows from the pace
     * since the first call.
     */
    void progress(double fraction, const std::string &status);

    /// The table of the wall time by phase.
    void timings(const std::vector<PhaseTime> &phases, double wall_seconds);

  private:
    using Clock = std::chrono::steady_clock;

    struct Start
    {
      Clock::time_point time;
      double fraction;
    };

    /// Replaces the bar on the screen; with an empty one, clears it.
    void show_bar(const std::string &bar);

    GrowingFile file_;
    Mode mode_;
    std::ostream &screen_;
    std::string bar_;
    std::optional<Start> start_;
    Clock::time_point last_progress_;
  };

  /// Such as "42 s", "3 min 05 s" or "2 h 10 min".
  std::string duration_text(double seconds);
} // namespace pitfront
