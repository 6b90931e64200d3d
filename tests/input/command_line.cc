#include "support.h"

namespace pitfront::testing
{
  using Action = CommandLine::Action;

  TEST(CommandLine, OptionsComeInAnyOrder)
  {
    const CommandLine line = parse_command_line(
        {"--set", "A/B=1", "a.prm", "--output=out", "--resume", "--set=C/D=2", "--check-accuracy"});
    EXPECT_EQ(line.action, Action::run);
    EXPECT_EQ(line.case_file, "a.prm");
    EXPECT_EQ(line.output, "out");
    EXPECT_EQ(line.settings, (std::vector<std::string>{"A/B=1", "C/D=2"}));
    EXPECT_TRUE(line.resume && line.check_accuracy);
  }

  TEST(CommandLine, Actions)
  {
    EXPECT_EQ(parse_command_line({"--nonsense", "--help"}).action, Action::help);
    EXPECT_EQ(parse_command_line({"--version"}).action, Action::version);
    EXPECT_EQ(parse_command_line({"--print-reference"}).action, Action::print_reference);
    EXPECT_EQ(parse_command_line({"a.prm", "--validate"}).action, Action::validate);
  }

  TEST(CommandLine, Mistakes)
  {
    const std::pair<std::vector<std::string>, std::string> examples[] = {
        {{}, "no case file"},
        {{"--validate"}, "no case file"},
        {{"--print-directory"}, "no case file"},
        {{"--inspect"}, "--inspect needs the file"},
        {{"a", "--resum"}, "did you mean '--resume'?"},
        {{"a", "--output", "--resume"}, "--output needs a value"},
        {{"a", "-o", "b", "-o", "c"}, "twice"},
        {{"a", "--set", "Time/End", "time=1"}, "put quotes"},
        {{"a", "--validate", "--version"}, "cannot be combined"}};
    for (const auto &example : examples)
      EXPECT_TRUE(refuses([&] { parse_command_line(example.first); }, {example.second}));
    EXPECT_TRUE(
        refuses_settings({"Domain/Width", "Width=3"}, {"not of the form", "did you mean 'Domain/Width'?"}));
  }

  TEST(CommandLine, OverridesTheFile)
  {
    const Folder folder;
    const std::string file = folder.write("a.prm", "set Domain/Width = wide\nset Output/Directory = here");
    const Parameters p =
        read_case(parse_command_line({file, "--set", "domain / width = 1 mm", "--output", "there"}))
            .parameters;
    EXPECT_EQ(p.domain.width, 1000);
    EXPECT_EQ(p.output.directory, std::filesystem::current_path() / "there");
  }

  TEST(CommandLine, WhateverIsAcceptedCanRun)
  {
    read_corruptions("--set=Domain/Width=50",
                     [](const std::string &argument)
                     {
                       CommandLine line = parse_command_line({argument, "--print-parameters"});
                       line.case_file.clear();
                       EXPECT_GT(read_case(line).parameters.domain.width, 0);
                     });
  }
} // namespace pitfront::testing
