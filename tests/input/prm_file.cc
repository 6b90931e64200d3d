#include "support.h"

namespace pitfront::testing
{
  TEST(PrmFile, AnEmptyFileIsThePapersPit)
  {
    const Case empty = parse_case("");
    Parameters defaults;
    defaults.output.directory = std::filesystem::current_path() / "output";
    EXPECT_EQ(to_prm(empty.parameters), to_prm(defaults));
    EXPECT_EQ(output_interval(empty.parameters), 10);
    EXPECT_TRUE(empty.warnings.empty() && empty.study.empty());
  }

  TEST(PrmFile, SyntaxIsForgiving)
  {
    const Parameters p =
        parse_case("\xEF\xBB\xBFSUBSECTION domain\r\n\tSet\u00A0WIDTH=2 MM # C:\\\r\n"
                   "set height = \\ # on\r\n 30\r\nEnd\r\n"
                   "set Mesh/faces_per_pit = 1e2\nset Mesh/Rebuild = \"Never\"\nset Output/Fields = no")
            .parameters;
    EXPECT_EQ(p.domain.width, 2000);
    EXPECT_EQ(p.domain.height, 30);
    EXPECT_EQ(p.mesh.faces_per_pit, 100);
    EXPECT_EQ(p.mesh.rebuild, Parameters::Mesh::Rebuild::never);
    EXPECT_FALSE(p.output.fields);
  }

  TEST(PrmFile, AllMistakesComeAtOnce)
  {
    const std::string text =
        "subsection Mesh\n set Faces per pit = 4\n set Thetta = 0.2\n set Rebuild = nevr\n"
        " set Mu1 = {1}\n set mu1 = 2\nsubsection Electrolite\n set Conductivity = 1\nend\nend\n"
        "Width = 3\nset Mesh/End time = 1\nset Time/Step = 2 mm\nset Pits/List = 30, 10, 5\n";
    EXPECT_TRUE(refuses(
        [&] { parse_case(text); },
        {"input:1: subsection 'Mesh' has no 'end'",
         "input:2: Mesh/Faces per pit: 4 is out of range (allowed: a whole number from 8 to 2000)",
         "input:3: there is no key 'Mesh/Thetta'; did you mean 'Mesh/Theta'?", "did you mean 'never'?",
         "input:5: Mesh/Mu1: '{1}'", "input:6: Mesh/mu1 is already set at input:5",
         "did you mean 'Electrolyte/Conductivity'?", "input:10: this 'end'", "input:11: 'Width = 3' is not",
         "did you mean 'Time/End time'?", "input:13: Time/Step: 'mm' is the wrong kind",
         "input:14: Pits/List: pit 1 has its centre at 30 um, outside"}));
  }

  TEST(PrmFile, ABareNumberOutOfRangeIsOfferedItsCustomaryUnit)
  {
    EXPECT_TRUE(refuses_settings(
        {"Kinetics/Applied potential=-140", "Electrolyte/Temperature=25", "Metal/Solid concentration=143"},
        {"did you mean '-140 mV'?", "did you mean '25 degC'?", "did you mean '143 mol/l'?"}));
    EXPECT_TRUE(refuses_settings({"Kinetics/Applied potential=-140 V"}, {"out of range (allowed"}));
    EXPECT_TRUE(refuses_settings({"Electrolyte/Temperature=5000"}, {"out of range (allowed"}));
  }

  TEST(PrmFile, PathsAreRelativeToTheFileThatNamesThem)
  {
    const Folder folder;
    folder.write("common/data/pits #1.csv", "x,diameter,depth,birth (min)\n1,2,3,0\n4,5,6,1\n");
    folder.write("common/base.prm",
                 "set Pits/File = data\\pits \\#1.csv\nset Domain/Width = 50\nset Domain/Height = 7\n");
    const Parameters p =
        folder
            .read("runs/a.prm",
                  "include ../common/base.prm\nset Domain/Width = 60\nset Output/Directory = out\n")
            .parameters;
    ASSERT_EQ(p.pits.list.size(), 2u);
    EXPECT_EQ(p.pits.list[1].birth_time, 60);
    EXPECT_EQ(p.domain.width, 60);
    EXPECT_EQ(p.domain.height, 7);
    EXPECT_EQ(p.output.directory, folder.path / "runs/out");

    const Case again = parse_case(to_prm(p));
    EXPECT_EQ(to_prm(again.parameters), to_prm(p));
    EXPECT_TRUE(again.warnings.empty());
  }

  TEST(PrmFile, IncludesAreGuarded)
  {
    const Folder folder;
    folder.write("b.prm", "include a.prm\n");
    EXPECT_TRUE(refuses([&] { folder.read("a.prm", "include b.prm"); }, {"b.prm:1", "includes itself"}));
    EXPECT_TRUE(refuses([&] { folder.read("a.prm", "include none"); }, {"a.prm:1", "no such file"}));
    for (int i = 0; i < 20; ++i)
      folder.write(std::to_string(i), "include " + std::to_string(i + 1));
    EXPECT_TRUE(refuses([&] { folder.read("a.prm", "include 0"); }, {"depth of 16"}));
    folder.write("b.prm", "set Domain/Width = 50");
    EXPECT_TRUE(
        refuses([&] { folder.read("a.prm", "set Domain/Width = 60\ninclude b.prm"); }, {"already set"}));
  }

  TEST(PrmFile, WhateverIsAcceptedPrintsAndReadsBack)
  {
    read_corruptions(
        "subsection Pits\nset List = -7, 10, 5; 7 um 8 2 1 min\nend\nset Microstructure/Model = crystals\n"
        "set Microstructure/Zone axes = [0-11]\nset Study/Mesh/Mu2 = 1..2 | 3/mm\n",
        [](const std::string &text)
        {
          const std::string printed = to_prm(parse_case(text).parameters);
          EXPECT_NO_THROW(EXPECT_EQ(to_prm(parse_case(printed).parameters), printed)) << text;
        });
  }
} // namespace pitfront::testing
