#include <pitfront/base/errors.h>
#include <pitfront/output/log.h>

#include "scratch.h"

namespace pitfront::testing
{
  class Logs : public Scratch
  {
  protected:
    void talk(Log::Mode mode)
    {
      Log log(directory, mode, screen);
      log.progress(0.25, "start");
      log.line("one");
      log.progress(0.5, "t = 60 s");
      log.line("two");
    }

    OutputDirectory directory{folder};
    std::ostringstream screen;
  };

  TEST_F(Logs, ArePlainInABatchAndAppendedLater)
  {
    talk(Log::Mode::batch);
    talk(Log::Mode::quiet);
    EXPECT_EQ(screen.str(), "one\ntwo\n");
    EXPECT_EQ(read("log.txt"), "one\ntwo\none\ntwo\n");
  }

  TEST_F(Logs, HaveABarOnATerminalOnly)
  {
    talk(Log::Mode::terminal);
    EXPECT_TRUE(mentions(screen.str(), {"[############............] 50%, 0 s left  t = 60 s\r\033[Ktwo\n"}));
    EXPECT_EQ(screen.str().substr(screen.str().size() - 4), "\r\033[K");
    EXPECT_EQ(read("log.txt"), "one\ntwo\n");
  }

  TEST_F(Logs, TabulateTimings)
  {
    Log(directory, Log::Mode::batch, screen).timings({{"potential", 1.5, 12}, {"mesh", 0.25, 3}}, 2.5);
    EXPECT_EQ(screen.str(), "\nPhase        Calls     Seconds   Share"
                            "\npotential       12       1.500     60%"
                            "\nmesh             3       0.250     10%"
                            "\nTotal                    2.500    100%\n");
    EXPECT_EQ(duration_text(59.6), "1 min 00 s");
    EXPECT_EQ(duration_text(7500), "2 h 05 min");
  }

  TEST_F(Logs, ReportAFullDiskExceptWhenNotingAFailure)
  {
    Log log(directory, Log::Mode::quiet);
    const auto say = [&]
    {
      const FullDisk full(2);
      log.failure("not thrown");
      throw InputError(message_of<RunError>([&] { log.line("thrown"); }));
    };
    EXPECT_TRUE(mentions(message_of<InputError>(say), {"log.txt"}));
  }
} // namespace pitfront::testing
