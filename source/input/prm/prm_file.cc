#include "prm_file.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <cstdlib>
#include <map>

namespace pitfront
{
  namespace
  {
    namespace fs = std::filesystem;

    /// The current line and its continuations, without comments. These go first, so none can continue a line.
    std::string read_statement(Lines &line)
    {
      std::string statement;
      do
      {
        std::string part;
        const std::string_view text = line.text();
        bool quoted = false;
        for (std::size_t i = 0; i < text.size() && (quoted || text[i] != '#'); ++i)
        {
          quoted ^= text[i] == '"';
          i += !quoted && text.substr(i, 2) == "\\#";
          part += text[i];
        }
        statement += trimmed(part);
        if (statement.empty() || statement.back() != '\\')
          break;
        statement.back() = ' ';
      } while (line.next());
      return statement;
    }

    /// Between double quotes, two of them stand for one.
    std::string file_name(std::string_view text)
    {
      text = trimmed(text);
      if (text.size() < 2 || text.front() != '"' || text.back() != '"')
        return std::string(unquoted(text));
      return boost::replace_all_copy(std::string(text.substr(1, text.size() - 2)), "\"\"", "\"");
    }

    class Reader
    {
    public:
      explicit Reader(Mistakes &found, std::vector<fs::path> &files) : mistakes(found), included(files) {}

      /// `outer` is the subsection that holds the include line, if any.
      void read(std::string_view text, const fs::path &file, const std::string &outer)
      {
        const std::size_t serial = files_opened++;
        const fs::path base = fs::absolute(file).parent_path();
        open_files.push_back(file);
        std::string section = outer, opened_at;
        const auto expect_closed = [&]
        {
          if (!opened_at.empty())
            mistakes.add(opened_at + ": subsection " + in_quotes(section) + " has no 'end'");
        };

        for (Lines line(text); !mistakes.overflowing() && line.next();)
        {
          const std::string origin = place(file.string(), line.number());
          const std::string statement = read_statement(line);
          std::string_view rest = statement;
          const std::string_view first_word = take_word(rest);
          const std::string keyword = folded(first_word);
          const std::size_t equals = rest.find('=');
          if (keyword == "set" && equals != std::string_view::npos && equals > 0)
            add({(section.empty() ? "" : section + "/") + std::string(trimmed(rest.substr(0, equals))),
                 std::string(trimmed(rest.substr(equals + 1))), origin, base},
                serial);
          else if (keyword == "subsection" && !rest.empty())
          {
            expect_closed();
            section = rest;
            opened_at = origin;
          }
          else if (keyword == "end" && (rest.empty() || folded(rest) == folded(section)))
          {
            if (opened_at.empty())
              mistakes.add(origin + ": this 'end' closes no subsection");
            section = outer;
            opened_at.clear();
          }
          else if (keyword == "include" && !rest.empty())
            include(resolve_path(rest, base), section, origin);
          else if (!first_word.empty())
          {
            const std::string meant = closest_name(keyword, {"set", "subsection", "end", "include"});
            mistakes.add(origin + ": " + in_quotes(statement) +
                         " is not 'set Key = value', 'subsection Name', 'end' or 'include file'" +
                         did_you_mean(meant == keyword ? "" : meant));
          }
        }
        expect_closed();
        open_files.pop_back();
      }

      std::vector<Setting> settings;

    private:
      void add(Setting setting, std::size_t serial)
      {
        const auto [entry, is_new] = seen.try_emplace(folded(setting.path), Seen{settings.size(), serial});
        Seen &earlier = entry->second;
        if (is_new)
          settings.push_back(std::move(setting));
        // A file that was opened after this one, and is finished, was included by it.
        else if (earlier.serial > serial)
        {
          settings[earlier.index] = std::move(setting);
          earlier.serial = serial;
        }
        else
          mistakes.add(setting.origin + ": " + setting.path + " is already set at " +
                       settings[earlier.index].origin);
      }

      void include(const fs::path &file, const std::string &section, const std::string &origin)
      {
        try
        {
          std::error_code missing;
          if (std::any_of(open_files.begin(), open_files.end(),
                          [&](auto &open) { return fs::equivalent(open, file, missing); }))
            throw InputError(file.string() + " includes itself, directly or through other files");
          if (open_files.size() > limits::include_depth)
            throw InputError("the limit is a depth of " + std::to_string(limits::include_depth) + " files");
          if (files_opened > limits::included_files)
            throw InputError("the limit is " + std::to_string(limits::included_files) + " files in all");
          included.push_back(file);
          read(read_text(file, limits::prm_bytes), file, section);
        }
        catch (const InputError &error)
        {
          mistakes.add(origin + ": include: " + error.what());
        }
      }

      struct Seen
      {
        std::size_t index, serial;
      };

      Mistakes &mistakes;
      std::vector<fs::path> &included;
      std::map<std::string, Seen> seen;
      std::vector<fs::path> open_files;
      std::size_t files_opened = 0;
    };
  } // namespace

  std::vector<Setting> parse_prm(std::string_view text, const fs::path &file, Mistakes &mistakes,
                                 std::vector<fs::path> &files)
  {
    Reader reader(mistakes, files);
    reader.read(text, file, "");
    return std::move(reader.settings);
  }

  fs::path resolve_path(std::string_view name, const fs::path &base)
  {
    std::string text = file_name(name);
    if (const char *home = std::getenv("HOME"); home && starts_with(text, "~/"))
      text.replace(0, 1, home);
    std::error_code error;
    if (!fs::exists(base / text, error))
      std::replace(text.begin(), text.end(), '\\', '/');
    // Only the file system knows where ".." leads from a linked directory.
    const fs::path path = base / text;
    const fs::path direct =
        text.find("..") == std::string::npos ? path.lexically_normal() : fs::weakly_canonical(path, error);
    return direct.empty() ? path : direct;
  }
} // namespace pitfront
