#pragma once

#include <mpi.h>

#include <functional>
#include <string>

/// What the program does about the way that its processes were started.
namespace pitfront
{
  /// Started by hand, Open MPI need not launch a daemon or probe the network, which takes half of a small
  /// run. Call this before MPI starts.
  void shorten_a_serial_start();

  /// Each step frees and allocates the same large arrays. Handed back to the system, their pages would have
  /// to be faulted in again every time.
  void keep_freed_memory();

  /// What to tell the user of any exception.
  std::string message_of(const std::exception &error);

  /// While it lives, it hears of an error with which one rank ends the whole job.
  class LastWords
  {
  public:
    explicit LastWords(std::function<void(const std::string &)> listener);
    LastWords(const LastWords &) = delete;
    LastWords &operator=(const LastWords &) = delete;
    ~LastWords();

    /// Frees some memory that was held back for this, and tells the listener, if there is one.
    static void say(const std::exception &error);
  };

  /// Throws an InputError if Slurm has started several tasks that MPI does not join.
  void check_launch(MPI_Comm world);
} // namespace pitfront
