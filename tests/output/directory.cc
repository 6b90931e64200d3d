#include <pitfront/base/errors.h>
#include <pitfront/output/files/directory.h>

#include "scratch.h"

namespace pitfront::testing
{
  using Directory = Scratch;

  TEST_F(Directory, MovesItsOwnFilesAndNoOthers)
  {
    const Texts own = {"statistics.csv", "checkpoint-b.bin",          "log.txt",
                       "fields/a.pvtu",  "fields/microstructure.vtp", "case-1/summary.json"};
    const Texts others = {"notes.txt", "fields/photo.png", "case-notes/a.txt"};
    for (const Texts &names : {own, others})
      for (const std::string &name : names)
        write(name, name);

    const OutputDirectory directory(folder);
    EXPECT_TRUE(
        mentions(directory.set_aside_earlier_results({}, {"case-1", "case-2"}).value(), {"previous-1"}));
    for (const std::string &name : own)
    {
      EXPECT_FALSE(fs::exists(folder / name));
      EXPECT_EQ(read("previous-1/" + name), name);
    }
    for (const std::string &name : others)
      EXPECT_EQ(read(name), name);
    EXPECT_FALSE(directory.set_aside_earlier_results());
  }

  TEST_F(Directory, NumbersArchivesAboveTheHighest)
  {
    write("previous-9/log.txt", "older");
    write("log.txt", "newer");
    OutputDirectory(folder).set_aside_earlier_results();
    EXPECT_EQ(read("previous-9/log.txt"), "older");
    EXPECT_EQ(read("previous-10/log.txt"), "newer");
  }

  TEST_F(Directory, LeavesItsOwnCaseFileInPlace)
  {
    write("parameters.prm", "# edited");
    OutputDirectory(folder).set_aside_earlier_results({folder / "." / "parameters.prm"});
    EXPECT_EQ(read("parameters.prm"), "# edited");
    EXPECT_EQ(read("previous-1/parameters.prm"), "# edited");
  }

  TEST_F(Directory, RefusesAnInputWithTheNameOfAResult)
  {
    write("pits.csv", "the user's");
    write("statistics.csv", "old");
    const auto start = [&] { OutputDirectory(folder).set_aside_earlier_results({folder / "pits.csv"}); };
    EXPECT_TRUE(mentions(message_of<InputError>(start), {"pits.csv", "Rename"}));
    EXPECT_FALSE(fs::exists(folder / "previous-1"));
  }

  TEST_F(Directory, NamesAPathThatCannotBeMade)
  {
    write("file", "");
    for (const char *name : {"file", "file/results"})
      EXPECT_TRUE(
          mentions(message_of<InputError>([&] { OutputDirectory(folder / name); }), {name, "directory"}));
  }

  TEST_F(Directory, ServesOneRunAtATime)
  {
    {
      const OutputDirectory first(folder / "a" / "b");
      EXPECT_TRUE(
          mentions(message_of<InputError>([&] { OutputDirectory(folder / "a/b/"); }), {"Another run"}));
    }
    EXPECT_NO_THROW(OutputDirectory(folder / "a" / "b"));
  }
} // namespace pitfront::testing
