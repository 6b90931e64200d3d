#include <pitfront/fit/journal.h>

#include "input/support.h"

namespace pitfront::testing
{
  namespace
  {
    struct Journal : ::testing::Test
    {
      Case read(const std::string &more = "") const
      {
        folder.write("measured.csv", "time,depth\n60,6\n120,7\n");
        return folder.read("fit.prm",
                           more + "set Fit/File = measured.csv\nset Fit/Electrolyte/Conductivity = 1 .. 9\n");
      }

      Folder folder;
      const std::filesystem::path file = folder.path / "journal";
      const Case input = read();
      const fit::Request first{0, {1.0 / 3}, true, {60, 120}}, second{0, {1.0 / 3}, false, {60, 120}};
      const fit::Trace trace{{{0.1 + 0.2, NAN, 3, 4, 5e-300, 6, 7}}, 70, false, "No step \"is\"\npossible"};
    };
  } // namespace

  TEST_F(Journal, KeepsEveryDigit)
  {
    fit::Journal(file, *input.fit).add(first, trace);
    const fit::Journal again(file, *input.fit);
    const fit::Trace *found = again.find(first);
    ASSERT_NE(found, nullptr);
    EXPECT_EQ(found->at(0, Measure::depth), 0.1 + 0.2);
    EXPECT_TRUE(std::isnan(found->at(0, Measure::width)));
    EXPECT_EQ(found->failure, trace.failure);
    EXPECT_EQ(again.find(second), nullptr);
  }

  TEST_F(Journal, KeepsARunToACrackApart)
  {
    fit::Request seeking = first;
    seeking.cracks = fit::Cracks::end_it;
    fit::Trace cracked = trace;
    cracked.crack_time = 65.5;
    cracked.nearness = {0.9};
    fit::Journal(file, *input.fit).add(seeking, cracked);
    const fit::Journal again(file, *input.fit);
    EXPECT_EQ(again.find(first), nullptr);
    ASSERT_NE(again.find(seeking), nullptr);
    EXPECT_EQ(again.find(seeking)->crack_time, 65.5);
    EXPECT_EQ(again.find(seeking)->nearness, cracked.nearness);
  }

  TEST_F(Journal, ReadsARunOfAReleaseWithoutLoads)
  {
    folder.write("journal", R"({"fingerprint":[],"format":1}
{"end_time":120.0,"failure":"","reached_depth":false,"rows":[[6,1,1,1,null,1,1]],)"
                            R"("run":{"coarse":true,"experiment":"","stop_depth":null,"times":[60.0,120.0],)"
                            R"("values":{"Electrolyte/Conductivity":4.0}}}
)");
    const fit::Journal journal(file, *input.fit);
    const fit::Trace *found = journal.find({0, {4}, true, {60, 120}});
    ASSERT_NE(found, nullptr);
    EXPECT_EQ(found->at(0, Measure::depth), 6);
  }

  TEST_F(Journal, SurvivesAKillAtAnyByte)
  {
    fit::Journal(file, *input.fit).add(first, trace);
    const std::string whole = read_bytes(file);
    for (std::size_t length = 0; length < whole.size(); length += length + 300 < whole.size() ? 211 : 7)
    {
      folder.write("journal", whole.substr(0, length));
      fit::Journal(file, *input.fit).add(second, trace);
      const fit::Journal again(file, *input.fit);
      EXPECT_EQ(again.runs(), 1);
      EXPECT_NE(again.find(second), nullptr);
    }
  }

  TEST_F(Journal, RefusesAnotherModelAndALaterFormat)
  {
    fit::Journal(file, *input.fit).add(first, trace);
    EXPECT_EQ(fit::Journal(file, *read("set Time/End time = 1 h\n").fit).runs(), 1);
    EXPECT_TRUE(
        refuses([&] { fit::Journal(file, *read("set Domain/Height = 30\n").fit); }, {"Domain/Height was"}));
    folder.write("journal", "{\"format\": 2}\n");
    EXPECT_TRUE(refuses([&] { fit::Journal(file, *input.fit); }, {"has the format 2"}));
  }
} // namespace pitfront::testing
