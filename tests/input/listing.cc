#include <pitfront/input/text/text.h>

#include "support.h"

namespace pitfront::testing
{
  TEST(Listing, TheReferencePageIsCurrent)
  {
    EXPECT_EQ(read_text(PITFRONT_SOURCE_DIR "/doc/parameters.md", 1'000'000), parameter_reference())
        << "run: build/pitfront --print-reference > doc/parameters.md";
  }

  TEST(Listing, PrintedDefaultsRunAnywhereWithoutWarnings)
  {
    const std::string text = to_prm(read_case(parse_command_line({"--print-parameters"})).parameters);
    EXPECT_EQ(text, to_prm(Parameters()));
    EXPECT_TRUE(parse_case(text).warnings.empty());
  }

  TEST(Listing, NumbersSurviveExactly)
  {
    std::mt19937 random(1);
    const auto draw = [&] { return std::uniform_real_distribution(0.01, 20.0)(random); };
    Parameters p;
    p.mesh.mu2 = draw();
    p.kinetics.dissolution_affinity = draw();
    for (int i = 0; i < 100; ++i)
      p.pits.list.push_back({-draw(), draw(), draw(), draw()});
    const Parameters again = parse_case(to_prm(p)).parameters;
    EXPECT_EQ(again.mesh.mu2, p.mesh.mu2);
    EXPECT_EQ(again.mesh.theta, 1.0 / 3);
    EXPECT_EQ(again.kinetics.dissolution_affinity, p.kinetics.dissolution_affinity);
    ASSERT_EQ(again.pits.list.size(), 101u);
    EXPECT_EQ(again.pits.list[100].birth_time, p.pits.list[100].birth_time);
    EXPECT_EQ(model_fingerprint(again), model_fingerprint(p));
  }

  TEST(Listing, AnAddedKeyEntersTheFingerprintOnlyWhenItIsSet)
  {
    const Folder folder;
    const std::string file = "Polarization/File=" + folder.write("a.csv", "E,j\n0,1\n1,2\n").string();
    const auto keys = [](const Case &input)
    {
      std::string names;
      for (const auto &[key, value] : model_fingerprint(input.parameters))
        names += key.rfind("Polarization/", 0) == 0 ? key.substr(13) + ";" : "";
      return names;
    };
    EXPECT_EQ(keys(with_settings({file})), "File;Area;Reference offset;Smoothing;");
    EXPECT_EQ(keys(with_settings({file, "Polarization/Branch=1"})),
              "File;Area;Reference offset;Smoothing;Branch;");
  }

  TEST(Listing, TheFingerprintHoldsTheModelAndNothingElse)
  {
    const auto changed_keys = [](const Case &a, const Case &b)
    {
      const KeyValues first = model_fingerprint(a.parameters), second = model_fingerprint(b.parameters);
      std::string keys;
      for (std::size_t i = 0; i < first.size(); ++i)
        keys += first[i] == second.at(i) ? "" : first[i].first;
      return keys;
    };
    EXPECT_EQ(changed_keys(with_settings({}),
                           with_settings({"Time/End time=1 h", "Stop/Depth=9", "Checkpoint/Interval=1",
                                          "Output/Fields=false", "Output/Directory=b", "Pits/Seed=2",
                                          "Electrolyte/Conductivity=40 mS/cm", "Mesh/Mu1=10"})),
              "Mesh/Mu1");

    const Folder folder;
    const auto with_table = [&](const std::string &name, const std::string &text)
    { return with_settings({"Pits/File=" + folder.write(name, text).string()}); };
    const Case original = with_table("a.csv", "1,2,3\n");
    EXPECT_EQ(changed_keys(original, with_table("b.csv", "1;2;3\r\n")), "");
    EXPECT_EQ(changed_keys(original, with_table("a.csv", "1,2,4\n")), "Pits/File");
  }
} // namespace pitfront::testing
