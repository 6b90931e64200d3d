#include "support.h"

namespace pitfront::testing
{
  const std::string two_sweeps = "subsection Study\n set Ranks per case = 2\n"
                                 " set Pits/List = 0, 10, 5 | -7, 10, 5; 7, 10, 5\n"
                                 " set electrolyte/conductivity = 1..2 | 40 mS/cm\nend\n";

  TEST(Study, CasesAreTheProductOfTheSweeps)
  {
    const Case input = parse_case(two_sweeps + "set Domain/Height = 30");
    ASSERT_EQ(input.study.size(), 6u);
    EXPECT_EQ(input.parameters.study.ranks_per_case, 2);
    EXPECT_EQ(input.study[1].swept,
              (KeyValues{{"Pits/List", "0, 10, 5"}, {"Electrolyte/Conductivity", "2 S/m"}}));
    const Parameters &last = input.study[5].parameters;
    EXPECT_EQ(last.pits.list.size(), 2u);
    EXPECT_EQ(last.electrolyte.conductivity, 4);
    EXPECT_EQ(last.domain.height, 30);
    EXPECT_EQ(last.output.directory, input.parameters.output.directory / "case-0006");
    EXPECT_TRUE(parse_case(to_prm(last)).study.empty());
  }

  TEST(Study, SetReplacesASweep)
  {
    const Folder folder;
    const Case input = read_case(
        parse_command_line({folder.write("a.prm", two_sweeps), "--set", "Electrolyte/Conductivity=9"}));
    ASSERT_EQ(input.study.size(), 2u);
    EXPECT_EQ(input.study[1].parameters.electrolyte.conductivity, 9);
    EXPECT_EQ(input.warnings.size(), 1u);
  }

  TEST(Study, EveryCaseIsCheckedUpFront)
  {
    EXPECT_TRUE(refuses([] { parse_case(two_sweeps + "set Domain/Width = 12"); },
                        {"input:3: Pits/List", "outside", "case-0004"}));
    EXPECT_TRUE(refuses_settings({"Study/Mesh/Theta=0.2 | 0.7"}, {"0.7 is out of range"}));
    EXPECT_TRUE(refuses_settings({"Study/Pits/Sead=1..3"}, {"did you mean 'Pits/Seed'?"}));
    EXPECT_TRUE(refuses_settings({"Study/Pits/Seed=3..1"}, {"must rise"}));
    EXPECT_TRUE(refuses_settings({"Study/Pits/Seed=1 || 2"}, {"missing"}));
    EXPECT_TRUE(refuses_settings({"Study/Pits/Seed=1, 2, 3"}, {"separate the values of a sweep by |"}));
    EXPECT_TRUE(refuses_settings({"Study/Output/Directory=a | b"}, {"cannot be swept"}));
    EXPECT_TRUE(refuses_settings({"Study/Pits/Seed=1..1e15"}, {"at most 100000 cases"}));
    EXPECT_TRUE(
        refuses_settings({"Study/Pits/Seed=1..1000", "Study/Mesh/Mu1=1..1000"}, {"at most 100000 cases"}));
  }
} // namespace pitfront::testing
