#include <pitfront/base/errors.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/output/log.h>

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace pitfront
{
  namespace
  {
    /// A bar that wraps cannot be redrawn in place.
    std::size_t bar_columns()
    {
      winsize size = {};
      return ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col - 1 : 79;
    }

    std::string gauge(double fraction)
    {
      constexpr int width = 24;
      const int filled = static_cast<int>(fraction * width);
      return '[' + std::string(filled, '#') + std::string(width - filled, '.') + "] ";
    }

    std::string two_digits(long number)
    {
      return (number < 10 ? "0" : "") + std::to_string(number);
    }
  } // namespace

  std::string duration_text(double seconds)
  {
    const long whole = std::lround(std::min(seconds, 1e9));
    if (whole < 60)
      return std::to_string(whole) + " s";
    if (whole < 3600)
      return std::to_string(whole / 60) + " min " + two_digits(whole % 60) + " s";
    return std::to_string(whole / 3600) + " h " + two_digits(whole / 60 % 60) + " min";
  }

  Log::Mode Log::detected_mode()
  {
    const char *terminal = std::getenv("TERM");
    const bool dumb = terminal != nullptr && std::string_view(terminal) == "dumb";
    if (dumb || ::isatty(STDOUT_FILENO) == 0)
      return Mode::batch;
    if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr)
      return Mode::terminal;

    // Open MPI gives each rank a terminal of its own, so it is the launcher's output that tells.
    std::error_code unknown;
    const std::string target =
        std::filesystem::read_symlink("/proc/" + std::to_string(::getppid()) + "/fd/1", unknown).string();
    return target.rfind("/dev/pts/", 0) == 0 || target.rfind("/dev/tty", 0) == 0 ? Mode::terminal
                                                                                 : Mode::batch;
  }

  Log::Log(const OutputDirectory &directory, Mode mode, std::ostream &screen)
      : file_(directory.path() / file_names::log, File(directory.path() / file_names::log).size()),
        mode_(mode), screen_(screen)
  {
  }

  Log::~Log()
  {
    show_bar({});
  }

  void Log::show_bar(const std::string &bar)
  {
    if (!bar_.empty() || !bar.empty())
      screen_ << "\r\033[K" << bar << std::flush;
    bar_ = bar;
  }

  void Log::line(const std::string &text)
  {
    if (mode_ != Mode::quiet)
    {
      const std::string bar = bar_;
      show_bar({});
      screen_ << text << std::endl;
      show_bar(bar);
    }
    file_.append(text + '\n');
  }

  void Log::failure(const std::string &text)
  {
    show_bar({});
    try
    {
      file_.append(text + '\n');
    }
    catch (const RunError &)
    {
      // The user still gets the message, on the standard error.
    }
  }

  void Log::progress(double fraction, const std::string &status)
  {
    using namespace std::chrono_literals;
    fraction = fraction > 0 ? std::min(fraction, 1.0) : 0;
    const Clock::time_point now = Clock::now();
    if (!start_)
    {
      start_ = {now, fraction};
      last_progress_ = now;
    }
    if (mode_ != Mode::terminal && now - last_progress_ < 1min)
      return;
    last_progress_ = now;

    std::string text = std::to_string(static_cast<int>(100 * fraction)) + "%";
    if (fraction > start_->fraction)
    {
      const std::chrono::duration<double> elapsed = now - start_->time;
      text +=
          ", " + duration_text(elapsed.count() * (1 - fraction) / (fraction - start_->fraction)) + " left";
    }
    text += "  " + status;

    if (mode_ == Mode::terminal)
      show_bar((gauge(fraction) + text).substr(0, bar_columns()));
    else
      line(text);
  }

  void Log::timings(const std::vector<PhaseTime> &phases, double wall_seconds)
  {
    int width = 5;
    for (const PhaseTime &phase : phases)
      width = std::max(width, static_cast<int>(phase.name.size()));

    std::ostringstream table;
    const auto row =
        [&](const std::string &name, const std::string &calls, auto seconds, const std::string &share)
    {
      table << '\n' << std::left << std::setw(width) << name << std::right << std::setw(9) << calls;
      table << std::fixed << std::setprecision(3) << std::setw(12) << seconds << std::setw(8) << share;
    };
    const auto share_of = [&](double seconds)
    { return std::to_string(wall_seconds > 0 ? std::lround(100 * seconds / wall_seconds) : 0) + "%"; };

    row("Phase", "Calls", "Seconds", "Share");
    for (const PhaseTime &phase : phases)
      row(phase.name, std::to_string(phase.calls), phase.seconds, share_of(phase.seconds));
    row("Total", "", wall_seconds, share_of(wall_seconds));

    show_bar({});
    line(table.str());
  }
} // namespace pitfront
