#include <pitfront/base/errors.h>
#include <pitfront/input/text/mistakes.h>
#include <pitfront/input/text/words.h>

namespace pitfront
{
  void Mistakes::add(const std::string &message, const std::string &note)
  {
    constexpr std::size_t most_listed = 100;
    for (const std::string_view line : split(message, '\n'))
    {
      if (overflow || !seen.emplace(line).second)
        continue;
      if (messages.size() < most_listed)
        messages.push_back(std::string(line) + note);
      else
        overflow = true;
    }
  }

  std::string Mistakes::text() const
  {
    return joined(messages, "\n") + (overflow ? "\nThere are more mistakes than these." : "");
  }

  void Mistakes::throw_if_any() const
  {
    if (!empty())
      throw InputError(text());
  }

  std::string place(const std::string &file, std::size_t line)
  {
    return file + ":" + std::to_string(line);
  }
} // namespace pitfront
