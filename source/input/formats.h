#pragma once

#include <pitfront/base/errors.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/parameters.h>
#include <pitfront/input/units.h>
#include <pitfront/input/words.h>

#include <functional>

/// The kinds of value that a key may have.
namespace pitfront::formats
{
  template <typename T>
  struct Format
  {
    /// The range and unit in words, for messages and the manual.
    std::string allowed;

    /// Takes the text and the directory of its file. Throws InputError with the reason, but no place.
    std::function<T(std::string_view, const std::filesystem::path &)> read;

    /// Gives a text that reads back exactly.
    std::function<std::string(const T &)> write;
  };

  struct Range
  {
    double low, high;
    bool includes_low = true;
  };

  constexpr Range above(double low, double high)
  {
    return {low, high, false};
  }

  Format<double> real(const Quantity &quantity, Range range);

  inline Format<double> size()
  {
    return real(quantities::length, {limits::least_length, limits::greatest_length});
  }

  inline Format<double> duration()
  {
    return real(quantities::time, above(0, limits::greatest_time));
  }

  inline Format<double> potential()
  {
    return real(quantities::potential, {-10, 10});
  }

  Format<long long> whole_number(long long low, long long high);

  template <typename T = int>
  Format<T> integer(long long low, long long high)
  {
    const Format<long long> wide = whole_number(low, high);
    return {wide.allowed, [wide](auto text, auto &base) { return static_cast<T>(wide.read(text, base)); },
            wide.write};
  }

  /// `word`, such as "automatic" or "none", stands for no value.
  Format<std::optional<double>> or_word(const std::string &word, const Format<double> &format);

  /// The index of a name. Throws InputError with the likeliest one.
  std::size_t read_choice(std::string_view text, const std::vector<std::string> &names);

  /// The names come in the order of the enumerators.
  template <typename Enum>
  Format<Enum> choice(const std::vector<std::string> &names)
  {
    return {alternatives(names),
            [names](auto text, auto &) { return static_cast<Enum>(read_choice(text, names)); },
            [names](Enum value) { return names.at(static_cast<std::size_t>(value)); }};
  }

  Format<bool> boolean();

  /// May be empty. The stage that checks combinations opens it, if the model needs it.
  Format<std::filesystem::path> file();
  Format<std::filesystem::path> directory();

  Format<std::vector<double>> positions();
  Format<std::vector<Direction>> directions();
  Format<std::vector<PitSeed>> pit_list();
} // namespace pitfront::formats
