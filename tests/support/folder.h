#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace pitfront::testing
{
  namespace fs = std::filesystem;

  /// A test with an empty folder of its own.
  class InFolder : public ::testing::Test
  {
  protected:
    InFolder()
    {
      std::string name = (fs::temp_directory_path() / "pitfront-test-XXXXXX").string();
      if (::mkdtemp(name.data()) == nullptr)
        throw std::runtime_error("Cannot make " + name);
      folder = name;
    }

    ~InFolder() override { fs::remove_all(folder); }

    void write(const fs::path &name, const std::string &text) const
    {
      fs::create_directories((folder / name).parent_path());
      std::ofstream(folder / name, std::ios::binary) << text;
    }

    fs::path folder;
  };
} // namespace pitfront::testing
