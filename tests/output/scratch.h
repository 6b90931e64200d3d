#pragma once

#include <pitfront/output/files/file.h>
#include <pitfront/output/tables/csv.h>

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>

namespace pitfront::testing
{
  namespace fs = std::filesystem;
  using Texts = std::vector<std::string>;

  /// A test with an empty folder of its own.
  class Scratch : public ::testing::Test
  {
  protected:
    Scratch()
    {
      std::string name = (fs::temp_directory_path() / "pitfront-test-XXXXXX").string();
      if (::mkdtemp(name.data()) == nullptr)
        throw std::runtime_error("Cannot make " + name);
      folder = name;
    }

    ~Scratch() override { fs::remove_all(folder); }

    std::string read(const fs::path &name) const { return read_bytes(folder / name); }

    void write(const fs::path &name, const std::string &text) const
    {
      fs::create_directories((folder / name).parent_path());
      std::ofstream(folder / name, std::ios::binary) << text;
    }

    Texts column(const fs::path &name, const std::string &heading) const
    {
      Texts cells;
      for (CsvReader table(folder / name); table.next();)
        cells.push_back(table.text(table.column(heading)));
      return cells;
    }

    fs::path folder;
  };

  /// While it lives, no file grows past a size, as on a full disk.
  class FullDisk
  {
  public:
    explicit FullDisk(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN))
    {
      ::getrlimit(RLIMIT_FSIZE, &before_);
      const rlimit limit = {bytes, before_.rlim_max};
      ::setrlimit(RLIMIT_FSIZE, &limit);
    }

    ~FullDisk()
    {
      ::setrlimit(RLIMIT_FSIZE, &before_);
      std::signal(SIGXFSZ, handler_);
    }

  private:
    void (*handler_)(int);
    rlimit before_ = {};
  };

  inline ::testing::AssertionResult mentions(const std::string &text, const Texts &parts)
  {
    for (const std::string &part : parts)
      if (text.find(part) == std::string::npos)
        return ::testing::AssertionFailure() << "no \"" << part << "\" in: " << text;
    return ::testing::AssertionSuccess();
  }

  /// The message of the error that an action throws.
  template <typename Error, typename Action>
  std::string message_of(Action action)
  {
    try
    {
      action();
    }
    catch (const Error &error)
    {
      return error.what();
    }
    return "(nothing was thrown)";
  }
} // namespace pitfront::testing
