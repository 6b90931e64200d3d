#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

namespace pitfront
{
  /// Collects what is wrong with the input, so that the user sees all of it in one message.
  class Mistakes
  {
  public:
    /// A complete message that starts with its place. A repeat is dropped, whatever the note that ends it.
    void add(const std::string &message, const std::string &note = "");

    bool empty() const { return messages.empty(); }

    /// Whether more have been found than a message can list, so that a reader may as well stop.
    bool overflowing() const { return overflow; }

    /// A line for each mistake.
    std::string text() const;

    /// Throws that text as one InputError.
    void throw_if_any() const;

  private:
    std::vector<std::string> messages;
    std::set<std::string, std::less<>> seen;
    bool overflow = false;
  };

  /// "file:line", as editors understand it.
  std::string place(const std::string &file, std::size_t line);
} // namespace pitfront
