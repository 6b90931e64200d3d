#pragma once

#include <pitfront/output/files/file.h>
#include <pitfront/output/tables/csv.h>

#include "support/folder.h"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>

namespace pitfront::testing
{
  using Texts = std::vector<std::string>;

  /// A test that reads what was written to its folder.
  class Scratch : public InFolder
  {
  protected:
    std::string read(const fs::path &name) const { return read_bytes(folder / name); }

    Texts column(const fs::path &name, const std::string &heading) const
    {
      Texts cells;
      for (CsvReader table(folder / name); table.next();)
        cells.push_back(table.text(table.column(heading)));
      return cells;
    }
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
