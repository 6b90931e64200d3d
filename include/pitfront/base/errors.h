#pragma once

#include <stdexcept>

namespace pitfront
{
  /// The exit statuses of the program.
  enum class ExitStatus
  {
    success = 0,
    failure = 1,
    bad_input = 2,
    stopped_early = 3
  };

  /// The command line or an input file is wrong. The message is complete, and names the file, line and cause.
  class InputError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };

  /// The run cannot go on, and every rank knows it: all of them throw this together.
  class RunError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };

  /// A time step failed in a way that a smaller one may not.
  class StepFailure : public RunError
  {
  public:
    using RunError::RunError;
  };
} // namespace pitfront
