#include <pitfront/base/errors.h>
#include <pitfront/output/tables/csv.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace pitfront
{
  namespace
  {
    void append_number(std::string &text, double value)
    {
      char digits[32];
      // Adding zero turns -0 into 0.
      char *end = std::to_chars(digits, std::end(digits), value + 0.0, std::chars_format::general, 10).ptr;
      text.append(digits, end);
    }

    /// NaN unless all of the text is one number.
    double parse_number(std::string_view text)
    {
      double value = NAN;
      const char *end = text.data() + text.size();
      return std::from_chars(text.data(), end, value).ptr == end ? value : NAN;
    }

    bool looks_like_formula(std::string_view text)
    {
      const std::size_t first = text.find_first_not_of(" \t\r\n");
      return first != text.npos && text.find_first_of("=+-@") == first && !std::isfinite(parse_number(text));
    }
  } // namespace

  std::string table_number(double value)
  {
    std::string text;
    append_number(text, value);
    return text;
  }

  CsvRows &CsvRows::cell(double value)
  {
    if (!std::isnan(value))
      append_number(text_, value);
    text_ += ',';
    return *this;
  }

  CsvRows &CsvRows::cell(std::string_view text)
  {
    // Spreadsheets in some locales split at semicolons or tabs.
    const std::string_view quote = text.find_first_of(",;\"\t\r\n") == text.npos ? "" : "\"";
    text_ += quote;
    if (looks_like_formula(text))
      text_ += '\'';
    for (const char c : text)
      text_.append(c == '"' ? 2 : 1, c);
    text_ += quote;
    text_ += ',';
    return *this;
  }

  void CsvRows::end_row()
  {
    text_.back() = '\n';
  }

  CsvReader::CsvReader(std::filesystem::path path) : path_(std::move(path)), stream_(path_, std::ios::binary)
  {
    if (!read_cells())
      throw RunError("Cannot read " + path_.string() + ": it is missing or empty.");
    header_ = cells_;
  }

  std::size_t CsvReader::column(std::string_view name) const
  {
    const auto found = std::find(header_.begin(), header_.end(), name);
    if (found == header_.end())
      throw RunError(path_.string() + " has no column " + std::string(name) + ".");
    return found - header_.begin();
  }

  bool CsvReader::next()
  {
    if (!read_cells())
      return false;
    if (cells_.size() != header_.size())
      throw RunError(path_.string() + " has a row that does not match its header.");
    return true;
  }

  bool CsvReader::next_with_key(double key)
  {
    for (; peek_line(); line_waits_ = false)
      if (const double first = parse_number(std::string_view(line_).substr(0, line_.find(','))); first >= key)
        return first == key && next();
    return false;
  }

  double CsvReader::number(std::size_t column) const
  {
    return parse_number(cells_[column]);
  }

  bool CsvReader::peek_line()
  {
    line_waits_ = line_waits_ || std::getline(stream_, line_);
    if (stream_.bad())
      throw RunError("Cannot read " + path_.string() + ": " + std::generic_category().message(errno) + ".");
    return line_waits_;
  }

  bool CsvReader::read_cells()
  {
    cells_.assign(1, {});
    bool quoted = false;
    while (peek_line())
    {
      line_waits_ = false;
      for (std::size_t i = 0; i < line_.size(); ++i)
        if (line_[i] == ',' && !quoted)
          cells_.emplace_back();
        else if (line_[i] != '"')
        {
          const std::size_t start = i;
          while (i + 1 < line_.size() && line_[i + 1] != ',' && line_[i + 1] != '"')
            ++i;
          cells_.back().append(line_, start, i + 1 - start);
        }
        else if (quoted && line_[i + 1] == '"')
          cells_.back() += line_[++i];
        else
          quoted = !quoted;
      if (!quoted)
        return true;
      cells_.back() += '\n';
    }
    return false;
  }
} // namespace pitfront
