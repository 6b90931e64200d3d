#include <pitfront/output/checkpoints/checkpoint.h>

#include "scratch.h"
#include "synthetic.h"

#include <sys/wait.h>
#include <unistd.h>

#include <random>
#include <thread>

namespace pitfront::testing
{
  namespace
  {
    /// A run with --resume: an output at every step, and a checkpoint at every seventh.
    void run(const fs::path &folder)
    {
      const OutputDirectory directory(folder);
      Checkpoints checkpoints(directory, {});
      const Checkpoint start = checkpoints.load().value_or(Checkpoint{});
      Results results(directory, "", start.position);
      for (RunState state = start.state; state.time <= 100; ++state.time)
      {
        if (!results.has_recorded(state.time))
          results.append({Event{state.time, Event::Kind::rebuild}});
        results.append(synthetic_record(state.time, 10), std::to_string(results.records()) + ".pvtu");
        if (static_cast<int>(state.time) % 7 == 6)
          checkpoints.save(state, results);
      }
    }

    void run_and_kill(const fs::path &folder, std::chrono::duration<double> delay)
    {
      const pid_t child = ::fork();
      ASSERT_GE(child, 0);
      if (child == 0)
      {
        // An exception ends the child here, rather than in its copy of the test program.
        [&]() noexcept { run(folder); }();
        ::_exit(0);
      }
      std::this_thread::sleep_for(delay);
      ::kill(child, SIGKILL);
      int status = 0;
      ::waitpid(child, &status, 0);
      EXPECT_TRUE(status == 0 || WTERMSIG(status) == SIGKILL);
    }
  } // namespace

  using Resume = Scratch;

  TEST_F(Resume, AfterKillsAtAnyMomentGivesTheFilesOfAWholeRun)
  {
    const auto start = std::chrono::steady_clock::now();
    run(folder / "whole");
    const auto duration = std::chrono::steady_clock::now() - start;
    ASSERT_EQ(column("whole/statistics.csv", "time_s").size(), 101);

    std::mt19937 random(1);
    for (const fs::path killed : {"a", "b", "c", "d"})
    {
      for (int kills = 0; kills < 8; ++kills)
        run_and_kill(folder / killed, std::uniform_real_distribution(0.0, 0.25)(random) * duration);
      run(folder / killed);
      for (const char *name : {"statistics.csv", "pits.csv", "front.csv", "events.csv", "solution.pvd"})
        EXPECT_TRUE(read(killed / name) == read(fs::path("whole") / name)) << name;
    }
  }
} // namespace pitfront::testing
