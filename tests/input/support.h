#pragma once

#include <pitfront/base/errors.h>
#include <pitfront/input/case.h>

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <random>

namespace pitfront::testing
{
  /// Whether the call throws an InputError whose message holds all these parts.
  template <typename Call>
  ::testing::AssertionResult refuses(Call call, std::initializer_list<std::string> parts)
  {
    try
    {
      call();
    }
    catch (const InputError &error)
    {
      for (const std::string &part : parts)
        if (std::string(error.what()).find(part) == std::string::npos)
          return ::testing::AssertionFailure() << "no \"" << part << "\" in: " << error.what();
      return ::testing::AssertionSuccess();
    }
    return ::testing::AssertionFailure() << "it was accepted";
  }

  inline Case with_settings(const std::vector<std::string> &settings)
  {
    CommandLine command_line;
    command_line.settings = settings;
    return read_case(command_line);
  }

  inline ::testing::AssertionResult refuses_settings(const std::vector<std::string> &settings,
                                                     std::initializer_list<std::string> parts)
  {
    return refuses([&] { with_settings(settings); }, parts);
  }

  /// Whether one of the notes holds this text.
  inline ::testing::AssertionResult is_noted(const Parameters &parameters, const std::string &part)
  {
    std::string all;
    for (const std::string &note : notes(parameters))
      all += note + "\n";
    return all.find(part) != std::string::npos ? ::testing::AssertionSuccess()
                                               : ::testing::AssertionFailure() << all;
  }

  /// Whether one of the warnings holds this text.
  inline ::testing::AssertionResult is_warned(const Case &input, const std::string &part)
  {
    std::string all;
    for (const std::string &warning : input.warnings)
      all += warning + "\n";
    return all.find(part) != std::string::npos ? ::testing::AssertionSuccess()
                                               : ::testing::AssertionFailure() << all;
  }

  /// Feeds `read` seeded corruptions of a valid text. It may refuse them, but in no other way than by
  /// InputError.
  template <typename Read>
  void read_corruptions(const std::string &valid, Read read, int trials = 1500)
  {
    const std::string alphabet = " \t\n\r,;|.-+e019#\\\"=/^()[]mu\xC2\xB5\xFF";
    std::mt19937 random(1);
    for (int trial = 0; trial < trials; ++trial)
    {
      std::string text = valid;
      for (int edits = 1 + random() % 4; edits > 0; --edits)
      {
        const std::size_t at = random() % (text.size() + 1), removed = random() % 3, added = random() % 3;
        text.replace(at, removed, added, alphabet[random() % alphabet.size()]);
      }
      try
      {
        read(text);
      }
      catch (const InputError &error)
      {
        EXPECT_STRNE(error.what(), "") << text;
      }
    }
  }

  /// A directory that lasts for one test.
  class Folder
  {
  public:
    Folder()
    {
      std::string name = std::filesystem::temp_directory_path() / "pitfront-input-XXXXXX";
      path = std::filesystem::canonical(mkdtemp(name.data()));
    }
    Folder(const Folder &) = delete;
    ~Folder() { std::filesystem::remove_all(path); }

    std::filesystem::path write(const std::string &name, const std::string &bytes) const
    {
      std::filesystem::create_directories((path / name).parent_path());
      std::ofstream(path / name, std::ios::binary) << bytes;
      return path / name;
    }

    Case read(const std::string &name, const std::string &text) const
    {
      return read_case(parse_command_line({write(name, text)}));
    }

    std::filesystem::path path;
  };
} // namespace pitfront::testing
